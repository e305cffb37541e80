<script lang="ts">
  import NumberField from '../../../components/fields/NumberField.svelte';
  import Section from '../../../components/Section.svelte';
  import type { Draft } from '../../../state/draft.svelte';
  import type { MarketEntry } from '../../../state/library.svelte';
  import { limitsText } from '../../../study-text';
  import NamedLimits from './NamedLimits.svelte';

  const { draft, markets }: { draft: Draft; markets: MarketEntry[] } = $props();
  const limits = $derived(draft.study.constraints);
  const field = (key: string) => ({
    unit: '% of NAV',
    blank: 'None',
    error: draft.problemAt(`constraints.${key}`),
  });
</script>

<Section title="Limits" gist={limitsText(limits)} faulty={draft.hasProblem('constraints')}>
  {#if draft.problemOf('constraints')}<p class="error">{draft.problemOf('constraints')}</p>{/if}
  <div class="pair">
    <NumberField
      label="Net exposure"
      hint="Longs less shorts. 0 is market-neutral."
      {...field('net')}
      bind:value={limits.net}
    />
    <NumberField
      label="Box"
      hint="The most in one market, long or short."
      {...field('box')}
      bind:value={limits.box}
    />
    <NumberField
      label="Lowest weight"
      hint="Replaces the box's short side."
      {...field('lower')}
      bind:value={limits.lower}
    />
    <NumberField
      label="Highest weight"
      hint="Replaces the box's long side."
      {...field('upper')}
      bind:value={limits.upper}
    />
    <NumberField
      label="Gross cap"
      hint="Longs plus shorts."
      {...field('gross')}
      bind:value={limits.gross}
    />
    <NumberField
      label="Turnover cap"
      hint="On one rebalance. Other limits win over it."
      {...field('turnover')}
      bind:value={limits.turnover}
    />
  </div>
  <NumberField
    label="Volatility cap"
    hint="Caps predicted volatility. Realised is often far higher: each run shows by how much."
    {...field('volatility')}
    unit="% a year"
    bind:value={limits.volatility}
  />
  <div>
    <label class="check">
      <input
        type="checkbox"
        bind:checked={() => limits.lower === 0, (on) => (limits.lower = on ? 0 : undefined)}
      />Long only
    </label>
    <label class="check">
      <input
        type="checkbox"
        bind:checked={
          () => limits.sectorNeutral ?? false, (on) => (limits.sectorNeutral = on || undefined)
        }
      />Neutral within every sector
    </label>
  </div>
  <NamedLimits {draft} {markets} />
</Section>

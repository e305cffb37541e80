<script lang="ts">
  import { type Feature, featureLabel } from '../../../../src-main/api/contract';
  import NumberField from '../../../components/fields/NumberField.svelte';
  import Section from '../../../components/Section.svelte';
  import type { Draft } from '../../../state/draft.svelte';
  import MarketPicker from '../../../components/fields/MarketPicker.svelte';
  import { library, type MarketEntry } from '../../../state/library.svelte';
  import { featureText } from '../../../study-text';

  const { draft, markets }: { draft: Draft; markets: MarketEntry[] } = $props();
  const { features } = $derived(draft.study);
  const WINDOWS = [252, 126, 63, 21, 504];

  const offered = $derived.by(() => {
    const window =
      WINDOWS.find(
        (days) => !features.some((feature) => feature.kind === 'trend' && feature.window === days),
      ) ?? 10;
    const imported = draft.study.synthetic
      ? []
      : library.features.map(({ name }): Feature => ({ kind: 'imported', name }));
    const all: Feature[] = [{ kind: 'trend', window }, { kind: 'carry' }, ...imported];
    return all.filter(
      (candidate) => !features.some((feature) => featureLabel(feature) === featureLabel(candidate)),
    );
  });
</script>

<Section
  title="Features"
  gist={features.map(featureText).join(', ')}
  faulty={draft.hasProblem('features')}
>
  <p class="hint">What the return forecast is made from.</p>
  {#each features as feature, index (feature)}
    <div class="inset">
      <div class="row spread">
        <b>
          {feature.kind === 'imported'
            ? feature.name
            : feature.kind === 'trend'
              ? 'Trend'
              : 'Carry'}
        </b>
        <button
          type="button"
          class="quiet"
          aria-label="Remove {featureText(feature)}"
          onclick={() => features.splice(index, 1)}
        >
          Remove
        </button>
      </div>
      {#if feature.kind === 'trend'}
        <NumberField
          label="Window"
          unit="days"
          hint="The mean daily return over this many days."
          error={draft.problemAt(`features.${index}.window`)}
          bind:value={feature.window}
        />
      {:else if feature.kind === 'carry'}
        <p class="hint">The near contract's premium over the far one, per day.</p>
        <label class="check">
          <input
            type="checkbox"
            bind:checked={() => feature.gap ?? false, (on) => (feature.gap = on || undefined)}
          />As the paper's plain gap, not per day
        </label>
      {/if}
      <MarketPicker
        label="Used for"
        {markets}
        bind:chosen={
          () => feature.markets ?? markets.map(({ symbol }) => symbol),
          (symbols) => (feature.markets = symbols.length === markets.length ? undefined : symbols)
        }
      />
    </div>
  {/each}
  {#if draft.problemOf('features')}<p class="error">{draft.problemOf('features')}</p>{/if}
  <div class="row">
    {#each offered as feature (featureText(feature))}
      <button type="button" class="link" onclick={() => features.push(feature)}>
        Add {feature.kind === 'imported' ? feature.name : feature.kind}
      </button>
    {/each}
  </div>
</Section>

<script lang="ts">
  import Empty from '../../components/Empty.svelte';
  import SelectField from '../../components/fields/SelectField.svelte';
  import type { Draft } from '../../state/draft.svelte';
  import { library } from '../../state/library.svelte';
  import AccountForm from './AccountForm.svelte';
  import AdoptForm from './AdoptForm.svelte';
  import Today from './Today.svelte';

  const { draft }: { draft: Draft } = $props();
  /** Null while a new one is being adopted. */
  let name = $state<string | null>();
  const portfolio = $derived(
    name === null
      ? undefined
      : (library.portfolios.find((entry) => entry.name === name) ?? library.portfolios.at(0)),
  );
</script>

<div class="with-sidebar">
  <section class="sidebar" aria-label="Portfolio">
    {#if library.portfolios.length > 0}
      <div class="padded">
        <SelectField
          label="Portfolio"
          bind:value={() => portfolio?.name ?? null, (chosen) => (name = chosen)}
          choices={[
            ...library.portfolios.map((entry) => [entry.name, entry.name] as const),
            [null, 'Adopt another…'],
          ]}
        />
      </div>
    {/if}
    {#if portfolio}
      {#key portfolio.name}<AccountForm {portfolio} />{/key}
    {:else}
      <AdoptForm onadopt={(adopted) => (name = adopted)} />
    {/if}
  </section>
  <div class="page">
    <div class="stack">
      {#if portfolio}
        {#key portfolio.name}<Today {portfolio} />{/key}
      {:else}
        <Empty title="From weights to orders">
          {library.runs.length > 0
            ? 'Adopt one model of a saved run on the left.'
            : `Run a backtest first, such as ${draft.study.name ?? 'a preset'}, and adopt one of its models here.`}
          Its coefficients are then frozen, and each day's prices give that day's orders.
        </Empty>
      {/if}
    </div>
  </div>
</div>

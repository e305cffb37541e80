<!-- Each signal's share of each model's return, risk and turnover, and what the signal bets on. -->
<script lang="ts">
  import {
    type Feature,
    FEATURE_KINDS,
    featureLabel,
    nameOfLabel,
    type Output,
    spokenName,
  } from '../../src-main/api/contract';
  import { percent } from '../format';
  import type { Column } from './table';
  import Table from './Table.svelte';

  interface Props {
    models: Output<'runs.signals'>['models'];
    features: Feature[];
    colours: string[];
  }

  const { models, features, colours }: Props = $props();
  /** More would not fit across a printed page. */
  const MODELS_A_TABLE = 3;
  const tables = $derived(
    Map.groupBy(models.keys(), (index) => Math.floor(index / MODELS_A_TABLE)),
  );
  const isRest = ({ feature, riskShare }: Props['models'][number]['shares'][number]) =>
    feature === null && Math.abs(riskShare) > 1e-6;
  const rows = $derived([
    ...features.map(featureLabel),
    ...(models.some(({ shares }) => shares.some(isRest)) ? [null] : []),
  ]);
  const kinds = $derived([
    ...new Set(features.flatMap(({ kind }) => (kind === 'formula' ? [] : FEATURE_KINDS[kind]))),
  ]);
  const SHARES = [
    ['Earned', 'annualReturn'],
    ['Share of return', 'returnShare'],
    ['Of risk', 'riskShare'],
    ['Of trading', 'turnoverShare'],
  ] as const;

  function columnsOf(model: number): Column<string | null>[] {
    const { name, shares } = models[model];
    return SHARES.map(([title, key]) => ({
      title,
      group: spokenName(name),
      swatch: colours[model],
      value: (label) => shares.find(({ feature }) => feature === label)?.[key] ?? NaN,
      format: (share) => percent(share, key === 'annualReturn' ? 1 : 0),
      class: key === 'annualReturn' ? 'muted' : '',
    }));
  }
</script>

<h2>What each signal earned</h2>
<p class="hint">
  Annual figures of the model's weights, before costs and whole contracts. The run is traded on each
  signal alone and without it, and the two results are averaged. If a signal earns little and trades
  a lot, try leaving it out.
</p>
{#each tables as [table, members] (table)}
  <Table
    label="Shares by signal{table > 0 ? `, part ${table + 1}` : ''}"
    class="tight low"
    {rows}
    columns={[
      {
        title: 'Signal',
        value: (label) =>
          label === null
            ? 'Only in combination, or forced by limits'
            : nameOfLabel(features, label),
        class: 'wrap',
      },
      ...members.flatMap(columnsOf),
    ]}
  />
{/each}
<ul class="hint" aria-label="What the signals bet on">
  {#each kinds as { title, bet } (title)}<li><b>{title}.</b> {bet}</li>{/each}
</ul>

<style>
  ul {
    margin: 10px 0 0;
    padding: 0;
    list-style: none;
  }

  b {
    font-weight: 600;
  }
</style>

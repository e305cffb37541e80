<!-- What choosing at each refit would have earned, and what it would have chosen. -->
<script lang="ts">
  import { type Output, spokenName, type Study } from '../../../src-main/api/contract';
  import { equityChart } from '../../charts/equity';
  import { modelColours } from '../../charts/palette';
  import Chart from '../../components/Chart.svelte';
  import { offerCsv } from '../../components/offer-csv';
  import Segmented from '../../components/Segmented.svelte';
  import Table from '../../components/Table.svelte';
  import { fixed } from '../../format';
  import { metricColumns } from '../../metrics';
  import { appearance } from '../../state/appearance.svelte';
  import { keptView } from '../../state/session.svelte';
  import type { SweepState } from './sweep.svelte';

  interface Props {
    sweep: SweepState;
    study: Study;
    results: Output<'studies.sweep'>['withoutHindsight'];
  }

  const { sweep, study, results }: Props = $props();
  offerCsv(() => study.synthetic);
  const KEYS = ['annualReturn', 'volatility', 'sharpe', 'maxDrawdown', 'turnover'];
  const choice = keptView<{ picked?: string }>('chosen for', {});
  const { picked } = $derived(choice);

  const result = $derived(
    results.find(({ model }) => model === picked) ?? results[results.length - 1],
  );
  const { model, choices, curves, best, median } = $derived(result);
  const today = $derived(choices[choices.length - 1]);
  const switches = $derived(
    choices.filter(({ index }, at) => at === 0 || index !== choices[at - 1].index),
  );
  const { palette } = $derived(appearance);
  const rows = $derived([
    {
      name: 'Without hindsight',
      colour:
        modelColours(study.models, palette).find((_, at) => study.models[at].name === model) ??
        palette.text,
      curve: curves.chosen,
      netMetrics: result.netMetrics,
      index: undefined,
    },
    {
      name: 'Best single cell, with hindsight',
      colour: palette.text,
      dash: [7, 3],
      curve: curves.best,
      ...best,
    },
    { name: 'Median cell', colour: palette.muted, dash: [2, 2], curve: curves.median, ...median },
  ]);
</script>

<Chart
  title="Without hindsight: {spokenName(model)}"
  note="After costs, switches included, from {result.first} to {result.last}."
  height={330}
  synthetic={study.synthetic}
  draw={(view, height) =>
    equityChart({ ...view, range: undefined, isFixed: true }, curves.dates, rows, height)}
>
  {#snippet controls()}
    {#if results.length > 1}
      <Segmented
        label="Chosen for"
        bind:value={() => model, (name) => (choice.picked = name)}
        choices={results.map((own) => [own.model, spokenName(own.model)] as const)}
      />
    {/if}
  {/snippet}
</Chart>
<div class="card stack">
  <Table
    label="With and without hindsight"
    {rows}
    columns={[
      {
        title: 'After costs',
        value: (row) => row.name,
        note: ({ index }) => (index === undefined ? undefined : `(${sweep.place(index)})`),
        class: 'wrap',
      },
      ...metricColumns((row: (typeof rows)[number]) => row.netMetrics, KEYS),
    ]}
  />
  <Table
    label="Choices made"
    rows={switches}
    sortable={false}
    columns={[
      { title: 'From', value: (row) => row.from },
      {
        title: 'Choice, until the next',
        value: (row) => sweep.place(row.index),
        text: true,
        class: 'wrap',
      },
      { title: 'Its net Sharpe ratio by then', value: (row) => row.netSharpe, format: fixed },
    ]}
  />
  <div class="row">
    <button type="button" onclick={() => sweep.openCell(today.index)}>
      Open today's choice as a run
    </button>
    <span class="hint">
      Last chosen on {today.from}. That run's own backtest benefits from hindsight.
    </span>
  </div>
</div>

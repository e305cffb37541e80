<script lang="ts">
  import { parseDay } from '../../../src-main/api/contract';
  import { timeChart } from '../../charts/time';
  import Chart from '../../components/Chart.svelte';
  import { fixed } from '../../format';
  import { type MarketColumn, type TableProps, tinted } from './analysis';
  import MarketsTable from './MarketsTable.svelte';

  const { analysis, chosen, onopen }: TableProps = $props();
  const { markets, correlation, betsOverTime: points, synthetic } = $derived(analysis);

  const twins = $derived(
    Object.fromEntries(
      correlation.map((row, own) => {
        const others = row.map((value, at) => (at === own || Number.isNaN(value) ? -2 : value));
        const at = others.indexOf(Math.max(...others));
        const twin = { symbol: markets[at].symbol, value: others[at] < -1 ? NaN : others[at] };
        return [markets[own].symbol, twin];
      }),
    ),
  );
  const columns: MarketColumn[] = $derived([
    tinted({ title: 'Bets added', value: (row) => row.betsAdded, format: fixed }, markets),
    {
      title: 'Most like',
      text: true,
      class: 'muted',
      value: ({ symbol }) => (Number.isNaN(twins[symbol].value) ? '' : twins[symbol].symbol),
    },
    {
      title: 'Correlation',
      value: ({ symbol }) => twins[symbol].value,
      format: fixed,
    },
  ]);
</script>

<div class="columns">
  <MarketsTable
    label="What each market adds"
    {analysis}
    {columns}
    {chosen}
    {onopen}
    sort={{ by: 'Bets added', descending: true }}
    note="Independent bets with the market, less those without it, at equal risk in each. A market that mostly duplicates others is below 0."
  />
  {#if points.filter(({ bets }) => bets > 0).length > 1}
    <Chart
      title="Independent bets over time"
      note="Over the year to each date, among the markets with data for that whole year"
      height={420}
      {synthetic}
      draw={(view, height) => {
        const { series, muted } = view.palette;
        const lines = [
          { name: 'Independent bets', colour: series[1], values: points.map(({ bets }) => bets) },
          { name: 'Markets', colour: muted, thin: true, values: points.map((at) => at.markets) },
        ];
        const format = (count: number) => fixed(count, 1);
        const pane = { name: 'Count', format, fromZero: true, weight: 1, lines };
        return timeChart(
          view,
          points.map(({ date }) => parseDay(date)),
          [pane],
          height,
        );
      }}
    />
  {:else}
    <p class="card muted">
      This chart needs a period of two months, with a year of history before it. Widen the dates, or
      import a longer history.
    </p>
  {/if}
</div>

<script lang="ts">
  import { fixed, NO_VALUE, percent } from '../../format';
  import { type MarketColumn, type MarketRow, type TableProps, tinted } from './analysis';
  import MarketsTable from './MarketsTable.svelte';

  type Figure = { [Key in keyof MarketRow]: MarketRow[Key] extends number ? Key : never };

  const { analysis, chosen, onopen }: TableProps = $props();

  function column(
    title: string,
    unit: string,
    key: Figure[keyof MarketRow],
    format: (value: number) => string = percent,
  ): MarketColumn {
    return { title, unit, value: (market) => market[key], format };
  }

  function cost(title: string, unit: string, value: (market: MarketRow) => number): MarketColumn {
    const mark = ({ costAssumed, days }: MarketRow) => (costAssumed && days > 0 ? '*' : '');
    const parts = { assumed: ({ costAssumed }: MarketRow) => (costAssumed ? 'yes' : 'no') };
    return {
      title,
      unit,
      value,
      parts,
      show: (market) => `${mark(market)}${fixed(value(market), 1)}`,
    };
  }

  function ownDays({ first, last }: MarketRow): string {
    if (first === null || last === null) return NO_VALUE;
    // By the month: the notes have the days.
    const [start, end] = [first, last].map((date) => date.slice(0, 7));
    const [isLate, isEarly] = [!analysis.first.startsWith(start), !analysis.last.startsWith(end)];
    if (isEarly) return isLate ? `${start} to ${end}` : `To ${end}`;
    return isLate ? `From ${start}` : 'All';
  }

  const signed = (plain: MarketColumn) => tinted(plain, analysis.markets);

  const columns = $derived([
    ...(analysis.markets.every((market) => ownDays(market) === 'All')
      ? []
      : [{ title: 'Covers', unit: 'of the period', value: ownDays, text: true, class: 'muted' }]),
    column('Return', 'a year', 'annualReturn'),
    column('Volatility', 'a year', 'volatility'),
    signed(column('Sharpe', 'ratio', 'sharpe', fixed)),
    column('Drawdown', 'deepest', 'maxDrawdown', (depth) => percent(depth, 0)),
    signed(column('Roll yield', 'a year', 'rollYield')),
    signed(column('Carry', 'a year, near months', 'carry')),
    signed(column('Trend', 'final year', 'trend')),
    cost('Trading cost', 'bp a trade', ({ costBps }) => costBps),
    cost('Rolling cost', 'bp a year', ({ rollCost }) => 10_000 * rollCost),
  ]);
  const assumed = $derived(
    analysis.markets.some(({ costAssumed, days }) => costAssumed && days > 0)
      ? " * The flat rate of a backtest, because a real price or the catalogue's spread is missing."
      : '',
  );
</script>

<MarketsTable
  label="Returns and costs"
  {analysis}
  {columns}
  {chosen}
  {onopen}
  note="A long position before costs, on each market's own days. Roll yield is what it earned beyond the move in price. Carry is that of the last date, between the held month and its neighbour. Costs are the typical spread at the last price. A dash means that the data cannot give the figure.{assumed}"
/>

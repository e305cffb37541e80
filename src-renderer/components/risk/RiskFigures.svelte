<!-- The headline figures of one or two sets of positions, in shares of NAV and in money. -->
<script lang="ts">
  import { counted } from '../../../src-main/api/contract';
  import { fixed, percent } from '../../format';
  import Table from '../Table.svelte';
  import type { Column } from '../table';
  import type { Side } from './sides';

  interface Props {
    sides: Side[];
    /** NaN for weights of no particular account. */
    nav: number;
    currency: string;
    isShocked?: boolean;
  }
  const { sides, nav, currency, isShocked = false }: Props = $props();
  const { tail, margin } = $derived(sides[0].risk);

  type Row = [label: string, figure: (risk: Side['risk']) => number];
  const rows = $derived<Row[]>([
    ['Predicted volatility, a year', ({ volatility }) => volatility],
    ['Value at risk: the loss on one day in a hundred', ({ valueAtRisk }) => valueAtRisk],
    [
      'Expected shortfall: the mean loss on such days',
      ({ expectedShortfall }) => expectedShortfall,
    ],
    ['Worst 20 days in history', ({ worst }) => worst.at(-1)?.return ?? 0],
    ...(isShocked ? [['Your shock', ({ shock }) => shock] satisfies Row] : []),
    ['Gross exposure', ({ gross }) => gross],
    ['Net exposure', ({ net }) => net],
    ...(margin ? [['Margin', (risk) => risk.margin?.toEquity ?? NaN] satisfies Row] : []),
  ]);
  const columns = $derived(
    sides.flatMap(({ title, risk }): Column<Row>[] => [
      {
        group: title,
        title: 'Of NAV',
        value: ([, of]) => of(risk),
        format: (share) => percent(share, 2),
        class: 'strong',
      },
      ...(nav > 0
        ? [
            {
              group: title,
              title: currency,
              value: ([, of]: Row) => nav * of(risk),
              format: (amount: number) => fixed(amount, 0),
            },
          ]
        : []),
    ]),
  );
  const leftOut = $derived(Math.max(...sides.map(({ risk }) => risk.tail.leftOut)));
</script>

<Table
  label="Risk"
  class="low"
  sortable={false}
  {rows}
  columns={[{ title: 'Figure', value: ([label]) => label }, ...columns]}
/>
<p class="hint">
  Value at risk and shortfall replay these positions over the last {counted(
    tail.days,
    'day',
  )}{leftOut > 0
    ? `, on which ${percent(leftOut, 1)} of the gross had no data and counts as 0`
    : ''}. A replay keeps the weights fixed and pays no costs, and future losses can be worse than
  any in the past.
  {#if margin === null}No margins have been entered.{:else if margin?.missing.length}The margin
    leaves out {margin.missing.join(', ')}.{/if}
</p>

<!-- An account by month, from its opening NAV to its closing one. -->
<script lang="ts">
  import { monthName, type Output } from '../../../src-main/api/contract';
  import { fixed, percent } from '../../format';
  import Table from '../Table.svelte';
  import type { Column } from '../table';

  const { pnl }: { pnl: Output<'portfolios.pnl'> } = $props();
  const { months, period, currency, navFollows } = $derived(pnl);
  type Row = (typeof months)[number];
  const money = (
    title: string,
    key: 'opening' | 'pnl' | 'flow' | 'restated' | 'nav',
    hint?: string,
  ): Column<Row> => ({
    title,
    hint,
    value: (row) => row[key],
    format: (amount) => fixed(amount, 0),
  });
  const inPercent = (share: number) => percent(share, 2);
</script>

<Table
  label="P&L by month"
  class="low"
  rows={months}
  total={period && months.length > 1 ? { ...period, month: 'All' } : undefined}
  columns={[
    {
      title: `In ${currency}`,
      value: ({ month }) => month,
      show: ({ month }) => (month === 'All' ? month : monthName(`${month}-01`)),
    },
    money(navFollows ? 'Opening NAV' : 'Opening level', 'opening'),
    { ...money('P&L', 'pnl'), class: 'strong' },
    ...(months.some(({ flow }) => flow !== 0)
      ? [money('Paid in', 'flow', 'Subscriptions less redemptions')]
      : []),
    ...(months.some(({ restated }) => restated !== 0)
      ? [
          money(
            'Restated',
            'restated',
            'The NAV that you entered, less the one that the book had calculated',
          ),
        ]
      : []),
    money(navFollows ? 'Closing NAV' : 'Closing level', 'nav'),
    { title: 'Return', value: (row) => row.return, format: inPercent, class: 'strong' },
    { title: "Model's", value: ({ modelReturn }) => modelReturn, format: inPercent },
  ]}
/>
<p class="hint">
  Each day's return is measured on the {navFollows
    ? "previous close's NAV, and compounds"
    : 'trading level, and does not compound'}, so money paid in or out changes no return. It is
  before fees and interest on cash.
  {#if navFollows && pnl.days.some((day) => !day.navFollows)}On some of these days the NAV was a
    fixed trading level, which their P&L did not move.{/if}
</p>

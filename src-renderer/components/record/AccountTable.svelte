<!-- From the model's return before costs to the account's. -->
<script lang="ts">
  import { ACCOUNT_STEPS, type Performance, spokenName } from '../../../src-main/api/contract';
  import { fixed, percent } from '../../format';
  import Table from '../Table.svelte';

  const { models, colours }: { models: Performance[]; colours: string[] } = $props();
  type Row = (typeof ACCOUNT_STEPS)[number] & { format?: (value: number) => string };
  const ROWS: Row[] = [
    ...ACCOUNT_STEPS,
    { label: 'Tracking error to the model', of: ({ trackingError }) => trackingError },
    {
      label: 'Markets traded a day',
      of: ({ ordersPerDay }) => ordersPerDay,
      format: (count) => fixed(count, 1),
    },
  ];
  const figure = ({ of }: Row, { account, netMetrics }: Performance) =>
    account ? of(account, netMetrics.annualReturn) : NaN;
  const emphasis = (row: Row) => ({
    strong: row === ACCOUNT_STEPS.at(-1),
    muted: !ACCOUNT_STEPS.includes(row),
  });
</script>

<h2>From the model to the account</h2>
<p class="hint">
  Shares of NAV a year. Whole contracts can help or hurt by luck, and their figure includes trades
  skipped as not worth their cost.
</p>
<Table
  label="From the model to the account"
  rows={ROWS}
  columns={[
    { title: 'A year', value: ({ label }) => label, class: emphasis },
    ...models.map((model, index) => ({
      title: spokenName(model.name),
      swatch: colours[index],
      value: (row: Row) => figure(row, model),
      show: (row: Row) => row.format?.(figure(row, model)) ?? percent(figure(row, model), 2),
      class: emphasis,
    })),
  ]}
/>

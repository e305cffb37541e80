<script lang="ts">
  import type { Diagnostics, Performance } from '../../src-main/api/contract';
  import { fixed, percent, times } from '../format';
  import { modelColumn } from './table';
  import Table from './Table.svelte';

  const {
    models,
    colours,
    diagnostics,
  }: { models: Performance[]; colours: string[]; diagnostics: Diagnostics } = $props();
</script>

<h2>Does the optimiser beat simple rules?</h2>
<p class="hint">
  The benchmarks pay the same costs on the same dates, hold a gross exposure of 100% and ignore the
  limits. Trend is the sign of the last {diagnostics.trendWindow} days' return. Their risk differs, so
  compare the Sharpe ratios.
</p>
<Table
  label="Benchmarks"
  rows={[...models, ...diagnostics.benchmarks]}
  columns={[
    modelColumn('Portfolio', models, colours),
    { title: 'Volatility', value: (row) => row.metrics.volatility, format: percent },
    { title: 'Turnover a year', value: (row) => row.metrics.turnover, format: times },
    { title: 'Sharpe before costs', value: (row) => row.metrics.sharpe, format: fixed },
    {
      title: 'Sharpe after costs',
      value: (row) => row.netMetrics.sharpe,
      format: fixed,
      class: 'strong',
    },
  ]}
/>

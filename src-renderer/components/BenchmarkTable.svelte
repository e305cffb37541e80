<script lang="ts">
  import type { Diagnostics, Performance } from '../../src-main/api/contract';
  import { fixed, percent, times } from '../format';
  import ModelName from './ModelName.svelte';

  const {
    models,
    colours,
    diagnostics,
  }: { models: Performance[]; colours: string[]; diagnostics: Diagnostics } = $props();
</script>

<h2>Does the optimiser earn its keep?</h2>
<p class="hint">
  The benchmarks pay the same costs on the same dates, hold a gross exposure of 100% and ignore the
  limits. Trend is the sign of the last {diagnostics.trendWindow} days' return. Their risk differs, so
  compare the Sharpe ratios.
</p>
<table aria-label="Benchmarks">
  <thead>
    <tr>
      <th class="text">Portfolio</th><th>Volatility</th><th>Turnover a year</th><th>
        Sharpe before costs
      </th><th>Sharpe after costs</th>
    </tr>
  </thead>
  <tbody>
    {#each [...models, ...diagnostics.benchmarks] as { name, metrics, netMetrics }, index (index)}
      <tr>
        <th scope="row">
          {#if index < models.length}<ModelName {name} colour={colours[index]} />{:else}{name}{/if}
        </th>
        <td>{percent(metrics.volatility)}</td>
        <td>{times(metrics.turnover)}</td>
        <td>{fixed(metrics.sharpe)}</td>
        <td><b>{fixed(netMetrics.sharpe)}</b></td>
      </tr>
    {/each}
  </tbody>
</table>

<script lang="ts">
  import { counted } from '../../../../src-main/api/contract';
  import { call } from '../../../backend/client';
  import { saveFile } from '../../../backend/files';
  import { marketChart } from '../../../charts/market';
  import Chart from '../../../components/Chart.svelte';
  import FailureNotice from '../../../components/FailureNotice.svelte';
  import Segmented from '../../../components/Segmented.svelte';
  import Warnings from '../../../components/Warnings.svelte';
  import ZoomButtons from '../../../components/ZoomButtons.svelte';
  import { contractName } from '../../../format';
  import { Action } from '../../../state/activity.svelte';
  import type { MarketEntry } from '../../../state/library.svelte';
  import { Resource } from '../../../state/resource.svelte';
  import { kindName } from '../kinds';
  import MarketChecks from './MarketChecks.svelte';
  import MarketSettings from './MarketSettings.svelte';

  const { market, onrename }: { market: MarketEntry; onrename: (symbol: string) => void } =
    $props();
  const exporting = new Action();
  let tab = $state<'chart' | 'checks' | 'settings'>('chart');

  const loaded = new Resource(async (signal) => {
    const entry = market;
    return {
      entry,
      series: await call(
        'markets.series',
        { symbol: entry.symbol, synthetic: entry.synthetic },
        { signal },
      ),
    };
  });

  function exportSeries() {
    const { symbol, synthetic } = market;
    void exporting.run('Exporting', async () =>
      saveFile(await call('markets.export', { symbol, synthetic, format: 'csv' })),
    );
  }
</script>

<div class="stack">
  {#if !market.synthetic}
    <Segmented
      label="About {market.symbol}"
      bind:value={tab}
      choices={[
        ['chart', 'Chart'],
        ['checks', `Checks (${market.checks.length})`],
        ['settings', 'Market settings'],
      ]}
    />
  {/if}
  <FailureNotice failure={loaded.failure ?? exporting.failure} />
  {#if tab !== 'chart' && !market.synthetic}
    {#key market.symbol}
      {#if tab === 'checks'}<MarketChecks {market} />{:else}<MarketSettings
          {market}
          {onrename}
        />{/if}
    {/key}
  {:else if loaded.value}
    {const { entry, series } = $derived(loaded.value)}
    <Chart
      title={entry.name ? `${entry.symbol}: ${entry.name}` : entry.symbol}
      note="{kindName(entry.kind)}, {counted(entry.days, 'day')}{entry.contract
        ? `. Holds ${contractName(entry.contract)}`
        : ''}"
      height={470}
      synthetic={entry.synthetic}
      draw={(view, height) => marketChart(view, entry.symbol, series, height)}
    />
    <div class="row spread">
      <ZoomButtons last={series.dates[series.dates.length - 1]} />
      <button onclick={exportSeries}>Export returns and carry</button>
    </div>
    <Warnings warnings={entry.warnings} subject={entry.symbol} open />
  {/if}
</div>

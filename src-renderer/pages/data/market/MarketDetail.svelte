<script lang="ts">
  import { counted } from '../../../src-main/api/contract';
  import { call } from '../../backend/client';
  import { saveFile } from '../../backend/files';
  import { marketChart } from '../../charts/market';
  import Chart from '../../components/Chart.svelte';
  import FailureNotice from '../../components/FailureNotice.svelte';
  import Warnings from '../../components/Warnings.svelte';
  import ZoomButtons from '../../components/ZoomButtons.svelte';
  import { contractName } from '../../format';
  import { Action } from '../../state/activity.svelte';
  import type { MarketEntry } from '../../state/library.svelte';
  import { Resource } from '../../state/resource.svelte';

  const { market }: { market: MarketEntry } = $props();
  const exporting = new Action();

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
  <FailureNotice failure={loaded.failure ?? exporting.failure} />
  {#if loaded.value}
    {const { entry, series } = $derived(loaded.value)}
    <Chart
      title={entry.name ? `${entry.symbol}: ${entry.name}` : entry.symbol}
      note="{counted(entry.days, 'day')} of {entry.kind.replace('-', ' ')}{entry.contract
        ? `. Holds ${contractName(entry.contract)}`
        : ''}"
      height={440}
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

<style>
  .stack {
    position: sticky;
    top: 0;
  }
</style>

<script lang="ts">
  import { counted, formatDay } from '../../../src-main/api/contract';
  import { call } from '../../backend/client';
  import { saveFile } from '../../backend/files';
  import { sideBySideChart } from '../../charts/side-by-side';
  import Chart from '../../components/Chart.svelte';
  import Empty from '../../components/Empty.svelte';
  import FailureNotice from '../../components/FailureNotice.svelte';
  import Segmented from '../../components/Segmented.svelte';
  import SettingsDifferences from '../../components/SettingsDifferences.svelte';
  import SideBySideTable from '../../components/SideBySideTable.svelte';
  import Warnings from '../../components/Warnings.svelte';
  import ZoomButtons from '../../components/ZoomButtons.svelte';
  import { BASES, type Basis } from '../../metrics';
  import { Action } from '../../state/activity.svelte';
  import { appearance } from '../../state/appearance.svelte';
  import { library } from '../../state/library.svelte';
  import { Resource } from '../../state/resource.svelte';
  import { shareZoom } from '../../state/zoom.svelte';

  shareZoom();
  const reporting = new Action();
  let basis = $state<Basis>('net');
  let equalVolatility = $state(false);
  // As text, so that reading the same pins again fetches nothing.
  const pinned = $derived(library.pins.join());
  const compared = new Resource((signal) =>
    pinned
      ? call('runs.compare', { ids: pinned.split(',').map(Number), equalVolatility }, { signal })
      : undefined,
  );

  function saveReport() {
    void reporting.run('Writing the report', async (options) =>
      saveFile(await call('exports.report', { ids: library.pins }, options)),
    );
  }
</script>

<FailureNotice failure={compared.failure ?? reporting.failure} />
{#if compared.value}
  {const comparison = $derived(compared.value)}
  {const { results, dates, rows } = $derived(comparison)}
  <div class="row spread" aria-busy={compared.loading}>
    <div>
      <h1>
        {counted(results.length, 'run')} side by side {#if results[0].synthetic}<span class="badge">
            Synthetic data
          </span>{/if}
      </h1>
      <p class="muted">{formatDay(dates[0])} to {formatDay(dates[dates.length - 1])}</p>
    </div>
    <div class="row">
      <label class="check">
        <input type="checkbox" bind:checked={equalVolatility} />At equal volatility (10%)
      </label>
      <button onclick={saveReport}>Save report</button>
    </div>
  </div>
  <p class="lead">{comparison.verdict}</p>
  <Warnings warnings={comparison.warnings} subject="this comparison" />
  <Chart
    title="Equity side by side"
    height={350}
    synthetic={results[0].synthetic}
    draw={(view, height) => sideBySideChart(view, results, comparison, basis, height)}
  >
    {#snippet controls()}
      <Segmented label="Costs" bind:value={basis} choices={BASES} />
      <ZoomButtons last={dates[dates.length - 1]} />
    {/snippet}
  </Chart>
  <div class="card scroll-x">
    <SideBySideTable {results} {rows} {basis} palette={appearance.palette} />
  </div>
  {#if results.length > 1}<div class="card scroll-x"><SettingsDifferences {results} /></div>{/if}
{:else if !pinned}
  <Empty title="Which limits should you run?">
    Tick saved runs on the left to see them side by side, or start with the paper's three sets of
    limits.
  </Empty>
{/if}

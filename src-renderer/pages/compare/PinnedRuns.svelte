<script lang="ts">
  import { counted, formatDay, spokenName } from '../../../src-main/api/contract';
  import { call } from '../../backend/client';
  import { saveFile } from '../../backend/files';
  import { sideBySideChart } from '../../charts/side-by-side';
  import Chart from '../../components/Chart.svelte';
  import CorrelationTable from '../../components/CorrelationTable.svelte';
  import Empty from '../../components/Empty.svelte';
  import FailureNotice from '../../components/FailureNotice.svelte';
  import { offerCsv } from '../../components/offer-csv';
  import PeriodPicker from '../../components/PeriodPicker.svelte';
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
  import { keptView } from '../../state/session.svelte';
  import { nameSubject } from '../../state/subject';
  import { keptZoom, shareZoom } from '../../state/zoom.svelte';

  const shown = keptView<{ basis: Basis; equalVolatility: boolean }>('pinned', {
    basis: 'net',
    equalVolatility: false,
  });
  const { basis, equalVolatility } = $derived(shown);

  // As text, so that reading the same pins again fetches nothing.
  const pinned = $derived(library.pins.join());
  const names = $derived(
    library.runs.flatMap(({ id, name }) => (library.pins.includes(id) ? name : [])).join(),
  );
  // Other runs may share other dates.
  const zoom = shareZoom(keptZoom(() => `runs ${pinned}`));
  const view = $derived({ ids: pinned.split(',').map(Number), equalVolatility, ...zoom.period });
  const reporting = new Action(() => view);
  const compared = new Resource((signal) => {
    // A run that has been renamed is read again.
    void names;
    return pinned ? call('runs.compare', view, { signal }) : undefined;
  });
  nameSubject(() => {
    const runs = (compared.value?.results ?? []).map(({ id, name }) => `Run ${id}: ${name}`);
    return { name: `${runs.join('; ')}${equalVolatility ? '. At equal volatility' : ''}` };
  });
  offerCsv(() => compared.value?.results.some(({ synthetic }) => synthetic) ?? false);

  function saveReport() {
    void reporting.run('Writing the report', async (options) =>
      saveFile(await call('exports.report', view, options)),
    );
  }
</script>

<FailureNotice failure={compared.failure ?? reporting.failure} />
{#if compared.failure && zoom.range}
  <div><button type="button" onclick={() => (zoom.range = undefined)}>Show all dates</button></div>
{/if}
{#if compared.value}
  {const comparison = $derived(compared.value)}
  {const { results, dates, rows } = $derived(comparison)}
  {const [first, last] = $derived([dates[0], dates[dates.length - 1]].map(formatDay))}
  <div class="row spread" aria-busy={compared.loading}>
    <div>
      <h1>
        {counted(results.length, 'run')} side by side {#if results[0].synthetic}<span class="badge">
            Synthetic data
          </span>{/if}
      </h1>
      <PeriodPicker shown={comparison.period} {first} {last} whole="{first} to {last}" />
    </div>
    <div class="row">
      <label class="check">
        <input type="checkbox" bind:checked={shown.equalVolatility} />At equal volatility (10%)
      </label>
      <button type="button" onclick={saveReport}>Save report</button>
    </div>
  </div>
  <p class="lead" data-testid="runs-verdict">{comparison.verdict}</p>
  <Warnings findings={comparison.findings} subject="this comparison" />
  <Chart
    title="Equity side by side"
    height={350}
    synthetic={results[0].synthetic}
    draw={(view, height) => sideBySideChart(view, results, comparison, basis, height)}
  >
    {#snippet controls()}
      <Segmented label="Costs" bind:value={shown.basis} choices={BASES} />
      <ZoomButtons last={dates[dates.length - 1]} />
    {/snippet}
  </Chart>
  <div class="card">
    <SideBySideTable {results} {rows} {basis} palette={appearance.palette} />
  </div>
  {#if results.length > 1}
    <div class="card"><SettingsDifferences {results} /></div>
    <div class="card">
      <CorrelationTable
        label="How alike they are"
        note="Correlations of the daily returns after costs. Runs with a correlation near 1 are the same bet."
        names={rows.map((row) => `Run ${row.run}, ${spokenName(row.model)}`)}
        matrix={comparison.correlations}
      />
    </div>
  {/if}
{:else if !pinned}
  <Empty title="Which limits should you run?">
    Tick saved runs on the left to see them side by side, or start with the paper's three sets of
    limits.
  </Empty>
{/if}

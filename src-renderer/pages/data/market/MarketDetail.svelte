<script lang="ts">
  import {
    counted,
    type Feature,
    featureName,
    isRate,
    withSeverity,
  } from '../../../../src-main/api/contract';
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
  import { Draft } from '../../../state/draft.svelte';
  import { library, type MarketEntry } from '../../../state/library.svelte';
  import { pause, Resource } from '../../../state/resource.svelte';
  import { studyLabels } from '../../../wording';
  import { kindName } from '../kinds';
  import MarketChecks from './MarketChecks.svelte';
  import MarketSettings from './MarketSettings.svelte';
  import SignalChoice from './SignalChoice.svelte';

  interface Props {
    market: MarketEntry;
    tab: 'chart' | 'checks' | 'settings';
    onrename: (symbol: string) => void;
  }

  let { market, tab = $bindable(), onrename }: Props = $props();
  const serious = $derived(withSeverity(market.findings, 'warning'));
  const exporting = new Action();

  const loaded = new Resource(async (signal) => {
    const entry = market;
    const { symbol, synthetic } = entry;
    return { entry, series: await call('markets.series', { symbol, synthetic }, { signal }) };
  });

  const TYPING_PAUSE_MS = 200;
  /** Only its features count, of which it has one or none. */
  const choice = new Draft({ ...library.presets.presets[0].study, features: [] });
  const computed = new Resource(async (signal) => {
    const [{ symbol, synthetic }, features] = [
      market,
      $state.snapshot(choice.study.features),
      library.dataRevision,
    ];
    if (features.length === 0) return undefined;
    await pause(TYPING_PAUSE_MS);
    const wanted = { symbol, synthetic, features };
    const { dates, signals } = await call('markets.signals', wanted, { signal });
    return {
      ...wanted,
      dates,
      name: featureName(features[0]),
      isRate: isRate(features[0]),
      values: signals[0].values,
    };
  });

  $effect(() => {
    choice.checked = computed.failure?.problems ?? [];
  });

  function exportCsv({ symbol, synthetic }: MarketEntry, features?: Feature[]) {
    void exporting.run('Exporting', async () =>
      saveFile(await call('markets.export', { symbol, synthetic, features, format: 'csv' })),
    );
  }
</script>

<div class="stack" aria-busy={computed.loading}>
  {#if !market.synthetic}
    <Segmented
      label="About {market.symbol}"
      bind:value={tab}
      choices={[
        ['chart', 'Chart'],
        ['checks', serious.length > 0 ? `Checks (${serious.length})` : 'Checks'],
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
    {const shown = $derived(
      computed.value?.symbol === entry.symbol && computed.value.synthetic === entry.synthetic
        ? computed.value
        : undefined,
    )}
    {#if entry.aside}<p class="hint">
        {entry.symbol} is {entry.aside}. A study uses it only if you name it.
      </p>{/if}
    <SignalChoice draft={choice} synthetic={market.synthetic} />
    {#if !choice.hasProblem('features.0')}<FailureNotice
        failure={computed.failure}
        labels={studyLabels}
      />{/if}
    {#if shown && !shown.values.some(Boolean)}<p class="hint" role="status">
        {entry.symbol} has no value of this signal on any date, so a backtest would see 0.
      </p>{/if}
    <Chart
      title={entry.name ? `${entry.symbol}: ${entry.name}` : entry.symbol}
      note="{kindName(entry.kind)}, {counted(entry.days, 'day')}{entry.contract
        ? `. Holds ${contractName(entry.contract)}`
        : ''}"
      height={shown ? 580 : 470}
      synthetic={entry.synthetic}
      draw={(view, height) => marketChart(view, entry.symbol, series, height, shown)}
    />
    <div class="row spread">
      <ZoomButtons last={series.dates[series.dates.length - 1]} />
      <div class="row">
        {#if shown}<button type="button" onclick={() => exportCsv(entry, shown.features)}>
            Export the signal
          </button>{/if}
        <button type="button" onclick={() => exportCsv(market)}>Export returns and carry</button>
      </div>
    </div>
    <Warnings findings={serious} subject={entry.symbol} open />
  {/if}
</div>

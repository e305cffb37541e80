<script lang="ts">
  import { counted, RISK_RATIO_WARNING, spokenName } from '../../../../src-main/api/contract';
  import { call } from '../../../backend/client';

  import {
    exposureChart,
    sectorChart,
    sectorRiskChart,
    volatilityChart,
  } from '../../../charts/diagnostics';
  import { heatStrip, stripHeight } from '../../../charts/heat-strip';
  import Chart from '../../../components/Chart.svelte';
  import FailureNotice from '../../../components/FailureNotice.svelte';
  import LimitTable from '../../../components/LimitTable.svelte';
  import Notice from '../../../components/Notice.svelte';
  import Segmented from '../../../components/Segmented.svelte';
  import ZoomButtons from '../../../components/ZoomButtons.svelte';
  import { percent, times } from '../../../format';
  import { Resource } from '../../../state/resource.svelte';
  import { sharedZoom } from '../../../state/zoom.svelte';
  import Calibrator from './Calibrator.svelte';
  import type { TabProps } from './run';

  const { run, review, choices, model: index, colours, draft }: TabProps = $props();
  const { result, evidence } = $derived(run);
  const { synthetic } = $derived(result);
  const dates = $derived(evidence.decisionDates);
  const model = $derived(review.models[index]);
  const { turnoverExceededOn } = $derived(result.models[index]);
  const zoom = sharedZoom();
  const diagnosed = new Resource((signal) =>
    call('runs.diagnose', { id: result.id, ...zoom.period }, { signal }),
  );
</script>

<div class="row spread" aria-busy={diagnosed.loading}>
  <Segmented
    label="Model"
    bind:value={() => index, (at) => (choices.model = result.models[at].name)}
    choices={result.models.map(({ name }, at) => [at, spokenName(name)] as const)}
  />
  <ZoomButtons last={dates[dates.length - 1]} />
</div>
<FailureNotice failure={diagnosed.failure} />
{#if diagnosed.value}
  {const own = $derived(diagnosed.value.models[index])}
  {const limits = $derived(own.exposure.bindings.map(({ limit }) => limit))}
  {#if model.riskRatio > RISK_RATIO_WARNING}
    <Notice tone="caution">
      The risk model underestimates the risk of {spokenName(model.name)}, so realised volatility can
      exceed a cap on predicted volatility.
    </Notice>
  {/if}
  <Chart
    title="Predicted and realised volatility"
    note="Realised {percent(model.metrics.volatility)} is {times(
      model.riskRatio,
      2,
    )} the predicted {percent(model.predictedVolatility)}"
    height={220}
    {synthetic}
    draw={(view, height) => volatilityChart(view, dates, own, colours[index], result.study, height)}
  />
  {#if result.study.volatilityTarget === undefined}<Calibrator
      study={result.study}
      model={model.name}
      {draft}
    />{:else if model.targeting}<p class="hint">{model.targeting.sentence}</p>{/if}
  <Chart
    title="Gross and net exposure"
    height={220}
    {synthetic}
    draw={(view, height) => exposureChart(view, dates, own, colours[index], height)}
  />
  <Chart
    title="Net exposure by sector"
    note={result.study.constraints.sectorNeutral
      ? 'Blank, because every sector is neutral'
      : undefined}
    height={stripHeight(own.exposure.sectors.length)}
    {synthetic}
    draw={(view) => sectorChart(view, dates, own)}
  />
  {#if own.exposure.sectors.length > 1}
    <Chart
      title="Share of risk by sector"
      note="A sector that hedges the others has a negative share"
      height={260}
      {synthetic}
      draw={(view, height) => sectorRiskChart(view, dates, own, height)}
    />
  {/if}
  {#if limits.length > 0}
    <Chart
      title="When each limit binds"
      height={stripHeight(limits.length)}
      {synthetic}
      draw={(view) =>
        heatStrip(view, {
          rows: limits,
          dates,
          values: own.exposure.sides,
          valueName: 'days at the upper less the lower limit',
          format: (share) => percent(share, 0),
          ends: ['At its lower limit', 'At its upper limit'],
          extent: 1,
        })}
    />
    <div class="card stack"><LimitTable bindings={own.exposure.bindings} /></div>
  {:else}
    <p class="card muted">This run has no limit that could bind on some days and not on others.</p>
  {/if}
  {#if turnoverExceededOn.length > 0}
    <details class="card">
      <summary>
        Over the whole test, the other limits overrode the turnover cap on {counted(
          turnoverExceededOn.length,
          'day',
        )}
      </summary>
      <p class="muted">{turnoverExceededOn.join(', ')}</p>
    </details>
  {/if}
{/if}

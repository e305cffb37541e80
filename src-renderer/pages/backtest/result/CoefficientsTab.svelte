<script lang="ts">
  import { counted } from '../../../../src-main/api/contract';
  import { call } from '../../../backend/client';
  import {
    coefficientChart,
    coefficientHeight,
    coefficientRows,
    type ErrorKind,
    featureBars,
  } from '../../../charts/coefficients';
  import Chart from '../../../components/Chart.svelte';
  import FailureNotice from '../../../components/FailureNotice.svelte';
  import SelectField from '../../../components/fields/SelectField.svelte';
  import Segmented from '../../../components/Segmented.svelte';
  import { featureName } from '../../../format';
  import { Resource } from '../../../state/resource.svelte';
  import CoefficientPaths from './CoefficientPaths.svelte';
  import type { TabProps } from './run';

  const { run, colours }: TabProps = $props();
  const { result, evidence } = $derived(run);
  let fold = $derived(evidence.folds.length - 1);
  let errorKind = $state<ErrorKind>('robustStdError');

  const fitted = new Resource((signal) =>
    call('runs.coefficients', { id: result.id, fold }, { signal }),
  );
  const height = $derived(
    coefficientHeight(
      coefficientRows(result.study.models, result.markets).length,
      result.models.length,
    ),
  );
</script>

<div class="row spread baseline">
  <SelectField
    label="Fold"
    bind:value={fold}
    choices={evidence.folds.map(
      ({ date, trainFrom, trainDays }, index) =>
        [
          index,
          `From ${date}: trained on ${counted(trainDays, 'day')} since ${trainFrom}`,
        ] as const,
    )}
  />
  <Segmented
    label="Standard errors"
    bind:value={errorKind}
    choices={[
      ['robustStdError', 'Robust errors'],
      ['stdError', "The paper's errors"],
    ]}
  />
</div>
<FailureNotice failure={fitted.failure} />
{#if fitted.value}
  {const { date, models } = $derived(fitted.value)}
  <div class="columns" aria-busy={fitted.loading}>
    {#each evidence.features as feature (feature)}
      {const bars = $derived(featureBars(result.study.models, models, colours, feature))}
      <Chart
        title={featureName(feature)}
        note="Coefficients used from {date}"
        {height}
        synthetic={result.synthetic}
        draw={(view) => coefficientChart(view, bars, result.markets, errorKind)}
      />
    {/each}
  </div>
  <p class="hint">
    A coefficient is the daily return forecast for one unit of its feature. Robust errors allow for
    changing volatility, which the paper's do not. A coefficient with under 252 days of its feature
    is held at 0 and not estimated.
  </p>
{/if}
{#if evidence.folds.length > 1}<CoefficientPaths {run} {colours} />{/if}

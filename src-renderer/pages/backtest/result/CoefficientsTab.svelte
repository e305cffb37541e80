<script lang="ts">
  import { counted, nameOfLabel, spokenName } from '../../../../src-main/api/contract';
  import { call } from '../../../backend/client';
  import {
    AFTER_COSTS_ERRORS,
    coefficientChart,
    coefficientHeight,
    coefficientRows,
    featureBars,
    pooledChart,
    pooledHeight,
  } from '../../../charts/coefficients';
  import Chart from '../../../components/Chart.svelte';
  import FailureNotice from '../../../components/FailureNotice.svelte';
  import SelectField from '../../../components/fields/SelectField.svelte';
  import Segmented from '../../../components/Segmented.svelte';
  import { lineChart } from '../../../charts/lines';
  import { compact, fixed } from '../../../format';
  import { Action } from '../../../state/activity.svelte';
  import { Resource } from '../../../state/resource.svelte';
  import { nameSubject } from '../../../state/subject';
  import { bootstrapped, runKey } from './choices.svelte';
  import CoefficientPaths from './CoefficientPaths.svelte';
  import PaperDiagnostics from './PaperDiagnostics.svelte';
  import type { TabProps } from './run';

  const { run, choices, colours }: TabProps = $props();
  const { result, evidence } = $derived(run);
  const fold = $derived(choices.fold ?? evidence.folds.length - 1);
  const { errorKind } = $derived(choices);
  // They are those of a fold, whatever the period.
  nameSubject(() => ({ name: `${result.name} (run ${result.id})` }));

  const stored = new Resource((signal) =>
    call('runs.coefficients', { id: result.id, fold }, { signal }),
  );
  const bootstrapping = new Action();
  const foldKey = $derived(`${runKey(result)} ${fold}`);
  const shown = $derived(bootstrapped.get(foldKey) ?? stored.value);
  const settings = $derived(result.study.models);
  const descends = $derived(settings.some(({ method }) => method === 'ipo-grad'));

  const signals = new Resource(async (signal) => {
    const { id } = result;
    return { id, features: await call('runs.signalSizes', { id }, { signal }) };
  });
  const ownSignals = $derived(signals.value?.id === result.id ? signals.value : undefined);

  /** Charts of one feature each stand side by side for two. Of more, the user picks one. */
  const picked = $derived(choices.signal ?? evidence.features[0]);
  const isPicking = $derived(evidence.features.length > 2);
  const features = $derived(isPicking ? [picked] : evidence.features);
  const byMarket = $derived(settings.some(({ pooled }) => !pooled));

  async function bootstrap() {
    const [key, request] = [foldKey, { id: result.id, fold, bootstrap: 30 }];
    await bootstrapping.run('Bootstrapping', async (options) => {
      bootstrapped.set(key, await call('runs.coefficients', request, options));
    });
  }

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
    bind:value={() => fold, (chosen) => (choices.fold = chosen)}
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
    bind:value={choices.errorKind}
    choices={[
      ['robustStdError', 'Robust errors'],
      ['stdError', "The paper's errors"],
    ]}
  />
</div>
<FailureNotice failure={stored.failure ?? signals.failure ?? bootstrapping.failure} />
{#snippet picker()}
  {#if isPicking}
    <div class="row">
      <SelectField
        label="Signal"
        bind:value={() => picked, (label) => (choices.signal = label)}
        choices={evidence.features.map(
          (label) => [label, nameOfLabel(result.study.features, label)] as const,
        )}
      />
    </div>
  {/if}
{/snippet}
{#if shown}
  {const { date, models } = $derived(shown)}
  {const shownFold = $derived(evidence.folds.findIndex((own) => own.date === date))}
  {#if ownSignals && settings.some(({ pooled }) => pooled)}
    <div aria-busy={stored.loading}>
      <Chart
        title="Pooled coefficients"
        note="Used from {date}. Each is multiplied by its signal's typical size, so that the bars can be compared."
        height={pooledHeight(result.study)}
        synthetic={result.synthetic}
        draw={(view) =>
          pooledChart(
            view,
            { study: result.study, fitted: models, colours, signals: ownSignals, fold: shownFold },
            errorKind,
          )}
      />
    </div>
  {/if}
  {#if byMarket}
    {@render picker()}
    <div class="columns" aria-busy={stored.loading}>
      {#each features as feature (feature)}
        {const bars = $derived(featureBars(result.study.models, models, colours, feature))}
        <Chart
          title={nameOfLabel(result.study.features, feature)}
          note="Coefficients used from {date}"
          {height}
          synthetic={result.synthetic}
          draw={(view) => coefficientChart(view, bars, result.markets, errorKind)}
        />
      {/each}
    </div>
  {/if}
  <p class="hint">
    A coefficient is the daily return forecast for one unit of its feature. Robust errors allow for
    changing volatility, which the paper's do not. A coefficient whose feature has under 252 days of
    data is held at 0 and not estimated.
    {#if settings.some(({ ridge }) => ridge > 0)}Under a ridge, a bar shows how the shrunk estimate
      varies around its own mean. It leaves out the bias of shrinking, and treats a pooled target as
      known.{/if}
    {#if settings.some(({ coefficientLimits }) => coefficientLimits?.length)}A coefficient on its
      limit has no bar, and the other bars take the binding limits as given.{/if}
    {#if settings.some(({ method }) => method === 'ipo-net')}{AFTER_COSTS_ERRORS}{/if}
    {#if descends}IPO-GRAD has no formula for its errors. They are the spread over 30 block
      resamples of the training days. <button
        type="button"
        class="link"
        disabled={bootstrapping.busy}
        onclick={bootstrap}
      >
        Bootstrap its errors
      </button>{/if}
  </p>
{/if}
{#if descends}
  {const lines = $derived(
    evidence.models.flatMap(({ name, descents }, index) =>
      descents[fold].length > 0
        ? {
            name: spokenName(name),
            colour: colours[index],
            values: Array.from(descents[fold], (cost) => 252 * cost),
          }
        : [],
    ),
  )}
  <Chart
    title="Convergence"
    note="The best step is kept. Last fold's training cost, with all limits: {result.models
      .map(({ name, trainingCost = NaN }) => `${spokenName(name)} ${fixed(252 * trainingCost, 4)}`)
      .join(', ')}"
    height={220}
    synthetic={result.synthetic}
    draw={(view) =>
      lineChart(view, {
        positions: Array.from(
          { length: Math.max(0, ...lines.map(({ values }) => values.length)) },
          (_, step) => String(step),
        ),
        positionName: 'Step',
        lines,
        axisName: 'Training cost a year',
        // A descent from a good start moves only the later digits.
        format: (cost) => compact(cost, 8),
      })}
  />
{/if}
{#if evidence.folds.length > 1}{#if !byMarket}{@render picker()}{/if}<CoefficientPaths
    {choices}
    {run}
    {colours}
    {features}
  />{/if}
<PaperDiagnostics {result} />

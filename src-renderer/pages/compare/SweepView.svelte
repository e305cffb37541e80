<script lang="ts">
  import {
    counted,
    DEFLATION_LEAVES_OUT,
    listed,
    RISK_RATIO_WARNING,
    warning,
  } from '../../../src-main/api/contract';
  import Empty from '../../components/Empty.svelte';
  import FailureNotice from '../../components/FailureNotice.svelte';
  import Standing from '../../components/Standing.svelte';
  import Warnings from '../../components/Warnings.svelte';
  import { times } from '../../format';
  import { library } from '../../state/library.svelte';
  import { nameSubject } from '../../state/subject';
  import { accountText, featuresText, limitsText } from '../../study-text';
  import { studyLabels, wordLine } from '../../wording';
  import type { SweepState } from './sweep.svelte';
  import SweepChoices from './SweepChoices.svelte';
  import SweepGrid from './SweepGrid.svelte';

  const { sweep }: { sweep: SweepState } = $props();
  const { shown, finished, cells } = $derived(sweep);
  const size = $derived(shown?.axes.reduce((count, { labels }) => count * labels.length, 1) ?? 0);

  const ratios = $derived(
    cells
      .flatMap((cell) => cell.models.map(({ riskRatio }) => riskRatio))
      .filter((ratio) => ratio > RISK_RATIO_WARNING),
  );
  const findings = $derived([
    ...(shown && shown.dataRevision !== library.dataRevision
      ? [
          warning(
            'data-changed',
            null,
            'The data has changed since this sweep. A cell that you open runs on the new data.',
          ),
        ]
      : []),
    ...(finished?.cancelled
      ? [warning('cancelled', null, `Cancelled, with ${cells.length} of ${size} cells finished.`)]
      : []),
    ...(finished?.findings ?? []),
    ...(ratios.length > 0
      ? [
          warning(
            'risk-ratio',
            null,
            `Realised volatility is up to ${times(Math.max(...ratios), 2)} the predicted in these cells. The metric “Realised to predicted” shows where.`,
          ),
        ]
      : []),
    ...cells.flatMap(({ index, refusal }) =>
      refusal
        ? warning(
            'refused',
            null,
            `No result for ${sweep.place(index)}. ${refusal.map((line) => wordLine(line, studyLabels)).join(' ')}`,
          )
        : [],
    ),
  ]);
  nameSubject(() => ({
    name: `Sweep of ${shown?.study.name ?? 'untitled settings'}`,
    period: finished && { from: finished.testStart, to: finished.last },
  }));
</script>

<FailureNotice failure={sweep.opening.failure} labels={studyLabels} />
<Standing
  shown={cells.some(({ models }) => models.length > 0)}
  working={sweep.starting}
  failure={sweep.action.failure}
  labels={studyLabels}
>
  {#if shown}
    {const { study, axes } = $derived(shown)}
    <div>
      <h1>
        Sweep of {listed(axes.map(({ name }) => name.toLowerCase()))}
        {#if study.synthetic}<span class="badge">Synthetic data</span>{/if}
      </h1>
      <p class="muted" data-testid="swept">
        {#if finished?.id}Sweep {finished.id} ·{/if}
        {#if accountText(study)}{accountText(study)} ·{/if}
        From {study.name ?? 'untitled settings'} ({featuresText(study.features)}; limits:
        {limitsText(study)}) ·
        {#if finished}
          {counted(finished.markets, 'market')} · tested {finished.testStart} to {finished.last}
        {:else}{cells.length} of {counted(size, 'cell')} finished{/if}
      </p>
    </div>
    {#if finished}<p class="lead" data-testid="sweep-verdict">{finished.verdict}</p>{/if}
    <Warnings {findings} subject="this sweep" />
    <SweepGrid {sweep} {shown} />
    {#if finished}
      {#if finished.withoutHindsight.length > 0}
        <SweepChoices {sweep} {study} results={finished.withoutHindsight} />
      {/if}
      <div class="card stack">
        <h2>Is the best cell luck?</h2>
        <p class="muted">
          Over the whole test, {finished.testStart} to {finished.last}.
          {#if finished.withoutHindsight.length > 0}The chart above starts on {finished
              .withoutHindsight[0].first}, so its best cell may be another.{/if}
        </p>
        {#each finished.best as { model, sentence, index } (model)}
          <p>
            {sentence}
            <button type="button" class="link" onclick={() => sweep.openCell(index)}>
              Open {sweep.place(index)}
            </button>
          </p>
        {/each}
        <p class="hint">
          That ratio is the confidence that the best cell beats what luck alone would give from this
          many cells. The usual bar is 95%. {DEFLATION_LEAVES_OUT}
        </p>
      </div>
      <details class="card">
        <summary>Open any cell</summary>
        <div class="cells">
          {#each finished.runs.filter(({ error }) => !error) as { index } (index)}
            <button type="button" class="link" onclick={() => sweep.openCell(index)}>
              {sweep.place(index)}
            </button>
          {/each}
        </div>
      </details>
    {/if}
  {:else}
    <Empty title="How much does a setting matter?">
      Choose up to three settings on the left, and Ballast backtests every combination of their
      values.
    </Empty>
  {/if}
</Standing>

<style>
  .cells {
    display: grid;
    grid-template-columns: repeat(auto-fill, minmax(260px, 1fr));
  }

  .link {
    text-align: left;
    white-space: normal;
  }
</style>

<!-- The paper's tables and figures, and the settings. -->
<script lang="ts">
  import { nameOfLabel } from '../../src-main/api/contract';
  import {
    AFTER_COSTS_ERRORS,
    coefficientChart,
    coefficientHeight,
    coefficientRows,
    featureBars,
    pooledChart,
    pooledHeight,
  } from '../charts/coefficients';
  import { distributionChart, dominanceViews } from '../charts/distribution';
  import DifferenceTable from '../components/DifferenceTable.svelte';
  import MetricsTable from '../components/MetricsTable.svelte';
  import MvoCostTable from '../components/MvoCostTable.svelte';
  import RiskTable from '../components/RiskTable.svelte';
  import Table from '../components/Table.svelte';
  import TargetTable from '../components/TargetTable.svelte';
  import { settingRows } from '../study-text';
  import PrintedChart from './PrintedChart.svelte';
  import type { PageProps } from './run';

  const { run, colours }: PageProps = $props();
  const { result, review, evidence, signals } = $derived(run);
  const { synthetic, markets, study } = $derived(result);
  const { models, comparisons } = $derived(review);
  // That of the first page's model, unless it is the one that the others are measured against.
  const pair = $derived(
    comparisons.find(({ model }) => model === models[run.model].name) ?? comparisons[0],
  );
</script>

<article>
  <h1>The paper's diagnostics</h1>
  <MetricsTable {models} {colours} />
  <MvoCostTable {models} {colours} />
  {#if models[0].targeting}<TargetTable {models} {colours} />{/if}
  <RiskTable {models} {colours} />
  {#if comparisons.length > 0}
    <section>
      <h2>Could the gap be luck?</h2>
      <p class="hint">
        A paired block bootstrap of returns after costs. If an interval includes 0, the difference
        is not reliable.
      </p>
      <DifferenceTable {comparisons} />
    </section>
    <section class="halves">
      {#each dominanceViews(pair, evidence, review.draws, colours).slice(0, 2) as { title, note, samples, axis } (title)}
        <PrintedChart
          half
          {title}
          note="{note} of one year, before costs"
          height={200}
          {synthetic}
          draw={(view) => distributionChart(view, samples, axis)}
        />
      {/each}
    </section>
  {/if}
  {#if study.models.some(({ pooled }) => pooled)}
    <PrintedChart
      title="Pooled coefficients"
      note="Those in use at the end of the whole test. Each is multiplied by its signal's typical size, so that the bars can be compared."
      height={pooledHeight(study)}
      {synthetic}
      draw={(view) =>
        pooledChart(
          view,
          { study, fitted: result.models, colours, signals, fold: evidence.folds.length - 1 },
          'robustStdError',
        )}
    />
  {/if}
  {#if study.models.some(({ pooled }) => !pooled)}
    <div class="halves">
      {#each evidence.features as feature (feature)}
        <PrintedChart
          half
          title={nameOfLabel(study.features, feature)}
          note="Coefficients at the end of the whole test"
          height={coefficientHeight(coefficientRows(study.models, markets).length, models.length)}
          {synthetic}
          draw={(view) =>
            coefficientChart(
              view,
              featureBars(study.models, result.models, colours, feature),
              markets,
              'robustStdError',
            )}
        />
      {/each}
    </div>
  {/if}
  {#if study.models.some(({ method }) => method === 'ipo-net')}<p class="hint">
      {AFTER_COSTS_ERRORS}
    </p>{/if}
  <section>
    <h2>Settings</h2>
    <Table
      label="Settings"
      rows={settingRows(result)}
      columns={[
        { title: '', value: ([label]) => label, class: 'muted' },
        { title: '', value: ([, value]) => value, text: true, class: 'wrap' },
      ]}
    />
  </section>
</article>

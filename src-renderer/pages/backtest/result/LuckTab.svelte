<script lang="ts">
  import { counted, spokenName } from '../../../../src-main/api/contract';
  import { distributionChart, dominanceViews } from '../../../charts/distribution';
  import Chart from '../../../components/Chart.svelte';
  import DifferenceTable from '../../../components/DifferenceTable.svelte';
  import MvoCostTable from '../../../components/MvoCostTable.svelte';
  import Segmented from '../../../components/Segmented.svelte';
  import type { TabProps } from './run';

  const { run, review, choices, model: chosen, colours }: TabProps = $props();
  const { result, evidence } = $derived(run);
  const pair = $derived(
    Math.max(
      review.comparisons.findIndex(({ model }) => model === result.models[chosen].name),
      0,
    ),
  );

  const comparison = $derived(review.comparisons.at(pair));
  const charts = $derived(
    comparison ? dominanceViews(comparison, evidence, review.draws, colours) : [],
  );
</script>

{#if !comparison}
  <p class="card muted">
    There is one model, so nothing to compare. Add a second under Models and run again.
  </p>
{:else}
  {#if charts.length === 0}
    <p class="card muted">The paper's one-year draws need more than 252 test days.</p>
  {:else}
    <div class="row spread">
      <p class="hint">
        The paper's view: {counted(result.study.resamples, 'draw')} of 252 test days, before costs. The
        share won is its dominance ratio. It shows how single years turn out, and is not a test of significance.
        Plain MVO cost mostly rewards lower leverage, so read it beside the chart at equal volatility.
      </p>
      {#if review.comparisons.length > 1}
        <Segmented
          label="Model"
          bind:value={() => pair, (at) => (choices.model = review.comparisons[at].model)}
          choices={review.comparisons.map(({ model }, at) => [at, spokenName(model)] as const)}
        />
      {/if}
    </div>
    <div class="columns narrow">
      {#each charts as { title, axis, note, samples } (title)}
        <Chart
          {title}
          {note}
          height={230}
          synthetic={result.synthetic}
          draw={(view) => distributionChart(view, samples, axis)}
        />
      {/each}
    </div>
  {/if}
  <div class="card stack">
    <div>
      <h2>Could the gap be luck?</h2>
      <p class="hint">
        Net of costs, from {review.period.from} to {review.period.to}. A paired block bootstrap,
        which keeps runs of days together. If an interval includes 0, the difference is not
        reliable.
      </p>
    </div>
    <DifferenceTable comparisons={review.comparisons} />
  </div>
{/if}
<div class="card"><MvoCostTable models={review.models} {colours} /></div>

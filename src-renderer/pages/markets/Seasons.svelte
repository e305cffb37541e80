<script lang="ts">
  import { listed, MONTH_NAMES } from '../../../src-main/api/contract';
  import { call } from '../../backend/client';
  import { barChart } from '../../charts/bars';
  import { seasonChart } from '../../charts/universe';
  import Chart from '../../components/Chart.svelte';
  import FailureNotice from '../../components/FailureNotice.svelte';
  import { percent } from '../../format';
  import { Resource } from '../../state/resource.svelte';
  import type { Scope } from './analysis';

  const MONTHS = MONTH_NAMES.map((name) => name.slice(0, 3));

  const { scope, symbol }: { scope: Scope; symbol: string } = $props();
  const seasons = new Resource((signal) =>
    call('analysis.seasons', { ...scope, symbol }, { signal }),
  );
  const months = $derived(seasons.value?.months ?? []);
  const edge = (errors: number) =>
    months.map(({ meanReturn, standardError }) => meanReturn + errors * standardError);
  const notable = $derived(MONTHS.filter((_, at) => edge(-2)[at] > 0 || edge(2)[at] < 0));
  const verdict = $derived(
    notable.length > 0
      ? `It excludes 0 in ${listed(notable)}, as luck alone does in about one month of twelve.`
      : 'No month is further from 0 than luck would put it.',
  );
</script>

<div class="stack" aria-busy={seasons.loading}>
  <FailureNotice failure={seasons.failure} />
  {#if seasons.value}
    {const { symbol: name, synthetic, note } = $derived(seasons.value)}
    {#if note}<p class="card muted">{note}</p>{/if}
    {#if months.some(({ meanReturn }) => Number.isFinite(meanReturn))}
      <Chart
        title="{name} return by month"
        note="Up to {Math.max(
          ...months.map(({ years }) => years),
        )} years, with a band of two standard errors. {verdict}"
        height={215}
        {synthetic}
        draw={(view) => seasonChart(view, MONTHS, edge(0), [edge(-2), edge(2)])}
      />
      {#if months.some(({ carry }) => Number.isFinite(carry))}
        <Chart
          title="{name} carry by month"
          height={160}
          {synthetic}
          draw={(view) =>
            barChart(view, {
              categories: MONTHS,
              axisName: 'Carry a year',
              format: percent,
              series: [
                {
                  name: 'Mean',
                  colour: view.palette.series[1],
                  values: months.map(({ carry }) => carry),
                },
              ],
            })}
        />
      {:else}
        <p class="card muted">
          {name} has no carry, which needs two contracts' prices on the same day.
        </p>
      {/if}
    {/if}
  {/if}
</div>

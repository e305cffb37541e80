<script lang="ts">
  import { describeSetting, formatDay, spokenName } from '../../../src-main/api/contract';
  import { equityChart } from '../../charts/equity';
  import { modelColours } from '../../charts/palette';
  import { rebased } from '../../charts/rebased';
  import { visibleRows } from '../../charts/date-axis';
  import Chart from '../../components/Chart.svelte';
  import MetricsTable from '../../components/MetricsTable.svelte';
  import { offerCsv } from '../../components/offer-csv';
  import PeriodPicker from '../../components/PeriodPicker.svelte';
  import AccountTable from '../../components/record/AccountTable.svelte';
  import RiskTable from '../../components/RiskTable.svelte';
  import Segmented from '../../components/Segmented.svelte';
  import Standing from '../../components/Standing.svelte';
  import { BASES, type Basis } from '../../metrics';
  import { appearance } from '../../state/appearance.svelte';
  import { keptView } from '../../state/session.svelte';
  import { nameSubject } from '../../state/subject';
  import { shareZoom } from '../../state/zoom.svelte';
  import { accountText, costsText, limitsText, riskText } from '../../study-text';
  import { studyLabels } from '../../wording';
  import type { Sliders } from './sliders.svelte';

  const { sliders }: { sliders: Sliders } = $props();
  offerCsv(() => (sliders.shown ?? sliders).study.synthetic);
  const costs = keptView<{ basis: Basis }>('sliders costs', { basis: 'net' });
  const { basis } = $derived(costs);
  // svelte-ignore state_referenced_locally
  const zoom = shareZoom(sliders.zoom);
  nameSubject(() => ({
    name: sliders.shown
      ? `Limits: ${limitsText(sliders.shown.study)}, ${riskText(sliders.shown.study)}`
      : '',
  }));
</script>

{#if sliders.failure && zoom.range}
  <div><button type="button" onclick={() => (zoom.range = undefined)}>Show all dates</button></div>
{/if}
<Standing
  shown={sliders.shown !== undefined}
  working={sliders.slow}
  failure={sliders.failure}
  labels={studyLabels}
>
  <div aria-busy={sliders.busy}>
    <h1>
      Sliders {#if sliders.study.synthetic}<span class="badge">Synthetic data</span>{/if}
    </h1>
    {#if sliders.shown}
      {const { study, dates, range } = $derived(sliders.shown)}
      {const [first, last] = $derived([dates[0], dates[dates.length - 1]].map(formatDay))}
      {const [from, to] = $derived(visibleRows(dates, range))}
      <p class="muted" data-testid="shown">
        {#if accountText(study)}Account: {accountText(study)} ·{/if}
        Limits: {limitsText(study)} · {riskText(study)} · trading: {describeSetting(
          study,
          'trading',
        )} · costs {costsText(study)}
      </p>
      <div class="muted">
        <PeriodPicker
          shown={{
            from: formatDay(dates[from]),
            to: formatDay(dates[to - 1]),
            isWhole: to - from === dates.length,
          }}
          {first}
          {last}
          whole="{first} to {last}"
        />
      </div>
    {/if}
  </div>
  {#if sliders.shown}
    {const { study, dates, models, curves, start, isMoved } = $derived(sliders.shown)}
    {const colours = $derived(modelColours(study.models, appearance.palette))}
    {const lines = $derived(
      models.map(({ name }, index) => ({
        name: spokenName(name),
        colour: colours[index],
        curve: rebased(curves[index][basis], dates, zoom.range),
      })),
    )}
    {const before = $derived(
      (isMoved ? (start?.curves ?? []) : []).map((curve, index) => ({
        name: `${lines[index].name} at the start`,
        colour: colours[index],
        curve: rebased(curve[basis], dates, zoom.range),
        faint: true,
      })),
    )}
    <Chart
      title="Equity at these settings"
      note={start &&
        'Faint curves, and the changes under the figures, are from the starting settings.'}
      height={360}
      synthetic={study.synthetic}
      draw={(view, height) => equityChart(view, dates, [...lines, ...before], height)}
    >
      {#snippet controls()}<Segmented
          label="Costs"
          bind:value={costs.basis}
          choices={BASES}
        />{/snippet}
    </Chart>
    <div class="card">
      <MetricsTable {models} {colours} only={basis} before={start?.models} />
    </div>
    {#if models[0].account}<div class="card"><AccountTable {models} {colours} /></div>{/if}
    <div class="card"><RiskTable {models} {colours} before={start?.models} /></div>
  {/if}
</Standing>

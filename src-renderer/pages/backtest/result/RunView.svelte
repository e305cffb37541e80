<script lang="ts">
  import { counted, isSized } from '../../../../src-main/api/contract';
  import { call } from '../../../backend/client';
  import { saveFile } from '../../../backend/files';
  import { modelColours } from '../../../charts/palette';
  import Confirm from '../../../components/Confirm.svelte';
  import FailureNotice from '../../../components/FailureNotice.svelte';
  import { offerCsv } from '../../../components/offer-csv';
  import PeriodPicker from '../../../components/PeriodPicker.svelte';
  import Segmented from '../../../components/Segmented.svelte';
  import Warnings from '../../../components/Warnings.svelte';
  import { Action } from '../../../state/activity.svelte';
  import { appearance } from '../../../state/appearance.svelte';
  import type { Draft } from '../../../state/draft.svelte';
  import { library } from '../../../state/library.svelte';
  import { navigation } from '../../../state/navigation.svelte';
  import { Resource } from '../../../state/resource.svelte';
  import { keptView } from '../../../state/session.svelte';
  import { nameSubject } from '../../../state/subject';
  import { keptZoom, shareZoom } from '../../../state/zoom.svelte';
  import { accountText, costsText, limitsText, riskText } from '../../../study-text';
  import AttributionTab from './AttributionTab.svelte';
  import { choicesOf, runKey } from './choices.svelte';
  import CoefficientsTab from './CoefficientsTab.svelte';
  import ExposureTab from './ExposureTab.svelte';
  import LuckTab from './LuckTab.svelte';
  import PerformanceTab from './PerformanceTab.svelte';
  import RiskTab from './RiskTab.svelte';
  import type { OpenRun } from './run';
  import WeightsTab from './WeightsTab.svelte';

  const { run, draft, onreuse }: { run: OpenRun; draft: Draft; onreuse: () => void } = $props();
  const { result } = $derived(run);
  const colours = $derived(modelColours(result.study.models, appearance.palette));
  const id = $derived(result.id);
  const zoom = shareZoom(keptZoom(() => runKey(result)));
  const choices = $derived(choicesOf(result));
  const action = new Action(() => [id, zoom.period, choices.model, choices.benchmark]);
  const zoomed = new Resource(async (signal) => {
    const own = id;
    return (
      zoom.range && { id: own, ...(await call('runs.review', { id, ...zoom.period }, { signal })) }
    );
  });
  const review = $derived(zoom.range && zoomed.value?.id === id ? zoomed.value : run.review);
  const model = $derived.by(() => {
    const chosen = result.models.findIndex(({ name }) => name === choices.model);
    return chosen < 0 ? review.best : chosen;
  });
  nameSubject(() => ({ name: `${result.name} (run ${id})`, period: review.period }));
  offerCsv(() => result.synthetic);

  const TABS = {
    Performance: PerformanceTab,
    Coefficients: CoefficientsTab,
    Luck: LuckTab,
    Attribution: AttributionTab,
    Exposure: ExposureTab,
    Risk: RiskTab,
    Weights: WeightsTab,
  };
  const view = keptView<{ tab: keyof typeof TABS }>('evidence', { tab: 'Performance' });
  const Tab = $derived(TABS[view.tab]);

  function saveReport() {
    void action.run('Writing the report', async (options) =>
      saveFile(
        await call(
          'exports.report',
          { ids: [id], ...zoom.period, model: choices.model, benchmark: choices.benchmark },
          options,
        ),
      ),
    );
  }

  function saveWorkbook() {
    void action.run('Writing the workbook', async (options) =>
      saveFile(await call('exports.workbook', { id: result.id }, options)),
    );
  }

  function remove() {
    void action.run('Deleting', async () => {
      await call('runs.delete', { id: result.id });
      await library.refresh();
      navigation.run = library.runs.at(0)?.id;
    });
  }
</script>

<div>
  <div class="row spread">
    <h1>
      {result.name}
      {#if result.synthetic}<span class="badge">Synthetic data</span>{/if}
    </h1>
    <div>
      <button
        type="button"
        class="quiet"
        onclick={() => action.run('Pinning', () => library.pin([id], !library.pins.includes(id)))}
      >
        {library.pins.includes(result.id) ? 'Unpin' : 'Pin to Compare'}
      </button>
      <button type="button" class="quiet" onclick={saveReport}>Report</button>
      <button type="button" class="quiet" onclick={saveWorkbook}>Workbook</button>
      <button type="button" class="quiet" onclick={onreuse}>Use its settings</button>
      <Confirm
        quiet
        label="Delete"
        question="Delete run {result.id}, {result.name}? This cannot be undone."
        onconfirm={remove}
      />
    </div>
  </div>
  <div class="muted">
    Run {result.id} · {#if isSized(result.study)}{accountText(result.study)} ·{/if}
    {counted(result.markets.length, 'market')} ·
    <PeriodPicker
      shown={review.period}
      first={run.review.period.from}
      last={result.last}
      whole="tested {result.testStart} to {result.last}"
    />
    {#if result.study.volatilityTarget !== undefined}· {riskText(result.study)}{/if}
    · limits: {limitsText(result.study)} · costs {costsText(result.study)}
  </div>
</div>
<FailureNotice failure={action.failure ?? zoomed.failure} />
<p class="lead" data-testid="verdict" aria-busy={zoomed.loading}>{review.verdict}</p>
<Warnings findings={result.findings} subject="this run" />
<Segmented
  tabs
  label="Evidence"
  bind:value={view.tab}
  choices={(Object.keys(TABS) as (keyof typeof TABS)[]).map((name) => [name, name] as const)}
/>
{#key result.id}<Tab {run} {review} {choices} {model} {colours} {draft} />{/key}

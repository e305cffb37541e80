<script lang="ts">
  import { counted } from '../../../../src-main/api/contract';
  import { call } from '../../../backend/client';
  import { modelColours } from '../../../charts/palette';
  import Confirm from '../../../components/Confirm.svelte';
  import FailureNotice from '../../../components/FailureNotice.svelte';
  import Segmented from '../../../components/Segmented.svelte';
  import Warnings from '../../../components/Warnings.svelte';
  import { Action } from '../../../state/activity.svelte';
  import { appearance } from '../../../state/appearance.svelte';
  import { library } from '../../../state/library.svelte';
  import { navigation } from '../../../state/navigation.svelte';
  import { shareZoom } from '../../../state/zoom.svelte';
  import { costsText, limitsText } from '../../../study-text';
  import CoefficientsTab from './CoefficientsTab.svelte';
  import LuckTab from './LuckTab.svelte';
  import PerformanceTab from './PerformanceTab.svelte';
  import type { OpenRun } from './run';
  import WeightsTab from './WeightsTab.svelte';

  const { run, onreuse }: { run: OpenRun; onreuse: () => void } = $props();
  const { result } = $derived(run);
  const colours = $derived(modelColours(result.study.models, appearance.palette));
  const action = new Action();
  shareZoom();

  const TABS = {
    Performance: PerformanceTab,
    Coefficients: CoefficientsTab,
    Luck: LuckTab,
    Weights: WeightsTab,
  };
  let tab = $state<keyof typeof TABS>('Performance');
  const Tab = $derived(TABS[tab]);

  function remove() {
    void action.run('Deleting', async () => {
      await call('runs.delete', { id: result.id });
      await library.refresh();
      navigation.run = library.runs.at(0)?.id;
    });
  }
</script>

<div class="head">
  <div>
    <h1>
      {result.name}
      {#if result.synthetic}<span class="badge">Synthetic data</span>{/if}
    </h1>
    <p class="muted">
      Run {result.id} · {counted(result.markets.length, 'market')} · tested {result.testStart} to {result.last}
      · limits: {limitsText(result.study.constraints)} · costs {costsText(result.study.costs)}
    </p>
  </div>
  <div class="actions">
    <button class="quiet" onclick={onreuse}>Use its settings</button>
    <Confirm
      quiet
      label="Delete"
      question="Delete run {result.id}, {result.name}? This cannot be undone."
      onconfirm={remove}
    />
  </div>
</div>
<FailureNotice failure={action.failure} />
<p class="lead" data-testid="verdict">{result.verdict}</p>
<Warnings warnings={result.warnings} subject="this run" />
<Segmented
  tabs
  label="Evidence"
  bind:value={tab}
  choices={(Object.keys(TABS) as (keyof typeof TABS)[]).map((name) => [name, name] as const)}
/>
{#key result.id}<Tab {run} {colours} />{/key}

<style>
  .head {
    display: flex;
    gap: 16px;
    align-items: start;
    justify-content: space-between;
  }

  .actions {
    display: flex;
    flex: none;
    gap: 4px;
    align-items: center;
  }
</style>

<script lang="ts">
  import { SvelteSet } from 'svelte/reactivity';
  import { counted } from '../../../src-main/api/contract';
  import { call } from '../../backend/client';
  import FailureNotice from '../../components/FailureNotice.svelte';
  import SelectField from '../../components/fields/SelectField.svelte';
  import Segmented from '../../components/Segmented.svelte';
  import Warnings from '../../components/Warnings.svelte';
  import { fixed } from '../../format';
  import { problemAt } from '../../state/activity.svelte';
  import type { Draft } from '../../state/draft.svelte';
  import { library } from '../../state/library.svelte';
  import { Resource } from '../../state/resource.svelte';
  import { keptView } from '../../state/session.svelte';
  import { nameSubject } from '../../state/subject';
  import { type Analysis, isPartDate, PART_DATE, type Period, type Scope } from './analysis';
  import BetsTab from './BetsTab.svelte';
  import ChosenBar from './ChosenBar.svelte';
  import CorrelationTab from './CorrelationTab.svelte';
  import CurveTab from './CurveTab.svelte';
  import PeriodFields from './PeriodFields.svelte';
  import ReturnsTab from './ReturnsTab.svelte';
  import SignalsTab from './SignalsTab.svelte';
  import { type Universe, universesOf } from './universes';

  const TABS = {
    Returns: ReturnsTab,
    Signals: SignalsTab,
    Correlation: CorrelationTab,
    'Independent bets': BetsTab,
    'Curve and seasons': CurveTab,
  };
  type Tab = keyof typeof TABS;

  const { draft }: { draft: Draft } = $props();
  interface Shown {
    tab: Tab;
    frequency: Analysis['frequency'];
    picked?: string;
    narrowed?: Pick<Universe, 'scope'>;
    period: Period;
    opened?: string;
    ticked: string[];
  }
  const view = keptView<Shown>('markets', {
    tab: 'Returns',
    frequency: 'daily',
    period: {},
    ticked: [],
  });
  const { tab, frequency, picked, period, opened } = $derived(view);
  const chosen = new SvelteSet(view.ticked);
  $effect(() => {
    view.ticked = [...chosen];
  });
  /** Less any that has since been renamed or deleted. */
  const narrowed = $derived.by((): Universe | undefined => {
    const { synthetic, markets: all = [] } = view.narrowed?.scope ?? {};
    const markets = all.filter(
      (own) => synthetic === true || library.markets.some(({ symbol }) => symbol === own),
    );
    return markets.length > 0
      ? { key: 'chosen', name: `The ${markets.length} chosen`, scope: { synthetic, markets } }
      : undefined;
  });

  const universes = $derived([...universesOf(library), ...(narrowed ? [narrowed] : [])]);
  const universe = $derived(universes.find(({ key }) => key === picked) ?? universes[0]);
  // As text, so that reading the workspace again on focus asks for nothing unless it has changed.
  const wanted = $derived(
    JSON.stringify({
      scope: { ...universe.scope, from: period.from?.trim(), to: period.to?.trim() },
      revision: library.dataRevision,
    }),
  );
  const shown = new Resource((signal) => {
    const { scope } = JSON.parse(wanted) as { scope: Scope };
    if (isPartDate(scope.from) || isPartDate(scope.to)) return undefined;
    const pending = call('analysis.universe', { ...scope, frequency }, { signal });
    return pending.then((analysis) => ({ analysis, scope }));
  });
  const faultAt = (side: keyof Period) =>
    isPartDate(period[side]) ? PART_DATE : problemAt(shown.failure?.problems ?? [], side);
  const isPaired = $derived(tab === 'Correlation' || tab === 'Independent bets');

  function summary({ markets, first, last, bets }: Analysis): string {
    const span = `${counted(markets.length, 'market')} from ${first} to ${last}`;
    if (markets.length === 1 || Number.isNaN(bets)) return `${span}.`;
    return `${span}. They amount to ${fixed(bets, 1)} independent bets.`;
  }

  nameSubject(() => ({
    name: universe.name,
    period: shown.value && { from: shown.value.analysis.first, to: shown.value.analysis.last },
  }));

  function open(symbol: string) {
    view.opened = symbol;
    view.tab = 'Curve and seasons';
  }

  function analyseOnly(synthetic: boolean, markets: string[]) {
    view.narrowed = { scope: { synthetic, markets } };
    view.picked = 'chosen';
  }
</script>

<div class="page">
  <div class="stack">
    <div class="head">
      <div>
        <h1>
          Markets {#if shown.value?.analysis.synthetic}<span class="badge">
              Synthetic data
            </span>{/if}
        </h1>
        <p class="lead" role="status">
          {#if shown.loading}Analysing…{:else if shown.value}{summary(shown.value.analysis)}{/if}
        </p>
      </div>
      <SelectField
        label="Universe"
        choices={universes.map(({ key, name, group }) => [key, name, group] as const)}
        bind:value={() => universe.key, (key) => (view.picked = key)}
      />
      <PeriodFields bind:period={view.period} last={shown.value?.analysis.last} {faultAt} />
    </div>
    {#if !faultAt('from') && !faultAt('to')}<FailureNotice failure={shown.failure} />{/if}
    <div class={['stack', { stale: shown.loading }]} aria-busy={shown.loading}>
      {#if shown.value}
        {const { analysis, scope } = $derived(shown.value)}
        {const ticked = $derived(analysis.markets.filter(({ symbol }) => chosen.has(symbol)))}
        {const Shown = $derived(TABS[tab])}
        <Warnings findings={analysis.findings} subject="this data" />
        <div class="views">
          <Segmented
            tabs
            label="Analysis"
            bind:value={view.tab}
            choices={(Object.keys(TABS) as Tab[]).map((name) => [name, name] as const)}
          />
          {#if isPaired}
            <span>
              <Segmented
                label="Frequency"
                bind:value={view.frequency}
                choices={[
                  ['daily', 'Daily'],
                  ['weekly', 'Weekly'],
                ]}
              />
            </span>
          {/if}
        </div>
        {#if isPaired && analysis.markets.length < 2}
          <p class="card muted">
            A single market has nothing to be correlated with. Choose a wider universe, or import
            more markets.
          </p>
        {:else}
          <Shown {analysis} {scope} {chosen} {draft} {opened} onopen={open} />
        {/if}
        {#if ticked.length > 0}
          <ChosenBar
            markets={ticked}
            synthetic={analysis.synthetic}
            {draft}
            onanalyse={(markets) => analyseOnly(analysis.synthetic, markets)}
          />
        {/if}
      {/if}
    </div>
  </div>
</div>

<style>
  .head {
    display: grid;
    grid-template-columns: minmax(0, 1fr) 180px 120px 115px 115px;
    gap: 10px;
  }

  .views {
    position: relative;
  }

  .views span {
    position: absolute;
    top: 2px;
    right: 0;
  }

  .stale {
    opacity: 0.5;
  }
</style>

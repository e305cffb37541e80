<script lang="ts">
  import { SvelteSet } from 'svelte/reactivity';
  import { type Place, PLACES } from '../src-main/api/contract';
  import FailureNotice from './components/FailureNotice.svelte';
  import TopBar from './components/TopBar.svelte';
  import UpgradeNotices from './components/UpgradeNotices.svelte';
  import { followDesktop } from './desktop.svelte';
  import BacktestPage from './pages/backtest/BacktestPage.svelte';
  import ComparePage from './pages/compare/ComparePage.svelte';
  import DataPage from './pages/data/DataPage.svelte';
  import LabPage from './pages/lab/LabPage.svelte';
  import MarketsPage from './pages/markets/MarketsPage.svelte';
  import TradePage from './pages/trade/TradePage.svelte';
  import { appearance } from './state/appearance.svelte';
  import { Draft } from './state/draft.svelte';
  import { library } from './state/library.svelte';
  import { navigation } from './state/navigation.svelte';
  import { Resource } from './state/resource.svelte';

  const FIRST_PRESET = 'managed';
  const WATCH_MS = 2000;
  const PAGES = {
    Data: DataPage,
    Markets: MarketsPage,
    Backtest: BacktestPage,
    Compare: ComparePage,
    Trade: TradePage,
    Lab: LabPage,
  };
  const visited = new SvelteSet<Place>();

  $effect(() => {
    visited.add(navigation.place);
  });

  const opened = new Resource(async () => {
    await library.refresh();
    const { presets } = library.presets;
    const { study } = presets.find(({ name }) => name === FIRST_PRESET) ?? presets[0];
    navigation.restore();
    // A new window starts from the size of account that was last tested.
    const { nav, currency } = (library.runs.at(0)?.study ?? study).account;
    return Draft.restored({
      ...study,
      account: { nav, currency },
      synthetic: library.markets.length === 0,
    });
  });

  followDesktop(() => opened.value);
  $effect(() => opened.value?.keep());

  $effect(() => {
    document.documentElement.dataset.theme = appearance.theme;
  });

  // If this quiet refresh fails, so will the user's next action, which then says why.
  const refresh = () => void library.refresh().catch(() => undefined);

  // A window on a second screen is read without being clicked, so it must not keep old orders.
  $effect(() => {
    const timer = setInterval(() => {
      if (!document.hidden && !document.hasFocus())
        void library.refreshIfChanged().catch(() => undefined);
    }, WATCH_MS);
    return () => clearInterval(timer);
  });
</script>

<!-- A file dropped beside a drop zone must not replace the page. -->
<svelte:window
  onfocus={refresh}
  ondragover={(event) => event.preventDefault()}
  ondrop={(event) => event.preventDefault()}
/>

<TopBar />
<UpgradeNotices />
<main>
  <FailureNotice failure={opened.failure} />
  {#if opened.value}
    {const draft = $derived(opened.value)}
    {#each PLACES as place (place)}
      {const Page = $derived(PAGES[place])}
      <!-- Hidden, not removed, so that a place keeps its state and its work goes on. -->
      {#if visited.has(place)}<div hidden={navigation.place !== place}><Page {draft} /></div>{/if}
    {/each}
  {/if}
</main>

<style>
  main {
    grid-row: 3;
  }

  div {
    height: 100%;
  }
</style>

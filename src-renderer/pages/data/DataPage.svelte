<script lang="ts">
  import { counted } from '../../../src-main/api/contract';
  import FailureNotice from '../../components/FailureNotice.svelte';
  import Segmented from '../../components/Segmented.svelte';
  import type { Draft } from '../../state/draft.svelte';
  import { library } from '../../state/library.svelte';
  import { Resource } from '../../state/resource.svelte';
  import { shareZoom } from '../../state/zoom.svelte';
  import ImportPanel from './ImportPanel.svelte';
  import MarketDetail from './MarketDetail.svelte';
  import MarketTable from './MarketTable.svelte';

  const { draft }: { draft: Draft } = $props();
  shareZoom();
  let synthetic = $state(false);
  let symbol = $state<string>();

  const shown = new Resource(() => library.marketsOf(synthetic));
  const markets = $derived(shown.value ?? []);
  const chosen = $derived(markets.find((market) => market.symbol === symbol) ?? markets.at(0));

  function imported() {
    synthetic = false;
    draft.useSynthetic(false);
  }
</script>

<div class="page">
  <div class="stack">
    <div class="row spread">
      <h1>
        Data {#if synthetic}<span class="badge">Synthetic data</span>{/if}
      </h1>
      <Segmented
        label="Markets shown"
        bind:value={synthetic}
        choices={[
          [false, 'My markets'],
          [true, 'Synthetic markets'],
        ]}
      />
    </div>
    <ImportPanel roomy={library.markets.length === 0 && !synthetic} onimported={imported} />
    <FailureNotice failure={shown.failure} />
    {#if chosen}
      <div class="split">
        <div class="stack">
          <MarketTable {markets} chosen={chosen.symbol} onchoose={(picked) => (symbol = picked)} />
          {#each synthetic ? [] : library.features as { name, markets: count, first, last } (name)}
            <p class="card">Feature <b>{name}</b>: {counted(count, 'market')}, {first} to {last}</p>
          {/each}
        </div>
        <MarketDetail market={chosen} />
      </div>
    {/if}
  </div>
</div>

<style>
  .split {
    display: grid;
    grid-template-columns: minmax(0, 3fr) minmax(0, 2fr);
    gap: 12px;
    align-items: start;
  }
</style>

<!-- What can be done with the ticked markets. -->
<script lang="ts">
  import { counted, listed, narrowStudy, withoutMarkets } from '../../../src-main/api/contract';
  import { call } from '../../backend/client';
  import FailureNotice from '../../components/FailureNotice.svelte';
  import { Action } from '../../state/activity.svelte';
  import type { Draft } from '../../state/draft.svelte';
  import { library } from '../../state/library.svelte';
  import { navigation } from '../../state/navigation.svelte';
  import type { MarketRow } from './analysis';

  interface Props {
    markets: MarketRow[];
    synthetic: boolean;
    draft: Draft;
    onanalyse: (symbols: string[]) => void;
  }

  const { markets, synthetic, draft, onanalyse }: Props = $props();
  const saving = new Action();
  const symbols = $derived(markets.map(({ symbol }) => symbol));
  let typed = $state('');
  const name = $derived(typed.trim());
  const existing = $derived(library.universes.find((universe) => universe.name === name));
  const isSaved = $derived(existing?.markets.toSorted().join() === symbols.toSorted().join());

  const narrowed = $derived.by(() => {
    const study = $state.snapshot(draft.study);
    const fitting = study.synthetic === synthetic ? study : withoutMarkets(study);
    return narrowStudy({ ...fitting, synthetic }, markets);
  });

  function backtest() {
    draft.load(narrowed.study);
    navigation.place = 'Backtest';
    void draft.run();
  }

  function save(event: SubmitEvent) {
    event.preventDefault();
    void library.change(saving, () => call('universes.save', { name, markets: symbols }));
  }
</script>

<section class="card stack" aria-label="Chosen markets">
  <div class="row">
    <b>{counted(markets.length, 'market')} chosen</b>
    <button type="button" class="primary" disabled={draft.action.busy} onclick={backtest}>
      Backtest these
    </button>
    <button type="button" onclick={() => onanalyse(symbols)}>Analyse only these</button>
    {#if synthetic}
      <span class="hint">Only your own markets can be saved as a universe.</span>
    {:else}
      <form class="row" onsubmit={save}>
        <input
          aria-label="Name of the universe"
          placeholder="Name of the universe"
          bind:value={typed}
        />
        <button type="submit" disabled={!name || isSaved}>
          {existing && !isSaved ? 'Replace universe' : 'Save universe'}
        </button>
        <span class="hint" role="status">{isSaved ? 'Saved.' : ''}</span>
      </form>
    {/if}
  </div>
  {#if narrowed.dropped.length > 0}
    <p class="hint">A backtest of these drops {listed(narrowed.dropped)} from its settings.</p>
  {/if}
  <FailureNotice failure={saving.failure} />
</section>

<style>
  section {
    position: sticky;
    bottom: -24px;
    gap: 6px;
    padding-block: 8px;
    box-shadow: 0 2px 12px #0003;
  }

  form {
    margin-left: auto;
  }
</style>

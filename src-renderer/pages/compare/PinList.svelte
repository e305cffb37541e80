<script lang="ts">
  import { isSame, listed, type Study } from '../../../src-main/api/contract';
  import { call } from '../../backend/client';
  import FailureNotice from '../../components/FailureNotice.svelte';
  import Notice from '../../components/Notice.svelte';
  import { Action } from '../../state/activity.svelte';
  import type { Draft } from '../../state/draft.svelte';
  import { library } from '../../state/library.svelte';
  import { tellApart } from '../../study-text';

  interface Props {
    draft: Draft;
    /** Receives the first pinned run's study, and a pinned run for each set of limits. */
    onfrontier: (study: Study, runs: number[]) => void;
  }

  const { draft, onfrontier }: Props = $props();
  const action = new Action();
  const MOST_PINS = 8;

  /** Runs that were made to be pinned, and found no room. */
  let leftOver = $state<number[]>([]);
  const unpinned = $derived(leftOver.filter((id) => !library.pins.includes(id)));

  const limitSets = $derived(
    library.pins
      .flatMap((pin) => library.runs.filter(({ id }) => id === pin))
      .filter(
        (run, _, all) =>
          all.find(({ study }) => isSame(study.constraints, run.study.constraints)) === run,
      ),
  );

  function runPaperLimits() {
    void action.run('Starting', async (options) => {
      const ids = await call('runs.paperLimits', draft.study, options).finally(() =>
        library.refresh(),
      );
      await library.pin(ids, true);
      leftOver = ids.filter((id) => !library.pins.includes(id));
    });
  }

  const apart = $derived(tellApart(library.runs));
</script>

<div class="scrolls padded">
  {#each library.runs as { id, name, synthetic } (id)}
    <label>
      <input
        type="checkbox"
        checked={library.pins.includes(id)}
        disabled={library.pins.length >= MOST_PINS && !library.pins.includes(id)}
        onchange={({ currentTarget: { checked } }) =>
          action.run('Pinning', () => library.pin([id], checked))}
      />
      <span>
        <b>{name}</b>
        {#if synthetic}<span class="badge">Synthetic</span>{/if}<br />
        <span class="hint">
          Run {id}. {apart.get(id)}
        </span>
      </span>
    </label>
  {:else}
    <p class="muted">Saved runs appear here, ready to pin.</p>
  {/each}
</div>
<div class="foot">
  <FailureNotice failure={action.failure} />
  {#if unpinned.length > 0}
    <Notice tone="caution">
      Saved but not pinned: run {listed(unpinned.map(String))}. At most {MOST_PINS} runs go side by side,
      so untick some to make room.
    </Notice>
  {/if}
  {#if limitSets.length > 1}
    <button
      type="button"
      title="The first pinned run's settings under each pinned set of limits, at several sizes"
      onclick={() =>
        onfrontier(
          limitSets[0].study,
          limitSets.map(({ id }) => id),
        )}
    >
      Draw the frontier of the pinned limits
    </button>
  {/if}
  <button type="button" class="primary" disabled={action.busy} onclick={runPaperLimits}>
    Compare the paper's three limit sets
  </button>
  <p class="hint">
    Runs your current settings with no limits, market-neutral, and market-neutral within ±12.5%.
  </p>
</div>

<style>
  label {
    display: flex;
    gap: 8px;
    align-items: start;
    padding: 5px 0;
    overflow-wrap: anywhere;
  }
</style>

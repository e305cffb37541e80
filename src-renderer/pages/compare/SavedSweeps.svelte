<script lang="ts">
  import { counted, listed } from '../../../src-main/api/contract';
  import Confirm from '../../components/Confirm.svelte';
  import Fold from '../../components/Fold.svelte';
  import { savedAt } from '../../format';
  import { library } from '../../state/library.svelte';
  import type { SweepState } from './sweep.svelte';
  import { sweepables } from './sweepable';

  const { sweep }: { sweep: SweepState } = $props();
  let open = $state(false);

  function varied({ study, axes }: (typeof library.sweeps)[number]): string {
    const offered = sweepables(study);
    return listed(
      axes.map(({ path }) => offered.find((own) => own.path === path)?.label.toLowerCase() ?? path),
    );
  }
</script>

<Fold title="Saved sweeps ({library.sweeps.length})" bind:open>
  {#each open ? library.sweeps : [] as saved (saved.id)}
    {const { id, study, cells, createdAt } = $derived(saved)}
    <div class="saved" role="group" aria-label="Sweep {id}">
      <button
        type="button"
        aria-current={id === sweep.finished?.id}
        disabled={sweep.action.busy}
        onclick={() => sweep.open(id)}
      >
        <span>
          {study.name ?? 'Untitled'}: {varied(saved)}
          {#if study.synthetic}<span class="badge">Synthetic</span>{/if}
        </span>
        <span class="hint">Sweep {id}, {counted(cells, 'cell')}, {savedAt(createdAt)}</span>
      </button>
      <Confirm
        quiet
        label="Delete"
        question="Delete sweep {id}? Its cells still count as tried."
        onconfirm={() => sweep.delete(id)}
      />
    </div>
  {/each}
</Fold>

<style>
  .saved {
    display: grid;
    grid-template-columns: minmax(0, 1fr) auto;
    align-items: center;
  }

  button {
    display: grid;
    border-color: var(--line);
    font-weight: 400;
    overflow-wrap: anywhere;
    text-align: left;
    white-space: normal;
  }

  button[aria-current='true'] {
    background: var(--accent-wash);
  }
</style>

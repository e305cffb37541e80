<!-- Where the workspace is, how much of it is unused, and compacting it. -->
<script lang="ts">
  import { describeCompacted, inBytes, type Output } from '../../src-main/api/contract';
  import { call } from '../backend/client';
  import { Action } from '../state/activity.svelte';
  import { library } from '../state/library.svelte';
  import FailureNotice from './FailureNotice.svelte';
  import Notice from './Notice.svelte';

  const action = new Action();
  let dialog: HTMLDialogElement;
  let compacted = $state.raw<Output<'workspace.compact'>>();

  export function show() {
    [compacted, action.failure] = [undefined, undefined];
    dialog.showModal();
  }

  async function compact() {
    compacted = undefined;
    compacted = await action.run('Compacting', (options) =>
      call('workspace.compact', {}, options).finally(() => library.refresh()),
    );
    if (action.failure && !dialog.open) dialog.showModal();
  }
</script>

<dialog bind:this={dialog} class="card" aria-label="Workspace">
  {#if library.workspace}
    {const { path, totalBytes, freeBytes } = $derived(library.workspace)}
    <div class="stack">
      <h2>Workspace</h2>
      <p class="muted">{path}</p>
      <p>
        It takes {inBytes(totalBytes)}.
        {#if freeBytes > 0}
          Of that, {inBytes(freeBytes)} is empty, and new runs will fill it. Compacting gives it back
          to the disk, and changes no data.
        {:else}
          None of that is unused space.
        {/if}
      </p>
      <FailureNotice failure={action.failure} />
      {#if compacted}<Notice tone="plain"><p>{describeCompacted(compacted)}</p></Notice>{/if}
      <div class="row">
        <button type="button" onclick={() => dialog.close()}>Close</button>
        <button type="button" class="primary" disabled={action.busy} onclick={compact}>
          {action.busy ? 'Compacting…' : 'Compact'}
        </button>
      </div>
    </div>
  {/if}
</dialog>

<style>
  dialog {
    width: 440px;
    overflow-wrap: anywhere;
  }
</style>

<script lang="ts">
  import { listed } from '../../../../src-main/api/contract';
  import { call } from '../../../backend/client';
  import { desktop } from '../../../backend/transport';
  import Confirm from '../../../components/Confirm.svelte';
  import FailureNotice from '../../../components/FailureNotice.svelte';
  import TextField from '../../../components/fields/TextField.svelte';
  import FilePicker from '../../../components/FilePicker.svelte';
  import { savedAt } from '../../../format';
  import { library } from '../../../state/library.svelte';
  import { importer } from './importer.svelte';
  import ImportReport from './ImportReport.svelte';

  const { roomy }: { roomy: boolean } = $props();
  const { busy } = $derived(importer.action);
  const status = $derived(library.imports);
  let hovering = $state(false);
  let offering = $state(false);
  let address = $derived(status?.publicData.address);

  function drop({ dataTransfer }: DragEvent) {
    hovering = false;
    if (dataTransfer) void importer.drop(dataTransfer);
  }
</script>

{#snippet picker(label: string, kind: 'files' | 'folder', style: string)}
  {#if desktop}
    <button type="button" class={style} disabled={busy} onclick={() => importer.pick(kind)}>
      {label}
    </button>
  {:else}
    <FilePicker
      {label}
      {kind}
      class={style}
      disabled={busy}
      onpick={(files) => importer.upload(files)}
    />
  {/if}
{/snippet}

<section
  aria-label="Import"
  class={{ roomy, hovering }}
  ondragover={() => (hovering = true)}
  ondragleave={() => (hovering = false)}
  ondrop={drop}
>
  <div>
    <h2>Drop files or a folder here</h2>
    <p class="muted">
      CSV, Excel, Parquet or zip: contracts, continuous series, returns or features. You see a
      preview first.
    </p>
  </div>
  <div class="row">
    {@render picker('Choose files', 'files', roomy ? 'primary' : '')}
    {@render picker('Choose a folder', 'folder', '')}
    {#if status?.folders.length}<button
        type="button"
        disabled={busy}
        title={status.folders.join('\n')}
        onclick={() => importer.reread()}
      >
        Re-read folders
      </button>{/if}
    <button type="button" aria-expanded={offering} onclick={() => (offering = !offering)}>
      Get public data
    </button>
    {#if status?.last}
      <Confirm
        label="Undo last import"
        question="Take back the import of {listed(status.last.files, 3)} at {savedAt(
          status.last.createdAt,
        )}?"
        onconfirm={() => importer.undo()}
      />
    {/if}
  </div>
</section>
{#if offering && status}
  <div class="card stack">
    <p>Daily prices for the paper's 24 markets. {status.publicData.notice}</p>
    <TextField label="Address of the files" bind:value={address} />
    <div>
      <button
        type="button"
        class="primary"
        disabled={busy}
        onclick={() => importer.begin((options) => call('sources.download', { address }, options))}
      >
        Download
      </button>
    </div>
  </div>
{/if}
<FailureNotice failure={importer.action.failure} />
{#if importer.report}<ImportReport report={importer.report} />{/if}

<style>
  section {
    display: flex;
    gap: 16px;
    align-items: center;
    justify-content: space-between;
    padding: 12px 16px;
    border: 1.5px dashed var(--edge);
    border-radius: var(--radius);
  }

  section .row {
    flex: none;
    gap: 8px;
  }

  .roomy {
    flex-direction: column;
    padding: 90px 24px;
    text-align: center;
  }

  .hovering {
    border-color: var(--accent);
    background: var(--accent-wash);
  }
</style>

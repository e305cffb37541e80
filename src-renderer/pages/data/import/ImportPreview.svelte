<script lang="ts">
  import { counted, isQuestion } from '../../../../src-main/api/contract';
  import FailureNotice from '../../../components/FailureNotice.svelte';
  import SelectField from '../../../components/fields/SelectField.svelte';
  import Table from '../../../components/Table.svelte';
  import Warnings from '../../../components/Warnings.svelte';
  import { CLOSE_CHOICES } from '../close-rules';
  import FilePreview from './FilePreview.svelte';
  import { importer, type PreviewedFile } from './importer.svelte';

  const { files }: { files: PreviewedFile[] } = $props();
  let picked = $state<number>();

  /** Those that need attention come first. */
  const order = $derived(
    [...files.keys()].sort((a, b) => Number(!files[a].fault) - Number(!files[b].fault)),
  );
  const index = $derived(picked ?? order[0]);
  const ready = $derived(files.filter(({ fault }) => !fault).length);
  const headers = (file: PreviewedFile) => file.columns.map(({ header }) => header).join('\n');
  const alike = $derived(
    [...files.keys()].filter((other) => headers(files[other]) === headers(files[index])),
  );

  function outcome({ fault, series }: PreviewedFile): string {
    if (fault) return isQuestion(fault) || series.length > 0 ? 'Has a question' : 'Unreadable';
    return series.length === 1
      ? series[0].symbol.slice(0, 12)
      : counted(series.length, 'series', 'series');
  }
</script>

{#snippet opener(at: number)}
  <button type="button" class="link file" aria-pressed={at === index} onclick={() => (picked = at)}>
    {files[at].within ?? files[at].file}
  </button>
{/snippet}

<div class="row spread" aria-busy={importer.action.busy}>
  <div>
    <h1>Check the import</h1>
    <p class="muted">
      {ready} of {counted(files.length, 'file')} ready. Nothing has been saved yet.
    </p>
  </div>
  <div class="row">
    <button type="button" disabled={importer.saving} onclick={() => importer.discard()}>
      Discard
    </button>
    <button
      type="button"
      class="primary"
      disabled={ready === 0 || importer.action.busy}
      onclick={() => importer.finish()}
    >
      {ready === files.length || ready === 0
        ? 'Import'
        : `Import ${ready} and leave out ${files.length - ready}`}
    </button>
  </div>
</div>
<FailureNotice failure={importer.action.failure} />
{#if files.some(({ series }) => series.some(({ isIntraday }) => isIntraday))}
  <div class="close">
    <SelectField
      label="The day's close, where a file has several rows a day"
      bind:value={importer.close}
      choices={[
        [undefined, 'Automatic for new markets. The others keep their rule'],
        ...CLOSE_CHOICES,
      ]}
    />
  </div>
{/if}
<Warnings findings={importer.findings} subject="these files" open />
<div class={['files', { split: files.length > 1 }]}>
  {#if files.length > 1}
    <div class="card dense list">
      <Table
        label="Files"
        form
        rows={order}
        key={(at) => at}
        rowClass={(at) => ({ chosen: at === index })}
        columns={[
          { title: '', header: true, class: 'wrap', cell: opener },
          {
            title: '',
            show: (at) => outcome(files[at]),
            class: (at) => (files[at].fault ? 'error' : 'hint'),
          },
        ]}
      />
    </div>
  {/if}
  {#key index}
    <FilePreview
      file={files[index]}
      alike={alike.length}
      onchoose={(choose, forAll) => {
        picked = index;
        void importer.choose(forAll ? alike : [index], choose);
      }}
    />
  {/key}
</div>

<style>
  .close {
    max-width: 420px;
  }

  /* A wide table scrolls in its own place, and never widens the page. */
  .files {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: 12px;
    align-items: start;
    contain: inline-size;
  }

  .split {
    grid-template-columns: 280px minmax(0, 1fr);
  }

  .list {
    max-height: calc(100vh - 170px);
    overflow-y: auto;
  }

  .file {
    overflow-wrap: anywhere;
    white-space: normal;
  }
</style>

<script lang="ts">
  import { counted, type ImportOptions, type Output } from '../../../src-main/api/contract';
  import { call } from '../../backend/client';
  import { droppedFiles, upload } from '../../backend/files';
  import FailureNotice from '../../components/FailureNotice.svelte';
  import SelectField from '../../components/fields/SelectField.svelte';
  import TextField from '../../components/fields/TextField.svelte';
  import FilePicker from '../../components/FilePicker.svelte';
  import Notice from '../../components/Notice.svelte';
  import Warnings from '../../components/Warnings.svelte';
  import { Action } from '../../state/activity.svelte';
  import { library } from '../../state/library.svelte';
  import { navigation } from '../../state/navigation.svelte';

  const { roomy, onimported }: { roomy: boolean; onimported: () => void } = $props();
  const importing = new Action();
  let files: File[] = [];
  let options = $state<ImportOptions>({});
  let featureName = $state('');
  let report = $state.raw<Output<'imports.run'>>();
  let hovering = $state(false);
  const asks = $derived(importing.failure?.problems.length);

  function begin(picked: File[]) {
    files = picked.filter(({ name }) => !name.startsWith('.'));
    options = {};
    void send();
  }

  async function send() {
    report = undefined;
    report = await importing.run('Importing', async (callOptions) => {
      const tokens = await upload(files, callOptions);
      const as = options.as === 'feature' ? `feature:${featureName}` : options.as;
      const result = await call(
        'imports.run',
        { tokens, options: { ...options, as } },
        callOptions,
      ).finally(() => call('sources.release', { tokens }));
      await library.refresh();
      onimported();
      return result;
    });
  }

  async function drop({ dataTransfer }: DragEvent) {
    hovering = false;
    if (dataTransfer && !importing.busy) begin(await droppedFiles(dataTransfer));
  }
</script>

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
      Multiple-prices files, or tables of returns, prices or a feature. They stay on this computer.
    </p>
  </div>
  <div class="row">
    <FilePicker
      label="Choose files"
      kind="files"
      class={roomy ? 'primary' : ''}
      disabled={importing.busy}
      onpick={begin}
    />
    <FilePicker label="Choose a folder" kind="folder" disabled={importing.busy} onpick={begin} />
  </div>
</section>
<FailureNotice failure={importing.failure} />
{#if asks}
  <div class="card row baseline">
    <SelectField
      label="The table holds"
      bind:value={options.as}
      choices={[
        [undefined, 'Choose…'],
        ['returns', 'Daily returns'],
        ['prices', 'Prices'],
        ['feature', 'A feature'],
      ]}
    />
    {#if options.as === 'feature'}<TextField label="Feature name" bind:value={featureName} />{/if}
    <SelectField
      label="A bare 1.2 means"
      bind:value={options.units}
      choices={[
        [undefined, 'Automatic'],
        ['percent', '1.2%'],
        ['fraction', '120%'],
      ]}
    />
    <SelectField
      label="Dates start with"
      bind:value={options.dateOrder}
      choices={[
        [undefined, 'Automatic'],
        ['dmy', 'The day'],
        ['mdy', 'The month'],
      ]}
    />
    <SelectField
      label="Decimal mark"
      bind:value={options.decimal}
      choices={[
        [undefined, 'Automatic'],
        ['point', 'Point'],
        ['comma', 'Comma'],
      ]}
    />
    <button class="primary" onclick={send}>Import</button>
  </div>
{/if}
{#if report}
  {const total = $derived(
    (key: 'added' | 'restated') => report?.series.reduce((sum, entry) => sum + entry[key], 0) ?? 0,
  )}
  <Notice tone="plain">
    <div class="row spread">
      <p>
        Imported {counted(report.series.length, 'series', 'series')}: {counted(
          total('added'),
          'new value',
        )}, {total('restated')} restated.
      </p>
      <button class="link" onclick={() => (navigation.place = 'Backtest')}>Go to Backtest</button>
    </div>
  </Notice>
  <Warnings warnings={report.warnings} subject="this import" />
{/if}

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

  .row {
    flex: none;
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

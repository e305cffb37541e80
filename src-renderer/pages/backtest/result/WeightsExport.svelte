<script lang="ts">
  import {
    type ExportedFile,
    type Format,
    isSized,
    type RunResult,
    spokenName,
  } from '../../../../src-main/api/contract';
  import { call } from '../../../backend/client';
  import { saveFile } from '../../../backend/files';
  import FailureNotice from '../../../components/FailureNotice.svelte';
  import SelectField from '../../../components/fields/SelectField.svelte';
  import TextField from '../../../components/fields/TextField.svelte';
  import Notice from '../../../components/Notice.svelte';
  import { Action } from '../../../state/activity.svelte';

  interface Props {
    result: RunResult;
    model: number;
    date: string | undefined;
  }

  let { result, model = $bindable(), date = $bindable() }: Props = $props();
  const exporting = new Action();
  let history = $state(false);
  let contracts = $state(false);
  let format = $state<Format>('csv');
  let exported = $state.raw<ExportedFile>();

  async function submit(event: SubmitEvent) {
    event.preventDefault();
    const request = {
      id: result.id,
      model: result.models[model].name,
      history,
      contracts,
      date: history ? undefined : date,
      format,
    };
    exported = await exporting.run('Exporting', async (options) => {
      const file = await call('exports.weights', request, options);
      return (await saveFile(file)) ? file : undefined;
    });
  }
</script>

<form class="card stack" aria-label="Export weights" onsubmit={submit}>
  <div class="row baseline">
    <SelectField
      label="Model"
      bind:value={model}
      choices={result.models.map(({ name }, index) => [index, spokenName(name)] as const)}
    />
    {#if isSized(result.study)}
      <SelectField
        label="As"
        bind:value={contracts}
        choices={[
          [false, "The model's weights"],
          [true, "The account's contracts"],
        ]}
      />
    {/if}
    <SelectField
      label="Dates"
      bind:value={history}
      choices={[
        [false, 'One date'],
        [true, 'Every date'],
      ]}
    />
    {#if !history}<TextField label="Decision date" blank={result.last} bind:value={date} />{/if}
    <SelectField
      label="Format"
      bind:value={format}
      choices={[
        ['csv', 'CSV'],
        ['xlsx', 'Excel'],
        ['json', 'JSON'],
      ]}
    />
    <button type="submit" class="primary">Export {contracts ? 'contracts' : 'weights'}</button>
  </div>
  <FailureNotice failure={exporting.failure} />
  {#if exported}
    <Notice tone={exported.warnings.length > 0 ? 'caution' : 'plain'}>
      Exported {exported.name}. {exported.warnings.join(' ')}
    </Notice>
  {/if}
</form>

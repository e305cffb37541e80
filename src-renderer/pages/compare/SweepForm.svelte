<script lang="ts">
  import { MOST_AXES } from '../../../src-main/api/contract';
  import SelectField from '../../components/fields/SelectField.svelte';
  import TextField from '../../components/fields/TextField.svelte';
  import { library } from '../../state/library.svelte';
  import { aversionNote } from '../../study-text';
  import BaseStudy from './BaseStudy.svelte';
  import SavedSweeps from './SavedSweeps.svelte';
  import type { SweepState } from './sweep.svelte';
  import { sweepables, valuesHint } from './sweepable';

  const { sweep }: { sweep: SweepState } = $props();
  const id = $props.id();
  const offered = $derived(sweepables(sweep.base, library.pins));

  function submit(event: SubmitEvent) {
    event.preventDefault();
    void sweep.run();
  }
</script>

<div class="scrolls padded stack">
  <form {id} class="stack" aria-label="Sweep" onsubmit={submit}>
    <BaseStudy
      study={sweep.base}
      onleave={sweep.view.base && (() => (sweep.view.base = undefined))}
    />
    {#each sweep.choices as choice, index (index)}
      {const setting = $derived(offered.find(({ path }) => path === choice.path))}
      <SelectField
        label={['Vary', 'And vary', 'And also'][index]}
        hint={choice.path === 'riskAversion' ? aversionNote(sweep.base) : undefined}
        bind:value={() => choice.path, (path) => Object.assign(choice, { path, text: '' })}
        choices={[
          ...(index === 0 ? [] : [['', 'Nothing else'] as const]),
          ...offered.map(({ path, label, group }) => [path, label, group] as const),
        ]}
      />
      {#if setting}
        <TextField
          label="Values of {setting.label.toLowerCase()}{setting.percent ? ', in %' : ''}"
          hint={valuesHint(setting)}
          blank={setting.usual}
          bind:value={() => choice.text, (text) => (choice.text = text ?? '')}
        />
      {/if}
    {/each}
    {#if sweep.choices.length < MOST_AXES && sweep.choices.every(({ path }) => path)}
      <div>
        <button
          type="button"
          class="link"
          onclick={() => sweep.choices.push({ path: '', text: '' })}
        >
          Vary a third setting
        </button>
      </div>
    {/if}
  </form>
  {#if library.sweeps.length > 0}<SavedSweeps {sweep} />{/if}
</div>
<div class="foot">
  <p class="hint">Up to 400 cells. The sweep is saved, and each cell counts as a setting tried.</p>
  <button type="submit" class="primary" form={id} aria-disabled={sweep.action.busy}>
    {sweep.action.busy ? 'Running…' : 'Run sweep'}
  </button>
</div>

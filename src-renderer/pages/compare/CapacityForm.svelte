<script lang="ts">
  import SelectField from '../../components/fields/SelectField.svelte';
  import type { Draft } from '../../state/draft.svelte';
  import { library } from '../../state/library.svelte';
  import { runText } from '../../study-text';
  import BaseStudy from './BaseStudy.svelte';
  import type { CapacityState } from './capacity.svelte';

  const { draft, capacity }: { draft: Draft; capacity: CapacityState } = $props();

  $effect(() => {
    if (library.runs.every(({ id }) => id !== capacity.run)) capacity.run = undefined;
  });

  function submit(event: SubmitEvent) {
    event.preventDefault();
    if (!capacity.action.busy) void capacity.measure(draft.study);
  }
</script>

<form aria-label="Capacity" onsubmit={submit}>
  <div class="scrolls padded stack">
    <SelectField
      label="Capacity of"
      bind:value={capacity.run}
      choices={[
        [undefined, 'The settings on the Backtest page'],
        ...library.runs.map((run) => [run.id, runText(run)] as const),
      ]}
    />
    {#if capacity.run === undefined}<BaseStudy study={draft.study} />{/if}
  </div>
  <div class="foot">
    <p class="hint">Tests eleven account sizes, from 100,000 to 10 billion.</p>
    <button type="submit" class="primary" aria-disabled={capacity.action.busy}>
      {capacity.action.busy ? 'Measuring…' : 'Measure capacity'}
    </button>
  </div>
</form>

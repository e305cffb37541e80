<script lang="ts">
  import { call } from '../../backend/client';
  import FailureNotice from '../../components/FailureNotice.svelte';
  import TextField from '../../components/fields/TextField.svelte';
  import { Action } from '../../state/activity.svelte';
  import { library } from '../../state/library.svelte';

  const { id, name }: { id: number; name: string } = $props();
  const saving = new Action();
  let typed = $derived(name);

  function submit(event: SubmitEvent) {
    event.preventDefault();
    void library.change(saving, () => call('runs.rename', { id, name: typed }));
  }
</script>

<form aria-label="Rename run {id}" onsubmit={submit}>
  <TextField label="Name of run {id}" error={saving.problemAt('name')} bind:value={typed} />
  <button type="submit">Rename</button>
  {#if !saving.problemAt('name')}<FailureNotice failure={saving.failure} />{/if}
</form>

<style>
  form {
    display: grid;
    grid-template-columns: minmax(0, 1fr) auto;
    gap: 8px;
    align-items: end;
    padding: 6px 16px 10px;
    border-bottom: 1px solid var(--line);
    background: var(--accent-wash);
  }
</style>

<script lang="ts">
  import { inBytes, PLACES } from '../../src-main/api/contract';
  import icon from '../icon.svg';
  import { running } from '../state/activity.svelte';
  import { appearance } from '../state/appearance.svelte';
  import { library } from '../state/library.svelte';
  import { navigation } from '../state/navigation.svelte';
  import WorkspaceDialog from './WorkspaceDialog.svelte';

  const current = $derived(running.at(-1));
  let dialog: { show: () => void };
</script>

<header>
  <span class="brand"><img src={icon} alt="" width="22" height="22" />Ballast</span>
  <nav aria-label="Places">
    {#each PLACES as place (place)}
      <button
        type="button"
        aria-current={navigation.place === place ? 'page' : undefined}
        onclick={() => (navigation.place = place)}
      >
        {place}
      </button>
    {/each}
  </nav>
  {#if current}
    <div class="activity">
      <span class="muted one-line">{current.progress.stage}</span>
      <progress value={current.progress.done} aria-label="Progress"></progress>
      <!-- The bar shows only the latest work, which may just be waiting behind an earlier one. -->
      <button type="button" onclick={() => running.forEach(({ cancel }) => cancel())}>
        {running.length > 1 ? `Cancel all ${running.length}` : 'Cancel'}
      </button>
    </div>
  {:else if library.workspace}
    {const { path, freeBytes, worthCompacting } = $derived(library.workspace)}
    <button
      type="button"
      class="one-line quiet"
      title={path}
      aria-haspopup="dialog"
      onclick={() => dialog.show()}
    >
      {path.split(/[\\/]/).at(-1)}
      {#if worthCompacting}<span class="badge">Compact to free {inBytes(freeBytes)}</span>{/if}
    </button>
  {/if}
  <button type="button" class="quiet" onclick={() => appearance.toggle()}>
    {appearance.theme === 'dark' ? 'Light' : 'Dark'} theme
  </button>
</header>
<WorkspaceDialog bind:this={dialog} />

<style>
  header {
    display: flex;
    gap: 22px;
    align-items: center;
    height: 46px;
    padding: 0 16px;
    border-bottom: 1px solid var(--line);
    background: var(--surface);
  }

  .brand,
  .activity {
    display: flex;
    gap: 9px;
    align-items: center;
    min-width: 0;
  }

  .brand {
    font-size: 15px;
    font-weight: 680;
    letter-spacing: -0.01em;
  }

  nav {
    display: flex;
    flex: 1;
    gap: 2px;
  }

  nav button {
    flex: none;
    border-color: transparent;
    color: var(--muted);
  }

  nav button[aria-current],
  nav button[aria-current]:hover {
    background: var(--accent-wash);
    color: var(--accent);
  }
</style>

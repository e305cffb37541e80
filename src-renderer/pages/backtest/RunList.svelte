<script lang="ts">
  import { counted, spokenName } from '../../../src-main/api/contract';
  import { fixed, savedAt } from '../../format';
  import { library } from '../../state/library.svelte';
  import { navigation } from '../../state/navigation.svelte';
  import { tellApart } from '../../study-text';
  import RenameRun from './RenameRun.svelte';

  const apart = $derived(tellApart(library.runs));
</script>

<ul class="scrolls" aria-label="Saved runs">
  {#each library.runs as run (run.id)}
    <li>
      <button
        type="button"
        aria-current={run.id === navigation.run}
        onclick={() => navigation.openRun(run.id)}
      >
        <span class="row spread">
          <b>
            {run.name}
            {#if run.synthetic}<span class="badge">Synthetic</span>{/if}
          </b>
          <span class="hint">Run {run.id}</span>
        </span>
        <span>
          Net Sharpe: {run.models
            .map(({ name, netMetrics }) => `${spokenName(name)} ${fixed(netMetrics.sharpe)}`)
            .join(', ')}
        </span>
        <span class="hint">
          {counted(run.markets, 'market')}, {run.testStart.slice(0, 4)}–{run.last.slice(0, 4)}.
          {apart.get(run.id)}. Saved {savedAt(run.createdAt)}
        </span>
      </button>
      {#if run.id === navigation.run}<RenameRun id={run.id} name={run.name} />{/if}
    </li>
  {:else}
    <li class="padded muted">Every backtest that you run is saved here.</li>
  {/each}
</ul>

<style>
  ul {
    margin: 0;
    padding: 0;
    list-style: none;
  }

  button {
    display: grid;
    width: 100%;
    padding: 10px 16px;
    border-width: 0 0 1px;
    border-color: var(--line);
    border-radius: 0;
    outline-offset: -2px;
    font-weight: 400;
    overflow-wrap: anywhere;
    text-align: left;
    white-space: normal;
  }

  button[aria-current='true'] {
    border-bottom: 0;
    background: var(--accent-wash);
  }
</style>

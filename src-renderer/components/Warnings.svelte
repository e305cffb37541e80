<script lang="ts">
  import { counted } from '../../src-main/api/contract';
  import Notice from './Notice.svelte';

  let {
    warnings,
    subject,
    open = $bindable(false),
  }: { warnings: string[]; subject: string; open?: boolean } = $props();
</script>

{#if warnings.length > 0}
  <Notice tone="caution">
    <details bind:open>
      <summary>
        <b>{counted(warnings.length, 'note')} on {subject}</b><span class="first">
          {warnings[0]}
        </span>
      </summary>
      <ul>
        {#each warnings as warning, index (index)}<li>{warning}</li>{/each}
      </ul>
    </details>
  </Notice>
{/if}

<style>
  details {
    min-width: 0;
  }

  summary {
    overflow: hidden;
    text-overflow: ellipsis;
    white-space: nowrap;
  }

  b {
    margin-right: 10px;
    font-weight: 600;
  }

  [open] .first {
    display: none;
  }

  ul {
    margin: 6px 0 2px;
    padding-left: 18px;
  }
</style>

<script lang="ts">
  import type { Failure } from '../../src-main/api/contract';
  import { withoutFlags } from '../format';
  import Notice from './Notice.svelte';

  const { failure }: { failure: Failure | undefined } = $props();
</script>

{#if failure}
  <Notice tone="error">
    {#if failure.kind === 'bug'}<p>This is a fault in Ballast, not in your data.</p>{/if}
    {#each withoutFlags(failure.message).split('\n') as line, index (index)}<p>{line}</p>{/each}
  </Notice>
{/if}

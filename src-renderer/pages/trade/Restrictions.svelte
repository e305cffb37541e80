<!-- The restrictions that stand, each until it is lifted. -->
<script lang="ts">
  import { RESTRICTED } from '../../../src-main/api/contract';
  import FailureNotice from '../../components/FailureNotice.svelte';
  import Notice from '../../components/Notice.svelte';
  import type { Planning } from './planning.svelte';

  const { planning }: { planning: Planning } = $props();
  const { restrictions } = $derived(planning.portfolio);
</script>

<FailureNotice failure={planning.restricting.failure} />
{#if restrictions.length > 0}
  <Notice tone="plain">
    {#each restrictions as { market, kind, reason, date } (market)}
      <div>
        <p>
          <b>{market} {RESTRICTED[kind]}</b>{date ? `, since ${date}` : ''}.
          <span class="muted">{reason}</span>
        </p>
        <button
          type="button"
          class="link"
          disabled={planning.restricting.busy}
          onclick={() => planning.restrict([market], null)}
        >
          Trade {market} freely
        </button>
      </div>
    {/each}
  </Notice>
{/if}

<style>
  div {
    display: grid;
    grid-template-columns: 1fr auto;
    gap: 12px;
    align-items: baseline;
  }
</style>

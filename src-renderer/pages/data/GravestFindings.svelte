<!-- One line that names the markets whose findings could change a result, gravest first. -->
<script lang="ts">
  import { byRank } from '../../../src-main/api/contract';
  import type { MarketEntry } from '../../state/library.svelte';

  const { markets, onchecks }: { markets: MarketEntry[]; onchecks: (symbol: string) => void } =
    $props();
  const MOST_NAMED = 10;
  const gravest = $derived(
    markets
      .flatMap(({ symbol, findings }) =>
        findings.at(0)?.severity === 'warning' ? { ...findings[0], symbol } : [],
      )
      .sort(byRank),
  );
</script>

{#if gravest.length > 0}
  <div class="row findings" role="group" aria-label="Findings that could change a result">
    <span class="caution">Could change a result, most serious first:</span>
    {#each gravest.slice(0, MOST_NAMED) as { symbol, message } (symbol)}
      <button
        type="button"
        class="link"
        title={message}
        aria-label="Checks of {symbol}"
        onclick={() => onchecks(symbol)}
      >
        {symbol}
      </button>
    {/each}
    {#if gravest.length > MOST_NAMED}<span class="muted">
        and {gravest.length - MOST_NAMED} more
      </span>{/if}
  </div>
{/if}

<style>
  .findings {
    gap: 0 12px;
  }
</style>

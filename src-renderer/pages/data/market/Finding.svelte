<!-- One finding, with the dates that lead to its quotes, and its remedy where one click applies it. -->
<script lang="ts">
  import { counted } from '../../../../src-main/api/contract';
  import type { MarketEntry } from '../../../state/library.svelte';
  import { wordAdvice } from '../../../wording';

  interface Props {
    finding: MarketEntry['findings'][number];
    /** The date whose quotes are shown. */
    shown: string | undefined;
    onshow: (date: string) => void;
    onautoclose: () => void;
  }

  const { finding, shown, onshow, onautoclose }: Props = $props();
  const DATES_SHOWN = 5;
  let isOpen = $state(false);
  const dates = $derived(isOpen ? finding.dates : finding.dates.slice(0, DATES_SHOWN));
</script>

<div>
  <p class={{ caution: finding.severity === 'warning' }}>{wordAdvice(finding)}</p>
  <div class="row dates">
    {#each dates as date (date)}
      <button type="button" class="link" aria-pressed={date === shown} onclick={() => onshow(date)}>
        {date}
      </button>
    {/each}
    {#if dates.length < finding.dates.length}
      <button type="button" class="link" onclick={() => (isOpen = true)}>
        {counted(finding.dates.length - dates.length, 'more date')}
      </button>
    {:else if dates.length < finding.count}
      <span class="muted">and {counted(finding.count - dates.length, 'later date')}</span>
    {/if}
  </div>
  {#if finding.remedies?.some(({ kind }) => kind === 'autoClose')}
    <button type="button" class="remedy" onclick={onautoclose}>Use the automatic close</button>
  {/if}
</div>

<style>
  .dates {
    max-height: 120px;
    gap: 0 12px;
    overflow-y: auto;
    font-size: 12px;
  }

  .dates button {
    min-height: 24px;
  }

  [aria-pressed='true'] {
    font-weight: 600;
  }

  .remedy {
    margin-top: 4px;
  }
</style>

<!-- The quotes around a date, each with what the series made of it. -->
<script lang="ts">
  import type { Output } from '../../../../src-main/api/contract';
  import Table from '../../../components/Table.svelte';
  import { compact, percent, quoteName } from '../../../format';

  type Quote = Output<'quotes.near'>['quotes'][number];

  interface Props {
    quotes: Quote[];
    date: string | undefined;
    onedit: (quote: Quote) => void;
    /** Null excludes it, and nothing restores it. */
    oncorrect: (quote: Quote, close?: null) => void;
  }

  const { quotes, date, onedit, oncorrect }: Props = $props();
  const MARKS = {
    corrected: 'Corrected',
    excluded: 'Excluded',
    stale: 'Stale',
    placeholder: 'Placeholder',
    weekend: 'Weekend',
  };
  /** The held contract comes first, since its quotes make the returns. */
  const sorted = $derived.by(() => {
    const held = quotes.filter((quote) => quote.held).map(({ contract }) => contract);
    const rank = ({ contract }: Quote) => Number(!held.includes(contract));
    return quotes.toSorted((a, b) => rank(a) - rank(b) || a.contract - b.contract);
  });
</script>

{#snippet closing({ mark, used, close }: Quote)}
  {#if mark}
    {Number.isNaN(used) ? '' : compact(used, 8)}
    <div class="hint">{MARKS[mark]}: <s>{compact(close, 8)}</s></div>
  {:else}{compact(close, 8)}{/if}
{/snippet}

{#snippet actions(quote: Quote)}
  {const isOwn = $derived(quote.mark === 'corrected' || quote.mark === 'excluded')}
  <button type="button" class="quiet" onclick={() => onedit(quote)}>Correct</button><button
    type="button"
    class="quiet"
    onclick={() => oncorrect(quote, isOwn ? undefined : null)}
  >
    {isOwn ? 'Restore' : 'Exclude'}
  </button>
{/snippet}

<div class="quotes">
  <Table
    label="Quotes"
    class={['low', 'long']}
    form
    rows={sorted}
    key={(quote) => `${quote.date} ${quote.contract}`}
    rowClass={(quote) => ({ chosen: quote.date === date })}
    columns={[
      { title: 'Contract', value: ({ contract }) => quoteName(contract) },
      { title: 'Date', value: (quote) => quote.date },
      { title: 'Close', cell: closing },
      { title: 'Return', show: (quote) => (quote.held ? percent(quote.return, 2) : '') },
      { title: '', cell: actions },
    ]}
  />
</div>

<style>
  .quotes :global(.rows) {
    max-height: 300px;
  }
</style>

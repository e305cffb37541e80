<!-- What the data checks found, and the means to correct a quote. -->
<script lang="ts">
  import { untrack } from 'svelte';
  import { routineLine, withSeverity } from '../../../../src-main/api/contract';
  import { call } from '../../../backend/client';
  import FailureNotice from '../../../components/FailureNotice.svelte';
  import NumberField from '../../../components/fields/NumberField.svelte';
  import TextField from '../../../components/fields/TextField.svelte';
  import Table from '../../../components/Table.svelte';
  import { compact, quoteName } from '../../../format';
  import { Action } from '../../../state/activity.svelte';
  import { library, type MarketEntry } from '../../../state/library.svelte';
  import { Resource } from '../../../state/resource.svelte';
  import Finding from './Finding.svelte';
  import QuoteTable from './QuoteTable.svelte';

  type Quote = { date: string; contract: number };

  const { market }: { market: MarketEntry } = $props();
  const action = new Action();
  const serious = $derived(withSeverity(market.findings, 'warning'));
  const routine = $derived(withSeverity(market.findings, 'note'));
  // It opens on the quotes of the gravest finding.
  let date = $state(untrack(() => serious.flatMap(({ dates }) => dates).at(0)));
  let editing = $state<Quote & { close: number }>();

  const near = new Resource((signal) =>
    call(
      'quotes.near',
      { symbol: market.symbol, date: date?.length === 10 ? date : undefined },
      { signal },
    ),
  );

  /** A close of null excludes the quote, and none restores it. */
  async function correct({ date: day, contract }: Quote, close?: number | null) {
    await library.change(action, () =>
      call('quotes.correct', { symbol: market.symbol, date: day, contract, close }),
    );
    if (!action.failure && close !== undefined) editing = undefined;
  }

  function useAutoClose() {
    void library.change(action, () =>
      call('markets.edit', { symbol: market.symbol, closeRule: 'auto' }),
    );
  }
</script>

{#snippet listing(findings: MarketEntry['findings'])}
  {#each findings as finding, index (index)}
    <Finding {finding} shown={date} onshow={(day) => (date = day)} onautoclose={useAutoClose} />
  {/each}
{/snippet}

{#snippet undo(quote: Quote)}
  <button type="button" class="quiet" onclick={() => correct(quote)}>Undo</button>
{/snippet}

<div class="card stack">
  <h2>Checks of {market.symbol}</h2>
  {@render listing(serious)}
  {#if serious.length === 0}<p class="muted">Nothing was found that could change a result.</p>{/if}
  {#if routine.length > 0}
    <details>
      <summary>{routineLine(routine)}</summary>
      <div class="stack">{@render listing(routine)}</div>
    </details>
  {/if}
  <TextField label="Show the quotes around" blank="YYYY-MM-DD" bind:value={date} />
  <FailureNotice failure={action.failure ?? near.failure} />
  {#if editing}
    {const quote = $derived(editing)}
    {#key `${quote.date} ${quote.contract}`}
      <form
        class="row baseline"
        onsubmit={(event) => {
          event.preventDefault();
          void correct(quote, quote.close);
        }}
        {@attach (form) => form.querySelector('input')?.focus()}
      >
        <NumberField
          label="{quoteName(quote.contract)} on {quote.date}"
          bind:value={editing.close}
        />
        <button type="submit" class="primary">Save correction</button>
        <button type="button" onclick={() => (editing = undefined)}>Cancel</button>
      </form>
    {/key}
  {/if}
  {#if near.value?.quotes.length}
    <QuoteTable
      quotes={near.value.quotes}
      {date}
      onedit={(quote) =>
        (editing = { ...quote, close: Number.isNaN(quote.used) ? quote.close : quote.used })}
      oncorrect={correct}
    />
  {/if}
  {#if near.value?.corrections.length}
    <Table
      label="Corrections"
      class="low"
      form
      rows={near.value.corrections}
      columns={[
        { title: 'Your corrections', value: (quote) => quote.date },
        { title: '', show: ({ contract }) => quoteName(contract), text: true },
        { title: 'Imported', show: ({ imported }) => compact(imported ?? NaN, 8) },
        { title: 'Used', show: ({ close }) => (close === null ? 'Excluded' : compact(close, 8)) },
        { title: '', cell: undo },
      ]}
    />
  {/if}
</div>

<style>
  details > div {
    margin-top: 8px;
  }
</style>

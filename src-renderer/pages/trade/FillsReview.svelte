<!-- A report of fills before it is booked, with what each choice does to a fill in doubt. -->
<script lang="ts">
  import { counted, type Output } from '../../../src-main/api/contract';
  import Table from '../../components/Table.svelte';
  import Warnings from '../../components/Warnings.svelte';
  import type { Booking } from './booking.svelte';
  import { contractColumns, COST_COLUMNS, orderText } from './figures';

  type Review = Output<'book.fill'>;
  type Code = Review['doubts'][number]['code'];

  const { booking, review }: { booking: Booking; review: Review } = $props();
  const { fills, doubts, booksAnything } = $derived(review);
  const disabled = $derived(booking.action.busy);
  const others = $derived(fills.length - doubts.length);
  // The doubts come in the order of their fills.
  const rows = $derived([
    ...fills.filter(({ doubt }) => doubt).map((fill, at) => ({ ...fill, code: doubts[at].code })),
    ...fills.filter(({ doubt }) => !doubt).map((fill) => ({ ...fill, code: undefined })),
  ]);

  /** Where the doubt's own words do not say it. */
  const IF_BOOKED: Record<Code, string> = {
    slip: 'Booking it takes these figures as they are.',
    unordered: 'Booking it still changes the position.',
    fewer: "Booking it replaces that day's fills of this contract.",
    contradicted: "Booking it adds it to the statement's fills.",
    repeat: 'Booking it counts it a second time.',
    unclear: '',
    short: '',
    absent: '',
  };
</script>

{#snippet detail({ doubt, code }: (typeof rows)[number])}
  <p class="wrap caution">{doubt} {code && IF_BOOKED[code]}</p>
{/snippet}

<div class="card stack">
  <div class="row spread">
    <p>
      {#if !booksAnything && doubts.length === 0}There is nothing new to book.
      {:else if doubts.length > 0}{counted(doubts.length, 'fill')} of {fills.length} in doubt. Nothing
        is booked yet.
      {:else if fills.length === 0}No fills to add. Nothing is booked yet.
      {:else}{counted(fills.length, 'fill')}, not booked yet.{/if}
    </p>
    <div class="row">
      {#if doubts.length > 0}
        <button type="button" {disabled} onclick={() => booking.accept({ doubtful: 'skip' })}>
          Skip {doubts.length} in doubt{others > 0 ? `, book the other ${others}` : ''}
        </button>
        <button type="button" {disabled} onclick={() => booking.accept({ doubtful: 'book' })}>
          {fills.length === 1 ? 'Book it' : `Book all ${fills.length}`}
        </button>
      {:else if booksAnything}
        <button type="button" class="primary" {disabled} onclick={() => booking.accept()}>
          Book these fills
        </button>
      {/if}
      <button type="button" class="quiet" onclick={() => booking.discard()}>Cancel</button>
    </div>
  </div>
  {#if fills.length > 0}
    <Table
      label="Fills to book"
      class="low"
      {rows}
      rowClass={({ doubt }) => ({ joined: doubt })}
      expanded={({ doubt }) => doubt !== null}
      {detail}
      columns={[
        ...contractColumns(rows),
        { title: 'Trade date', value: (fill) => fill.tradeDate, text: true },
        { title: 'Ordered', value: (fill) => fill.ordered, format: orderText },
        {
          title: 'Filled',
          value: (fill) => fill.quantity,
          show: ({ quantity, isCancel }) =>
            isCancel
              ? `Cancelled: ${orderText(-quantity)}`
              : quantity
                ? orderText(quantity)
                : 'None',
          class: 'strong',
        },
        ...COST_COLUMNS,
      ]}
    />
  {/if}
  {#if doubts.length > 0}
    <p class="hint">
      Where a fill is skipped, the book keeps what it has for that contract and day.
    </p>
  {/if}
  <Warnings
    findings={review.findings}
    subject={doubts.length > 0 ? 'booking them all' : 'these fills'}
    open
  />
</div>

<style>
  div :global(tr.joined > *) {
    border-bottom: 0;
  }
</style>

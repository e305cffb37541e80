<!-- A book's entries, newest first. Without a portfolio's name it is a deleted one's, to read only. -->
<script lang="ts">
  import { call } from '../../backend/client';
  import Confirm from '../../components/Confirm.svelte';
  import FailureNotice from '../../components/FailureNotice.svelte';
  import Table from '../../components/Table.svelte';
  import { savedAt } from '../../format';
  import { Resource } from '../../state/resource.svelte';
  import { type BookEntry, Booking } from './booking.svelte';
  import BookingStatus from './BookingStatus.svelte';
  import EntryDetail from './EntryDetail.svelte';

  const { owner }: { owner: { id: number; name?: string } } = $props();
  const PAGE = 50;
  let limit = $state(PAGE);
  const book = new Resource((signal) => call('book.get', { id: owner.id, limit }, { signal }));
  const booking = new Booking(() => owner.name ?? '');
  /** The entry that is open, to read or to correct. */
  let shown = $state<{ id: number; isCorrecting: boolean }>();
  const canChange = ({ reversedBy, kind }: BookEntry) =>
    !!owner.name && reversedBy === null && kind !== 'reversal';

  // After any change only the entry that it booked is open, and never one that it reversed.
  $effect(() => {
    if (!booking.outcome) return;
    const id = booking.outcome.entryId;
    shown = id === null ? undefined : { id, isCorrecting: false };
  });
</script>

{#snippet summary({ id, movements, settles, reversedBy, correctedBy }: BookEntry, text: string)}
  {#if movements.length > 0 || settles}
    <button
      type="button"
      class="link"
      aria-expanded={shown?.id === id}
      onclick={() => (shown = shown?.id === id ? undefined : { id, isCorrecting: false })}
    >
      {text}
    </button>
  {:else}{text}{/if}
  {#if correctedBy !== null}(corrected by entry {correctedBy})
  {:else if reversedBy !== null}(reversed by entry {reversedBy}){/if}
{/snippet}

{#snippet controls(entry: BookEntry)}
  {const { id, kind, reversedBy, correctedBy } = $derived(entry)}
  {#if canChange(entry)}
    {#if entry.rows.length > 0 || entry.settles?.orders.length}
      <button type="button" class="quiet" onclick={() => (shown = { id, isCorrecting: true })}>
        Correct
      </button>
    {/if}
    <Confirm
      quiet
      label="Reverse"
      question="Reverse entry {entry.id} ({entry.summary})? It stays in the book, but no longer counts."
      onconfirm={() => booking.reverse(entry.id)}
    />
  {:else if owner.name && kind !== 'reversal' && reversedBy !== null && correctedBy === null}
    <button
      type="button"
      class="quiet"
      disabled={booking.action.busy}
      onclick={() => booking.reverse(reversedBy, `Entry ${id} counts again.`)}
    >
      Book again
    </button>
  {/if}
{/snippet}

{#snippet detail(entry: BookEntry)}
  <EntryDetail
    {entry}
    {booking}
    isCorrecting={!!shown?.isCorrecting && canChange(entry)}
    oncancel={() => (shown = undefined)}
  />
{/snippet}

<FailureNotice failure={book.failure} />
<BookingStatus {booking} />
{#if book.value}
  <div class="card stack" hidden={booking.isReviewing}>
    <Table
      label="Book"
      class="low"
      rows={book.value.entries.filter(({ isPartOfCorrection }) => !isPartOfCorrection)}
      key={(entry) => entry.id}
      rowClass={(entry) => ({ muted: entry.reversedBy !== null })}
      expanded={(entry) => entry.id === shown?.id}
      {detail}
      columns={[
        { title: 'Entry', value: (entry) => entry.id },
        { title: 'Date', value: (entry) => entry.date ?? 'Opening', text: true },
        {
          title: 'What',
          value: (entry) => entry.summary,
          text: true,
          class: 'wrap',
          cell: summary,
        },
        {
          title: 'Entered',
          value: (entry) => entry.createdAt,
          show: (entry) => savedAt(entry.createdAt),
          text: true,
        },
        { title: '', cell: controls },
      ]}
    />
    {#if book.value.entryCount > limit}
      <div><button type="button" onclick={() => (limit += PAGE)}>Show older entries</button></div>
    {/if}
  </div>
{/if}

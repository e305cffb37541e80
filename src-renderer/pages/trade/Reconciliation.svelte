<script lang="ts">
  import { counted, type Output } from '../../../src-main/api/contract';
  import TextField from '../../components/fields/TextField.svelte';
  import Table from '../../components/Table.svelte';
  import Warnings from '../../components/Warnings.svelte';
  import { NO_VALUE } from '../../format';
  import type { Booking } from './booking.svelte';
  import ConfirmSlip from './ConfirmSlip.svelte';
  import { contractColumns, orderText, whole } from './figures';

  const { booking, review }: { booking: Booking; review: Output<'book.reconcile'> } = $props();
  const when = $derived(review.isDated ? ` at the close of ${review.date ?? ''}` : '');
  let date = $state<string>();
  const { action } = $derived(booking);
  /** Only differences that were shown can be accepted. */
  const isShown = $derived(date === booking.statedDate);

  function redate(typed: string | undefined) {
    [date, action.failure] = [typed, undefined];
    if (typed === undefined || typed.length >= 10) void booking.restate(typed);
  }
  const differing = $derived(review.rows.filter(({ booked, stated }) => booked !== stated));
  const hasOrders = $derived(review.rows.some(({ ordered }) => ordered !== 0));
  const rows = $derived([...differing, ...review.rows.filter((row) => !differing.includes(row))]);
  type Row = (typeof rows)[number];
  const ORDER_COLUMNS = [
    { title: 'Ordered', value: (row: Row) => row.ordered, format: orderText },
    {
      title: 'Taken as filled',
      value: (row: Row) => row.filled,
      format: orderText,
      class: (row: Row) => ({ caution: row.filled !== row.ordered }),
    },
  ];
  const signed = (count: number) =>
    count === 0 ? NO_VALUE : `${count > 0 ? '+' : ''}${whole(count)}`;
</script>

<div class="card stack">
  <p>
    {differing.length === 0
      ? `These positions agree with the book${when}.`
      : `${counted(differing.length, 'position differs', 'positions differ')} from the book${when}.`}
    Nothing is booked yet.
  </p>
  <div class="row baseline">
    {#if booking.asksDate}
      <TextField
        label="Held at the close of"
        blank="Now"
        error={date && date.length < 10 ? 'Write it as YYYY-MM-DD.' : undefined}
        bind:value={() => date, redate}
      />
    {/if}
    <button
      type="button"
      class="primary"
      disabled={action.busy || !isShown}
      onclick={() => booking.accept()}
    >
      Accept these positions
    </button>
    <button type="button" onclick={() => booking.discard()}>Cancel</button>
  </div>
  <ConfirmSlip failure={action.failure} onconfirm={() => booking.accept({ isSure: true })} />
  <Warnings
    findings={review.findings.filter(({ message }) => message !== action.failure?.message)}
    subject="these positions"
    open
  />
  {#if rows.length > 0}
    <Table
      label="Reconciliation"
      class="low"
      {rows}
      rowClass={(row) => ({ muted: row.booked === row.stated && row.ordered === 0 })}
      columns={[
        ...contractColumns(rows),
        { title: 'In the book', value: (row) => row.booked, format: whole },
        { title: 'Stated', value: (row) => row.stated, format: whole },
        ...(hasOrders ? ORDER_COLUMNS : []),
        { title: 'Adjustment', value: (row) => row.adjusted, format: signed, class: 'strong' },
      ]}
    />
  {/if}
</div>

<!-- Ordered and filled side by side: for the open orders, or to correct an entry. -->
<script lang="ts">
  import { type Snippet, untrack } from 'svelte';
  import Table from '../../components/Table.svelte';
  import { contractName } from '../../format';
  import type { BookEntry, Booking, BookView } from './booking.svelte';
  import { contractColumns, isFormer, orderText, readFigure } from './figures';

  interface Props {
    booking: Booking;
    list: BookView['open'];
    /** The entry to correct. Without one, every order starts as filled in full. */
    entry?: BookEntry;
    /** Further buttons. */
    children?: Snippet;
  }

  const { booking, list, entry, children }: Props = $props();
  const id = $props.id();
  const CELLS = ['filled', 'price', 'commission'] as const;
  const keyOf = (own: { market: string; contract: number; instrument: string | null }) =>
    `${own.market} ${own.contract} ${own.instrument ?? ''}`;

  function startingRows() {
    const orders = list?.orders ?? [];
    const told = entry?.rows.map((row, corrects) => ({ ...row, corrects })) ?? [];
    const blank = { price: null, commission: null, date: null, corrects: undefined };
    const rest = orders
      .filter((order) => !told.some((fill) => keyOf(fill) === keyOf(order)))
      // An order that this entry did not speak of is not for its correction to change unasked.
      .map((order) => ({ ...order, ...blank, quantity: entry ? null : order.quantity }));
    return [...told, ...rest].map(({ market, contract, instrument, corrects, date, ...fill }) => {
      const own = keyOf({ market, contract, instrument });
      const ordered = orders.find((order) => keyOf(order) === own)?.quantity ?? 0;
      // Contracts are typed as a count, on the side of the fill or else of its order.
      const side = Math.sign(fill.quantity || ordered) || 1;
      return {
        ...{ market, contract, instrument, corrects, date, ordered, side },
        filled: fill.quantity === null ? '' : String(side * fill.quantity),
        price: String(fill.price ?? ''),
        commission: String(fill.commission ?? ''),
      };
    });
  }

  const rows = $state(untrack(startingRows));
  let isChecked = $state(false);

  type Row = (typeof rows)[number];

  function faultOf(row: Row, column: (typeof CELLS)[number]): string {
    const figure = readFigure(row[column]);
    if (column !== 'filled') return Number.isNaN(figure) ? 'Enter a number, or nothing.' : '';
    if (figure === null && entry && row.corrects === undefined) return '';
    return Number.isInteger(figure) ? '' : 'Enter a whole number, or 0.';
  }

  function submit(event: SubmitEvent) {
    event.preventDefault();
    isChecked = true;
    if (rows.some((row) => CELLS.some((key) => faultOf(row, key)))) return;
    const fills = rows
      .filter(({ filled }) => readFigure(filled) !== null)
      .map(({ market, contract, instrument, corrects, side, ...typed }) => ({
        ...{ market, contract, entry: instrument, corrects },
        quantity: side * (readFigure(typed.filled) ?? 0) + 0,
        price: readFigure(typed.price),
        commission: readFigure(typed.commission),
      }));
    void booking.offerFills(() => ({ fills, exportId: list?.id, replaces: entry?.id }));
  }

  /** Enter goes on to the next cell, and stays in the last. It never books, however often it is pressed. */
  function moveOn(event: KeyboardEvent & { currentTarget: HTMLInputElement }) {
    if (event.key !== 'Enter') return;
    event.preventDefault();
    const cells = [...(event.currentTarget.closest('table')?.querySelectorAll('input') ?? [])];
    const next = cells.at(cells.indexOf(event.currentTarget) + 1);
    next?.focus();
    next?.select();
  }
</script>

{#snippet input(row: Row, key: (typeof CELLS)[number], label: string)}
  {const fault = $derived(isChecked ? faultOf(row, key) : '')}
  {const note = $derived(`${id}-${rows.indexOf(row)}-${key}`)}
  <input
    inputmode="decimal"
    autocomplete="off"
    aria-label="{label}: {row.market} {contractName(row.contract)}{isFormer(row)
      ? ` in ${row.instrument ?? ''}`
      : ''}"
    aria-invalid={fault !== ''}
    aria-describedby={fault ? note : undefined}
    placeholder={key === 'price' ? 'The close' : undefined}
    bind:value={row[key]}
    onkeydown={moveOn}
  />
  {#if fault}<p class="error" id={note}>{fault}</p>{/if}
{/snippet}
{#snippet filled(row: Row)}{@render input(row, 'filled', 'Filled')}{/snippet}
{#snippet price(row: Row)}{@render input(row, 'price', 'Price')}{/snippet}
{#snippet commission(row: Row)}{@render input(row, 'commission', 'Commission')}{/snippet}

<form class="stack" aria-label="Fills" onsubmit={submit}>
  <Table
    label="Fills"
    class="low"
    form
    {rows}
    columns={[
      ...contractColumns(rows),
      ...(entry ? [{ title: 'Date', value: (row: Row) => row.date, text: true }] : []),
      { title: 'Ordered', value: (row) => row.ordered, format: orderText },
      { title: 'Contracts filled', cell: filled },
      { title: 'Price, as quoted', cell: price },
      { title: 'Whole commission', cell: commission },
    ]}
  />
  <div class="row">
    <button type="submit" class="primary" disabled={booking.action.busy}>
      {entry ? 'Book the correction' : 'Book the fills'}
    </button>
    <button type="button" onclick={() => rows.forEach((row) => (row.filled = '0'))}>
      Set all to 0
    </button>
    {@render children?.()}
    <span class="hint">A commission is in its contract's currency.</span>
  </div>
</form>

<style>
  input {
    width: 12ch;
    font-variant-numeric: tabular-nums;
    text-align: right;
  }
</style>

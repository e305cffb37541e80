<!-- The book's positions, to type over. Nothing changes until the differences are accepted. -->
<script lang="ts">
  import { untrack } from 'svelte';
  import { parseMonth, type Output, type Position, today } from '../../../src-main/api/contract';
  import Table from '../../components/Table.svelte';
  import type { Booking } from './booking.svelte';
  import { readFigure } from './figures';

  interface Props {
    booking: Booking;
    positions: NonNullable<Output<'portfolios.get'>['positions']>;
    /** While orders await their fills, typing over one position would leave the others unfilled. */
    locked: boolean;
    /** Rows that are not saved show it even so. */
    hidden: boolean;
  }

  /** `held` is the market and the instrument that it was shown with. */
  type Row = Record<keyof Position, string> & { held?: [string, string | null] };

  const { booking, positions, locked, hidden }: Props = $props();
  // As text, so that reading the same positions again keeps what is being typed.
  const stored = $derived(
    JSON.stringify(
      positions.map(({ market, contract, quantity, instrument }) => ({
        held: [market, instrument],
        market,
        contract: String(contract),
        quantity: String(quantity),
      })),
    ),
  );
  const rows = $derived.by(() => {
    const editable = $state(JSON.parse(stored) as Row[]);
    return editable;
  });
  const unsaved = $derived(JSON.stringify(rows) !== stored);

  function restore() {
    rows.splice(0, rows.length, ...(JSON.parse(stored) as Row[]));
  }

  // What was typed may be only another spelling of what was stored.
  $effect(() => {
    if (booking.outcome?.entryId) untrack(restore);
  });

  function review() {
    if (locked) return;
    void booking.offerPositions(() => ({
      positions: rows.map(({ market, contract, quantity, held }) => ({
        market,
        entry: held?.[0] === market ? held[1] : null,
        contract: parseMonth(contract, today()),
        quantity: readFigure(quantity) ?? NaN,
      })),
    }));
  }
</script>

{#snippet input(row: Row, key: keyof Position)}
  <input
    aria-label="{key} of row {rows.indexOf(row) + 1}"
    disabled={locked}
    bind:value={row[key]}
    onkeydown={({ key: pressed }) => pressed === 'Enter' && review()}
  />
{/snippet}
{#snippet marketCell(row: Row)}{@render input(row, 'market')}{/snippet}
{#snippet monthCell(row: Row)}{@render input(row, 'contract')}{/snippet}
{#snippet quantityCell(row: Row)}{@render input(row, 'quantity')}{/snippet}

{#snippet remove(row: Row)}
  {#if !locked}
    <button type="button" class="quiet" onclick={() => rows.splice(rows.indexOf(row), 1)}>
      Remove
    </button>
  {/if}
{/snippet}

<div class="card stack" hidden={(hidden && !unsaved) || booking.isReviewing}>
  {#if unsaved}<p class="caution">These rows are not saved, so the orders do not use them yet.</p>
  {:else if locked}<p class="muted">
      Held before those orders. Book their fills to change it.
    </p>{/if}
  <Table
    label="Positions"
    class="low"
    form
    {rows}
    key={(row) => row}
    columns={[
      { title: 'Market', text: true, cell: marketCell },
      { title: 'Month, as YYYYMM', text: true, cell: monthCell },
      { title: 'Contracts', text: true, cell: quantityCell },
      {
        title: 'Traded as',
        value: ({ market, held }) => (held?.[0] === market ? held[1] : ''),
        text: true,
        header: false,
      },
      { title: '', cell: remove },
    ]}
  />
  <div class="row">
    {#if !locked}
      <button type="button" onclick={() => rows.push({ market: '', contract: '', quantity: '' })}>
        Add a row
      </button>
      <button type="button" class={{ primary: unsaved }} onclick={review}>Save positions</button>
    {/if}
    {#if unsaved}<button type="button" class="quiet" onclick={restore}>Discard changes</button>{/if}
  </div>
</div>

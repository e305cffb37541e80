<!-- Bringing the book up to date: the fills of the open orders, and what is held. -->
<script lang="ts">
  import { untrack } from 'svelte';
  import { call } from '../../backend/client';
  import { upload } from '../../backend/files';
  import FailureNotice from '../../components/FailureNotice.svelte';
  import FilePicker from '../../components/FilePicker.svelte';
  import type { PortfolioEntry } from '../../state/library.svelte';
  import { Resource } from '../../state/resource.svelte';
  import { Booking } from './booking.svelte';
  import BookingStatus from './BookingStatus.svelte';
  import FillsForm from './FillsForm.svelte';
  import PositionRows from './PositionRows.svelte';

  interface Props {
    portfolio: PortfolioEntry;
    /** Beside the orders it shows only what needs an answer. Elsewhere, only work in hand. */
    place: 'positions' | 'orders' | 'elsewhere';
  }

  const { portfolio, place }: Props = $props();
  const booking = new Booking(() => portfolio.name);
  const book = new Resource((signal) =>
    call('book.get', { id: portfolio.id, limit: 0 }, { signal }),
  );
  const open = $derived(book.value?.open);
  /** As text, so that reading the same orders again keeps the fills that are being typed. */
  const openOrders = $derived(JSON.stringify(open));
  let typingFor = $state<number>();
  const isTyping = $derived(place === 'positions' || typingFor === open?.id);
  const isAsking = $derived(
    place === 'positions' || (place === 'orders' && (!!open || !portfolio.positions)),
  );
  const disabled = $derived(booking.action.busy);
  const tokenOf = async (files: File[]) => (await upload(files, {}))[0];

  // New orders make the last outcome old news.
  const openId = $derived(open?.id);
  $effect(() => {
    if (openId !== undefined && untrack(() => booking.outcome?.entryId))
      booking.outcome = undefined;
  });

  async function holdNothing() {
    await booking.offerPositions(() => ({ positions: [] }));
    if (booking.positions?.rows.length === 0) await booking.accept();
  }
</script>

<FailureNotice failure={book.failure} />
{#if place !== 'elsewhere' || booking.isReviewing}<BookingStatus {booking} />{/if}
<div class="card stack" hidden={!isAsking || booking.isReviewing}>
  <div class="row spread">
    <p>
      {#if open}The orders for {open.tradeDate} went out as {open.file}. Were they filled?
      {:else if portfolio.positions}What is held now, by delivery month. Short positions are
        negative.
      {:else}What is held now? You can also type it under Positions.{/if}
    </p>
    <div class="row">
      {#if open && !isTyping}
        <button type="button" class="primary" {disabled} onclick={() => booking.confirm(open.id)}>
          They were filled in full
        </button>
        <button type="button" onclick={() => (typingFor = open.id)}>Enter the fills</button>
      {/if}
      {#if open || portfolio.positions}
        <FilePicker
          label="Import fills"
          {disabled}
          onpick={(files) =>
            booking.offerFills(async () => ({ fills: await tokenOf(files), exportId: open?.id }))}
        />
      {/if}
      <FilePicker
        label="Import positions"
        {disabled}
        onpick={(files) =>
          booking.offerPositions(async () => ({ positions: await tokenOf(files) }))}
      />
      {#if !portfolio.positions}<button type="button" {disabled} onclick={holdNothing}>
          Nothing is held
        </button>{/if}
    </div>
  </div>
  {#if open}
    <!-- Once a fill is typed the form stays in view, so that "filled in full" cannot pass over it. -->
    <div hidden={!isTyping} oninput={() => (typingFor = open.id)}>
      {#key openOrders}<FillsForm {booking} list={open} />{/key}
    </div>
  {/if}
</div>
<PositionRows
  {booking}
  positions={portfolio.positions ?? []}
  locked={!!open}
  hidden={place !== 'positions'}
/>

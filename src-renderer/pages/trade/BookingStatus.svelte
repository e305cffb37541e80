<!-- Where a change to the book stands: refused, awaiting the user's word, or done. -->
<script lang="ts">
  import FailureNotice from '../../components/FailureNotice.svelte';
  import Notice from '../../components/Notice.svelte';
  import type { Booking } from './booking.svelte';
  import FillsReview from './FillsReview.svelte';
  import Reconciliation from './Reconciliation.svelte';

  const { booking }: { booking: Booking } = $props();
  const { action, outcome } = $derived(booking);
  // The button that led here may be far down a long table.
  const reveal = (element: Element) => element.scrollIntoView({ block: 'nearest' });
</script>

{#if action.failure && !booking.positions}<div {@attach reveal}>
    <FailureNotice failure={action.failure} />
  </div>{/if}
{#if booking.accounts.length > 0}
  <div class="row">
    {#each booking.accounts as account (account)}
      <button type="button" onclick={() => booking.chooseAccount(account)}>Use {account}</button>
    {/each}
  </div>
{/if}
{#if booking.fills}<FillsReview {booking} review={booking.fills} />{/if}
{#if booking.positions}<Reconciliation {booking} review={booking.positions} />{/if}
{#if outcome}
  {const entryId = $derived(outcome.entryId)}
  <Notice tone={outcome.findings.some(({ severity }) => severity !== 'note') ? 'caution' : 'plain'}>
    <div class="row spread" {@attach reveal}>
      <p>{outcome.message}</p>
      <div class="row">
        {#if entryId !== null}
          <button type="button" disabled={action.busy} onclick={() => booking.reverse(entryId)}>
            Undo
          </button>
        {/if}
        <button type="button" class="quiet" onclick={() => booking.discard()}>Dismiss</button>
      </div>
    </div>
    {#each outcome.findings as { message }, index (index)}<p>{message}</p>{/each}
  </Notice>
{/if}

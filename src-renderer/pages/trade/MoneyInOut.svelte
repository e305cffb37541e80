<!-- A button, and the dialog in which a subscription or a redemption is booked. -->
<script lang="ts">
  import { call } from '../../backend/client';
  import AmountField from '../../components/fields/AmountField.svelte';
  import TextField from '../../components/fields/TextField.svelte';
  import Segmented from '../../components/Segmented.svelte';
  import { Action } from '../../state/activity.svelte';
  import { library, type PortfolioEntry } from '../../state/library.svelte';
  import ConfirmSlip from './ConfirmSlip.svelte';

  const { portfolio, asOf }: { portfolio: PortfolioEntry; asOf: string | undefined } = $props();
  const action = new Action();
  let dialog: HTMLDialogElement;
  let form = $state<{ sign: number; amount?: number; date?: string }>({ sign: 1 });
  const isValid = $derived((form.amount ?? NaN) > 0);

  // A question is about the figures that were typed, so it goes when they change.
  $effect(() => {
    void $state.snapshot(form);
    action.failure = undefined;
  });

  function open() {
    form = { sign: 1, amount: undefined, date: asOf };
    dialog.showModal();
  }

  async function book(isSure: boolean) {
    const { sign, amount = NaN, date } = form;
    await library.change(action, () =>
      call('portfolios.flow', { name: portfolio.name, amount: sign * amount, date, isSure }),
    );
    if (!action.failure) dialog.close();
  }
</script>

<button type="button" onclick={open}>Money in or out</button>
<dialog bind:this={dialog} class="card" aria-label="Money in or out">
  <form
    class="stack"
    onsubmit={(event) => {
      event.preventDefault();
      void book(false);
    }}
  >
    <h2>Money in or out</h2>
    <Segmented
      label="Direction"
      bind:value={form.sign}
      choices={[
        [1, 'Subscription'],
        [-1, 'Redemption'],
      ]}
    />
    <div class="pair">
      <AmountField
        label="Amount in {portfolio.account.currency}"
        error={form.amount === undefined || isValid ? undefined : 'Enter an amount above 0.'}
        bind:value={form.amount}
      />
      <TextField label="At the close of" blank="The last close" bind:value={form.date} />
    </div>
    <p class="hint">It changes the NAV and the next orders, and does not count as P&L.</p>
    <ConfirmSlip failure={action.failure} onconfirm={() => book(true)} />
    <div class="row">
      <button type="button" onclick={() => dialog.close()}>Cancel</button>
      <button type="submit" class="primary" disabled={!isValid || action.busy}>Book it</button>
    </div>
  </form>
</dialog>

<style>
  dialog {
    width: 420px;
  }
</style>

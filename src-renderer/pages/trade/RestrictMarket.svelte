<!-- A button, and the dialog in which any market is frozen, reduced or closed. -->
<script lang="ts">
  import type { Restriction } from '../../../src-main/api/contract';
  import FailureNotice from '../../components/FailureNotice.svelte';
  import SelectField from '../../components/fields/SelectField.svelte';
  import TextField from '../../components/fields/TextField.svelte';
  import type { Planning } from './planning.svelte';

  const { planning }: { planning: Planning } = $props();
  const { portfolio, restricting } = $derived(planning);
  const KINDS = [
    ['freeze', 'Freeze: keep the position as it is'],
    ['reduce', 'Reduce only: trade it towards zero'],
    ['close', 'Close: trade out of it, and stay flat'],
  ] as const;
  const markets = $derived(
    [
      ...new Set([
        ...(portfolio.study.markets ?? []),
        ...(portfolio.positions ?? []).map((own) => own.market),
      ]),
    ].sort(),
  );
  let dialog: HTMLDialogElement;
  let market = $state('');
  let kind = $state<Restriction>('freeze');
  let reason = $state('');

  function open() {
    [market, kind, reason] = [markets[0], 'freeze', ''];
    restricting.failure = undefined;
    dialog.showModal();
  }

  async function submit(event: SubmitEvent) {
    event.preventDefault();
    await planning.restrict([market], kind, reason);
    if (!restricting.failure) dialog.close();
  }
</script>

<button type="button" onclick={open}>Restrict a market</button>
<dialog
  bind:this={dialog}
  class="card"
  aria-label="Restrict a market"
  onclose={() => (restricting.failure = undefined)}
>
  <form class="stack" onsubmit={submit}>
    <h2>Restrict a market</h2>
    <SelectField label="Market" bind:value={market} choices={markets.map((own) => [own, own])} />
    <SelectField
      label="Restriction"
      hint="It applies until you lift it. A roll that is due still goes out."
      bind:value={kind}
      choices={KINDS}
    />
    <TextField label="Reason" bind:value={reason} />
    <FailureNotice failure={restricting.failure} />
    <div class="row">
      <button type="button" onclick={() => dialog.close()}>Cancel</button>
      <button type="submit" class="primary" disabled={restricting.busy}>Restrict {market}</button>
    </div>
  </form>
</dialog>

<style>
  dialog {
    width: 400px;
  }
</style>

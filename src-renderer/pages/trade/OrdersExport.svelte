<script lang="ts">
  import {
    type Finding,
    type Format,
    type OrderLayout,
    stopsWeights,
    withSeverity,
  } from '../../../src-main/api/contract';
  import { call } from '../../backend/client';
  import { saveFile } from '../../backend/files';
  import FailureNotice from '../../components/FailureNotice.svelte';
  import SelectField from '../../components/fields/SelectField.svelte';
  import Warnings from '../../components/Warnings.svelte';
  import { savedAt } from '../../format';
  import { Action } from '../../state/activity.svelte';
  import { library, type PortfolioEntry } from '../../state/library.svelte';
  import { Resource } from '../../state/resource.svelte';
  import { keptView } from '../../state/session.svelte';
  import { unsaved } from './account.svelte';
  import type { Planning, Ticket } from './planning.svelte';

  const { ticket, planning }: { ticket: Ticket; planning: Planning } = $props();
  const { portfolio } = $derived(planning);
  const bookId = $derived(portfolio.id);
  /** False while the ticket on screen is being replaced. */
  const current = $derived(!planning.planned.loading && !planning.isTyping);
  const isUnsaved = $derived(unsaved.has(bookId));
  const action = new Action();
  const FORMATS = { csv: 'CSV', xlsx: 'Excel', json: 'JSON' } satisfies Record<Format, string>;
  const RECENT = 10;
  // The form opens on the kind of file that last went out, so that the routine needs no choice.
  const log = new Resource((signal) =>
    call('orders.log', { id: bookId, limit: RECENT }, { signal }),
  );
  const usual = $derived(
    log.value?.find((own) => !own.isLook && own.status !== 'unsaved' && own.layout !== 'weights'),
  );
  const chosen = $derived(
    keptView<{ layout?: OrderLayout; format?: Format }>(`export ${bookId}`, {}),
  );
  const layout = $derived(chosen.layout ?? (usual?.layout as OrderLayout | undefined) ?? 'list');
  const format = $derived(
    chosen.format ??
      (Object.keys(FORMATS) as Format[]).find((own) => usual?.file.endsWith(`.${own}`)) ??
      'csv',
  );
  let again = $state(false);
  let notes = $state.raw<Finding[]>([]);
  const isForBroker = $derived(layout === 'ib-basket' || layout === 'template');
  const isOvertaken = $derived(isForBroker && ticket.overtaken !== null);
  const repeats = $derived(
    isForBroker ? ticket.repeats : layout === 'list' ? ticket.listRepeats : [],
  );
  const repeated = $derived(isOvertaken ? undefined : repeats.at(0));
  const blocked = $derived(
    withSeverity(ticket.findings, 'blocker').some(
      (blocker) => layout !== 'weights' || stopsWeights(blocker),
    ),
  );

  const tradeDate = $derived(ticket.tradeDate);
  // Leave to repeat one day's orders, and the notes on them, do not pass to another day.
  $effect(() => {
    void tradeDate;
    [again, notes, action.failure] = [false, [], undefined];
  });

  /** A refusal is of the portfolio as it was then read, and goes when it is read again. */
  let triedOn = $state.raw<PortfolioEntry>();

  async function submit(event: SubmitEvent) {
    event.preventDefault();
    const shown = ticket.lines.map(({ market, contract, trade }) => ({
      market,
      contract,
      quantity: trade,
    }));
    notes = [];
    await library.change(action, async (options) => {
      const file = await call(
        'orders.export',
        {
          ...planning.request,
          layout,
          format: layout === 'ib-basket' ? 'csv' : format,
          again,
          shown,
        },
        options,
      );
      let saved: string | false = false;
      try {
        saved = await saveFile(file);
      } finally {
        if (!saved) await call('orders.withdraw', { exportId: file.exportId });
      }
      if (!saved) return;
      if (saved !== file.name) await call('orders.saved', { exportId: file.exportId, file: saved });
      notes = file.findings;
    });
    [again, triedOn] = [false, portfolio];
  }
</script>

<form class="card stack" aria-label="Export orders" onsubmit={submit}>
  <div class="row baseline">
    <SelectField
      label="File"
      bind:value={() => layout, (own) => (chosen.layout = own)}
      choices={[
        ['list', 'Order list'],
        ...(portfolio.study.synthetic
          ? []
          : ([
              ['ib-basket', 'IB BasketTrader'],
              ['template', 'My column template'],
            ] as const)),
        ['weights', 'Weights only'],
      ]}
    />
    {#if layout !== 'ib-basket'}<SelectField
        label="Format"
        bind:value={() => format, (own) => (chosen.format = own)}
        choices={Object.entries(FORMATS) as [Format, string][]}
      />{/if}
    <button
      type="submit"
      class="primary"
      disabled={blocked ||
        isOvertaken ||
        isUnsaved ||
        !current ||
        log.loading ||
        action.busy ||
        (repeated && !again)}
    >
      Export
    </button>
    {#if isUnsaved}
      <p class="caution">
        These orders do not include your changes to the account. Save or discard those first.
      </p>
    {/if}
    {#if repeated}
      <label class="check caution">
        <input type="checkbox" bind:checked={again} />Orders for {repeated.tradeDate} were exported on
        {savedAt(repeated.createdAt)}. Export them again
      </label>
    {/if}
  </div>
  {#if layout === 'ib-basket'}<p class="hint">
      No file of this kind has been loaded into a real TWS. Try it on a paper account first. Loading
      it twice doubles the trades.
    </p>{/if}
  {#if triedOn === portfolio}<FailureNotice failure={action.failure} />{/if}
  <Warnings findings={notes} subject="the last export" open />
</form>

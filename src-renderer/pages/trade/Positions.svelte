<script lang="ts">
  import type { Input, Output, Position } from '../../../src-main/api/contract';
  import { call } from '../../backend/client';
  import { upload } from '../../backend/files';
  import FailureNotice from '../../components/FailureNotice.svelte';
  import FilePicker from '../../components/FilePicker.svelte';
  import Warnings from '../../components/Warnings.svelte';
  import { Action } from '../../state/activity.svelte';
  import { library, type PortfolioEntry } from '../../state/library.svelte';

  interface Props {
    portfolio: PortfolioEntry;
    /** The export whose fills have not been confirmed. */
    open: Output<'orders.log'>[number] | undefined;
    /** Only the buttons, without the table. */
    brief: boolean;
    /** Typed rows that are not saved show it even so. */
    hidden: boolean;
  }

  const { portfolio, open, brief, hidden }: Props = $props();
  const action = new Action();
  let notes = $state.raw<string[]>([]);
  // As text, so that reading the same positions again keeps what is being typed.
  const stored = $derived(
    JSON.stringify(
      (portfolio.positions ?? []).map(({ market, contract, quantity }) => ({
        market,
        contract: String(contract),
        quantity: String(quantity),
      })),
    ),
  );
  const rows = $derived.by(() => {
    const editable = $state(JSON.parse(stored) as Record<keyof Position, string>[]);
    return editable;
  });
  const unsaved = $derived(JSON.stringify(rows) !== stored);

  async function save(obtain: () => Promise<Input<'portfolios.setPositions'>['positions']>) {
    notes =
      (await library.change(action, async () =>
        call('portfolios.setPositions', { name: portfolio.name, positions: await obtain() }),
      )) ?? [];
    // What was typed may be only another spelling of what was stored.
    if (!action.failure) rows.splice(0, rows.length, ...(JSON.parse(stored) as typeof rows));
  }

  function saveTyped() {
    const whole = (text: string) =>
      /^[-−+]?\d+$/.test(text.trim()) ? Number(text.replace('−', '-')) : NaN;
    void save(() =>
      Promise.resolve(
        rows.map(({ market, contract, quantity }) => ({
          market,
          contract: whole(contract),
          quantity: whole(quantity),
        })),
      ),
    );
  }
</script>

<div class="card stack" hidden={hidden && !unsaved}>
  <div class="row spread">
    <p>
      {#if open}The orders for {open.plan.tradeDate} went out as {open.file}. Were they filled?
      {:else if portfolio.positions}What is held, by delivery month. Short positions are negative.
      {:else}What is held now? You can also type it under Positions.{/if}
    </p>
    <div class="row">
      {#if open}<button
          class="primary"
          onclick={() =>
            library.change(action, () => call('portfolios.confirm', { name: portfolio.name }))}
        >
          They were filled in full
        </button>{/if}
      <FilePicker
        label="Import positions"
        onpick={(files) => save(async () => (await upload(files, {}))[0])}
      />
      {#if !portfolio.positions}<button onclick={() => save(() => Promise.resolve([]))}>
          Nothing is held
        </button>{/if}
    </div>
  </div>
  <FailureNotice failure={action.failure} />
  <Warnings warnings={notes} subject="the file" open />
  {#if unsaved}<p class="caution">
      These rows are not saved, so the orders do not use them yet.
    </p>{/if}
  {#if !brief || unsaved}
    <table aria-label="Positions">
      <thead>
        <tr>
          <th class="text">Market</th><th class="text">Month, as YYYYMM</th><th class="text">
            Contracts
          </th><td></td>
        </tr>
      </thead>
      <tbody>
        {#each rows as row, index (row)}
          <tr>
            {#each ['market', 'contract', 'quantity'] as const as key (key)}<td class="text">
                <input
                  aria-label="{key} of row {index + 1}"
                  bind:value={row[key]}
                  onkeydown={({ key: pressed }) => pressed === 'Enter' && saveTyped()}
                />
              </td>{/each}
            <td><button class="quiet" onclick={() => rows.splice(index, 1)}>Remove</button></td>
          </tr>
        {/each}
      </tbody>
    </table>
    <div class="row">
      <button onclick={() => rows.push({ market: '', contract: '', quantity: '' })}>
        Add a row
      </button>
      <button class="primary" onclick={saveTyped}>Save positions</button>
    </div>
  {/if}
</div>

<style>
  td {
    padding-block: 2px;
    border: 0;
  }
</style>

<script lang="ts">
  import { untrack } from 'svelte';
  import { describeCloses } from '../../../../src-main/api/contract';
  import { call } from '../../../backend/client';
  import Confirm from '../../../components/Confirm.svelte';
  import FailureNotice from '../../../components/FailureNotice.svelte';
  import NumberField from '../../../components/fields/NumberField.svelte';
  import SelectField from '../../../components/fields/SelectField.svelte';
  import TextField from '../../../components/fields/TextField.svelte';
  import { compact, fixed } from '../../../format';
  import { Action } from '../../../state/activity.svelte';
  import { library, type MarketEntry } from '../../../state/library.svelte';
  import { CLOSE_CHOICES } from '../close-rules';

  const { market, onrename }: { market: MarketEntry; onrename: (symbol: string) => void } =
    $props();
  const action = new Action();
  const form = $state(
    untrack(() => ({
      rename: market.symbol,
      catalogueId: market.catalogue,
      sector: market.overrides.sector ?? undefined,
      quoteScale: market.overrides.quoteScale ?? undefined,
      closeRule: market.closeRule,
      history: market.history,
      isBenchmark: market.isBenchmark,
      rollRule: market.rollRule ? { ...market.rollRule } : undefined,
    })),
  );
  const entry = $derived(library.catalogue.find(({ id }) => id === form.catalogueId));
  const notional = $derived(
    market.price * (form.quoteScale ?? entry?.quoteScale ?? NaN) * (entry?.size ?? NaN),
  );
  const shown = [
    'rename',
    'catalogueId',
    'sector',
    'quoteScale',
    'history',
    'rollRule.candidates',
    'rollRule.weekdaysEarly',
  ];
  const at = (path: string) => action.problemAt(path);

  async function save(event: SubmitEvent) {
    event.preventDefault();
    await library.change(action, async () =>
      onrename(
        await call('markets.edit', {
          symbol: market.symbol,
          ...form,
          sector: form.sector ?? null,
          quoteScale: form.quoteScale ?? null,
        }),
      ),
    );
  }
</script>

<div class="card stack">
  <form class="stack" aria-label="Market settings" onsubmit={save}>
    <h2>Settings of {market.symbol}</h2>
    <div class="pair">
      <TextField
        label="Symbol"
        hint="Its files still import into it after a rename."
        error={at('rename')}
        bind:value={form.rename}
      />
      <SelectField
        label="Catalogue entry"
        hint="Gives its size, months and deadline."
        error={at('catalogueId')}
        bind:value={form.catalogueId}
        choices={[
          [null, 'None'],
          ...library.catalogue.map(({ id, name }) => [id, `${name} (${id})`] as const),
        ]}
      />
      <TextField
        label="Sector"
        blank={entry?.sector ?? 'Other'}
        error={at('sector')}
        bind:value={form.sector}
      />
      <NumberField
        label="Quote scale"
        hint="0.01 if your prices are in cents, 1 if in dollars."
        blank={String(entry?.quoteScale ?? 'None')}
        error={at('quoteScale')}
        bind:value={form.quoteScale}
      />
    </div>
    {#if entry && Number.isFinite(notional)}
      <p class="inset">
        At the last price, {compact(market.price, 8)}, one contract is worth {fixed(notional, 0)}
        {entry.currency}.
      </p>
    {/if}
    <SelectField
      label="Earlier history from"
      hint={market.findings.find(({ code }) => code === 'join')?.message ??
        "Uses another market's returns and carry for the dates before this one starts."}
      error={at('history')}
      bind:value={form.history}
      choices={[
        [null, 'None'],
        ...library.markets
          .filter(({ symbol }) => symbol !== market.symbol)
          .map(({ symbol, first, last }) => [symbol, `${symbol} (${first} to ${last})`] as const),
      ]}
    />
    <label class="check">
      <input type="checkbox" bind:checked={form.isBenchmark} />It is a benchmark, which studies
      leave out
    </label>
    {#if market.kind !== 'returns'}
      <SelectField
        label="The day's close"
        hint={describeCloses(market)}
        bind:value={form.closeRule}
        choices={CLOSE_CHOICES}
      />
    {/if}
    {#if form.rollRule}
      <h3>Roll rule</h3>
      <div class="pair">
        <NumberField
          label="Choose among the nearest"
          unit="contracts"
          error={at('rollRule.candidates')}
          bind:value={form.rollRule.candidates}
        />
        <NumberField
          label="Roll before the deadline by"
          unit="weekdays"
          error={at('rollRule.weekdaysEarly')}
          bind:value={form.rollRule.weekdaysEarly}
        />
      </div>
      <label class="check">
        <input type="checkbox" bind:checked={form.rollRule.followLiquidity} />Roll when a later
        contract leads in volume and open interest
      </label>
    {/if}
    <FailureNotice failure={action.failureBeyond(shown)} />
    <div><button type="submit" class="primary">Save market</button></div>
  </form>
  <div>
    <Confirm
      quiet
      label="Delete market"
      question="Delete {market.symbol} and all its quotes? Saved runs keep their own copy, but a live portfolio that trades it stops until it is imported again."
      onconfirm={() =>
        library.change(action, () => call('markets.delete', { symbol: market.symbol }))}
    />
  </div>
</div>

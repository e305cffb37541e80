<script lang="ts">
  import {
    blockingFacts,
    type Fact,
    factNames,
    type LastTradeRule,
    lastTradeRule,
    type Specification,
  } from '../../../src-main/api/contract';
  import { call } from '../../backend/client';
  import Confirm from '../../components/Confirm.svelte';
  import FailureNotice from '../../components/FailureNotice.svelte';
  import NumberField from '../../components/fields/NumberField.svelte';
  import TextField from '../../components/fields/TextField.svelte';
  import Notice from '../../components/Notice.svelte';
  import { Action } from '../../state/activity.svelte';
  import { library } from '../../state/library.svelte';
  import CatalogueTable from './CatalogueTable.svelte';

  type TextKey = {
    [Key in keyof Specification]-?: Specification[Key] extends string ? Key : never;
  }[keyof Specification];
  type NumberKey = 'size' | 'quoteScale' | 'typicalPrice' | 'tick' | 'spread' | 'volume';
  type Wording = { unit?: string; blank?: string };

  const action = new Action();
  const NEW: Specification = {
    id: '',
    name: '',
    sector: 'Other',
    bloomberg: '',
    exchange: '',
    ibSymbol: '',
    ibExchange: '',
    currency: 'USD',
    size: NaN,
    unit: '',
    quoteScale: 1,
    typicalPrice: NaN,
    cycle: 'FGHJKMNQUVXZ',
    deadline: { monthsBefore: 1, day: 25, weekdaysBefore: 6 },
    aliases: [],
    unconfirmed: [],
  };
  let chosen = $state(library.catalogue[0].id);
  let entry = $state(copyOf(library.catalogue[0].id));
  /** Blank, or part filled in, where the entry has no rule. */
  let lastTrade = $state<Partial<LastTradeRule>>({ ...lastTradeRule(library.catalogue[0]) });
  const origin = $derived(library.catalogue.find(({ id }) => id === chosen)?.origin);
  const at = (path: string) => action.problemAt(path);
  const shown = $derived([
    ...(origin ? [] : ['id']),
    ...['name', 'sector', 'exchange', 'size', 'unit', 'currency', 'quoteScale', 'typicalPrice'],
    ...['tick', 'spread', 'volume', 'cycle', 'bloomberg', 'aliases', 'ibSymbol', 'ibExchange'],
    ...['deadline', 'lastTrade'],
  ]);
  const linked = $derived(
    library.markets.filter(({ catalogue }) => catalogue === chosen).map(({ symbol }) => symbol),
  );
  const full = $derived(library.catalogue.find(({ id }) => id === entry.fullContract));
  const marked = (field: string, hint = '') =>
    entry.unconfirmed.some((fact) => fact === field) ? `Unconfirmed. ${hint}` : hint;

  function withValue(fact: Fact): string {
    return `${factNames([fact])} (${fact === 'deadline' ? 'below' : (entry[fact] ?? 'none')})`;
  }

  function copyOf(wanted: string): Specification {
    const found = Object.entries(library.catalogue.find(({ id }) => id === wanted) ?? NEW).filter(
      ([field]) => field !== 'origin',
    );
    return structuredClone(Object.fromEntries(found)) as Specification;
  }

  function choose(id: string) {
    [chosen, entry, action.failure] = [id, copyOf(id), undefined];
    lastTrade = { ...lastTradeRule(entry) };
  }

  async function save(unconfirmed: Fact[]) {
    const isBlank = Object.values<unknown>(lastTrade).every((part) => part === undefined);
    await library.change(action, () =>
      call(origin ? 'catalogue.save' : 'catalogue.add', {
        ...entry,
        unconfirmed,
        lastTrade: isBlank ? undefined : (lastTrade as LastTradeRule),
        aliases: entry.aliases.filter(Boolean),
      }),
    );
    if (!action.failure) choose(entry.id.trim().toUpperCase());
  }

  function submit(event: SubmitEvent) {
    event.preventDefault();
    void save(entry.unconfirmed);
  }

  async function reset() {
    await library.change(action, () => call('catalogue.reset', { id: chosen }));
    if (!action.failure) choose(origin ? chosen : '');
  }
</script>

{#snippet text(field: TextKey, label: string, hint?: string)}
  <TextField {label} hint={marked(field, hint)} error={at(field)} bind:value={entry[field]} />
{/snippet}

{#snippet figure(field: NumberKey, label: string, hint: string, wording?: Wording)}
  <NumberField
    {label}
    hint={marked(field, hint)}
    {...wording}
    error={at(field)}
    bind:value={entry[field]}
  />
{/snippet}

{#snippet deadline(part: keyof Specification['deadline'], label: string, wording?: Wording)}
  <NumberField
    {label}
    {...wording}
    error={at(`deadline.${part}`)}
    bind:value={entry.deadline[part]}
  />
{/snippet}

{#snippet last(part: keyof LastTradeRule, label: string)}
  <NumberField
    {label}
    blank="No rule"
    error={at(`lastTrade.${part}`)}
    bind:value={lastTrade[part]}
  />
{/snippet}

<p class="muted">
  Specifications come from public pages and files, and may be out of date. Check those of the
  markets that you trade.
</p>
<div class="master-detail">
  <CatalogueTable {chosen} onchoose={choose} />
  <form class="card stack" aria-label="Catalogue entry" onsubmit={submit}>
    <div class="row spread">
      <h2>{origin ? entry.name : 'A new entry'}</h2>
      <button type="button" class="link" onclick={() => choose('')}>Add an entry</button>
    </div>
    {#if entry.note}<p class="hint">{entry.note}</p>{/if}
    {#if full}
      <p class="hint">
        To trade it on the prices of {full.name}, link that market to it under Market settings.
      </p>
    {/if}
    {#if entry.unconfirmed.length > 0}
      <Notice tone="caution">
        <p>
          Unconfirmed: {entry.unconfirmed.map(withValue).join(', ')}.
          {#if blockingFacts(entry).length > 0}
            No order is sized on this entry until you have checked with your broker.
          {/if}
        </p>
        <div><button type="button" onclick={() => save([])}>Confirm as shown</button></div>
      </Notice>
    {/if}
    <div class="pair">
      {#if !origin}{@render text('id', 'Exchange symbol')}{/if}
      {@render text('name', 'Name')}
      {@render text('sector', 'Sector')}
      {@render text('exchange', 'Exchange', 'Sets its holidays.')}
      {@render figure('size', 'Contract size', 'Also the IB multiplier.')}
      {@render text('unit', 'Unit')}
      {@render text('currency', 'Currency')}
      {@render figure('quoteScale', 'Quote scale', '0.01 for cents, 1 for dollars.')}
      {@render figure('typicalPrice', 'Typical price', 'Orders are refused 20 times away from it.')}
      {@render figure('tick', 'Tick size', 'The smallest change in the quote.', {
        blank: 'Unknown',
      })}
      {@render figure(
        'spread',
        'Typical spread paid',
        'On one trade, measured from the mid price.',
        {
          unit: 'ticks',
          blank: 'One',
        },
      )}
      {@render figure(
        'volume',
        'Typical volume',
        'Daily, in its busiest month. Used where the data has no volume.',
        {
          unit: 'contracts',
          blank: 'Unknown',
        },
      )}
      {@render text('cycle', 'Liquid months')}
      {@render text('bloomberg', 'Bloomberg root')}
      <TextField
        label="Other names"
        error={at('aliases')}
        bind:value={
          () => entry.aliases.join(' '), (text) => (entry.aliases = (text ?? '').split(' '))
        }
      />
      {@render text('ibSymbol', 'IB symbol')}
      {@render text('ibExchange', 'IB exchange')}
    </div>
    <label class="check">
      <input
        type="checkbox"
        bind:checked={
          () => entry.noMarketOnClose ?? false, (isSet) => (entry.noMarketOnClose = isSet)
        }
      />
      IB takes no market-on-close order for it
    </label>
    <div>
      <h3>Deadline</h3>
      <p class="hint">
        {marked('deadline')} A rule for when to leave a contract. Orders also allow for the exchange's
        holidays.
      </p>
    </div>
    <div class="pair thirds">
      {@render deadline('weekdaysBefore', 'Weekdays before')}
      {@render deadline('day', 'Day of the month')}
      {@render deadline('monthsBefore', 'Months before delivery')}
      {@render deadline('ordersEarly', 'Orders earlier by', { unit: 'days', blank: '0' })}
      {@render deadline('beforeLastTrade', 'And before last trade by', {
        unit: 'days',
        blank: 'None',
      })}
    </div>
    <div>
      <h3>Last trading day</h3>
      <p class="hint">
        No order names a contract after it. Day 31 is the end of any month, and a negative count
        goes forward.
      </p>
    </div>
    <div class="pair thirds">
      {@render last('businessDaysBefore', 'Business days before')}
      {@render last('day', 'Counted from day')}
      {@render last('monthsBefore', 'Months earlier')}
    </div>
    <FailureNotice failure={action.failureBeyond(shown)} />
    <div class="row">
      <button type="submit" class="primary">Save entry</button>
      {#if origin === 'own'}
        <Confirm
          label="Remove entry"
          question={linked.length > 0
            ? `Remove ${chosen}? That leaves ${linked.join(', ')} with no size, months or deadline, so rolls may change and no order can be sized.`
            : `Remove ${chosen}? No market is linked to it.`}
          onconfirm={reset}
        />
      {:else if origin === 'edited'}
        <Confirm
          label="Restore the original"
          question="Drop your changes to {chosen}, and any fields that you confirmed?"
          onconfirm={reset}
        />
      {/if}
    </div>
  </form>
</div>

<style>
  .thirds {
    grid-template-columns: repeat(3, 1fr);
  }
</style>

<!-- The catalogue by sector, with each mini and micro under its full contract. -->
<script lang="ts">
  import { blockingFacts, type Output, type Specification } from '../../../src-main/api/contract';
  import SelectField from '../../components/fields/SelectField.svelte';
  import TextField from '../../components/fields/TextField.svelte';
  import { offerCsv } from '../../components/offer-csv';
  import Table from '../../components/Table.svelte';
  import { compact, fixed } from '../../format';
  import { library } from '../../state/library.svelte';

  type Listed = Output<'catalogue.list'>[number];

  const { chosen, onchoose }: { chosen: string; onchoose: (id: string) => void } = $props();
  let search = $state<string>();
  let shown = $state<'all' | 'linked' | 'unconfirmed'>('all');

  function matches(entry: Specification): boolean {
    const { id, name, sector, exchange, currency, bloomberg, ibSymbol, aliases } = entry;
    const text = [id, name, sector, exchange, currency, bloomberg, ibSymbol, ...aliases].join(' ');
    const words = (search ?? '').toLowerCase().split(/\s+/);
    if (!words.every((word) => text.toLowerCase().includes(word))) return false;
    if (shown === 'linked') return library.markets.some(({ catalogue }) => catalogue === id);
    return shown === 'all' || entry.unconfirmed.length > 0;
  }

  const notional = (entry: Specification) => entry.size * entry.typicalPrice * entry.quoteScale;
  const place = ({ id, fullContract = id }: Specification) =>
    library.catalogue.findIndex((entry) => entry.id === fullContract);
  const entries = $derived(
    library.catalogue
      .filter((entry) => matches(entry) || (entry.id === chosen && entry.origin === 'own'))
      .sort((a, b) => place(a) - place(b) || b.size - a.size),
  );
  offerCsv(() => false);
</script>

{#snippet opener({ id }: Listed)}
  <button type="button" class="link" aria-pressed={id === chosen} onclick={() => onchoose(id)}>
    {id}
  </button>
{/snippet}

{#snippet named(entry: Listed)}
  <span class={{ smaller: entry.fullContract }}>{entry.name}</span>
  {#if entry.origin !== 'built-in'}<span class="badge">{entry.origin}</span>{/if}
  {#if blockingFacts(entry).length > 0}<span class="badge">unconfirmed</span>{/if}
{/snippet}

{#snippet ticked({ tick, unconfirmed }: Listed)}
  {compact(tick ?? NaN, 6)}
  {#if unconfirmed.includes('tick')}<abbr title="Unconfirmed">?</abbr>{/if}
{/snippet}

<div class="card dense stack">
  <div class="pair">
    <TextField label="Search" blank="Name, symbol, sector or exchange" bind:value={search} />
    <SelectField
      label="Entries"
      bind:value={shown}
      choices={[
        ['all', 'All'],
        ['linked', 'Those of my markets'],
        ['unconfirmed', 'With unconfirmed fields'],
      ]}
    />
  </div>
  <Table
    label="Catalogue"
    class="long"
    rows={[...Map.groupBy(entries, ({ sector }) => sector).values()].flat()}
    key={({ id }) => id}
    rowClass={({ id }) => ({ chosen: id === chosen })}
    empty="No entry matches."
    columns={[
      { title: 'Entry', value: ({ id }) => id, cell: opener },
      { title: 'Name', value: ({ name }) => name, cell: named, text: true, class: 'wrap' },
      {
        title: 'Size',
        value: ({ size }) => size,
        parts: { unit: ({ unit }) => unit },
        show: ({ size, unit }) => `${compact(size, 6)} ${unit}`,
      },
      {
        title: 'Notional',
        unit: 'typical',
        value: notional,
        parts: { currency: ({ currency }) => currency },
        show: (entry) => `${fixed(notional(entry), 0)} ${entry.currency}`,
      },
      { title: 'Tick', value: ({ tick }) => tick ?? NaN, cell: ticked },
      { title: 'Spread', unit: 'ticks', value: ({ spread }) => spread ?? NaN, format: compact },
      { title: 'Volume', unit: 'a day', value: ({ volume }) => volume ?? NaN, format: compact },
      { title: 'Sector', value: ({ sector }) => sector, text: true, class: 'muted' },
    ]}
  />
</div>

<style>
  .pair {
    padding: 6px 8px 0;
  }

  .smaller {
    margin-left: 12px;
  }
</style>

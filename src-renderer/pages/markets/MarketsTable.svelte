<!-- A row a market, with a tick. -->
<script lang="ts">
  import { offerCsv } from '../../components/offer-csv';
  import type { Sort } from '../../components/table';
  import Table from '../../components/Table.svelte';
  import type { MarketColumn, MarketRow, TableProps } from './analysis';

  /** A longer table scrolls under its headings. */
  const SHOWN_WHOLE = 30;

  interface Props extends Omit<TableProps, 'scope'> {
    label: string;
    columns: MarketColumn[];
    sort?: Sort;
    /** Under the table. */
    note: string;
  }

  const BY_SECTOR = { by: 'Sector', descending: false };
  const { label, analysis, columns, chosen, onopen, sort = BY_SECTOR, note }: Props = $props();
  const { markets } = $derived(analysis);
  const ticked = $derived(markets.filter(({ symbol }) => chosen.has(symbol)).length);
  offerCsv(() => analysis.synthetic);

  function tick(rows: MarketRow[], on: boolean) {
    for (const { symbol } of rows) chosen[on ? 'add' : 'delete'](symbol);
  }
</script>

{#snippet tickAll()}
  <input
    type="checkbox"
    aria-label="Choose all"
    checked={ticked === markets.length}
    indeterminate={ticked > 0 && ticked < markets.length}
    onchange={(event) => tick(markets, event.currentTarget.checked)}
  />
{/snippet}

{#snippet tickOne(market: MarketRow)}
  <input
    type="checkbox"
    aria-label="Choose {market.symbol}"
    checked={chosen.has(market.symbol)}
    onchange={(event) => tick([market], event.currentTarget.checked)}
  />
{/snippet}

{#snippet opener({ symbol }: MarketRow)}
  <button type="button" class="link" title="Its curve and seasons" onclick={() => onopen(symbol)}>
    {symbol}
  </button>
{/snippet}

<div class="card dense">
  <Table
    {label}
    title="{label} {analysis.first} to {analysis.last}"
    class={['low', { long: markets.length > SHOWN_WHOLE }]}
    rows={markets}
    rowClass={({ symbol }) => ({ chosen: chosen.has(symbol) })}
    {sort}
    columns={[
      { title: '', heading: tickAll, cell: tickOne, class: 'tick' },
      { title: 'Market', value: ({ symbol }) => symbol, cell: opener },
      { title: 'Sector', value: ({ sector }) => sector, text: true, class: 'muted' },
      ...columns,
    ]}
  />
  <p class="hint">{note}</p>
</div>

<style>
  button.link {
    color: var(--text);
  }

  .card :global(:is(.tick, thead td)) {
    width: 1px;
    padding-inline: 8px;
  }

  input {
    display: block;
    margin: 0;
  }

  p {
    padding: 8px 8px 2px;
  }
</style>

<script lang="ts">
  import { counted, withSeverity } from '../../../src-main/api/contract';
  import { offerCsv } from '../../components/offer-csv';
  import Sparkline from '../../components/Sparkline.svelte';
  import Table from '../../components/Table.svelte';
  import { NO_VALUE, percent } from '../../format';
  import type { MarketEntry } from '../../state/library.svelte';

  interface Props {
    markets: MarketEntry[];
    chosen: string;
    onchoose: (symbol: string) => void;
    onchecks: (symbol: string) => void;
  }

  const { markets, chosen, onchoose, onchecks }: Props = $props();
  const serious = (market: MarketEntry) => withSeverity(market.findings, 'warning');
  offerCsv(() => markets.some(({ synthetic }) => synthetic));
</script>

{#snippet opener({ symbol }: MarketEntry)}
  <button
    type="button"
    class="link"
    aria-pressed={symbol === chosen}
    onclick={() => onchoose(symbol)}
  >
    {symbol}
  </button>
{/snippet}

{#snippet checks(market: MarketEntry)}
  {const found = $derived(serious(market))}
  {#if found.length > 0 && !market.synthetic}
    <button
      type="button"
      class="link caution count"
      aria-label="{counted(found.length, 'finding')} on {market.symbol}"
      title={found[0].message}
      onclick={() => onchecks(market.symbol)}
    >
      {found.length}
    </button>
  {:else}{found.length || NO_VALUE}{/if}
{/snippet}

{#snippet growth({ sparkline }: MarketEntry)}<Sparkline values={sparkline} />{/snippet}

<div class="card dense">
  <Table
    label="Markets"
    rows={markets}
    key={({ symbol }) => symbol}
    rowClass={({ symbol }) => ({ chosen: symbol === chosen })}
    columns={[
      { title: counted(markets.length, 'market'), value: ({ symbol }) => symbol, cell: opener },
      {
        title: 'Link',
        value: ({ catalogue }) => catalogue ?? NO_VALUE,
        text: true,
        class: 'muted',
      },
      { title: 'Sector', value: ({ sector }) => sector, text: true, class: 'muted' },
      { title: 'First', value: ({ first }) => first },
      { title: 'Last', value: ({ last }) => last },
      {
        title: 'Coverage',
        hint: 'Share of weekdays with a price. Holidays take about 3%',
        value: ({ coverage }) => coverage,
        format: (share) => percent(share, 0),
      },
      {
        title: 'Carry',
        hint: 'Share of its days with carry',
        value: ({ carryCoverage }) => carryCoverage,
        format: (share) => (share > 0 ? percent(share, 0) : NO_VALUE),
      },
      {
        title: 'Checks',
        hint: 'Findings of the data checks that could change a result',
        value: (market) => serious(market).length,
        cell: checks,
      },
      { title: 'Held long', text: true, cell: growth },
    ]}
  />
</div>

<style>
  .count {
    min-width: 24px;
    text-align: right;
    text-decoration: underline;
  }
</style>

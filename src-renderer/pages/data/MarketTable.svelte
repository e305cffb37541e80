<script lang="ts">
  import { counted } from '../../../src-main/api/contract';
  import Sparkline from '../../components/Sparkline.svelte';
  import { NO_VALUE, percent } from '../../format';
  import type { MarketEntry } from '../../state/library.svelte';

  interface Props {
    markets: MarketEntry[];
    chosen: string;
    onchoose: (symbol: string) => void;
  }

  const { markets, chosen, onchoose }: Props = $props();
</script>

<div class="card dense scroll-x">
  <table aria-label="Markets">
    <thead>
      <tr>
        <th class="text">{counted(markets.length, 'market')}</th>
        <th class="text">Sector</th>
        <th>First</th>
        <th>Last</th>
        <th title="Share of weekdays with a price. Holidays take about 3%">Coverage</th>
        <th title="Share of its days with carry">Carry</th>
        <th title="Findings of the data checks">Checks</th>
        <th class="text">Held long</th>
      </tr>
    </thead>
    <tbody>
      {#each markets as market (market.symbol)}
        <tr class={{ chosen: market.symbol === chosen }}>
          <th scope="row">
            <button
              class="link"
              aria-pressed={market.symbol === chosen}
              onclick={() => onchoose(market.symbol)}
            >
              {market.symbol}
            </button>
          </th>
          <td class="text muted">{market.sector}</td>
          <td>{market.first}</td>
          <td>{market.last}</td>
          <td>{percent(market.coverage, 0)}</td>
          <td>{market.carryCoverage > 0 ? percent(market.carryCoverage, 0) : NO_VALUE}</td>
          <td class={{ caution: market.checks.length > 0 }}>{market.checks.length || NO_VALUE}</td>
          <td><Sparkline values={market.sparkline} /></td>
        </tr>
      {/each}
    </tbody>
  </table>
</div>

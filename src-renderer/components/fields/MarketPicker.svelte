<!-- Markets by sector, each with a tick. -->
<script lang="ts">
  import type { MarketEntry } from '../../state/library.svelte';

  interface Props {
    label: string;
    markets: MarketEntry[];
    chosen: string[];
  }

  let { label, markets, chosen = $bindable() }: Props = $props();
  const sectors = $derived(
    [...Map.groupBy(markets, ({ sector }) => sector)].sort(([a], [b]) => a.localeCompare(b)),
  );

  function set(members: MarketEntry[], on: boolean) {
    chosen = markets
      .filter((market) => (members.includes(market) ? on : chosen.includes(market.symbol)))
      .map(({ symbol }) => symbol);
  }
</script>

<details>
  <summary>
    {label}: {markets.length > 0 ? `${chosen.length} of ${markets.length}` : 'none yet'}
  </summary>
  {#each sectors as [sector, members] (sector)}
    {const count = $derived(members.filter(({ symbol }) => chosen.includes(symbol)).length)}
    <label class="check sector">
      <input
        type="checkbox"
        checked={count === members.length}
        indeterminate={count > 0 && count < members.length}
        onchange={(event) => set(members, event.currentTarget.checked)}
      />
      {sector}
    </label>
    <div>
      {#each members as market (market.symbol)}
        <label class="check">
          <input
            type="checkbox"
            checked={chosen.includes(market.symbol)}
            onchange={(event) => set([market], event.currentTarget.checked)}
          />
          <span>{market.symbol}</span>
        </label>
      {/each}
    </div>
  {/each}
</details>

<style>
  .sector {
    margin-top: 6px;
    font-weight: 600;
  }

  div {
    display: grid;
    grid-template-columns: repeat(2, minmax(0, 1fr));
    padding-left: 20px;
    font-size: 12px;
  }

  span {
    overflow: hidden;
    text-overflow: ellipsis;
    white-space: nowrap;
  }
</style>

<!-- The markets that are too thin for an account, and those whose contracts are too large for it. -->
<script lang="ts">
  import { type MarketFit, type ModelReview, spokenName } from '../../../src-main/api/contract';
  import { percent } from '../../format';
  import Table from '../Table.svelte';

  const { model }: { model: ModelReview } = $props();
  const { capped, coarse } = $derived(model.misfits ?? { capped: [], coarse: [] });
  const rows = $derived([
    ...new Map([...capped, ...coarse].map((own) => [own.market, own])).values(),
  ]);
  const isAmong = (some: MarketFit[], { market }: MarketFit) =>
    some.some((own) => own.market === market);

  function fault(row: MarketFit): string {
    if (!isAmong(coarse, row)) return 'Held back by the cap';
    return isAmong(capped, row) ? 'Held back, and too coarse' : 'Too coarse';
  }
</script>

<h2>Markets that do not fit this account, in {spokenName(model.name)}</h2>
{#if rows.length === 0}
  <p class="muted">
    None: the liquidity cap seldom binds, and every usual weight is at least one contract.
  </p>
{:else}
  <p class="hint">
    Weights, caps and contracts are shares of NAV, the last two at the period's end. “Too coarse”
    means that the market's usual weight is under one contract. A smaller contract follows the model
    more closely but usually costs more to trade, so test it first.
  </p>
  <Table
    label="Markets that do not fit"
    class="low"
    {rows}
    columns={[
      {
        title: 'Market',
        value: ({ market }) => market,
        note: ({ entry, market }) => (entry === market ? undefined : entry),
      },
      { title: 'Why', value: fault, text: true },
      {
        title: 'Usual weight',
        value: ({ usualWeight }) => usualWeight,
        format: (own) => percent(own, 2),
      },
      ...(capped.length > 0
        ? [
            {
              title: 'Liquidity cap',
              value: ({ cap }: MarketFit) => cap,
              format: (own: number) => percent(own, 2),
            },
            {
              title: 'Days at the cap',
              value: (row: MarketFit) => row.capped,
              format: (own: number) => percent(own, 0),
            },
          ]
        : []),
      ...(coarse.length > 0
        ? [
            {
              title: 'One contract',
              value: (row: MarketFit) => row.contractValue,
              format: (own: number) => percent(own, 2),
            },
            {
              title: 'Try instead',
              value: ({ smaller }: MarketFit) =>
                smaller ? `${smaller.entry}, at ${percent(smaller.contractValue, 2)}` : '',
              text: true,
            },
          ]
        : []),
    ]}
  />
{/if}

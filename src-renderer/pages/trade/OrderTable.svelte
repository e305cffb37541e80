<script lang="ts">
  import {
    type Account,
    counted,
    type Finding,
    isSettledFinding,
    listed,
    type Output,
  } from '../../../src-main/api/contract';
  import type { Column } from '../../components/table';
  import Table from '../../components/Table.svelte';
  import { compact, contractName, fixed, percent } from '../../format';
  import { CONTRACT_COLUMNS, orderText, whole } from './figures';

  type Logged = Output<'orders.log'>[number]['plan'];
  type Specified = {
    specification?: { id: string; currency?: string; fullContract?: string | null };
  };
  /** A logged line has its specification, and a planned one its instrument. */
  type OrderLine = Logged['lines'][number] & Specified & { instrument?: Specified };

  interface Props {
    ticket: Logged;
    account: Account;
    /** Every market then counts as frozen, and none is sized. */
    rollsOnly: boolean;
    /** These two are for orders that have not gone out. */
    findings?: Finding[];
    isWhole?: boolean;
  }

  const { ticket, account, rollsOnly, findings = [], isWhole = true }: Props = $props();
  const { lines, rounding, turnover, margin } = $derived(ticket);
  /** What a market holds in an earlier instrument stands with its other months. */
  const rows = $derived(
    [...Map.groupBy<string, OrderLine>(lines, ({ market }) => market).values()].flat(),
  );
  const hasRolls = $derived(lines.some(({ roll }) => roll));
  /** An order for a micro must never pass for one in the full contract. */
  const namesContracts = $derived(
    Object.keys(account.contracts).length > 0 ||
      rows.some((line) => line.formerly ?? (line.instrument ?? line).specification?.fullContract),
  );
  const hasVolume = $derived(lines.some(({ ofVolume }) => ofVolume !== undefined));
  const hasInterest = $derived(lines.some(({ ofOpenInterest }) => ofOpenInterest !== undefined));
  const isInDoubt = $derived(
    findings.some((own) => isSettledFinding(own) && own.status === 'open'),
  );
  const rates = $derived(
    Object.entries(account.fx).flatMap(([code, rate]) =>
      rows.some((line) => (line.instrument ?? line).specification?.currency === code)
        ? `one ${code} at ${compact(rate)}`
        : [],
    ),
  );
  const hasLater = $derived(lines.some(({ later }) => later));
  /** An export of an earlier release may not tell rounding from the rest. */
  const { trackingError: ofRounding, dropped = 0 } = $derived({ ...rounding, ...rounding.alone });
  const additions = $derived([
    'the trades that are not worth their cost',
    ...(dropped > 0 ? [`the ${counted(dropped, 'trade')} that the no-trade band drops`] : []),
    ...(hasLater ? ['what is left for later'] : []),
    ...(lines.some(({ restriction }) => restriction) ? ['what the restricted markets miss'] : []),
  ]);
  const RESTRICTIONS = { freeze: 'Frozen', close: 'Closed', reduce: 'Reduce only' };

  const symbolOf = (line: OrderLine) => (line.instrument ?? line).specification?.id ?? '';

  function rollText({ contract, roll }: OrderLine): string {
    if (!roll) return '';
    const other = contract === roll.to ? roll.from : [roll.to];
    return `Roll ${whole(Math.abs(roll.spread))} ${contract === roll.to ? 'from' : 'to'} ${listed(other.map(contractName))}`;
  }

  const columns = $derived(
    (
      [
        { ...CONTRACT_COLUMNS[0], cell: restricted },
        namesContracts && { title: 'Traded as', value: symbolOf, text: true },
        CONTRACT_COLUMNS[1],
        { title: 'Held', value: ({ held }) => held, format: whole },
        { title: 'Target', value: ({ target }) => target, format: whole },
        { title: 'Order', value: ({ trade }) => trade, format: orderText, class: 'strong' },
        hasLater && {
          title: 'Left for later',
          value: ({ later }) => later ?? '',
          format: orderText,
        },
        hasRolls && { title: 'As a spread', value: rollText, text: true },
        hasRolls && {
          title: 'Remainder',
          value: ({ trade, roll }) => (roll ? trade - roll.spread : ''),
          format: orderText,
        },
        {
          title: 'Price',
          value: ({ price }) => price,
          show: ({ price, priceNote }) => `${compact(price, 8)}${priceNote ? '*' : ''}`,
        },
        {
          title: `Target in ${account.currency}`,
          value: ({ target, value }) => target * value,
          format: whole,
        },
        {
          title: 'Of NAV',
          value: ({ target, value }) => (target * value) / account.nav,
          format: (share) => percent(share, 2),
        },
        hasVolume && {
          title: 'Of volume',
          value: ({ ofVolume }) => ofVolume ?? NaN,
          format: percent,
        },
        hasInterest && {
          title: 'Of open interest',
          value: ({ ofOpenInterest }) => ofOpenInterest ?? NaN,
          format: percent,
        },
      ] satisfies (Column<OrderLine> | false)[]
    ).filter((column) => column !== false),
  );
</script>

{#snippet restricted(line: OrderLine)}
  {const { market, restriction } = $derived(line)}
  {market}
  {#if restriction && !rollsOnly}<span class="badge">{RESTRICTIONS[restriction]}</span>{/if}
{/snippet}

<div class="card">
  {#if isInDoubt}
    <p class="hint caution">
      These orders are based on doubtful data, and may all change once that is resolved.
    </p>
  {/if}
  <!-- Orders go out only through the export, which checks and logs them. -->
  <Table
    label="Orders"
    savable={false}
    class={['low', { snug: columns.length > 10 }]}
    {columns}
    {rows}
  />
  {#each lines.filter(({ priceNote }) => priceNote) as { market, contract, priceNote } (`${market} ${contract}`)}
    <p class="hint">* {market} {contractName(contract)}: {priceNote}</p>
  {/each}
  {#if rates.length > 0}<p class="hint">Sized with {listed(rates, 30)} {account.currency}.</p>{/if}
</div>
<!-- While some markets cannot be sized, these figures would leave them out. -->
<div class="columns" hidden={!isWhole || rollsOnly}>
  <div class="card">
    <h2>Tracking the model</h2>
    <p class="muted">
      Whole contracts add {percent(ofRounding, 2)} a year of tracking error. With {listed(
        additions,
      )} it is
      {percent(rounding.trackingError, 2)}. Below a NAV of about {compact(rounding.minimumNav, 2)}
      {account.currency}, plain rounding would add over a fifth of the predicted volatility.
    </p>
  </div>
  <div class="card">
    <h2>Turnover</h2>
    <p class="muted">
      The model's weights moved by {percent(turnover.model)} of NAV, which is what a turnover cap limits.
      Against your positions the trade is {percent(turnover.actual)}, rolls aside.
    </p>
  </div>
  <div class="card">
    <h2>Size</h2>
    <p class="muted">
      {#if margin}
        Margin is {fixed(margin.total, 0)}
        {account.currency}, or {percent(margin.toEquity)} of NAV{margin.missing.length > 0
          ? `, without ${listed(margin.missing, 3)}`
          : ''}.
      {:else}Enter margins to see margin to equity.{/if}
      {#if !hasVolume && !hasInterest}There is no volume or open interest to compare the orders
        with.{/if}
    </p>
  </div>
</div>

<script lang="ts">
  import type { Account, Output } from '../../../src-main/api/contract';
  import { compact, contractName, fixed, NO_VALUE, percent } from '../../format';

  const { ticket, account }: { ticket: Output<'orders.log'>[number]['plan']; account: Account } =
    $props();
  const { rounding, turnover } = $derived(ticket);
</script>

<div class="card dense scroll-x">
  <table aria-label="Orders">
    <thead>
      <tr>
        <th class="text">Market</th><th class="text">Month</th><th>Held</th><th>Target</th><th>
          Order
        </th><th>Price</th><th>Target in {account.currency}</th><th>Of NAV</th>
      </tr>
    </thead>
    <tbody>
      {#each ticket.lines as { market, contract, held, target, trade, price, value } (`${market} ${contract}`)}
        <tr>
          <th scope="row">{market}</th>
          <td class="text">{contractName(contract)}</td>
          <td>{fixed(held, 0)}</td>
          <td>{fixed(target, 0)}</td>
          <td>
            <b>
              {trade === 0
                ? NO_VALUE
                : `${trade > 0 ? 'Buy' : 'Sell'} ${fixed(Math.abs(trade), 0)}`}
            </b>
          </td>
          <td>{compact(price, 8)}</td>
          <td>{fixed(target * value, 0)}</td>
          <td>{percent((target * value) / account.nav, 2)}</td>
        </tr>
      {/each}
    </tbody>
  </table>
</div>
<!-- While some markets cannot be sized, these figures would leave them out. -->
<div class="columns" hidden={ticket.blockers.some(({ lift }) => !lift)}>
  <div class="card">
    <h2>Rounding</h2>
    <p class="muted">
      Whole contracts track the weights within {percent(rounding.trackingError, 3)} a year, where plain
      rounding gives {percent(rounding.plainTrackingError, 3)}. Below a NAV of about {compact(
        rounding.minimumNav,
        2,
      )}
      {account.currency} the portfolio cannot be tracked.
    </p>
  </div>
  <div class="card">
    <h2>Turnover</h2>
    <p class="muted">
      The model's weights moved by {percent(turnover.model)} of NAV, which is what a turnover cap limits.
      Against your positions the trade is {percent(turnover.actual)}, rolls aside.
    </p>
  </div>
</div>

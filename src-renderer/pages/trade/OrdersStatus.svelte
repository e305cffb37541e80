<!-- Whether the orders can go out: the deadlines first, then whatever else stands in their way. -->
<script lang="ts">
  import {
    counted,
    isDeadline,
    isSettledFinding,
    withSeverity,
  } from '../../../src-main/api/contract';
  import Notice from '../../components/Notice.svelte';
  import Warnings from '../../components/Warnings.svelte';
  import { contractName, percent } from '../../format';
  import Blockers from './Blockers.svelte';
  import ConfirmSlip from './ConfirmSlip.svelte';
  import Deadlines, { isDeadlineLine } from './Deadlines.svelte';
  import MorningCheck from './MorningCheck.svelte';
  import type { Planning } from './planning.svelte';
  import { problemsOf } from './problems';

  const { planning }: { planning: Planning } = $props();
  const { value: ticket, failure } = $derived(planning.planned);
</script>

{#if failure}
  <Deadlines said={failure.lines ?? []} {planning} />
  <ConfirmSlip
    failure={{ ...failure, lines: failure.lines?.filter((line) => !isDeadlineLine(line)) }}
    onconfirm={() => planning.confirmDate()}
  />
{:else if ticket}
  {const trades = $derived(ticket.lines.filter(({ trade }) => trade !== 0).length)}
  {const blockers = $derived(
    problemsOf(withSeverity(ticket.findings, 'blocker'), planning.portfolio.account.currency),
  )}
  <Deadlines said={ticket.findings} {planning} />
  {#if ticket.overtaken}
    <Notice tone="caution">
      <p>
        {ticket.overtaken}. These orders set that day's weights against the positions held now, so
        do not trade them. Change the date under As of.
      </p>
    </Notice>
  {/if}
  <p class="lead" data-testid="ticket">
    {#if blockers.length > 0}{counted(blockers.length, 'problem blocks', 'problems block')} these orders.
    {:else if trades === 0}No orders from the prices of {ticket.date}.
    {:else if planning.permissions.rollsOnly}{counted(trades, 'order')} for the rolls alone.
    {:else}{counted(trades, 'order')} from the prices of {ticket.date}, trading {percent(
        ticket.turnover.actual,
      )} of NAV{ticket.lines.some(({ roll }) => roll) ? ' besides the rolls' : ''}.{/if}
    The backtest assumed a trade at the close of {ticket.tradeDate}.
  </p>
  {#if ticket.date < ticket.asOf && planning.date === undefined && blockers.some(({ code }) => code === 'stale')}
    <p class="muted">
      To look at a past day's orders, type its date under As of. The prices run to {ticket.date}.
    </p>
  {/if}
  <Blockers
    blockers={blockers.filter((own) => !isSettledFinding(own) && !isDeadline(own))}
    {planning}
  />
  <MorningCheck {ticket} {planning} />
  <Warnings
    findings={[
      ...withSeverity(ticket.findings, 'warning').filter(
        (own) => !isDeadline(own) && own.code !== 'restricted',
      ),
      ...ticket.rollsDue
        .filter(({ deadline }) => deadline > ticket.tradeDate && deadline > ticket.asOf)
        .map(({ market, contract, deadline }) => ({
          message: `Roll due soon: ${market} ${contractName(contract)} must go by ${deadline}.`,
        })),
    ]}
    subject="these orders"
  />
{/if}

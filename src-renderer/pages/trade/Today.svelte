<!-- One portfolio's day: what stands in the way, the orders, and why they are what they are. -->
<script lang="ts">
  import { spokenName } from '../../../src-main/api/contract';
  import TextField from '../../components/fields/TextField.svelte';
  import { offerCsv } from '../../components/offer-csv';
  import Segmented from '../../components/Segmented.svelte';
  import { fixed } from '../../format';
  import type { PortfolioEntry } from '../../state/library.svelte';
  import { keptView } from '../../state/session.svelte';
  import BookEntries from './BookEntries.svelte';
  import ExportLog from './ExportLog.svelte';
  import ModelChange from './ModelChange.svelte';
  import MoneyInOut from './MoneyInOut.svelte';
  import OrdersExport from './OrdersExport.svelte';
  import OrdersStatus from './OrdersStatus.svelte';
  import OrderTable from './OrderTable.svelte';
  import { Planning } from './planning.svelte';
  import Pnl from './Pnl.svelte';
  import Positions from './Positions.svelte';
  import Reasons from './Reasons.svelte';
  import Refit from './Refit.svelte';
  import Restrictions from './Restrictions.svelte';
  import RestrictMarket from './RestrictMarket.svelte';
  import Risk from './Risk.svelte';

  const { portfolio }: { portfolio: PortfolioEntry } = $props();
  const { name, study, account } = $derived(portfolio);
  offerCsv(() => study.synthetic);
  const planning = new Planning(() => portfolio);
  const { date } = $derived(planning);
  const ticket = $derived(planning.planned.value);
  const pending = $derived(planning.planned.loading);
  type Tab = 'orders' | 'reasons' | 'risk' | 'positions' | 'book' | 'pnl' | 'model' | 'log';
  const view = $derived(keptView<{ tab: Tab }>(`trade ${portfolio.id}`, { tab: 'orders' }));
  const { tab } = $derived(view);
</script>

<div class="row spread" aria-busy={pending}>
  <div>
    <h1>
      {name}
      {#if study.synthetic}<span class="badge">Synthetic data</span>{/if}
    </h1>
    <p class="muted">
      {spokenName(study.models[0].name)} of run {portfolio.runId}, with the coefficients of {portfolio.fittedOn}
      · {account.navFollows ? 'NAV' : 'Fixed trading level'}
      {fixed(ticket?.nav ?? account.nav, 0)}
      {account.currency}
    </p>
  </div>
  <div class="row baseline">
    <MoneyInOut {portfolio} asOf={date} />
    <RestrictMarket {planning} />
    <TextField
      label="As of"
      error={planning.isTyping ? 'Write it as YYYY-MM-DD.' : undefined}
      blank={ticket?.asOf ?? 'Today'}
      bind:value={planning.typedDate}
    />
  </div>
</div>
<div class={['planned', { pending }]}><OrdersStatus {planning} /></div>
<Restrictions {planning} />
<Segmented
  tabs
  label="About the orders"
  bind:value={view.tab}
  choices={[
    ['orders', 'Orders'],
    ['reasons', 'Why these weights'],
    ['risk', 'Risk'],
    ['positions', 'Positions'],
    ['book', 'Book'],
    ['pnl', 'P&L'],
    ['model', ticket?.refitDue ? 'Model (refit due)' : 'Model'],
    ['log', 'Log'],
  ]}
/>
<Positions {portfolio} place={tab === 'positions' || tab === 'orders' ? tab : 'elsewhere'} />
{#if tab === 'model'}<Refit {portfolio} {date} /><ModelChange {portfolio} {date} />
{:else if tab === 'risk'}<Risk {portfolio} {date} />
{:else if tab === 'pnl'}<Pnl {portfolio} {date} />
{:else if tab === 'log'}<ExportLog owner={portfolio} />
{:else if tab === 'book'}<BookEntries owner={portfolio} />
{:else if ticket && tab === 'reasons'}<div class={['planned', { pending }]}>
    <Reasons {ticket} {portfolio} />
  </div>
{:else if ticket && tab === 'orders'}
  <OrdersExport {ticket} {planning} />
  <div class={['planned', { pending }]}>
    <OrderTable
      {ticket}
      account={{ ...account, nav: ticket.nav, fx: ticket.fx }}
      rollsOnly={planning.permissions.rollsOnly}
      findings={ticket.findings}
      isWhole={ticket.isWhole}
    />
  </div>
{/if}

<style>
  .planned {
    display: contents;
  }

  /* The last orders stay while the next are worked out. A short wait does not flash. */
  .pending > :global(*) {
    opacity: 0.35;
    transition: opacity 0s 0.25s;
  }
</style>

<!-- What the account has made, beside its model. -->
<script lang="ts">
  import { counted, formatDay } from '../../../src-main/api/contract';
  import { call } from '../../backend/client';
  import { saveFile } from '../../backend/files';
  import type { DayRange } from '../../charts/base';
  import { methodColour } from '../../charts/palette';
  import { gapChart, gapParts, pnlChart } from '../../charts/pnl';
  import Chart from '../../components/Chart.svelte';
  import FailureNotice from '../../components/FailureNotice.svelte';
  import TextField from '../../components/fields/TextField.svelte';
  import PnlMonths from '../../components/record/PnlMonths.svelte';
  import Segmented from '../../components/Segmented.svelte';
  import Table from '../../components/Table.svelte';
  import Warnings from '../../components/Warnings.svelte';
  import { contractName, fixed, isDate } from '../../format';
  import { Action } from '../../state/activity.svelte';
  import { library, type PortfolioEntry } from '../../state/library.svelte';
  import { Resource } from '../../state/resource.svelte';
  import { keptView } from '../../state/session.svelte';
  import { nameSubject } from '../../state/subject';
  import { shareZoom, Zoom } from '../../state/zoom.svelte';

  const { portfolio, date }: { portfolio: PortfolioEntry; date: string | undefined } = $props();
  interface Shown {
    by: 'month' | 'market' | 'day';
    from?: string;
    to?: string;
  }
  const view = $derived(keptView<Shown>(`pnl ${portfolio.id}`, { by: 'month' }));
  const { by } = $derived(view);
  const faultOf = (text?: string) =>
    text === undefined || isDate(text) ? undefined : 'Write it as YYYY-MM-DD.';
  const period = $derived({ name: portfolio.name, from: view.from, date: view.to ?? date });

  const loaded = new Resource((signal) => {
    void library.dataRevision;
    return (faultOf(view.from) ?? faultOf(view.to))
      ? undefined
      : call('portfolios.pnl', period, { signal });
  });
  nameSubject(() => ({ name: portfolio.name, period: loaded.value?.period }));
  // The figures are those of the period's fields, so the chart's slider sets those.
  shareZoom(
    new Zoom(() => ({
      get range() {
        return undefined;
      },
      set range(range: DayRange | undefined) {
        [view.from, view.to] = range?.map(formatDay) ?? [];
      },
    })),
  );

  const saving = new Action(() => period);
  function savePage() {
    void saving.run('Writing the page', async (options) =>
      saveFile(await call('portfolios.exportPnl', { ...period, format: 'html' }, options)),
    );
  }
  const money = (amount: number) => fixed(amount, 0);
  const outcome = (amount: number) => `${amount < 0 ? 'lost' : 'made'} ${money(Math.abs(amount))}`;
</script>

<div class="row baseline">
  <TextField label="P&L from" blank="The start" error={faultOf(view.from)} bind:value={view.from} />
  <TextField label="P&L to" blank={date ?? 'Today'} error={faultOf(view.to)} bind:value={view.to} />
  <button type="button" disabled={!loaded.value?.period || saving.busy} onclick={savePage}>
    Save a page to print
  </button>
</div>
<FailureNotice failure={loaded.failure ?? saving.failure} />
<div class="stack" aria-busy={loaded.loading}>
  {#if loaded.value}
    {const statement = $derived(loaded.value)}
    {const { days, parts, trading, currency, bookedAtClose } = $derived(statement)}
    <Warnings findings={statement.findings} subject="this P&L" />
    {#if days.length === 0}
      <p class="card muted">
        {statement.verdict}
      </p>
    {:else}
      {const last = $derived(days[days.length - 1])}
      {const rows = $derived<(typeof parts & { name: string; other: number })[]>(
        by === 'market'
          ? statement.markets.map((own) => ({ ...own, name: own.market, other: own.lastDay }))
          : days.toReversed().map((own) => ({ ...own, name: own.date, other: own.toDate })),
      )}
      <p class="lead" data-testid="pnl">
        {statement.verdict}
      </p>
      <p>
        On {last.date} the account {outcome(last.pnl)}.
        {#if trading.traded > 0}
          Over the whole period, the fills that have a price
          {trading.slippageBps < 0 ? 'gained' : 'lost'}
          {fixed(Math.abs(trading.slippageBps), 1)} bp against the close, and paid
          {fixed(trading.commissionBps, 1)} bp in commissions. The study assumed a cost of
          {fixed(trading.assumedBps, 1)} bp for both.
        {/if}
      </p>
      {#if days.length > 1}
        <Chart
          title="The account and its model"
          height={260}
          synthetic={portfolio.study.synthetic}
          draw={(view, height) =>
            pnlChart(
              view,
              statement,
              methodColour(portfolio.study.models[0].method, view.palette),
              height,
            )}
        />
        <Chart
          title="The account less its model"
          height={260}
          synthetic={portfolio.study.synthetic}
          draw={(view, height) => gapChart(view, statement, height)}
        />
      {/if}
      <div>
        <Segmented
          label="Split"
          bind:value={view.by}
          choices={[
            ['month', 'By month'],
            ['market', 'By market'],
            ['day', 'By day'],
          ]}
        />
      </div>
      {#if by === 'month'}<div class="card stack"><PnlMonths pnl={statement} /></div>{:else}
        <div class="card">
          <Table
            label="P&L by {by}"
            class="low snug"
            {rows}
            total={{ ...parts, name: 'All', other: by === 'market' ? last.pnl : statement.total }}
            columns={[
              { title: `In ${currency}`, value: (row) => row.name },
              {
                title: by === 'market' ? 'Last day' : 'To date',
                value: (row) => row.other,
                format: money,
              },
              { title: 'P&L', value: (row) => row.pnl, format: money, class: 'strong' },
              { title: 'Model', value: (row) => row.model, format: money },
              ...gapParts(statement).map(({ key, label, meaning }) => ({
                title: label,
                hint: meaning,
                value: (row: typeof parts) => row[key],
                format: money,
              })),
            ]}
          />
        </div>
        <p class="hint">
          The P&L is the model's plus the columns that follow it. {gapParts(statement)
            .map(
              ({ label, meaning }) => `${label}: ${meaning[0].toLowerCase()}${meaning.slice(1)}.`,
            )
            .join(' ')}
        </p>
      {/if}
    {/if}

    {#if bookedAtClose.length > 0}
      <details class="card">
        <summary>{counted(bookedAtClose.length, 'fill')} booked at the close</summary>
        <ul>
          {#each bookedAtClose as { date: on, market, contract, quantity }, index (index)}
            <li>
              {on}: {quantity > 0 ? 'bought' : 'sold'}
              {Math.abs(quantity)}
              {market}
              {contractName(contract)}
            </li>
          {/each}
        </ul>
      </details>
    {/if}
  {/if}
</div>

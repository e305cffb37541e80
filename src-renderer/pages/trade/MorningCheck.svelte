<!-- What the morning check found, with the remedies for each finding's market. A quiet day is one line. -->
<script lang="ts">
  import {
    counted,
    isSettledFinding,
    listed,
    type SettledFinding,
  } from '../../../src-main/api/contract';
  import { call } from '../../backend/client';
  import FailureNotice from '../../components/FailureNotice.svelte';
  import Notice from '../../components/Notice.svelte';
  import { Action } from '../../state/activity.svelte';
  import { library } from '../../state/library.svelte';
  import type { Planning, Ticket } from './planning.svelte';
  import QuoteCorrection from './QuoteCorrection.svelte';

  const { ticket, planning }: { ticket: Ticket; planning: Planning } = $props();
  const action = new Action();
  const FIRST_SHOWN = 4;
  const STATUSES = {
    open: 'Open',
    noted: 'Note',
    accepted: 'Accepted',
    allowed: 'Allowed once',
    frozen: 'Frozen',
    reduced: 'Reduce only',
  };
  const ACCEPTS = {
    print: 'Accept as real',
    crawl: 'Accept as real',
    rate: 'Keep my rate',
    price: 'Accept the last price',
    carry: 'Accept the gap',
    signal: 'Accept the delay',
  };
  let showsAll = $state(false);
  let correcting = $state<string>();

  const findings = $derived(ticket.findings.filter(isSettledFinding));
  const open = $derived(findings.filter(({ status }) => status === 'open'));
  const settled = $derived(findings.filter(({ status }) => status !== 'open'));
  const late = $derived(open.filter(({ code }) => !['print', 'crawl', 'rate'].includes(code)));
  const gist = $derived.by(() => {
    if (open.length > 0) return `${counted(open.length, 'problem')} found`;
    if (settled.length > 0) return `${counted(settled.length, 'finding')}, none blocking`;
    if (ticket.findings.some(({ code, severity }) => code === 'stale' && severity === 'blocker'))
      return 'the prices are old';
    return planning.portfolio.study.synthetic
      ? 'synthetic quotes are not checked'
      : 'nothing found in prices, carry, signals or rates';
  });

  async function accept({ market: own, key }: SettledFinding, accepted: boolean) {
    await library.change(action, () =>
      call('findings.accept', { findings: [{ market: own, key }], accepted }),
    );
  }
</script>

{#snippet correct(finding: SettledFinding)}
  {#if finding.quotes}
    <button
      type="button"
      aria-expanded={correcting === finding.name}
      onclick={() => (correcting = correcting === finding.name ? undefined : finding.name)}
    >
      Correct the quote
    </button>
  {/if}
{/snippet}

{#snippet correction({ name, market: symbol, quotes }: SettledFinding)}
  {#if correcting === name && symbol !== null && quotes}<QuoteCorrection {symbol} {quotes} />{/if}
{/snippet}

<section aria-label="Morning check">
  {#if open.length > 0}
    <Notice tone="error">
      <ul>
        {#each showsAll ? open : open.slice(0, FIRST_SHOWN) as finding (finding.name)}
          <li>
            <p>
              {finding.observation}
              {#if finding.code === 'rate'}The rate is under Account.{/if}
            </p>
            <div class="row">
              {@render correct(finding)}
              <button type="button" disabled={action.busy} onclick={() => accept(finding, true)}>
                {ACCEPTS[finding.code]}
              </button>
              <button
                type="button"
                onclick={() => planning.restrict(finding.affects, 'freeze', finding.observation)}
              >
                Freeze {listed(finding.affects, 2)}
              </button>
              {#if finding.code === 'rate'}
                <button type="button" onclick={() => planning.override(finding.name)}>
                  Override once
                </button>
              {:else}
                <button
                  type="button"
                  aria-label="Only reduce {finding.market}"
                  onclick={() => planning.restrict(finding.affects, 'reduce', finding.observation)}
                >
                  Only reduce
                </button>
              {/if}
            </div>
            {@render correction(finding)}
          </li>
        {/each}
      </ul>
      {#if late.length > 1 || (!showsAll && open.length > FIRST_SHOWN)}
        <div class="row">
          {#if !showsAll && open.length > FIRST_SHOWN}
            <button type="button" onclick={() => (showsAll = true)}>
              Show {open.length - FIRST_SHOWN} more
            </button>
          {/if}
          {#if late.length > 1}
            <button type="button" onclick={() => planning.grant({ allowStale: true })}>
              Allow all {late.length} stale inputs once
            </button>
          {/if}
        </div>
      {/if}
    </Notice>
  {/if}
  <FailureNotice failure={action.failure} />
  {#if settled.length === 0}<p class="muted">Morning check: {gist}.</p>{:else}<details>
      <summary class="muted">Morning check: {gist}.</summary>
      <ul>
        {#each settled as finding (finding.name)}
          <li>
            <p><span class="badge">{STATUSES[finding.status]}</span> {finding.observation}</p>
            <div class="row">
              {@render correct(finding)}
              <button
                type="button"
                disabled={action.busy}
                onclick={() => accept(finding, finding.status !== 'accepted')}
              >
                {finding.status === 'accepted' ? 'Ask again' : ACCEPTS[finding.code]}
              </button>
            </div>
            {@render correction(finding)}
          </li>
        {/each}
      </ul>
    </details>{/if}
</section>

<style>
  section,
  ul {
    display: grid;
    gap: 8px;
  }

  ul {
    margin: 0;
    padding: 0;
  }

  li {
    display: flex;
    flex-wrap: wrap;
    gap: 6px 10px;
    align-items: center;
  }

  li p {
    flex: auto;
  }

  details ul {
    padding-top: 8px;
  }
</style>

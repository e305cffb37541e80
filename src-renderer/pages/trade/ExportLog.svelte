<script lang="ts">
  import { counted, RESTRICTED } from '../../../src-main/api/contract';
  import { call } from '../../backend/client';
  import FailureNotice from '../../components/FailureNotice.svelte';
  import { fixed, savedAt } from '../../format';
  import { Resource } from '../../state/resource.svelte';
  import OrderTable from './OrderTable.svelte';

  const { owner }: { owner: { id: number } } = $props();
  const PAGE = 50;
  let limit = $state(PAGE);
  // One more than is shown, to tell whether there are older ones.
  const log = new Resource((signal) =>
    call('orders.log', { id: owner.id, limit: limit + 1 }, { signal }),
  );
  const STATUS = {
    open: 'awaiting fills',
    filled: 'fills booked',
    replaced: 'not confirmed',
    unsaved: 'never saved',
  };
  let shown = $state<number>();
</script>

<FailureNotice failure={log.failure} />
{#each log.value?.slice(0, limit) ?? [] as { id, createdAt, file, status, isLook, layout, plan, account, permissions } (id)}
  <details
    class="card"
    bind:open={() => shown === id, (open) => (shown = open ? id : shown === id ? undefined : shown)}
  >
    <summary>
      {savedAt(createdAt)}: <b>{file}</b>{layout === 'weights'
        ? ''
        : `, ${counted(plan.lines.filter(({ trade }) => trade !== 0).length, 'order')} for ${plan.tradeDate}, ${isLook && status !== 'unsaved' ? 'preview' : STATUS[status]}`}
    </summary>
    {#if shown === id}
      <div class="stack">
        <p class="muted">
          Prices of {plan.date}, NAV {fixed(account.nav, 0)}
          {account.currency}{Object.entries(account.fx)
            .map(([code, rate]) => `, ${code} at ${rate}`)
            .join('')}. Allowed: {[
            ...(permissions.allowStale ? ['stale data'] : []),
            ...permissions.overrides,
            ...(permissions.rollsOnly ? ['the rolls alone'] : []),
          ].join(', ') || 'no exceptions'}.
          {Object.entries(permissions.restrict)
            .map(([market, kind]) => `${market} ${RESTRICTED[kind]}.`)
            .join(' ')}
        </p>
        <OrderTable ticket={plan} {account} rollsOnly={permissions.rollsOnly} />
      </div>
    {/if}
  </details>
{:else}
  <p class="card muted">Every export is kept here, with what went into it.</p>
{/each}
{#if (log.value?.length ?? 0) > limit}
  <div><button type="button" onclick={() => (limit += PAGE)}>Show older exports</button></div>
{/if}

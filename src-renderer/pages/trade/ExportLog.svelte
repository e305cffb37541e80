<script lang="ts">
  import { counted, type Output } from '../../../src-main/api/contract';
  import { fixed, savedAt } from '../../format';
  import OrderTable from './OrderTable.svelte';

  const { log }: { log: Output<'orders.log'> } = $props();
  const STATUS = {
    open: 'awaiting fills',
    filled: 'filled',
    replaced: 'not confirmed',
    unsaved: 'never saved',
  };
  let shown = $state<number>();
</script>

{#each log as { id, createdAt, file, status, layout, plan, account, permissions } (id)}
  <details
    class="card"
    bind:open={() => shown === id, (open) => (shown = open ? id : shown === id ? undefined : shown)}
  >
    <summary>
      {savedAt(createdAt)}: <b>{file}</b>{layout === 'weights'
        ? ''
        : `, ${counted(plan.lines.filter(({ trade }) => trade !== 0).length, 'order')}, ${STATUS[status]}`}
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
          ].join(', ') || 'no exceptions'}.
        </p>
        <OrderTable ticket={plan} {account} />
      </div>
    {/if}
  </details>
{:else}
  <p class="card muted">Every export is kept here, with what went into it.</p>
{/each}

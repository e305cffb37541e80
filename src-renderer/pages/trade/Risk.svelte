<script lang="ts">
  import { call } from '../../backend/client';
  import FailureNotice from '../../components/FailureNotice.svelte';
  import RiskView from '../../components/risk/RiskView.svelte';
  import { type TypedShock, validShocks } from '../../components/risk/shocks';
  import Warnings from '../../components/Warnings.svelte';
  import { library, type PortfolioEntry } from '../../state/library.svelte';
  import { Resource } from '../../state/resource.svelte';
  import { keptView } from '../../state/session.svelte';
  import { nameSubject } from '../../state/subject';

  const { portfolio, date }: { portfolio: PortfolioEntry; date: string | undefined } = $props();
  let view = $derived(keptView(`risk ${portfolio.id}`, { shocks: [] as TypedShock[] }));
  const loaded = new Resource((signal) => {
    const [{ name }] = [portfolio, library.dataRevision];
    return call('portfolios.risk', { name, date, shocks: validShocks(view.shocks) }, { signal });
  });
  nameSubject(() => ({ name: portfolio.name }));
</script>

<FailureNotice failure={loaded.failure} />
{#if loaded.failure && view.shocks.length > 0}
  <div><button type="button" onclick={() => (view.shocks = [])}>Remove the shocks</button></div>
{/if}
<div class="stack" aria-busy={loaded.loading}>
  {#if loaded.value}
    {const { after, areOrdersBlocked, nav, currency, findings } = $derived(loaded.value)}
    <Warnings {findings} subject="this risk" open />
    <RiskView
      sides={[
        { title: 'Held now', risk: loaded.value },
        ...(after
          ? [
              {
                title: `After the orders${areOrdersBlocked ? ', which are blocked' : ''}`,
                risk: after,
              },
            ]
          : []),
      ]}
      {nav}
      {currency}
      synthetic={portfolio.study.synthetic}
      bind:view
    />
  {/if}
</div>

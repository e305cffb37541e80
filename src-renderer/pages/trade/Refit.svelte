<script lang="ts">
  import { nameOfLabel } from '../../../src-main/api/contract';
  import { call } from '../../backend/client';
  import FailureNotice from '../../components/FailureNotice.svelte';
  import Table from '../../components/Table.svelte';
  import { fixed } from '../../format';
  import { Action } from '../../state/activity.svelte';
  import { library, type PortfolioEntry } from '../../state/library.svelte';
  import { Resource } from '../../state/resource.svelte';
  import { refitText } from '../../study-text';

  const { portfolio, date }: { portfolio: PortfolioEntry; date: string | undefined } = $props();
  const format = (coefficient: number) => fixed(coefficient, 3);
  const action = new Action();
  const refit = new Resource((signal) =>
    call('portfolios.refit', { name: portfolio.name, date }, { signal }),
  );
</script>

<FailureNotice failure={refit.failure ?? action.failure} />
{#if refit.value?.due}
  <div class="card stack">
    <div class="row spread">
      <p>
        New coefficients are due from {refit.value.due}. Nothing changes until you approve them.
      </p>
      <button
        type="button"
        class="primary"
        disabled={action.busy}
        onclick={() =>
          library.change(action, (options) =>
            call('portfolios.refit', { name: portfolio.name, date, approve: true }, options),
          )}
      >
        Approve the refit
      </button>
    </div>
    <Table
      label="Refit"
      rows={refit.value.distinct}
      columns={[
        { title: 'Market', value: (row) => row.market, class: 'wrap' },
        {
          title: 'Feature',
          value: (row) => nameOfLabel(portfolio.study.features, row.feature),
          text: true,
        },
        { title: 'In use', value: (row) => row.old, format },
        { title: 'New', value: (row) => row.new, format },
        { title: 'Change', value: (row) => (row.new || 0) - (row.old || 0), format },
      ]}
    />
  </div>
{:else if refit.value}
  <p class="card muted">
    No refit is due. The coefficients are from {portfolio.fittedOn}, and are refitted {refitText(
      portfolio.study.walkForward,
    )}.
  </p>
{/if}

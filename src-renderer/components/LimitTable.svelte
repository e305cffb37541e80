<!-- Each limit beside the extremes that the weights reached, and how often it bound. -->
<script lang="ts">
  import type { ModelDiagnostics } from '../../src-main/api/contract';
  import { compactPercent, NO_VALUE, percent } from '../format';
  import Table from './Table.svelte';

  const { bindings }: { bindings: ModelDiagnostics['exposure']['bindings'] } = $props();
  const share = (value: number) =>
    value > 0 && value < 0.005 ? 'under 1%' : value > 0 ? percent(value, 0) : NO_VALUE;

  function allowed({ min, max }: { min: number; max: number }): string {
    if (!Number.isFinite(min)) return `at most ${compactPercent(max)}`;
    return Number.isFinite(max)
      ? `${compactPercent(min)} to ${compactPercent(max)}`
      : `at least ${compactPercent(min)}`;
  }
</script>

<h2>What each limit did</h2>
<Table
  label="What each limit did"
  rows={bindings}
  columns={[
    {
      title: 'Limit',
      value: ({ limit }) => limit[0].toUpperCase() + limit.slice(1),
      class: 'wrap',
    },
    {
      title: 'Allows',
      parts: { 'at least': (row) => row.min, 'at most': (row) => row.max },
      show: allowed,
    },
    { title: 'Lowest reached', value: (row) => row.lowest, format: percent },
    { title: 'Highest reached', value: (row) => row.highest, format: percent },
    { title: 'Days at its lower side', value: (row) => row.atLower, format: share },
    { title: 'Days at its upper side', value: (row) => row.atUpper, format: share },
    { title: 'Did not apply', value: (row) => row.notApplied, format: share },
  ]}
/>
<p class="hint">
  Days are shown as a share of the rebalance dates. A limit does not apply while none of its markets
  can be held, such as before their data starts.
</p>

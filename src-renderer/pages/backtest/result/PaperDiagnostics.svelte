<script lang="ts">
  import {
    counted,
    nameOfLabel,
    type RunResult,
    spokenName,
  } from '../../../../src-main/api/contract';
  import { call } from '../../../backend/client';
  import FailureNotice from '../../../components/FailureNotice.svelte';
  import Table from '../../../components/Table.svelte';
  import { fixed, percent } from '../../../format';
  import { Resource } from '../../../state/resource.svelte';

  const { result }: { result: RunResult } = $props();
  const loaded = new Resource((signal) => call('runs.regress', { id: result.id }, { signal }));
  const fine = (value: number) => fixed(value, 4);
</script>

<FailureNotice failure={loaded.failure} />
<div class="card stack" aria-busy={loaded.loading}>
  <div>
    <h2>Each feature alone, pooled over all markets and dates</h2>
    <p class="hint">
      Errors clustered by date allow for markets that move together, which the paper's plain errors
      do not.
    </p>
  </div>
  {#if loaded.value}
    {const { regressions, tracking } = $derived(loaded.value)}
    <Table
      label="Pooled regressions"
      rows={regressions}
      columns={[
        { title: 'Feature', value: (row) => nameOfLabel(result.study.features, row.feature) },
        { title: 'Coefficient', value: (row) => row.coefficient, format: fine },
        { title: 'Error', value: (row) => row.stdError, format: fine },
        { title: 't', value: (row) => row.t, format: fixed },
        { title: 'p', value: (row) => row.p, format: fine },
        { title: 'Clustered error', value: (row) => row.clustered.stdError, format: fine },
        { title: 'Clustered t', value: (row) => row.clustered.t, format: fixed },
        { title: 'Clustered p', value: (row) => row.clustered.p, format: fine },
      ]}
    />
    <p class="hint">
      {#if tracking.days > 0}
        Annual tracking error to a portfolio with perfect foresight, over {counted(
          tracking.days,
          'test day',
        )}: {tracking.models
          .map(({ name, trackingError }) => `${spokenName(name)} ${percent(trackingError, 2)}`)
          .join(', ')}.
      {:else}There is no tracking error to show: it needs an invertible realised covariance, and at
        most 60 markets.{/if}
    </p>
  {/if}
</div>

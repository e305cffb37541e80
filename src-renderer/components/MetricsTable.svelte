<!-- The paper's table, before and after costs. -->
<script lang="ts">
  import type { Performance } from '../../src-main/api/contract';
  import { BASES, METRICS, metricsOn } from '../metrics';
  import ModelName from './ModelName.svelte';

  const { models, colours }: { models: Performance[]; colours: string[] } = $props();
</script>

<table aria-label="Metrics">
  <thead>
    <tr>
      <th class="text" colspan="2">Out of sample</th>
      {#each METRICS as { key, label, meaning } (key)}<th class="wrap" title={meaning}>
          {label}
        </th>{/each}
    </tr>
  </thead>
  {#each BASES.toReversed() as [basis, label] (basis)}
    <tbody>
      {#each models as model, index (model.name)}
        <tr>
          {#if index === 0}<th scope="rowgroup" rowspan={models.length} class="muted">
              {label}
            </th>{/if}
          <th scope="row"><ModelName name={model.name} colour={colours[index]} /></th>
          {#each METRICS as { key, format } (key)}<td class={{ key: key === 'sharpe' }}>
              {format(metricsOn(basis, model)[key])}
            </td>{/each}
        </tr>
      {/each}
    </tbody>
  {/each}
</table>

<style>
  tbody + tbody {
    border-top: 1px solid var(--edge);
  }

  th[rowspan] {
    border-bottom: 0;
    vertical-align: top;
  }

  .key {
    font-weight: 650;
  }
</style>

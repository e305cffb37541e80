<!-- What the costs and the risk model made of each model. -->
<script lang="ts">
  import { type Performance, RISK_RATIO_WARNING } from '../../src-main/api/contract';
  import { fixed, percent, times } from '../format';
  import ModelName from './ModelName.svelte';

  const { models, colours }: { models: Performance[]; colours: string[] } = $props();
</script>

<table aria-label="Costs and risk">
  <thead>
    <tr>
      <th class="text">Costs and risk</th>
      <th class="wrap">Cost a year</th>
      <th class="wrap" title="Multiples of NAV that rolls trade on top of the turnover">
        Rolls a year
      </th>
      <th class="wrap" title="The cost at which the net return is zero">Break-even cost</th>
      <th class="wrap">Predicted volatility</th>
      <th class="wrap">Realised to predicted</th>
    </tr>
  </thead>
  <tbody>
    {#each models as model, index (model.name)}
      <tr>
        <th scope="row"><ModelName name={model.name} colour={colours[index]} /></th>
        <td>{percent(model.metrics.annualReturn - model.netMetrics.annualReturn)}</td>
        <td>{times(model.rollTurnover)}</td>
        <td>{model.breakEvenBps > 0 ? `${fixed(model.breakEvenBps, 1)} bp` : 'no gross gain'}</td>
        <td>{percent(model.predictedVolatility)}</td>
        <td>
          {#if model.riskRatio > RISK_RATIO_WARNING}<span class="badge">
              Risk underestimated
            </span>{/if}
          {times(model.riskRatio, 2)}
        </td>
      </tr>
    {/each}
  </tbody>
</table>

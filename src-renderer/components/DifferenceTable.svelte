<script lang="ts">
  import { type Comparison, spokenName } from '../../src-main/api/contract';
  import { fixed } from '../format';

  const { comparisons }: { comparisons: Comparison[] } = $props();

  const rows = $derived(
    comparisons.flatMap(({ model, against, netSharpeDifference, netMvoCostDifference }) => {
      const pair = `${spokenName(model)} minus ${spokenName(against)}`;
      return [
        { pair, figure: 'Net Sharpe ratio', digits: 2, ...netSharpeDifference },
        { pair, figure: 'Net MVO cost', digits: 4, ...netMvoCostDifference },
      ];
    }),
  );
</script>

<table aria-label="Differences">
  <thead>
    <tr>
      <th class="text">Models</th><th class="text">Figure</th><th>Difference</th><th>
        95% interval
      </th><th>p-value</th>
    </tr>
  </thead>
  <tbody>
    {#each rows as { pair, figure, digits, estimate, low, high, pValue }, index (index)}
      <tr>
        <th scope="row">{pair}</th>
        <td class="text">{figure}</td>
        <td>{fixed(estimate, digits)}</td>
        <td>{fixed(low, digits)} to {fixed(high, digits)}</td>
        <td>{fixed(pValue, 3)}</td>
      </tr>
    {/each}
  </tbody>
</table>

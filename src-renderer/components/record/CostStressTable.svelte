<script lang="ts">
  import type { ModelReview } from '../../../src-main/api/contract';
  import { fixed, percent } from '../../format';
  import { type Column, modelColumn } from '../table';
  import Table from '../Table.svelte';

  const { models, colours }: { models: ModelReview[]; colours: string[] } = $props();
  const stresses = $derived(
    models[0].record.costStress.flatMap(({ multiple }, at): Column<ModelReview>[] => {
      const group = multiple === 1 ? 'As assumed' : `At ${multiple} times the costs`;
      const of = ({ record }: ModelReview) => record.costStress[at];
      return [
        { group, title: 'Return', value: (row) => of(row).annualReturn, format: percent },
        { group, title: 'Sharpe', value: (row) => of(row).sharpe, format: fixed, class: 'strong' },
        { group, title: 'Drawdown', value: (row) => of(row).maxDrawdown, format: percent },
      ];
    }),
  );
</script>

<h2>If trading costs more</h2>
<p class="hint">
  The same trades at higher costs. A model that knew of those costs might trade less.
</p>
<Table
  label="Higher costs"
  rows={models}
  columns={[modelColumn('Model', models, colours), ...stresses]}
/>

<!-- One model's descent, ridge and limits on its coefficients. -->
<script lang="ts">
  import { featureLabel } from '../../../../src-main/api/contract';
  import AddMenu from '../../../components/fields/AddMenu.svelte';
  import NumberField from '../../../components/fields/NumberField.svelte';
  import SelectField from '../../../components/fields/SelectField.svelte';
  import type { Draft } from '../../../state/draft.svelte';
  import RangeCard from './RangeCard.svelte';

  const { draft, index }: { draft: Draft; index: number } = $props();
  const model = $derived(draft.study.models[index]);
  const at = (key: string) => draft.problemAt(`models.${index}.${key}`);
</script>

{#if model.method === 'ipo-grad'}
  <div class="pair">
    <NumberField label="Steps a fold" error={at('steps')} bind:value={model.steps} />
    <NumberField label="Days a step" blank="All" error={at('batch')} bind:value={model.batch} />
  </div>
  <SelectField
    label="Start from"
    bind:value={model.start}
    choices={[
      ['closed-form', "IPO's closed form"],
      ['random', 'Random coefficients'],
    ]}
  />
{/if}
<div class="pair">
  <NumberField
    label="Ridge"
    hint="1 pulls a coefficient about halfway."
    error={at('ridge')}
    bind:value={model.ridge}
  />
  <SelectField
    label="Towards"
    bind:value={model.ridgeTarget}
    choices={[
      ['zero', 'Zero'],
      ['pooled', 'The pooled value'],
    ]}
  />
</div>
{#each model.coefficientLimits ?? [] as limit, position (limit)}
  <RangeCard
    title={'terms' in limit
      ? 'A sum of coefficients'
      : `Coefficients of ${limit.feature}${limit.market ? ` in ${limit.market}` : ''}`}
    unit=""
    error={at(`coefficientLimits.${position}`)}
    bind:min={limit.min}
    bind:max={limit.max}
    onremove={() => model.coefficientLimits?.splice(position, 1)}
  />
{/each}
<AddMenu
  label="Limit the sign or range of"
  names={draft.study.features.map(featureLabel)}
  onadd={(feature) =>
    (model.coefficientLimits = [...(model.coefficientLimits ?? []), { feature, min: 0 }])}
/>

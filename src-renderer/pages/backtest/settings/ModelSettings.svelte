<script lang="ts">
  import { type Model, spokenName } from '../../../../src-main/api/contract';
  import { modelColours } from '../../../charts/palette';
  import SelectField from '../../../components/fields/SelectField.svelte';
  import TextField from '../../../components/fields/TextField.svelte';
  import ModelName from '../../../components/ModelName.svelte';
  import Section from '../../../components/Section.svelte';
  import { appearance } from '../../../state/appearance.svelte';
  import type { Draft } from '../../../state/draft.svelte';
  import ModelFitting from './ModelFitting.svelte';

  const { draft }: { draft: Draft } = $props();
  const { models } = $derived(draft.study);
  const colours = $derived(modelColours(models, appearance.palette));

  const METHODS: Record<Model['method'], string> = {
    ols: 'Fits the forecast to minimise its own error.',
    ipo: "Fits the forecast to minimise the portfolio's cost.",
    'ipo-grad':
      'The same with the limits enforced while fitting, by gradient descent. Much slower.',
  };
  const REALISED: Record<Model['realised'], string> = {
    outer: 'The cost actually realised. It also corrects over-leverage.',
    ewma: "The covariance as estimated after the return. The paper's presets use it.",
    estimate: 'The covariance known when deciding: generalised least squares.',
  };

  function add(method: Model['method']) {
    let name: string = method;
    for (let count = 2; models.some((model) => model.name === name); count++)
      name = `${method}-${count}`;
    models.push({
      name,
      method,
      // As the others, so that the method is all that differs.
      realised: models.findLast((model) => model.method !== 'ols')?.realised ?? 'outer',
      pooled: models.at(-1)?.pooled ?? false,
      ridge: 0,
      ridgeTarget: 'zero',
      steps: 40,
      start: 'closed-form',
    });
  }
</script>

<Section
  title="Models"
  gist={models.map(({ name }) => spokenName(name)).join(', ')}
  faulty={draft.hasProblem('models')}
>
  {#each models as model, index (model)}
    <div class="inset">
      <div class="row spread">
        <b><ModelName name={model.method} colour={colours[index]} /></b>
        <button
          type="button"
          class="quiet"
          aria-label="Remove {model.name}"
          onclick={() => models.splice(index, 1)}
        >
          Remove
        </button>
      </div>
      <TextField
        label="Name"
        hint={METHODS[model.method]}
        error={draft.problemAt(`models.${index}.name`)}
        bind:value={model.name}
      />
      {#if model.method !== 'ols'}
        <SelectField
          label="Risk is measured by"
          hint={REALISED[model.realised]}
          bind:value={model.realised}
          choices={[
            ['outer', 'The return earned (outer)'],
            ['ewma', 'The later covariance (ewma)'],
            ['estimate', 'The covariance used (estimate)'],
          ]}
        />
      {/if}
      <label class="check">
        <input type="checkbox" bind:checked={model.pooled} />Pool: one coefficient for all markets
      </label>
      <ModelFitting {draft} {index} />
    </div>
  {/each}
  {#if draft.problemOf('models')}<p class="error">{draft.problemOf('models')}</p>{/if}
  <div class="row">
    {#each Object.keys(METHODS) as Model['method'][] as method (method)}
      <button type="button" class="link" onclick={() => add(method)}>
        Add {spokenName(method)}
      </button>
    {/each}
  </div>
</Section>

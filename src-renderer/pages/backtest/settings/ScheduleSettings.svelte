<script lang="ts">
  import NumberField from '../../../components/fields/NumberField.svelte';
  import SelectField from '../../../components/fields/SelectField.svelte';
  import TextField from '../../../components/fields/TextField.svelte';
  import Section from '../../../components/Section.svelte';
  import type { Draft } from '../../../state/draft.svelte';

  const { draft, firstTest }: { draft: Draft; firstTest: string | undefined } = $props();
  const { study } = $derived(draft);
</script>

<Section
  title="Walk-forward"
  gist="{study.rebalance}, refit {study.walkForward.refitMonths} months"
  faulty={draft.hasProblem('walkForward', 'executionLag', 'seed', 'resamples')}
>
  <TextField
    label="Testing starts"
    blank={firstTest ?? 'Automatic'}
    hint="Earlier data only trains the models."
    error={draft.problemAt('walkForward.firstTest')}
    bind:value={study.walkForward.firstTest}
  />
  <div class="pair">
    <NumberField
      label="Refit every"
      unit="months"
      hint="Each refit begins a fold."
      error={draft.problemAt('walkForward.refitMonths')}
      bind:value={study.walkForward.refitMonths}
    />
    <NumberField
      label="Train on the last"
      unit="years"
      blank="All"
      hint="For a rolling window."
      error={draft.problemAt('walkForward.trainYears')}
      bind:value={study.walkForward.trainYears}
    />
    <SelectField
      label="Rebalance"
      hint="On the period's first trading day."
      bind:value={study.rebalance}
      choices={[
        ['daily', 'Daily'],
        ['weekly', 'Weekly'],
        ['monthly', 'Monthly'],
      ]}
    />
    <NumberField
      label="Execution lag"
      unit="closes"
      hint="Between deciding and trading."
      error={draft.problemAt('executionLag')}
      bind:value={study.executionLag}
    />
    <NumberField
      label="Resamples"
      hint="Draws behind each test of luck."
      error={draft.problemAt('resamples')}
      bind:value={study.resamples}
    />
    <NumberField
      label="Seed"
      hint="The same seed gives the same draws."
      error={draft.problemAt('seed')}
      bind:value={study.seed}
    />
  </div>
</Section>

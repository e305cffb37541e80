<script lang="ts">
  import NumberField from '../../../components/fields/NumberField.svelte';
  import Section from '../../../components/Section.svelte';
  import { compact } from '../../../format';
  import type { Draft } from '../../../state/draft.svelte';

  const { draft }: { draft: Draft } = $props();
  const { study } = $derived(draft);
  const halfLife = $derived(Math.log(0.5) / Math.log(study.covariance.decay));
</script>

<Section
  title="Risk"
  gist="aversion {compact(study.riskAversion)}, decay {compact(study.covariance.decay)}"
  faulty={draft.hasProblem('riskAversion', 'covariance')}
>
  <NumberField
    label="Risk aversion"
    hint="Without limits, doubling it halves every position."
    error={draft.problemAt('riskAversion')}
    bind:value={study.riskAversion}
  />
  <NumberField
    label="Covariance decay"
    unit="a day"
    hint="How slowly old returns are forgotten: a half-life of {compact(halfLife, 2)} days."
    error={draft.problemAt('covariance.decay')}
    bind:value={study.covariance.decay}
  />
  <NumberField
    label="Correlation shrinkage"
    unit="%"
    hint="How far correlations are pulled towards zero. More gives steadier weights."
    error={draft.problemAt('covariance.shrinkage')}
    bind:value={study.covariance.shrinkage}
  />
</Section>

<script lang="ts">
  import type { Output, Study } from '../../../../src-main/api/contract';
  import { call } from '../../../backend/client';
  import FailureNotice from '../../../components/FailureNotice.svelte';
  import NumberField from '../../../components/fields/NumberField.svelte';
  import { compact, percent } from '../../../format';
  import { Action } from '../../../state/activity.svelte';
  import type { Draft } from '../../../state/draft.svelte';

  const { study, model, draft }: { study: Study; model: string; draft: Draft } = $props();
  const searching = new Action();
  let volatility = $state<number | undefined>(0.05);
  let found = $state.raw<Output<'studies.calibrate'> & { model: string }>();

  async function search(event: SubmitEvent) {
    event.preventDefault();
    found = await searching.run('Searching', async (options) => ({
      model,
      ...(await call(
        'studies.calibrate',
        { study, model, volatility: volatility ?? NaN },
        options,
      )),
    }));
  }
</script>

<form class="card stack" aria-label="Find a risk aversion" onsubmit={search}>
  <div class="row baseline">
    <NumberField
      label="Realised volatility to aim for"
      unit="% a year"
      error={searching.problemAt('volatility')}
      bind:value={volatility}
    />
    <button type="submit" disabled={searching.busy}>Find the risk aversion</button>
    {#if found?.model === model}
      {const { riskAversion, volatility: reached } = $derived(found)}
      <p role="status">
        <span class="badge">Hindsight</span> A risk aversion of <b>{compact(riskAversion)}</b> gave {percent(
          reached,
        )} over these same dates.
        <button type="button" class="link" onclick={() => draft.load({ ...study, riskAversion })}>
          Put it in the settings
        </button>
      </p>
    {/if}
  </div>
  {#if !searching.problemAt('volatility')}<FailureNotice failure={searching.failure} />{/if}
</form>

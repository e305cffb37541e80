<script lang="ts">
  import type { Input, Output } from '../../../src-main/api/contract';
  import { call } from '../../backend/client';
  import Empty from '../../components/Empty.svelte';
  import NumberField from '../../components/fields/NumberField.svelte';
  import SelectField from '../../components/fields/SelectField.svelte';
  import Standing from '../../components/Standing.svelte';
  import { Action } from '../../state/activity.svelte';
  import type { Draft } from '../../state/draft.svelte';
  import { keptView } from '../../state/session.svelte';
  import PaperTable from './PaperTable.svelte';
  import SimulationView from './SimulationView.svelte';

  const { draft }: { draft: Draft } = $props();
  type Name = Input<'lab.simulate'>['name'];

  const EXPERIMENTS: Record<Name | 'paper', [title: string, purpose: string]> = {
    paper: [
      "The paper's six experiments",
      'Runs its six settings on your markets, and shows them beside its published tables.',
    ],
    'covariance-error': [
      'Error in the covariance',
      'Does IPO help when the covariance is estimated from few days? Ten simulated assets, fully invested.',
    ],
    timing: [
      'Time to fit',
      'How long OLS, IPO and IPO-GRAD take as the assets grow. The full grid is slow: start with the quick one.',
    ],
    box: [
      'Box limits',
      'Is it worth enforcing a box while fitting? IPO against IPO-GRAD on ten simulated assets.',
    ],
  };
  const action = new Action();
  /** The experiment that the progress or the refusal belongs to. */
  let asked = $state<Name | 'paper'>();
  interface Shown {
    name: Name | 'paper';
    paper?: Output<'lab.paper'>;
    simulations: Partial<Record<Name, Output<'lab.simulate'>>>;
  }
  const view = keptView<Shown>('lab', { name: 'paper', simulations: {} });
  const { name, paper, simulations } = $derived(view);
  const form = keptView<{ quick: boolean; seed: number; trials?: number; paperEnd: boolean }>(
    'experiment',
    { quick: true, seed: 1, paperEnd: true },
  );
  const simulation = $derived(name === 'paper' ? undefined : simulations[name]);

  function submit(event: SubmitEvent) {
    event.preventDefault();
    const [chosen, { paperEnd, ...settings }] = [name, form];
    asked = chosen;
    void action.run('Starting', async (options) => {
      if (chosen === 'paper')
        view.paper = await call(
          'lab.paper',
          { synthetic: draft.study.synthetic, paperEnd },
          options,
        );
      else
        view.simulations = {
          ...simulations,
          [chosen]: await call('lab.simulate', { name: chosen, ...settings }, options),
        };
    });
  }
</script>

<div class="with-sidebar">
  <section class="sidebar" aria-label="What to run">
    <form onsubmit={submit}>
      <div class="scrolls padded stack">
        <SelectField
          label="Experiment"
          hint={EXPERIMENTS[name][1]}
          bind:value={view.name}
          choices={Object.entries(EXPERIMENTS).map(
            ([key, [title]]) => [key as typeof name, title] as const,
          )}
        />
        {#if name === 'paper'}
          <label class="check">
            <input type="checkbox" bind:checked={form.paperEnd} />Stop in 2020, as the paper does
          </label>
        {:else}
          <label class="check">
            <input type="checkbox" bind:checked={form.quick} />Quick: part of the paper's grid
          </label>
          <div class="pair">
            <NumberField
              label="Trials a cell"
              blank="Usual"
              error={action.problemAt('trials')}
              bind:value={form.trials}
            />
            <NumberField label="Seed" error={action.problemAt('seed')} bind:value={form.seed} />
          </div>
        {/if}
      </div>
      <div class="foot">
        <button type="submit" class="primary" disabled={action.busy}>Run experiment</button>
      </div>
    </form>
  </section>
  <div class="page">
    <div class="stack">
      <Standing
        shown={(name === 'paper' ? paper : simulation) !== undefined}
        working={action.busy && asked === name}
        failure={asked !== name || action.problemAt('trials') || action.problemAt('seed')
          ? undefined
          : action.failure}
      >
        {#if name === 'paper' && paper}<PaperTable {paper} />
        {:else if simulation}{#key simulation}<SimulationView
              title={EXPERIMENTS[name][0]}
              {simulation}
            />{/key}
        {:else}<Empty title={EXPERIMENTS[name][0]}>
            {EXPERIMENTS[name][1]} Run it from the left.
          </Empty>{/if}
      </Standing>
    </div>
  </div>
</div>

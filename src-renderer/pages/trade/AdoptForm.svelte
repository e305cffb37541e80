<script lang="ts">
  import { accountSchema, spokenName } from '../../../src-main/api/contract';
  import { call } from '../../backend/client';
  import FormFailure from '../../components/FormFailure.svelte';
  import SelectField from '../../components/fields/SelectField.svelte';
  import TextField from '../../components/fields/TextField.svelte';
  import { fixed, savedAt } from '../../format';
  import { library } from '../../state/library.svelte';
  import { runText } from '../../study-text';
  import Setting from '../../components/fields/Setting.svelte';
  import { AccountDraft } from './account.svelte';

  const { onadopt }: { onadopt: (name: string) => void } = $props();
  let runId = $state<number>();
  let modelName = $state<string>();
  let name = $state('Main');
  const run = $derived(library.runs.find(({ id }) => id === runId) ?? library.runs.at(0));
  const draft: AccountDraft = new AccountDraft(() => {
    const { nav = NaN, currency, contracts } = run?.study.account ?? {};
    return { ...accountSchema.parse({ nav: 1, currency, contracts, navFollows: true }), nav };
  });
  const { action } = draft;
  const model = $derived(
    [modelName, 'ipo-net', 'ipo'].find((wanted) =>
      run?.models.some((own) => own.name === wanted),
    ) ?? run?.models.at(-1)?.name,
  );

  async function adopt(event: SubmitEvent) {
    event.preventDefault();
    await library.change(action, () =>
      call('portfolios.adopt', { name, run: run?.id ?? NaN, model, account: draft.account }),
    );
    if (!action.failure) onadopt(name.trim());
  }
</script>

{#if run}
  <form aria-label="Adopt a model" onsubmit={adopt}>
    <div class="scrolls padded stack">
      <SelectField
        label="Run"
        bind:value={() => run.id, (id) => (runId = id)}
        choices={library.runs.map(
          (own) =>
            [
              own.id,
              `${runText(own)}${own.synthetic ? ' (synthetic)' : ''}, ${savedAt(own.createdAt)}`,
            ] as const,
        )}
      />
      <SelectField
        label="Model"
        bind:value={() => model, (name) => (modelName = name)}
        choices={run.models.map(
          ({ name, netMetrics }) =>
            [name, `${spokenName(name)}, net Sharpe ${fixed(netMetrics.sharpe)}`] as const,
        )}
      />
      <TextField label="Name of the portfolio" error={action.problemAt('name')} bind:value={name} />
      <div class="pair">
        <Setting {draft} path="nav" />
        <Setting {draft} path="currency" />
      </div>
      <FormFailure failure={action.failure} fields={['name', 'account']} />
    </div>
    <div class="foot"><button type="submit" class="primary">Adopt as a live portfolio</button></div>
  </form>
{/if}

<!-- Another model for the same book, with the orders that it would give. -->
<script lang="ts">
  import { spokenName } from '../../../src-main/api/contract';
  import { call } from '../../backend/client';
  import FailureNotice from '../../components/FailureNotice.svelte';
  import SelectField from '../../components/fields/SelectField.svelte';
  import Table from '../../components/Table.svelte';
  import Warnings from '../../components/Warnings.svelte';
  import { fixed } from '../../format';
  import { Action } from '../../state/activity.svelte';
  import { library, type PortfolioEntry } from '../../state/library.svelte';
  import { Resource } from '../../state/resource.svelte';
  import { runText } from '../../study-text';
  import { CONTRACT_COLUMNS, orderText, whole } from './figures';

  const { portfolio, date }: { portfolio: PortfolioEntry; date: string | undefined } = $props();
  const action = new Action();
  const offered = $derived(
    library.runs
      .filter(({ synthetic }) => synthetic === portfolio.study.synthetic)
      .flatMap((run) =>
        run.models.map((own) => ({
          key: `${run.id} ${own.name}`,
          run: run.id,
          group: runText(run),
          ...own,
        })),
      )
      .filter(
        ({ run, name }) => run !== portfolio.runId || name !== portfolio.study.models[0].name,
      ),
  );
  let key = $state<string>();
  const chosen = $derived(offered.find((own) => own.key === key));
  const change = $derived(
    chosen && { name: portfolio.name, run: chosen.run, model: chosen.name, date },
  );
  const preview = new Resource(
    (signal) => change && call('portfolios.previewModel', change, { signal }),
  );
</script>

<div class="card stack" aria-busy={preview.loading}>
  <SelectField
    label="Change the model to"
    hint="The book and its track record carry over. You see the trades and their cost first."
    bind:value={key}
    choices={[
      [undefined, 'Choose…'],
      ...offered.map(
        (own) =>
          [
            own.key,
            `${spokenName(own.name)}, net Sharpe ${fixed(own.netMetrics.sharpe)}`,
            own.group,
          ] as const,
      ),
    ]}
  />
  <FailureNotice failure={preview.failure ?? action.failure} />
  {#if change && preview.value && !preview.loading}
    {const { verdict, orders, currency, findings } = $derived(preview.value)}
    <div class="row spread">
      <p data-testid="model-change">{verdict}</p>
      <button
        type="button"
        class="primary"
        disabled={action.busy}
        onclick={() => library.change(action, () => call('portfolios.changeModel', change))}
      >
        Change the model
      </button>
    </div>
    <Warnings {findings} subject="these orders" open />
    <Table
      label="Orders of the new model"
      class="low"
      rows={orders}
      empty="It would trade nothing today."
      columns={[
        ...CONTRACT_COLUMNS,
        { title: 'Held', value: ({ held }) => held, format: whole },
        { title: 'Target', value: ({ target }) => target, format: whole },
        { title: 'Order', value: ({ trade }) => trade, format: orderText, class: 'strong' },
        { title: `Cost in ${currency}`, value: ({ cost }) => cost, format: whole },
      ]}
    />
  {/if}
</div>

<!-- The run again without each market, sector or signal. That takes a backtest each, so it waits to be asked. -->
<script lang="ts">
  import {
    featureName,
    listed,
    messagesOf,
    nameOfLabel,
    type RunResult,
    spokenName,
  } from '../../../../src-main/api/contract';
  import { barChart, levelBarsHeight } from '../../../charts/bars';
  import Chart from '../../../components/Chart.svelte';
  import CorrelationTable from '../../../components/CorrelationTable.svelte';
  import FailureNotice from '../../../components/FailureNotice.svelte';
  import Fold from '../../../components/Fold.svelte';
  import Notice from '../../../components/Notice.svelte';
  import Segmented from '../../../components/Segmented.svelte';
  import Table from '../../../components/Table.svelte';
  import { compact, fixed, percent } from '../../../format';
  import { nameSubject } from '../../../state/subject';
  import { studyLabels, wordFailure } from '../../../wording';
  import { type LeftOut, rerunsOf } from './reruns.svelte';

  type Omission = LeftOut['without'][number];

  const { result, colours }: { result: RunResult; colours: string[] } = $props();
  nameSubject(() => ({
    name: `${result.name} (run ${result.id})`,
    period: { from: result.testStart, to: result.last },
  }));
  const reruns = $derived(rerunsOf(result));
  const found = $derived(reruns.view.found[reruns.view.by]);

  const named = (name: string) =>
    found?.by === 'signal' ? nameOfLabel(result.study.features, name) : name;
  const change = ({ models }: Omission) =>
    models.reduce((sum, { netSharpeChange }) => sum + (netSharpeChange || 0), 0);
  const ranked = $derived(
    (found?.without ?? [])
      .filter(({ models }) => models.length > 0)
      .sort((a, b) => change(a) - change(b)),
  );

  function remarks({ name, dropped, error, refusal }: Omission): string[] {
    if (error === undefined)
      return dropped.length > 0
        ? [`Leaving out ${named(name)} also drops ${listed(dropped)}.`]
        : [];
    const failure = { kind: 'data' as const, message: error, problems: [], lines: refusal };
    return [`It cannot run without ${named(name)}. ${wordFailure(failure, studyLabels).join(' ')}`];
  }

  const rows = $derived(
    [{ name: 'Nothing', models: found?.whole ?? [] }, ...ranked].flatMap(
      ({ name: without, models }) =>
        models.map(({ name, netMetrics }, at) => ({
          ...netMetrics,
          without: named(without),
          name,
          colour: colours[at],
        })),
    ),
  );
</script>

<section class="card stack" aria-label="Leave one out">
  <div class="row spread">
    <div>
      <h2>Leave one out <span class="badge">Hindsight</span></h2>
      <p class="hint">
        Fits and trades this run again without each {reruns.view.by}, over its whole test.
      </p>
    </div>
    <div class="row">
      <Segmented
        label="Leave out"
        bind:value={reruns.view.by}
        choices={[
          ['signal', 'Each signal'],
          ['sector', 'Each sector'],
          ['market', 'Each market'],
        ]}
      />
      <button
        type="button"
        disabled={reruns.action.busy || found?.cancelled === false}
        onclick={() => reruns.start()}
      >
        Run without each
      </button>
    </div>
  </div>
  <FailureNotice failure={reruns.action.failure} />
  {#if found}
    <Notice tone="caution">
      <p>{found.hindsight}</p>
      {#if found.cancelled}<p>Cancelled, so only those that had finished are shown.</p>{/if}
      {#each [...messagesOf(found.findings), ...found.without.flatMap(remarks)] as line (line)}<p>
          {line}
        </p>{/each}
    </Notice>
    {#if found.by === 'signal' && ranked.length > 0}
      <p>{found.verdict}</p>
      <Table
        label="Which signals to keep"
        class="snug"
        rows={ranked}
        columns={[
          {
            title: 'Sharpe ratio after costs, without',
            value: ({ name }) => named(name),
            class: 'wrap',
          },
          ...found.whole.map(({ name }, model) => ({
            title: spokenName(name),
            unit: 'change, and its 95% interval',
            swatch: colours[model],
            value: ({ models }: Omission) => models[model].netSharpeChange,
            format: (value: number) => fixed(value),
            parts: {
              low: ({ models }: Omission) => models[model].interval.low,
              high: ({ models }: Omission) => models[model].interval.high,
            },
            note: ({ models }: Omission) =>
              `(${fixed(models[model].interval.low)} to ${fixed(models[model].interval.high)})`,
            class: ({ models }: Omission) => (models[model].interval.pValue < 0.05 ? 'strong' : ''),
          })),
        ]}
      />
    {/if}
    {#if found.correlations}
      <div>
        <CorrelationTable
          label="How alike the signals are"
          note="Correlations within each market, over the test. If two are alike, you can drop either at little loss, but not both."
          names={result.study.features.map(featureName)}
          matrix={found.correlations}
        />
      </div>
    {/if}
    <Fold title="The figures, after costs">
      <Table
        label="Without each {found.by}"
        {rows}
        columns={[
          { title: 'Without', value: (row) => row.without, merged: true },
          {
            title: 'Model',
            value: (row) => spokenName(row.name),
            colour: (row) => row.colour,
            text: true,
          },
          { title: 'Return', value: (row) => row.annualReturn, format: percent },
          { title: 'Volatility', value: (row) => row.volatility, format: percent },
          { title: 'Drawdown', value: (row) => row.maxDrawdown, format: percent },
          { title: 'Sharpe ratio', value: (row) => row.sharpe, format: fixed },
        ]}
      />
    </Fold>
  {/if}
</section>
{#if found && found.by !== 'signal' && ranked.length > 0}
  {const { by, whole } = $derived(found)}
  <Chart
    title="Without each {by}, in hindsight"
    note="A bar to the left means that the run did worse without it"
    height={levelBarsHeight(ranked.length, whole.length)}
    synthetic={result.synthetic}
    draw={(view) =>
      barChart(view, {
        level: true,
        categories: ranked.map(({ name }) => named(name)),
        axisName: 'Change in the Sharpe ratio after costs',
        format: (value) => compact(value, 2),
        series: whole.map(({ name }, model) => ({
          name: spokenName(name),
          colour: colours[model],
          values: ranked.map(({ models }) => models[model].netSharpeChange),
        })),
      })}
  />
{/if}

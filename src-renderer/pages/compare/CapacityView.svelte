<script lang="ts">
  import { inMoney, spokenName } from '../../../src-main/api/contract';
  import { lineChart } from '../../charts/lines';
  import { modelColours } from '../../charts/palette';
  import Chart from '../../components/Chart.svelte';
  import Empty from '../../components/Empty.svelte';
  import FailureNotice from '../../components/FailureNotice.svelte';
  import Notice from '../../components/Notice.svelte';
  import { offerCsv } from '../../components/offer-csv';
  import type { Column } from '../../components/table';
  import Table from '../../components/Table.svelte';
  import Warnings from '../../components/Warnings.svelte';
  import { abbreviated, fixed, percent } from '../../format';
  import { appearance } from '../../state/appearance.svelte';
  import { library } from '../../state/library.svelte';
  import { nameSubject } from '../../state/subject';
  import { contractsText, costsText, limitsText, riskText } from '../../study-text';
  import { studyLabels } from '../../wording';
  import type { CapacityState } from './capacity.svelte';

  const { capacity }: { capacity: CapacityState } = $props();
  const { shown } = $derived(capacity);
  type Size = NonNullable<typeof shown>['sizes'][number];
  type Figure = (model: Size['models'][number]) => number;
  const name = $derived(
    `${shown?.study.name ?? 'your settings'}${shown?.run === undefined ? '' : ` (run ${shown.run})`}`,
  );
  const colours = $derived(modelColours(shown?.study.models ?? [], appearance.palette));
  nameSubject(() => ({ name, period: shown && { from: shown.testStart, to: shown.last } }));
  offerCsv(() => shown?.study.synthetic ?? false);

  const sharpe: Figure = ({ netMetrics }) => netMetrics.sharpe;
  const profit: Figure = ({ netProfit }) => netProfit;
  const read = (figure: Figure, model: number) => (size: Size) =>
    size.models.length > 0 ? figure(size.models[model]) : NaN;
  const columns = $derived(
    (shown?.inFractions ?? []).flatMap(({ name }, model): Column<Size>[] => {
      const own = { group: spokenName(name), swatch: colours[model] };
      const volatility = read(({ netMetrics }) => netMetrics.volatility, model);
      return [
        { ...own, title: 'Sharpe', value: read(sharpe, model), format: fixed, class: 'strong' },
        { ...own, title: 'Volatility', value: volatility, format: percent },
        { ...own, title: 'Profit', value: read(profit, model), format: abbreviated },
      ];
    }),
  );
</script>

<FailureNotice failure={capacity.action.failure} labels={studyLabels} />
{#if shown}
  {const { study, currency, sizes, inFractions } = $derived(shown)}
  {#snippet against(
    title: string,
    axisName: string,
    figure: Figure,
    format: (value: number) => string,
  )}
    <Chart
      {title}
      height={260}
      synthetic={study.synthetic}
      draw={(view) =>
        lineChart(view, {
          positions: sizes.map(({ nav }) => abbreviated(nav)),
          positionName: `Account size in ${currency}`,
          axisName,
          format,
          lines: inFractions.map((own, model) => ({
            name: spokenName(own.name),
            colour: colours[model],
            values: sizes.map(read(figure, model)),
          })),
          hasLegend: true,
        })}
    />
  {/snippet}
  <div aria-busy={capacity.action.busy}>
    <h1>
      Capacity of {name}
      {#if study.synthetic}<span class="badge">Synthetic data</span>{/if}
    </h1>
    <p class="muted">
      Tested {shown.testStart} to {shown.last} · {#if contractsText(study)}{contractsText(study)} ·{/if}
      {riskText(study)} · limits: {limitsText(study)} · costs
      {costsText(study)}
    </p>
  </div>
  {#if shown.revision !== library.dataRevision}
    <Notice tone="caution">The data has changed since this was measured. Measure it again.</Notice>
  {/if}
  <p class="lead" data-testid="verdict">{shown.verdict}</p>
  <Warnings findings={shown.findings} subject="these sizes" />
  {@render against('Net Sharpe ratio by size', 'Sharpe ratio', sharpe, fixed)}
  {@render against('Net profit by size', `${currency} a year`, profit, abbreviated)}
  <div class="card stack">
    <h2>Every size, after costs</h2>
    <Table
      label="Capacity"
      rows={[{ nav: NaN, models: inFractions }, ...sizes]}
      columns={[
        {
          title: `Size in ${currency}`,
          value: ({ nav }) => nav,
          show: ({ nav }) => (Number.isNaN(nav) ? 'Fractional contracts' : inMoney(nav)),
        },
        ...columns,
      ]}
    />
    {#each sizes as { nav, error } (nav)}
      {#if error}<p class="caution">It cannot run at {inMoney(nav)}. {error}</p>{/if}
    {/each}
    {#each shown.ranges as { model, sentence } (model)}
      {#if sentence !== shown.verdict}<p class="muted">{sentence}</p>{/if}
    {/each}
    <p class="hint">
      Spreads and volumes from the catalogue are recent ones, applied to every year. A small
      account's result is partly luck, so a size counts only if it tracks the model.
    </p>
  </div>
{:else}
  <Empty title="How much can it trade?">
    See the net Sharpe ratio and the profit at each account size, and which markets set the limits.
  </Empty>
{/if}

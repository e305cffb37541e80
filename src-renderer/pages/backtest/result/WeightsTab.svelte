<script lang="ts">
  import {
    counted,
    firstOnOrAfter,
    formatDay,
    parseDay,
    spokenName,
  } from '../../../../src-main/api/contract';
  import { heatStrip, stripHeight } from '../../../charts/heat-strip';
  import { timeChart } from '../../../charts/time';
  import Chart from '../../../components/Chart.svelte';
  import TextField from '../../../components/fields/TextField.svelte';
  import Table from '../../../components/Table.svelte';
  import ZoomButtons from '../../../components/ZoomButtons.svelte';
  import { isDate, percent } from '../../../format';
  import type { TabProps } from './run';
  import WeightsExport from './WeightsExport.svelte';

  const { run, choices, model, colours }: TabProps = $props();
  const { result, evidence } = $derived(run);
  const { markets } = $derived(result);
  const dates = $derived(evidence.decisionDates);
  const market = $derived(Math.max(markets.indexOf(choices.market ?? ''), 0));
  const { date } = $derived(choices);
  /** The row of the weights in force on that date, or -1 if there are none. */
  const shownDay = $derived.by(() => {
    if (date === undefined) return dates.length - 1;
    return isDate(date) ? firstOnOrAfter(dates, parseDay(date) + 1) - 1 : -1;
  });

  const lines = $derived(
    evidence.models.map(({ name, weights }, index) => ({
      name: spokenName(name),
      colour: colours[index],
      values: Float64Array.from(dates, (_, day) => weights[day * markets.length + market]),
    })),
  );
</script>

{#snippet chooser(at: number, symbol: string)}
  <button
    type="button"
    class="link"
    aria-pressed={at === market}
    onclick={() => (choices.market = symbol)}
  >
    {symbol}
  </button>
{/snippet}

<WeightsExport
  {result}
  bind:model={() => model, (at) => (choices.model = result.models[at].name)}
  bind:date={choices.date}
/>
<Chart
  title="Weights of {spokenName(result.models[model].name)} over time"
  height={stripHeight(markets.length)}
  synthetic={result.synthetic}
  draw={(view) =>
    heatStrip(view, {
      rows: markets,
      dates,
      values: evidence.models[model].weights,
      valueName: 'weight',
      format: percent,
      ends: ['Short', 'Long'],
    })}
>
  {#snippet controls()}<ZoomButtons last={dates[dates.length - 1]} />{/snippet}
</Chart>
<div class="split">
  <div class="card">
    <div class="date">
      <TextField
        label="Show the weights of"
        blank={result.last}
        error={shownDay < 0
          ? `Enter a date as YYYY-MM-DD, from ${result.testStart} on.`
          : undefined}
        bind:value={choices.date}
      />
    </div>
    <Table
      label={date === undefined ? 'Latest weights' : 'Weights on the date'}
      class="low"
      rows={[...markets.keys()]}
      rowClass={(at) => ({ chosen: at === market })}
      columns={[
        {
          title: shownDay < 0 ? 'No such date' : `On ${formatDay(dates[shownDay])}`,
          value: (at) => markets[at],
          cell: chooser,
        },
        ...evidence.models.map(({ name, weights, contracts }, index) => ({
          note: (at: number) => {
            const count = contracts?.[shownDay * markets.length + at];
            return count
              ? counted(count, 'lot', Math.abs(count) === 1 ? 'lot' : 'lots').replace('-', '−')
              : undefined;
          },
          title: spokenName(name),
          swatch: colours[index],
          value: (at: number) => (shownDay < 0 ? NaN : weights[shownDay * markets.length + at]),
          format: (weight: number) => percent(weight, 2),
        })),
      ]}
    />
  </div>
  <div class="follows">
    <Chart
      title="Weight in {markets[market]}"
      height={300}
      synthetic={result.synthetic}
      draw={(view, height) =>
        timeChart(view, dates, [{ name: 'Share of NAV', format: percent, lines }], height)}
    />
  </div>
</div>

<style>
  .split {
    display: grid;
    grid-template-columns: fit-content(50%) minmax(0, 1fr);
    gap: 12px;
    align-items: start;
  }

  .card {
    padding: 6px;
  }

  .date {
    max-width: 280px;
    padding: 6px 10px;
  }

  .follows {
    position: sticky;
    top: 0;
  }
</style>

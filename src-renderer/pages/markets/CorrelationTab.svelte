<script lang="ts">
  import { counted } from '../../../src-main/api/contract';
  import { call } from '../../backend/client';
  import { timeChart } from '../../charts/time';
  import { correlationMatrix, MATRIX_ROOM, pairAt } from '../../charts/universe';
  import Chart from '../../components/Chart.svelte';
  import FailureNotice from '../../components/FailureNotice.svelte';
  import SelectField from '../../components/fields/SelectField.svelte';
  import { fixed } from '../../format';
  import { Resource } from '../../state/resource.svelte';
  import { keptView } from '../../state/session.svelte';
  import type { TabProps } from './analysis';

  const WINDOWS = [
    [3, '3 months'],
    [12, '1 year'],
    [36, '3 years'],
  ] as const;

  const { analysis, scope }: TabProps = $props();
  const { correlation, commonReturns, frequency, synthetic } = $derived(analysis);
  const symbols = $derived(analysis.markets.map(({ symbol }) => symbol));
  const choices = $derived(symbols.map((symbol) => [symbol, symbol] as const));
  const shown = keptView<{ picked?: string[]; months: number }>('correlation', { months: 12 });
  const { picked, months } = $derived(shown);

  function closestPair(): string[] {
    let [pair, highest] = [symbols.slice(0, 2), -Infinity];
    for (let i = 0; i < symbols.length; i++)
      for (let j = i + 1; j < symbols.length; j++)
        if (correlation[i][j] > highest)
          [pair, highest] = [[symbols[i], symbols[j]], correlation[i][j]];
    return pair;
  }

  const pair = $derived(
    picked?.every((symbol) => symbols.includes(symbol)) ? picked : closestPair(),
  );
  const rolling = new Resource(async (signal) => {
    const [i, j] = pair.map((symbol) => symbols.indexOf(symbol));
    const overall = { whole: correlation[i][j], count: commonReturns[i][j] };
    const input = { ...scope, pair: [...pair], frequency, months };
    return { ...overall, ...(await call('analysis.pair', input, { signal })) };
  });
</script>

<div class="master-detail">
  <!-- A large matrix has no room for a frame, and so is not drawn again for each pair. -->
  <Chart
    title="Correlation of {frequency} returns"
    note="Markets that move together are listed together. Click a pair."
    height={Math.min(140 + 50 * symbols.length, 470)}
    {synthetic}
    draw={(view) =>
      correlationMatrix(view, analysis, symbols.length <= MATRIX_ROOM.names ? pair : [])}
    onpick={(_, cell) => (shown.picked = pairAt(analysis, cell).map((market) => symbols[market]))}
  />
  <div class="stack" aria-busy={rolling.loading}>
    <div class="card choice">
      {#each ['Market', 'Against'] as label, side (label)}
        <SelectField
          {label}
          {choices}
          bind:value={() => pair[side], (symbol) => (shown.picked = pair.with(side, symbol))}
        />
      {/each}
      <SelectField label="Over the last" choices={WINDOWS} bind:value={shown.months} />
    </div>
    <FailureNotice failure={rolling.failure} />
    {#if rolling.value}
      {const { dates, values, whole, count, pair: names } = $derived(rolling.value)}
      {const overall = $derived(
        `${Number.isNaN(whole) ? 'No correlation' : fixed(whole)} over their ${counted(count, frequency === 'daily' ? 'common day' : 'common week')}`,
      )}
      {#if values.filter(Number.isFinite).length > 1}
        <Chart
          title={names.join(' and ')}
          note={overall}
          height={376}
          {synthetic}
          draw={(view, height) => {
            const start = values.findIndex(Number.isFinite);
            const line = {
              name: 'Trailing correlation',
              colour: view.palette.series[1],
              values: values.subarray(start),
            };
            const references = Number.isNaN(whole) ? [] : [{ value: whole, label: 'Whole period' }];
            const pane = {
              name: 'Correlation',
              format: fixed,
              fromZero: true,
              lines: [line],
              references,
            };
            return timeChart(view, dates.subarray(start), [pane], height);
          }}
        />
      {:else}
        <p class="card muted">
          {overall}. That is too few to follow over time: shorten the window, or widen the dates.
        </p>
      {/if}
    {/if}
  </div>
</div>

<style>
  .choice {
    display: grid;
    grid-template-columns: 3fr 3fr 2fr;
    gap: 10px;
  }
</style>

import Papa from 'papaparse';
import { describe, expect, test } from 'vitest';
import { presetStudy } from '../../src-main/engine/study/presets';
import { fixed, percent } from '../../src-renderer/format';
import { csvRows } from '../support/scratch';
import { seedReturns } from '../support/seeds';
import { BacktestPage } from './pages/backtest';
import { hasBrowser, openTwin } from './twin';

const [sixYears, tenYears] = [1600, 2600].map((days) => seedReturns(5, days));

async function withMarkets(seeded = sixYears) {
  const place = await seeded();
  const twin = await openTwin(place.workspace);
  await new BacktestPage(twin).usePreset('paper-6');
  return { place, twin };
}

describe.skipIf(!hasBrowser)('the Compare page', () => {
  test("pins the paper's limit sets, sorts them, and keeps the pins over a restart", async () => {
    const { twin } = await withMarkets();
    await twin.go('Compare');
    await twin.button("Compare the paper's three limit sets").click();
    expect((await twin.table('Settings that differ')).slice(1)).toEqual([
      ['Limits', 'none', 'net 0%', 'net 0%, box ±12.5%'],
    ]);
    await twin.button('Volatility').click();
    const volatilities = async () =>
      (await twin.table('Runs side by side')).slice(1).map((row) => parseFloat(row[3]));
    expect(await volatilities()).toEqual((await volatilities()).toSorted((a, b) => b - a));
    await twin.field('At equal volatility (10%)').check();
    await expect.poll(volatilities).toEqual(Array(6).fill(10));

    await twin.page.getByRole('checkbox', { name: /No limits/ }).click();
    await twin.text('2 runs side by side').waitFor();
    await twin.restart();
    await twin.go('Compare');
    expect((await twin.download(twin.button('Save report'))).text).toContain('2 runs side by side');
  });

  test('sweeps two settings, and a click on a cell opens that run, once', async () => {
    const { place, twin } = await withMarkets();
    await twin.go('Compare');
    await twin.choose('Sweep');
    await twin.field('Values of box, in %').fill('2 10');
    await twin.field('Values of risk aversion').fill('25 50');
    await twin.button('Run sweep').click();
    await twin.text("Counting this sweep's 4 cells").waitFor();
    const title = 'Sharpe ratio after costs: IPO';
    const cell = csvRows(await twin.chartData(title)).find(
      ([box, aversion]) => box === '2%' && aversion === '50',
    );
    await twin
      .chart(title)
      .getByRole('img')
      .dblclick({ position: { x: 250, y: 80 } });
    await new BacktestPage(twin).shows(1);
    await twin.settle();
    expect(await place.call('runs.list')).toHaveLength(1);
    expect(await twin.page.getByRole('heading', { level: 1 }).innerText()).toContain(
      'box 2%, risk aversion 50',
    );
    expect((await twin.table('Metrics'))[2][3]).toBe(fixed(Number(cell[2])));

    await twin.choose('Exposure');
    expect(await twin.table('What each limit did')).toHaveLength(6);
    await twin.field('Realised volatility to aim for').fill('0.3');
    await twin.button('Find the risk aversion').click();
    await twin.text(/Hindsight\s+A risk aversion of .* gave 0\.3%/).waitFor();
    await twin.choose('Attribution');
    expect((await twin.table('Benchmarks')).at(-1)[0]).toBe('Inverse-volatility trend');
  });

  test('a reload, and a visit to synthetic data, lose neither the form nor the sweep', async () => {
    const { place, twin } = await withMarkets(tenYears);
    const backtest = new BacktestPage(twin);
    const study = { markets: ['M1', 'M2', 'M3'], constraints: { bounds: { M1: { upper: 0.01 } } } };
    await twin.pick('Open a study file', place.write('study.json', JSON.stringify(study)));
    await twin.text('3 markets, ').waitFor();
    await twin.go('Compare');
    await twin.choose('Sweep');
    await twin.field('Values of box, in %').fill('2 10');
    await twin.field('Values of risk aversion').fill('25');
    await twin.button('Run sweep').click();
    const verdict = await twin.page.getByTestId('sweep-verdict').innerText();
    const saved = await place.call('sweeps.open', { id: 1 });
    expect(verdict).toBe(saved.verdict);
    expect(await twin.page.getByTestId('swept').innerText()).toContain(
      `3 markets · tested ${saved.testStart} to ${saved.last}`,
    );

    await twin.go('Backtest');
    await twin.choose('Synthetic data');
    await twin.field('Name of the run').fill('Mine');
    await twin.page.reload();
    await twin.choose('My data');
    await backtest.run(1);
    expect((await place.call('runs.result', { id: 1 })).study).toMatchObject({
      ...study,
      name: 'Mine',
    });

    await twin.go('Compare');
    expect(await twin.page.getByTestId('sweep-verdict').innerText()).toContain('Without hindsight');
    expect(await twin.field('Values of box, in %').inputValue()).toBe('2 10');
    const { choices, netMetrics } = saved.withoutHindsight[1];
    expect((await twin.table('With and without hindsight'))[1][3]).toBe(fixed(netMetrics.sharpe));
    await twin.button("Open today's choice as a run").click();
    await backtest.shows(2);
    expect((await place.call('runs.result', { id: 2 })).study.constraints.box).toBe(
      choices.at(-1).settings['constraints.box'],
    );

    await backtest.usePreset('paper-6');
    await expect.poll(() => twin.field('Name of the run').inputValue()).toBe('paper-6 (3 markets)');
  });

  test("the paper's limit sets join the pins, and each has a curve on the frontier", async () => {
    const { place, twin } = await withMarkets();
    const study = { ...presetStudy('paper-6'), constraints: { lower: 0 } };
    const { id, models } = await place.call('runs.create', study);
    await place.call('pins.change', { ids: [id] });
    await twin.page.reload();
    await twin.go('Compare');
    await twin.button("Compare the paper's three limit sets").click();
    await twin.text('4 runs side by side').waitFor();
    await twin.button('Draw the frontier of the pinned limits').click();
    await twin.text('Is the best cell luck?').waitFor();
    const points = async () => Papa.parse(await twin.chartData('Frontier: IPO')).data.slice(1, -1);
    expect([...new Set((await points()).map(([curve]) => curve))]).toEqual(
      ['long only', 'none', 'net 0%', 'net 0%, box ±12.5%'].map((limits) => `Limits: ${limits}`),
    );
    const { volatility, turnover, annualReturn } = models[1].netMetrics;
    expect((await points())[2].slice(2).map(Number)).toEqual([volatility, annualReturn]);
    await twin.choose('Turnover a year');
    expect(Number((await points())[2][2])).toBe(turnover);
  });

  test('sliders show a refusal or a slow backtest, and mark the results that are left', async () => {
    const { place, twin } = await withMarkets();
    const open = async (study) => {
      await twin.go('Backtest');
      await twin.pick('Open a study file', place.write('study.json', JSON.stringify(study)));
      await expect.poll(() => twin.field('Name of the run').inputValue()).toBe(study.name);
      await twin.go('Compare');
    };
    await open({ name: 'Invested', constraints: { net: 1, box: 0.5 } });
    await twin.choose('Sliders');
    await twin.table('Metrics');
    await twin.page.mouse.move(800, 500);
    await twin.page.mouse.wheel(0, 2000);
    await twin.page.getByRole('slider', { name: 'Box' }).press('Home');
    await twin.text('The results below are for earlier settings').waitFor();
    expect((await twin.text('cannot hold together').boundingBox()).y).toBeGreaterThan(46);
    expect(await twin.button('Save as a run').isDisabled()).toBe(true);

    const models = [{ method: 'ipo-grad', steps: 10_000, batch: 500, start: 'random' }];
    await open({ name: 'Slow', constraints: { box: 0.01 }, models });
    await twin.text(/Working on these settings\.\s+The results below/).waitFor();
    await twin.button('Cancel').click();
    await twin.text('Cancelled.').waitFor();
    await twin.text('The results below are for earlier settings').waitFor();
  });

  test('a slider redraws while it is dragged, and saves nothing until asked', async () => {
    const { place, twin } = await withMarkets();
    await twin.go('Compare');
    await twin.choose('Sliders');
    const before = await twin.table('Metrics');
    const startingEquity = csvRows(await twin.chartData('Equity at these settings')).at(-1)[1];
    const { x, y, width, height } = await twin.page
      .getByRole('slider', { name: 'Box' })
      .boundingBox();
    await twin.page.mouse.move(x + width / 2, y + height / 2);
    await twin.page.mouse.down();
    await twin.page.mouse.move(x, y + height / 2, { steps: 12 });
    await twin.page.getByTestId('shown').getByText('box ±1%').waitFor();
    await twin.page.mouse.up();
    const changed = await twin.table('Metrics');
    const after = changed.map((row) => row.map((cell) => cell.split('\n')[0]));
    expect(after).not.toEqual(before);
    const [[start], [moved]] = await Promise.all(
      [0.125, 0.01].map(async (box) => {
        const study = { ...presetStudy('paper-6'), constraints: { net: 0, box } };
        return (await place.call('studies.preview', study)).models;
      }),
    );
    expect(changed[1][3]).toBe(
      `${percent(moved.netMetrics.volatility)}\n${percent(moved.netMetrics.volatility - start.netMetrics.volatility)}`,
    );
    // The start, the position stopped at, and at most a few that a slow drag rested on.
    await twin.text(/That makes [1-5] on these markets/).waitFor();
    const curves = csvRows(await twin.chartData('Equity at these settings'));
    expect(curves.at(-1)[curves[0].indexOf('OLS at the start: growth of 1')]).toBe(startingEquity);
    expect(await place.call('runs.list')).toEqual([]);

    await twin.button('Save as a run').click();
    await new BacktestPage(twin).shows(1);
    expect((await twin.table('Metrics')).slice(1, 3)).toEqual(after.slice(1));
  });
});

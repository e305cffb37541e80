import { expect, test } from 'vitest';
import { contractRows, writeContracts } from '../support/futures-files';
import { csvRows } from '../support/scratch';
import { seed } from '../support/seeds';
import { BacktestPage } from './pages/backtest';
import { violations } from './tour';
import { hasBrowser, openTwin } from './twin';

const withContracts = seed((place) =>
  place.import([writeContracts(place, contractRows('2017-12-15'))]),
);

test.skipIf(!hasBrowser)(
  'an account is sized, given a micro, measured for capacity, and traded within a limit',
  async () => {
    const place = await withContracts();
    const twin = await openTwin(place.workspace);
    const backtest = new BacktestPage(twin);
    await twin.go('Backtest');
    await backtest.usePreset('steady');
    await twin.field('Account size').fill('300k');
    await backtest.run(1);
    expect(await backtest.verdict()).toMatch(/^An account of 300,000 USD/);
    const steps = (await twin.table('From the model to the account')).slice(1, 7);
    const figures = steps.map((row) => parseFloat(row[2].replace('−', '-')));
    expect(figures.slice(0, 5).reduce((sum, part) => sum + part)).toBeCloseTo(figures[5], 1);
    expect(String(await twin.table('Markets that do not fit'))).toMatch(
      /GOLD.*Too coarse.*MGC, at/,
    );

    await twin.text('Contracts and FX rates').click();
    await twin.field('Trade GOLD as').selectOption({ label: 'MGC, 10 oz' });
    await twin.field('One CAD is worth').fill('0.75');
    await backtest.run(2);
    expect(await violations(twin)).toEqual([]);
    await twin.choose('Weights');
    await twin.field('Model').selectOption('IPO');
    await twin.field('As').selectOption({ label: "The account's contracts" });
    const { text } = await twin.download(twin.button('Export contracts'));
    expect(text).toBe(place.ballast('weights', '2', '--model', 'ipo', '--contracts').stdout);
    expect(csvRows(text).find((row) => row[1] === 'GOLD')[4]).toBe('MGC');
    expect((await twin.download(twin.button('Report'))).text).toContain(
      'From the model to the account',
    );

    await twin.go('Compare');
    await twin.choose('Capacity');
    await twin.button('Measure capacity').click();
    await twin.text('Net profit by size').waitFor();
    await twin.page.reload();
    await twin.go('Compare');
    const { sizes, verdict } = place.json('capacity', '2');
    expect(await twin.page.getByTestId('verdict').filter({ visible: true }).innerText()).toBe(
      verdict,
    );
    const [, ...drawn] = csvRows(await twin.chartData('Net Sharpe ratio by size'));
    expect(drawn.map((row) => Number(row[2]))).toEqual(
      sizes.map(({ models }) => models[1].netMetrics.sharpe),
    );

    await twin.go('Trade');
    await twin.field('NAV').fill('20m');
    await twin.button('Adopt as a live portfolio').click();
    await twin.button('Nothing is held').click();
    await twin.text('The positions are booked').waitFor();
    await twin.field('As of').fill('2017-12-01');
    await twin.field('One CAD is worth').fill('0.75');
    await twin.text('Size limits').click();
    await twin.field("An order's share of daily volume").fill('1');
    await twin.button('Save account').click();
    await twin.text('Left for later').waitFor();
    const [titles, ...orders] = await twin.table('Orders');
    expect([titles[1], orders.find(([market]) => market === 'GOLD')[1]]).toEqual([
      'Traded as',
      'MGC',
    ]);
    expect(orders.filter((row) => /^(Buy|Sell) /.test(row[6])).length).toBeGreaterThan(0);
    expect(place.json('portfolio', 'status')[0].account.contracts).toEqual({ GOLD: 'MGC' });
  },
);

import { expect, test } from 'vitest';
import { percent } from '../../src-renderer/format';
import { writeFutures } from '../support/futures-files';
import { csvRows, scratch } from '../support/scratch';
import { hasBrowser, openTwin } from './twin';

test.skipIf(!hasBrowser)(
  'from the table to a pair, a universe, a backtest and its hindsight',
  async () => {
    const place = scratch();
    await place.import([writeFutures(place, '2020-12-15')]);
    const twin = await openTwin(place.workspace);
    await twin.go('Markets');
    await twin.text('4 markets from 2012').waitFor();
    await twin.field('Period').selectOption('3 years');
    await twin.text('4 markets from 2017-12-18').waitFor();
    await twin.field('From').fill('2031-01-01');
    await twin.text('no returns in that period').waitFor();
    await twin.field('From').fill('2015-01-01');
    await twin.text('4 markets from 2015-01').waitFor();

    const { markets, order } = await place.call('analysis.universe', { from: '2015-01-01' });
    await twin.page.getByRole('button', { name: 'Volatility' }).press('Enter');
    const [, ...rows] = await twin.table('Returns and costs');
    expect(rows.map((row) => [row[1], row[4]])).toEqual(
      markets
        .toSorted((a, b) => b.volatility - a.volatility)
        .map(({ symbol, volatility }) => [symbol, percent(volatility)]),
    );

    await twin.button('GOLD').click();
    await twin.chart('GOLD forward curve on 2020-12-15').waitFor();

    await twin.choose('Signals');
    await twin.choose('Those of my backtest');
    await expect.poll(async () => (await twin.table('Signals'))[0].length).toBe(11);

    await twin.choose('Correlation');
    const matrix = twin.chart('Correlation of daily returns').getByRole('img');
    const { width } = await matrix.boundingBox();
    await matrix.click({ position: { x: width - 30, y: 50 } });
    await twin.chart(`${markets[order[0]].symbol} and ${markets[order[3]].symbol}`).waitFor();
    await twin.field('Market').selectOption('GOLD');
    await twin.field('Against').selectOption('CORN');
    await twin.choose('Weekly');
    await twin.text(/over their \d+ common weeks/).waitFor();
    const { values } = await place.call('analysis.pair', {
      from: '2015-01-01',
      pair: ['GOLD', 'CORN'],
      frequency: 'weekly',
    });
    const saved = csvRows(await twin.chartData('GOLD and CORN'));
    expect(Number(saved.at(-1)[1])).toBeCloseTo(values.at(-1), 10);

    await twin.choose('Independent bets');
    for (const symbol of ['CORN', 'GOLD']) await twin.field(`Choose ${symbol}`).check();
    await twin.field('Name of the universe').fill('<b>two</b>');
    await twin.button('Save universe').click();
    await twin.text('Saved.').waitFor();
    expect(await place.call('universes.list')).toEqual([
      { name: '<b>two</b>', markets: ['CORN', 'GOLD'] },
    ]);
    await twin.field('Universe').selectOption('<b>two</b>');
    await twin.text('2 markets from').waitFor();

    await twin.button('Backtest these').click();
    await twin.choose('Attribution');
    expect((await place.call('runs.result', { id: 1 })).markets).toEqual(['CORN', 'GOLD']);
    await twin.choose('Each market');
    await twin.button('Run without each').click();
    const bars = csvRows(await twin.chartData('Without each market, in hindsight'));
    const { without } = await place.call('runs.leaveOut', { id: 1 });
    for (const { name, models } of without)
      expect(Number(bars.find(([own]) => own === name)[1])).toBeCloseTo(
        models[0].netSharpeChange,
        10,
      );

    await twin.go('Markets');
    await twin.field('Choose GOLD').uncheck();
    await twin.button('Analyse only these').click();
    await twin.text('A single market has nothing to be correlated with').waitFor();
  },
);

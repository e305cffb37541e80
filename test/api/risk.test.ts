// Each risk figure against a plain calculation from exported series and weights.

import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { formatDay } from '../../src-main/common/dates';
import { firstOrders } from '../support/account';
import { expectClose } from '../support/close';
import { hasSharedData, SHARED } from '../support/environment';
import { randomReturns, returnsCsv, sum } from '../support/markets';
import { runIn } from '../support/rehearsal';
import { csvRows, scratch } from '../support/scratch';

/** `table` has a row a date up to today's, with NaN before a market starts. */
function plainRisk(dates, table, weights, decay = 0.94) {
  const history = table.map((row) => sum(row.map((change, at) => (change || 0) * weights[at])));
  const sorted = history.slice(-756).sort((a, b) => a - b);
  const place = 0.01 * (sorted.length - 1);
  const valueAtRisk =
    sorted[Math.floor(place)] +
    (place % 1) * (sorted[Math.ceil(place)] - sorted[Math.floor(place)]);
  const tail = sorted.filter((change) => change <= valueAtRisk);
  const gross = sum(weights.map(Math.abs));
  const worst = [1, 5, 20].map((days) => {
    const sums = history.slice(days - 1).map((_, from) => sum(history.slice(from, from + days)));
    const from = sums.indexOf(Math.min(...sums));
    const rows = table.slice(from, from + days);
    const leftOut =
      sum(
        rows.map((row) =>
          sum(weights.map((weight, at) => (Number.isNaN(row[at]) ? Math.abs(weight) : 0))),
        ),
      ) /
      days /
      gross;
    const first = Math.min(
      ...weights.map((weight, at) => weight * sum(rows.map((row) => row[at] || 0))),
    );
    return {
      days,
      from: dates[from],
      to: dates[from + days - 1],
      return: sums[from],
      leftOut,
      first,
    };
  });
  const corrections = weights.map((_, at) =>
    Math.sqrt(1 - decay ** table.filter((row) => !Number.isNaN(row[at])).length),
  );
  const parts = weights.map(() => 0);
  table.forEach((row, day) => {
    const own = row.map((change, at) => (weights[at] * change) / corrections[at] || 0);
    own.forEach(
      (part, at) =>
        (parts[at] += (1 - decay) * decay ** (table.length - 1 - day) * part * sum(own)),
    );
  });
  return {
    figures: {
      volatility: Math.sqrt(252 * sum(parts)),
      valueAtRisk,
      expectedShortfall: sum(tail) / tail.length,
      worst,
    },
    shares: parts.map((part) => part / sum(parts)),
  };
}

function expectRisk(risk, { panel }, weights) {
  const symbols = panel.markets.map(({ symbol }) => symbol);
  const dates = Array.from(panel.dates, formatDay).filter((date) => date <= risk.date);
  const table = dates.map((_, row) => [
    ...panel.returns.subarray(row * symbols.length, (row + 1) * symbols.length),
  ]);
  const { figures, shares } = plainRisk(
    dates,
    table,
    symbols.map((symbol) => weights[symbol] ?? 0),
  );
  expectClose(
    { ...risk, worst: risk.worst.map((spell) => ({ ...spell, first: spell.markets[0].return })) },
    figures,
    1e-9,
  );
  expectClose(
    risk.markets.map(({ share }) => share),
    risk.markets.map(({ market }) => shares[symbols.indexOf(market)]),
    1e-9,
  );
  expect(sum(risk.sectors.map(({ share }) => share))).toBeCloseTo(1, 12);
}

const weightsOn = (place, date) =>
  Object.fromEntries(
    csvRows(place.ballast('weights', '1', '--model', 'ipo', '--date', date).stdout)
      .slice(1)
      .map(([, market, weight]) => [market, Number(weight)]),
  );

test.each([1, 4])(
  "a run's weights in %i markets, with a late starter, on a past date",
  async (count) => {
    const place = scratch();
    const columns = randomReturns(4, count, 1500);
    columns[3]?.fill(NaN, 0, 700);
    columns[0][300] = -0.3;
    await place.import([place.write('r.csv', returnsCsv(columns))], { as: 'returns' });
    await place.call('runs.create', {
      features: [{ kind: 'trend', window: 40 }],
      models: [{ method: 'ipo', pooled: true }],
    });
    const risk = place.json(
      'risk',
      '1',
      '--date',
      '2015-03-08',
      '--shock',
      'other=-20%',
      '--shock',
      'M1=0.1',
    );
    const weights = weightsOn(place, '2015-03-06');
    expect([risk.date, risk.markets.length, risk.tail.leftOut > 0]).toEqual([
      '2015-03-06',
      count,
      count > 1,
    ]);
    expectRisk(risk, runIn(place, 1), weights);
    expect(risk.shock).toBeCloseTo(0.3 * weights.M1 - 0.2 * sum(Object.values(weights)), 12);
    expect(place.ballast('risk', '1', '--shock', 'Enrgy=-0.2').stderr).toContain(
      'not a market or sector',
    );
    expect(place.ballast('risk', '1', '--shock', 'M1=-20').stderr).toContain('as -0.2 or -20%');
  },
);

test("a portfolio's positions, before and after the day's orders", async () => {
  const desk = await firstOrders();
  const risk = (date) => desk.json('risk', '--portfolio', 'p', '--date', date);
  expect(risk('2024-03-11')).toMatchObject({
    volatility: 0,
    worst: [],
    verdict: expect.stringContaining('Nothing is held'),
  });
  const planned = risk('2024-03-11').after;
  desk.run('portfolio confirm p');
  desk.run('portfolio set p --margin CL=6000 --margin GC=9000');
  expect(risk('2024-03-11').markets).toEqual([]);

  const [held, status] = [
    risk('2024-03-13'),
    desk.json('portfolio', 'status', 'p', '--date', '2024-03-13'),
  ];
  const weights = (key) =>
    Object.fromEntries(
      [...Map.groupBy(status.lines, ({ market }) => market)].map(([market, own]) => [
        market,
        sum(own.map((line) => (line[key] * line.value) / status.nav)),
      ]),
    );
  const run = runIn(desk, 1);
  const byMarket = (own) =>
    Object.fromEntries(own.markets.map(({ market, weight }) => [market, weight]));
  expectClose(weights('held'), byMarket(held), 1e-12);
  expectClose(weights('target'), byMarket(held.after), 1e-12);
  const crude = held.markets.find(({ market }) => market === 'CL');
  expect([
    crude.contracts,
    planned.markets.find(({ market }) => market === 'CL').contracts,
  ]).toEqual([20, 20]);
  expect(crude.daysToClose).toBeCloseTo(20 / 12_000, 12);
  expect(held.margin.total).toBe(20 * 6000 + 10 * 9000);
  expect(held.valueAtRisk).toBeLessThan(0);
  expect(run.panel.markets).toHaveLength(5);
});

describe.skipIf(!hasSharedData)('on the real markets', () => {
  test('with five late starters', async () => {
    const place = scratch();
    await place.import([join(SHARED, 'data/multiple-prices')]);
    const { presets } = await place.call('studies.presets');
    await place.call('runs.create', presets.find(({ name }) => name === 'paper-6').study);
    for (const date of ['2008-09-12', '2023-08-31'])
      expectRisk(
        place.json('risk', '1', '--model', 'ipo', '--date', date),
        runIn(place, 1),
        weightsOn(place, date),
      );
  });
});

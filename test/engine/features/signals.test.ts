import { expect, test } from 'vitest';
import { formatDay } from '../../../src-main/common/dates';
import { buildSignals } from '../../../src-main/engine/features/signals';
import { expectClose } from '../../support/close';
import { panelOf, pricesOf, randomReturns, sum, weekdays } from '../../support/markets';
import { featureColumn } from '../../../src-main/engine/features/feature-table';

const mean = (values) => sum(values) / values.length;
const ROOT_YEAR = Math.sqrt(252);

/** An array for each market that the feature applies to. It is 0 until a market is eligible, on row 251. */
function signalOf(feature, returns, options = {}) {
  const features = [feature];
  const signals = buildSignals(panelOf(returns, { features, ...options }), features);
  return Array.from(signals.owners, (_, own) => [...featureColumn(signals, own)]);
}

function ema(values, span) {
  const rate = 2 / (span + 1);
  return sum(values.map((value, at) => rate * (1 - rate) ** (values.length - 1 - at) * value));
}

function sigma(returns) {
  const weights = returns.map((_, at) => 0.98 ** (returns.length - at));
  return Math.sqrt(sum(returns.map((value, at) => weights[at] * value ** 2)) / sum(weights));
}

test('a crossover of steady returns is that return, and is absent before its slow span', () => {
  const steady = [Array(900).fill(0.002)];
  expectClose(signalOf({ kind: 'crossover', fast: 8, slow: 32 }, steady)[0][899], 0.002, 1e-9);
  const [returns] = randomReturns(1, 1, 400);
  const [signal] = signalOf({ kind: 'crossover', fast: 20, slow: 300 }, [returns]);
  const levels = returns.slice(0, 300).map((_, row) => sum(returns.slice(0, row + 1)));
  expectClose(signal.slice(298, 300), [0, (ema(levels, 20) - ema(levels, 300)) / 140], 1e-10);
});

test('value is the gap to the mean log price, and needs a whole window of positive prices', () => {
  const prices = Array(320).fill(100).fill(50, 300, 302).fill(-1, 310, 311).fill(200, 314);
  const [signal] = signalOf({ kind: 'value', window: 4 }, randomReturns(1, 1, 320), {
    prices: [prices],
  });
  // In sixteenths of log 2. On row 300 three of the four prices are twice today's.
  expectClose(
    signal.slice(299, 318).map((value) => (16 * value) / Math.LN2),
    [0, 3, 2, -2, -2, -1, 0, 0, 0, 0, 0, 0, 0, 0, 0, -3, -2, -1, 0],
    1e-9,
  );
});

test('skew is minus the third moment over the second, and absent where returns are equal', () => {
  const returns = [...randomReturns(1, 1, 300)[0], 0.01, 0.01, 0.01, -0.02];
  const [signal] = signalOf({ kind: 'skew', window: 3 }, [returns]);
  // The last three have a mean of 0, m2 = 2e-4 and m3 = -2e-6.
  expectClose(signal.slice(302), [0, 0.01 / ROOT_YEAR], 1e-9);
});

test.each([
  ['2016-02-29', ['2015-03-01', '2015-03-30'], ['2014-03-01', '2014-03-30']],
  ['2016-03-01', ['2015-03-02', '2015-03-31'], ['2014-03-02', '2014-03-31']],
  ['2013-02-28', ['2012-02-29', '2012-03-29'], ['2011-03-01', '2011-03-30']],
  ['2014-12-31', ['2014-01-01', '2014-01-30'], ['2013-01-01', '2013-01-30']],
  ['2012-01-04', ['2011-01-05', '2011-02-03'], ['2010-01-05', '2010-02-03']],
  ['2012-01-03'],
])('the season on %s is the mean return of the same month in past years', (date, ...months) => {
  const [returns] = randomReturns(1, 1, 1700);
  const dates = weekdays(1700).map(formatDay);
  const within = returns.filter((_, row) =>
    months.some(([from, to]) => dates[row] >= from && dates[row] <= to),
  );
  const [signal] = signalOf({ kind: 'seasonal', years: 2 }, [returns]);
  expectClose(signal[dates.indexOf(date)], sum(within) / 2 / 21, 1e-10);
});

test.each([
  { kind: 'value', window: 300 },
  { kind: 'skew', window: 300 },
  { kind: 'seasonal', years: 2 },
  { kind: 'trend', window: 20, cap: 0.5 },
])('after a restart, %j is that of a market which began there', (feature) => {
  const [returns, other] = randomReturns(1, 2, 1100);
  returns.fill(0, 400, 470);
  const prices = [returns, other].map(pricesOf);
  const [restarted, young] = [returns, [...returns].fill(NaN, 0, 471)].map((own) =>
    signalOf(feature, [own, other], { prices })[0].slice(470),
  );
  expect(young.at(-1)).not.toBe(0);
  expectClose(restarted, young, 1e-8);
});

const OWN = { kind: 'imported', name: 'own' };

test('`relativeTo` subtracts the mean of the eligible markets to which the feature applies', () => {
  const returns = randomReturns(1, 5, 300);
  returns[4].fill(NaN, 0, 100);
  const options = {
    stored: [1, 3, 8, NaN, 100].map((value) => Array(300).fill(value)),
    sectors: ['A', 'A', 'B', 'B', 'B'],
  };
  const last = (settings) =>
    signalOf({ ...OWN, ...settings }, returns, options).map((own) => own.at(-1));
  expect(last({ relativeTo: 'universe' })).toEqual([-2, 0, 5, -3, 0]);
  expect(last({ relativeTo: 'sector' })).toEqual([-1, 1, 4, -4, 0]);
  expect(last({ relativeTo: 'sector', markets: ['M1', 'M2', 'M3'] })).toEqual([-1, 1, 0]);
});

test('a signal is smoothed from the first row, then made relative, then capped', () => {
  const [returns, stored] = [1, 2].map((seed) => randomReturns(seed, 2, 260));
  const [signal] = signalOf({ ...OWN, smooth: 100, relativeTo: 'universe', cap: 0.7 }, returns, {
    stored,
  });
  const gaps = signal.map(
    (_, row) => (ema(stored[0].slice(0, row + 1), 100) - ema(stored[1].slice(0, row + 1), 100)) / 2,
  );
  const plain = (cap) =>
    gaps.map((gap, row) => {
      const limit = (cap * sigma(returns[0].slice(0, row + 1))) / ROOT_YEAR;
      return row < 251 ? 0 : Math.max(Math.min(gap, limit), -limit);
    });
  expectClose(signal, plain(0.7), 1e-10);
  for (const cap of [0.01, 100])
    expectClose(
      signalOf({ ...OWN, smooth: 100, relativeTo: 'universe', cap }, returns, { stored })[0],
      plain(cap),
      1e-10,
    );
});

test.each([
  ['a plain series', (values) => values],
  ['a large level', (values) => values.map((value) => 1e4 + value)],
  ['one huge value long ago', (values) => values.with(100, 1e9)],
  ['a huge first value', (values) => values.with(0, 1e9)],
  ['a series that stops changing', (values) => values.fill(0.3, 280)],
  ['gaps', (values) => values.map((value, row) => (row % 7 < 2 ? NaN : value))],
])('`standardise` is a trailing z-score, in units of a daily return: %s', (_, change) => {
  const [returns, values] = randomReturns(1, 2, 350);
  const stored = change(values);
  const [signal] = signalOf({ ...OWN, standardise: 40, validDays: 0 }, [returns], {
    stored: [stored],
  });
  const plain = stored.map((value, row) => {
    const window = stored.slice(row - 39, row + 1).filter(Number.isFinite);
    if (row < 251 || Number.isNaN(value) || new Set(window).size === 1) return 0;
    const spread = Math.sqrt(mean(window.map((other) => (other - mean(window)) ** 2)));
    return (((value - mean(window)) / spread) * sigma(returns.slice(0, row + 1))) / ROOT_YEAR;
  });
  expectClose(signal, plain, 1e-7, 1e-11);
});

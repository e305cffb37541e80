import { expect, test } from 'vitest';
import { CAPACITY_SIZES, sizeRange } from '../../../src-main/engine/reporting/capacity';

const modelOf = (sharpe, trackingError = 0.01, capped = [0, 0, 0]) => ({
  name: 'ipo-net',
  metrics: { volatility: 0.1 },
  netMetrics: { sharpe },
  account: { trackingError },
  coarse: ['GOLD', 'COFFEE'],
  markets: ['GOLD', 'MILK', 'STEEL'].map((name, at) => ({
    name,
    gross: 0.04,
    net: 0.03,
    capped: capped[at],
  })),
});
const rangeOf = (free, models) =>
  sizeRange(
    modelOf(free),
    CAPACITY_SIZES.map((nav, at) => ({ nav, models: models[at] ? [models[at]] : [] })),
    0,
    'EUR',
  );
const steady = (count) => Array.from({ length: count }, () => modelOf(0.7));

test('the range leaves out a small account that was lucky, and names the markets at each end', () => {
  const lucky = [modelOf(1.1, 0.07), modelOf(0.8, 0.045)];
  const large = [modelOf(0.5, 0.01, [0, 0.4, 0.9]), modelOf(0.65)];
  expect(rangeOf(0.8, [...lucky, ...steady(7), ...large])).toEqual({
    model: 'ipo-net',
    from: 1e6,
    to: 1e9,
    coarse: ['GOLD', 'COFFEE'],
    thin: ['STEEL', 'MILK'],
    sentence:
      'IPO after costs keeps at least three quarters of its net Sharpe ratio with fractional contracts, 0.80, from 1 million to 1 billion EUR. Below that, single contracts are too large, especially in GOLD and COFFEE. Above it, the liquidity cap and market impact cost most in STEEL and MILK.',
  });
});

test.each([
  [0.8, steady(11), 'from 100,000 to 10 billion EUR. No larger size was tried.'],
  [0.8, steady(1), "only at 100,000 EUR. Above it, the study's limits cannot be met."],
  [1.5, steady(11), 'No account size both tracks IPO after costs and keeps three quarters'],
  [-0.2, steady(11), 'lost money even with fractional contracts, with a net Sharpe ratio of −0.20'],
  [NaN, steady(11), 'held nothing, so it has no capacity'],
])('at %d in fractions, case %#', (free, models, words) => {
  expect(rangeOf(free, models).sentence).toContain(words);
});

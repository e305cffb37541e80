// Portfolios that need no optimiser. Each has a gross exposure of 1, and ignores the limits.

import { volatilities } from '../data/volatility';
import type { Signals } from '../features/signals';
import { featureAt } from '../features/feature-table';

export interface BenchmarkWeights {
  name: string;
  /** A row a decision date. */
  weights: Float64Array;
}

type Rule = [name: string, size: (trend: number, volatility: number) => number];

const RULES: Rule[] = [
  ['Equal weight, long', () => 1],
  ['Equal-weight trend', (trend) => Math.sign(trend)],
  ['Inverse-volatility trend', (trend, volatility) => Math.sign(trend) / volatility],
];

/** `signals` must have a trend as its one feature. `rebalances` has a flag for each of its rows. */
export function benchmarkWeights(
  signals: Signals,
  decay: number,
  firstRow: number,
  rebalances: Uint8Array,
): BenchmarkWeights[] {
  const { markets, days, eligible } = signals;
  const sigmas = volatilities(signals, decay);

  return RULES.map(([name, size]) => {
    const weights = new Float64Array((days - firstRow) * markets);
    let held = new Float64Array(markets);
    for (let row = firstRow; row < days; row++) {
      if (rebalances[row]) {
        const at = row * markets;
        const sizes = held.map((_, market) =>
          eligible[at + market] ? size(featureAt(signals, row, market), sigmas[at + market]) : 0,
        );
        const gross = sizes.reduce((sum, value) => sum + Math.abs(value), 0);
        held = sizes.map((value) => (gross > 0 ? value / gross : 0));
      }
      weights.set(held, (row - firstRow) * markets);
    }
    return { name, weights };
  });
}

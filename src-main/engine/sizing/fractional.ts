// The best choice of contracts in fractions, on a day when a joint limit binds or markets are much alike.

import { triangle } from '../../../native/arena';
import { Cholesky, diagonalOf } from '../../../native/dense';
import type { SizingDay } from '../../../native/sizing';
import { DailySolver } from '../../../native/solver';
import { solverLimits } from '../limits/limits';
import { COST_AVERSION, type Sizing, weightsOf } from './problem';

/** Of a market's variance. With less left once the others are known, it is their copy. */
const SINGULAR = 1e-12;

/** W^-1 over the markets that are flagged, packed, with zero rows for the rest. */
function inverseOver(covariance: Float64Array, flags: Uint8Array): Float64Array | undefined {
  const markets = flags.length;
  const packed = (full: Float64Array) => {
    const lower = new Float64Array(triangle(markets));
    for (let i = 0, at = 0; i < markets; i++)
      for (let j = 0; j <= i; j++, at++)
        if (flags[i] && flags[j]) lower[at] = full[i * markets + j];
    return lower;
  };
  const own = packed(covariance);
  const floors = diagonalOf(own, markets).map((variance) => SINGULAR * variance);
  const factor = new Cholesky(own, floors);
  return factor.skipped.some((market) => flags[market]) ? undefined : packed(factor.inverse());
}

/** The exact optimum under every limit, or undefined where they cannot hold together. */
export function exactFractions(sizing: Sizing & SizingDay): Float64Array | undefined {
  const { weights, lots, held, fewest, most, rates, covariance, riskAversion, limits } = sizing;
  const markets = weights.length;
  const [lower, upper] = [weightsOf(sizing, fewest), weightsOf(sizing, most)];
  const eligible = Uint8Array.from(lower, (low, market) =>
    Number(low !== 0 || upper[market] !== 0),
  );
  const inverses = inverseOver(covariance, eligible);
  if (!inverses) return undefined;
  const forecast = new Float64Array(markets);
  for (let i = 0, at = 0; i < markets; i++)
    for (let j = 0; j < markets; j++) forecast[i] += riskAversion * covariance[at++] * weights[j];

  const solver = DailySolver.forOneProblem(markets, inverses, {
    eligible,
    features: forecast,
    owners: Int32Array.from(forecast.keys()),
    tolls: forecast.map((_, market) => COST_AVERSION * rates[market]),
  });
  const all = { ...solverLimits(limits), turnover: Infinity };
  all.lower.set(lower);
  all.upper.set(upper);
  solver.begin(all, riskAversion, weightsOf(sizing, held));
  if (solver.decide(0, 1, new Float64Array(markets).fill(1)) === 0) return undefined;
  return solver
    .results()
    .weights.map((weight, market) => (lots[market] > 0 ? weight / lots[market] : 0));
}

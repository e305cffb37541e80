// From weights to whole contracts, for every day of a backtest and for today's orders alike.

import { ContractSolver, type SizingRisk, type SizingTables } from '../../../native/sizing';
import { YEAR } from '../../common/dates';
import { grossCaps } from '../limits/limits';
import { exactFractions } from './fractional';
import { COST_AVERSION, type Sizing } from './problem';

/** A run of days, each of which starts from the contracts of the one before. */
interface SizingDays extends SizingTables, Pick<Sizing, 'limits' | 'ranges'> {
  held: Float64Array;
  risk: SizingRisk;
  riskAversions: ArrayLike<number>;
}

/** Contracts are 0 in a market that is not sized. */
export interface Sized {
  /** A row a day. */
  contracts: Float64Array;
  /** Theirs, daily. */
  variances: Float64Array;
  /** The last day's best choice if contracts came in fractions. */
  fractions: Float64Array;
}

export function sizeDays(days: SizingDays): Sized {
  const { limits, ranges, held, risk, riskAversions } = days;
  const all = { ...limits, ranges, caps: grossCaps(limits), daysAYear: YEAR };
  const solver = new ContractSolver(days, all, risk, held);
  const variances = new Float64Array(solver.days);
  for (let day = 0; day < solver.days; day++) {
    const riskAversion = riskAversions[day];
    if (!solver.inFractions(day, COST_AVERSION / riskAversion)) {
      const [weights, lots, unsized, rates] = [
        days.weights,
        days.lots,
        days.unsized,
        days.rates,
      ].map((table) => table.subarray(day * held.length, (day + 1) * held.length));
      const today = solver.today();
      const exact = exactFractions({
        ...today,
        weights,
        lots,
        unsized,
        rates,
        riskAversion,
        limits,
      });
      if (exact) today.fractions.set(exact);
    }
    variances[day] = solver.inWholes(day);
  }
  const fractions = solver.today().fractions.slice();
  return { contracts: solver.contracts().slice(), variances, fractions };
}

export function size(sizing: Sizing): Sized {
  const row = (values: ArrayLike<number>) => Float64Array.from(values);
  return sizeDays({
    weights: row(sizing.weights),
    lots: row(sizing.lots),
    unsized: row(sizing.unsized),
    rates: row(sizing.rates),
    ceilings: sizing.ceilings && row(sizing.ceilings),
    held: row(sizing.held),
    limits: sizing.limits,
    ranges: sizing.ranges,
    risk: sizing.covariance,
    riskAversions: [sizing.riskAversion],
  });
}

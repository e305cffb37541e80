// Limits that cannot hold together, found early and named.

import { Arena, triangle } from '../../../native/arena';
import { DailySolver, type Outcome } from '../../../native/solver';
import { type Day, formatDay } from '../../common/dates';
import { listed, percent } from '../../common/phrases';
import { Refusal, refuseField } from '../../common/refusal';
import { type Limits, solverLimits } from './limits';

/** A weight under this is the solver's rounding. */
const NO_WEIGHT = 1e-10;

/** One day's limits on each market's absolute weight. */
export interface Ceilings {
  weights: Float64Array;
  /** A phrase for each limit that sets them in those markets. */
  describe: (markets: number[]) => string[];
}

/** Whether limits can hold, and leave room, does not depend on risk, so this solves one day with W = I. */
export function requireFeasible(limits: Limits): void {
  const markets = limits.symbols.length;
  const inverses = new Float64Array(triangle(markets));
  for (let market = 0; market < markets; market++) inverses[triangle(market) + market] = 1;
  const solver = new DailySolver(
    {
      days: 1,
      markets,
      inverses,
      eligible: new Uint8Array(markets).fill(1),
      rebalances: Uint8Array.of(1),
      features: new Float64Array(markets).fill(1),
      stride: 1,
      owners: Int32Array.from(limits.symbols.keys()),
    },
    new Arena('aside'),
  );
  solver.begin(
    { ...solverLimits(limits), turnover: Infinity, variance: Infinity },
    1,
    new Float64Array(markets),
  );
  if (solver.decide(0, 1, new Float64Array(markets)) === 0) {
    throw explainFailure(solver, limits, solver.results().outcome(0), '');
  }
  // Every forecast is a positive mix of a rise in each market and a fall in all. If none of those
  // moves a weight from 0, then no forecast does.
  for (let rising = -1; rising < markets; rising++) {
    const forecast = new Float64Array(markets).map((_, market) =>
      rising < 0 ? -1 : Number(market === rising),
    );
    const isSolved = solver.decide(0, 1, forecast) > 0;
    if (!isSolved || solver.results().weights.some((weight) => Math.abs(weight) > NO_WEIGHT))
      return;
  }
  throw noRoom(limits);
}

function noRoom({ bounds, rows }: Limits): Refusal {
  const sides = [
    bounds.every(({ min }) => min === 0) && 'no market may be short',
    bounds.every(({ max }) => max === 0) && 'no market may be long',
  ].filter((side) => side !== false);
  const closed = rows
    .filter(({ min, max }) => min === 0 || max === 0)
    .map((row) => `${row.name} must be ${describeSide(row, row.max === 0 ? 1 : -1)}`);
  const causes = listed([...sides, ...closed]);
  return refuseField(
    'constraints',
    `These limits leave no room to hold anything${causes && `: ${causes}`}. Loosen one of them.`,
    'infeasible',
  );
}

/** `when` is empty, or a phrase such as " on 2001-02-03". `ceilings` are that day's. */
export function explainFailure(
  solver: DailySolver,
  limits: Limits,
  outcome: Outcome,
  when: string,
  ceilings?: Ceilings,
): Refusal {
  if (outcome === 'stalled') {
    return new Refusal(
      'numerical',
      `The optimiser did not converge${when}. Add covariance shrinkage, or remove markets that move almost identically.`,
    );
  }
  const { sides, gross, grossGroups } = solver.conflict();
  const markets = limits.symbols.length;
  const names = limits.rows.flatMap((row, index) =>
    sides[markets + index] === 0
      ? []
      : [`${row.name} ${describeSide(row, sides[markets + index])}`],
  );
  const boundsBySide = new Map<string, string[]>();
  const atCeiling: number[] = [];
  limits.bounds.forEach((bound, market) => {
    if (sides[market] === 0) return;
    if (ceilings && ceilings.weights[market] < (sides[market] > 0 ? bound.max : -bound.min)) {
      atCeiling.push(market);
      return;
    }
    const side = describeSide(bound, sides[market]);
    boundsBySide.set(side, [...(boundsBySide.get(side) ?? []), limits.symbols[market]]);
  });
  for (const [side, symbols] of boundsBySide) {
    names.push(`the box (per-market bounds) of ${side} for ${listed(symbols)}`);
  }
  names.push(...(ceilings?.describe(atCeiling) ?? []));
  for (const { name, max } of limits.grossGroups.filter((_, at) => grossGroups[at]))
    names.push(`${name} at most ${percent(max)}`);
  if (gross) names.push(`gross exposure at most ${percent(limits.gross)}`);
  if (outcome === 'too-volatile')
    names.push(`predicted volatility at most ${percent(limits.volatility)}`);
  return contradiction(names, when);
}

function contradiction(names: string[], when: string): Refusal {
  const remedy = when
    ? 'Loosen one of them, or start testing when more markets are eligible.'
    : 'Loosen one of them.';
  return refuseField(
    'constraints',
    `These limits cannot hold together${when}: ${names.join('; ')}. ${remedy}`,
    'infeasible',
  );
}

/** The solver takes each market's bounds to be in order, so this checks them against one day's ceilings. */
export function requireRoom(limits: Limits, ceilings: Ceilings, date: Day): void {
  limits.bounds.forEach((bound, market) => {
    if (Math.max(bound.min, -bound.max) <= ceilings.weights[market]) return;
    const symbol = limits.symbols[market];
    const own = `the weight of ${symbol} ${describeSide(bound, bound.min > 0 ? -1 : 1)}`;
    throw contradiction([own, ...ceilings.describe([market])], ` on ${formatDay(date)}`);
  });
}

function describeSide({ min, max }: { min: number; max: number }, side: number): string {
  if (min === max) return `exactly ${percent(min, 4)}`;
  return side > 0 ? `at most ${percent(max, 4)}` : `at least ${percent(min, 4)}`;
}

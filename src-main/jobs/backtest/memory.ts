// What a backtest will need at its peak, so that one which would not fit is refused before it starts.
// The rates are upper bounds, set from the peaks that test/bench/memory.bench.ts measures.

import { triangle } from '../../../native/arena';
import { counted } from '../../common/phrases';
import { Refusal } from '../../common/refusal';
import { BLOCK_DAYS } from '../../engine/data/blocks';
import { readingsOf } from '../../engine/features/table';
import { MOST_TRADE_ENTRIES } from '../../engine/fitting/after-costs/trades';
import { lossesOf } from '../../engine/fitting/sums';
import { isSized, type Study } from '../../engine/study/schema';
import type { Compute } from '../runtime/services';

/** Of 4 GB, less a margin for garbage that has not been collected yet. */
const BUDGET = 3.7e9;
/** The program itself, and the cache. */
const FIXED = 7.5e8;
/** For one market on one day: its series, panel and saved copy. */
const CELL = { any: 150, model: 25, reading: 25, sized: 200 };
/** For one entry of a table of trades: with the first two workers' copies of those near 0, and for each further worker. */
const TRADE_ENTRY = { any: 12, worker: 3.5 };
const DAYS_A_REBALANCE = { daily: 1, weekly: 5, monthly: 21 };
const FEWEST_WORKERS = 2;

export interface Shape {
  markets: number;
  coefficients: number;
  days: number;
}

function workerBytes({ markets, coefficients }: Shape): number {
  return 1100 * markets ** 2 + 60 * coefficients ** 2;
}

/** Of each table of trades. */
function tradeEntries(
  { models, features, rebalance }: Study,
  { markets, coefficients, days }: Shape,
): number[] {
  const kinds = new Set(
    models.filter(({ method }) => method === 'ipo-net').map(({ pooled }) => pooled),
  );
  return [...kinds].map((pooled) => {
    const width = pooled ? features.length + 2 : coefficients;
    return Math.min((2 * days * markets * width) / DAYS_A_REBALANCE[rebalance], MOST_TRADE_ENTRIES);
  });
}

/** Those of the whole process, but for its workers' own. */
function sharedBytes(study: Study, shape: Shape): number {
  const { markets, coefficients, days } = shape;
  const { models, features, walkForward } = study;
  const using = (...methods: string[]) => models.filter(({ method }) => methods.includes(method));
  const cell =
    CELL.any +
    CELL.model * models.length +
    CELL.reading * readingsOf(features).length +
    (isSized(study) ? CELL.sized : 0);

  // A sum for each block and each cut between folds, and for the standard errors two a block.
  const blocks = Math.ceil(days / BLOCK_DAYS);
  const cuts =
    ((walkForward.trainYears === undefined ? 1 : 2) * days) / (21 * walkForward.refitMonths);
  const sums =
    (blocks + cuts) * lossesOf(study).filter(({ pooled }) => !pooled).length +
    2 * blocks * using('ols', 'ipo').filter(({ pooled }) => !pooled).length;

  const inverses =
    using('ipo-grad').length > 0 ? FEWEST_WORKERS * 12 * days * triangle(markets) : 0;
  return (
    FIXED +
    days * (cell * markets + 8 * coefficients) +
    // Each is held twice while it passes between threads.
    16 * sums * triangle(coefficients) +
    tradeEntries(study, shape).reduce((sum, entries) => sum + TRADE_ENTRY.any * entries, inverses)
  );
}

export function bytesNeeded(study: Study, shape: Shape): number {
  return sharedBytes(study, shape) + FEWEST_WORKERS * workerBytes(shape);
}

export function fitsMemory(study: Study, shape: Shape): boolean {
  return bytesNeeded(study, shape) <= BUDGET;
}

export function requireMemory(study: Study, shape: Shape): void {
  if (fitsMemory(study, shape)) return;
  const { markets, coefficients, days } = shape;
  throw new Refusal(
    'input',
    `With ${counted(markets, 'market')}, ${counted(coefficients, 'coefficient')} and ${counted(days, 'day')}, this study would need about ${Math.ceil((bytesNeeded(study, shape) * 4) / BUDGET)} GB of memory, and the limit is 4. Narrow the dates, refit less often, or choose fewer markets, features or models.`,
  );
}

/** Each worker of a wide study needs much memory of its own, so only as many take part as there is room for. */
export function withinMemory<Some extends Compute>(
  compute: Some,
  study: Study,
  shape: Shape,
): Some {
  const { runner } = compute;
  const each = workerBytes(shape) + TRADE_ENTRY.worker * Math.max(0, ...tradeEntries(study, shape));
  const further = Math.floor(Math.max(BUDGET - bytesNeeded(study, shape), 0) / each);
  const workers = Math.min(runner.workers, FEWEST_WORKERS + further);
  return workers === runner.workers
    ? compute
    : { ...compute, runner: { workers, run: runner.run.bind(runner) } };
}

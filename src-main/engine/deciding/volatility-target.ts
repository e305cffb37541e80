// The risk aversion that aims each day's weights at a volatility, judged by what the current
// coefficients would have earned on the days whose returns are known.

import { BlockMoments, type MomentSettings } from '../../../native/moments';
import { YEAR } from '../../common/dates';
import { sharedDoubles } from '../../common/shared-arrays';
import { BLOCK_DAYS } from '../data/blocks';
import { cellOf } from '../features/feature-table';
import { groupCount, groupsOf } from '../fitting/closed-form';
import { blockTables, type Design } from '../fitting/design';
import type { Fold } from '../fitting/folds';
import { type CachedBlock, invertBlock } from '../risk/estimates';

/** A half-life of 138 days: slow, so that the target sets the level and does not time the market. */
const DECAY = 0.995;
/** A return under this share of its terms is rounding, which the target must not lever up to a full book. */
const CANCELLED = 1e-9;

/** Few enough that their scores stay in the processor's nearest cache. */
const SCORED_ROWS = BLOCK_DAYS / 4;

/** Writes Q y for a block's days into a table with a row a date. */
export function writeResponses(
  design: Design,
  settings: MomentSettings,
  responses: Float64Array,
  { block, inverses = invertBlock(design, block) }: CachedBlock,
): void {
  const tables = blockTables(design, block);
  responses.set(
    new BlockMoments(
      { ...tables, owners: new Int32Array(), featureOf: undefined },
      settings,
    ).responses(inverses.packed),
    tables.firstRow * design.markets,
  );
}

/** The forecast's weights at a risk aversion of 1, under the equalities alone. An entry a decision date. */
export interface Judged {
  /** Annual, as known on the day. 0 before any return is. */
  volatilities: Float64Array;
  returns: Float64Array;
}

/** For each of the rows from..to, of one block: what a unit of each group of coefficients earned, then the size of the terms in that. */
function scoreRows(
  scores: Float64Array,
  design: Design,
  groupOf: Int32Array,
  responses: Float64Array,
  from: number,
  to: number,
): Float64Array {
  const { markets, owners, features, firstRows } = design;
  const groups = scores.length / (to - from) / 2;
  const shift = cellOf(design, from, 0) - from;
  for (let column = 0; column < owners.length; column++) {
    if (firstRows[column] >= to) continue;
    const start = shift + column * BLOCK_DAYS;
    const market = owners[column];
    for (let row = from, at = groupOf[column]; row < to; row++, at += 2 * groups) {
      const term = features[start + row] * responses[row * markets + market];
      scores[at] += term;
      scores[at + groups] += Math.abs(term);
    }
  }
  return scores;
}

/** Those of every row. All pooled models share them. */
export function pooledScores(design: Design, responses: Float64Array): Float64Array {
  const width = 2 * groupCount({ ...design, pooled: true });
  const scores = sharedDoubles(design.days * width);
  for (let from = 0; from < design.days; from += SCORED_ROWS) {
    const to = Math.min(from + SCORED_ROWS, design.days);
    scoreRows(
      scores.subarray(from * width, to * width),
      design,
      design.featureOf,
      responses,
      from,
      to,
    );
  }
  return scores;
}

/** It does not depend on the target, whose slider therefore reuses it. Only a pooled model has `scores`. */
export function judgeForecast(
  design: Design,
  { responses, scores }: { responses: Float64Array; scores?: Float64Array },
  folds: Fold[],
  thetas: Float64Array[],
  ahead: number,
): Judged {
  const { days, markets, eligible } = design;
  const firstRow = folds[0].start;
  const pooled = scores !== undefined;
  const groupOf = groupsOf(design, pooled);
  const groups = groupCount({ ...design, pooled });
  const columnOf = Array.from({ length: groups }, (_, group) => groupOf.indexOf(group));
  const own = new Float64Array(2 * groups);
  const judged = {
    volatilities: sharedDoubles(days - firstRow),
    returns: sharedDoubles(days - firstRow),
  };
  const trial = {
    ahead,
    points: thetas.map((theta) => Float64Array.from(columnOf, (column) => theta[column])),
    starts: Int32Array.from([...folds.map(({ start }) => start), folds[folds.length - 1].stop]),
    squares: new Float64Array(folds.length),
    mass: new Float64Array(1),
  };
  for (let row = 0; row < days - ahead; row++) {
    const table = scores ?? scoreRows(own.fill(0), design, groupOf, responses, row, row + 1);
    const isOpen = anyFlag(eligible, row * markets, markets);
    judgeRow(judged, trial, row, isOpen, table, scores ? 2 * groups * row : 0);
  }
  return judged;
}

/** Every fold's coefficients, tried on the days so far. */
interface Trial {
  ahead: number;
  /** For each fold, an entry a group. */
  points: Float64Array[];
  /** Each fold's first row, and the last one's end. */
  starts: Int32Array;
  /** For each fold, the fading mean of its squared returns. */
  squares: Float64Array;
  /** Holds the same mean of the days on which any market was eligible. */
  mass: Float64Array;
}

function judgeRow(
  { volatilities, returns }: Judged,
  { ahead, points, starts, squares, mass }: Trial,
  row: number,
  isOpen: number,
  scores: Float64Array,
  start: number,
): void {
  mass[0] = DECAY * mass[0] + (1 - DECAY) * isOpen;
  const known = row + ahead;
  for (let fold = points.length - 1; fold >= 0 && row < starts[fold + 1]; fold--) {
    const earned = earnedBy(points[fold], scores, start);
    squares[fold] = DECAY * squares[fold] + (1 - DECAY) * earned * earned;
    if (row >= starts[fold]) returns[row - starts[0]] = earned;
    if (known >= starts[fold] && known < starts[fold + 1] && squares[fold] > 0)
      volatilities[known - starts[0]] = Math.sqrt((YEAR * squares[fold]) / mass[0]);
  }
}

function anyFlag(flags: Uint8Array, start: number, count: number): number {
  for (let at = start; at < start + count; at++) if (flags[at] !== 0) return 1;
  return 0;
}

function earnedBy(point: Float64Array, scores: Float64Array, start: number): number {
  let earned = 0;
  let size = 0;
  for (let group = 0, groups = point.length; group < groups; group++) {
    earned += scores[start + group] * point[group];
    size += scores[start + groups + group] * Math.abs(point[group]);
  }
  return Math.abs(earned) < CANCELLED * size ? 0 : earned;
}

/** Each has an entry a decision date. */
export interface Aim {
  riskAversions: Float64Array;
  /** What the forecast earned at that risk aversion, before the other limits and slow trading. */
  aimedReturns: Float64Array;
}

/** `riskAversion` is for the days before any return is known. */
export function aimAtTarget(
  { volatilities, returns }: Judged,
  target: number,
  riskAversion: number,
): Aim {
  const [riskAversions, aimedReturns] = [
    sharedDoubles(returns.length),
    sharedDoubles(returns.length),
  ];
  for (let day = 0; day < returns.length; day++) {
    riskAversions[day] = volatilities[day] > 0 ? volatilities[day] / target : riskAversion;
    aimedReturns[day] = returns[day] / riskAversions[day];
  }
  return { riskAversions, aimedReturns };
}

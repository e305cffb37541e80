// Solves H theta = d for each fold of one model.

import { Matrix } from 'ml-matrix';
import { triangle } from '../../../native/arena';
import { Cholesky, diagonalOf } from '../../../native/dense';
import { sumsLength } from '../../../native/moments';
import { YEAR } from '../../common/dates';
import { Refusal } from '../../common/refusal';
import type { LimitRow } from '../limits/limits';
import { nearestAllowed, parameterRows } from './coefficient-limits';
import type { Design } from './design';
import type { Fold } from './folds';
import type { Segment } from './sums';

/** A coefficient that leaves less than this share of its curvature unexplained adds nothing new. */
const COLLINEAR = 1e-11;

export interface Training {
  featureOf: Design['featureOf'];
  segments: Segment[];
  /** Which of each segment's sums belongs to this model. */
  lossIndex: number;
  pooled: boolean;
  riskAversion: number;
  ridge?: number;
  ridgeTarget?: 'zero' | 'pooled';
  /** Limits on the coefficients. */
  rows?: LimitRow[];
}

/** Each array has an entry a coefficient. */
export interface Fit {
  theta: Float64Array;
  /** The free parameter that each coefficient equals, or -1 if it is held at 0. */
  parameterOf: Int32Array;
  /** Training rows with a feature other than 0, and with the market eligible. */
  present: Int32Array;
  eligible: Int32Array;
  /** Held at 0 despite enough rows, because the other coefficients or the equalities span them. */
  redundant: number[];
  /** For each free parameter: its diagonal entry of H, and the value that the ridge pulls it to. */
  curvature: Float64Array;
  prior: Float64Array;
  /** The limits on the parameters that bind, as rows. */
  active: number[][];
  /** IPO-GRAD's objective at each step, and the training days on which the limits could not hold. */
  descent?: { costs: Float64Array; skippedDays: number };
  /** For IPO after costs: whether it is all 0 because no signal paid its way. */
  afterCosts?: { unpaid: boolean };
}

interface Totals {
  /** By group, and the other two by coefficient. */
  sums: Float64Array;
  present: Int32Array;
  eligible: Int32Array;
}

/** theta'H theta / 2 - gain'theta over the free parameters, with the ridge in it. */
export interface Quadratic {
  parameterOf: Int32Array;
  /** Packed. */
  hessian: Float64Array;
  cholesky: Cholesky;
  gain: number[];
  limits: LimitRow[];
}

export interface Minimum {
  point: number[];
  /** The limits that bind, as rows. */
  active: number[][];
}

export function leastPoint({ cholesky, gain, limits }: Quadratic): Minimum {
  const unlimited = cholesky.solve(gain);
  return limits.length > 0
    ? nearestAllowed(
        unlimited,
        Matrix.from1DArray(gain.length, gain.length, cholesky.inverse()),
        limits,
      )
    : { point: unlimited, active: [] };
}

/** Coefficients that must be equal share a group. */
export function groupsOf({ featureOf }: Pick<Design, 'featureOf'>, pooled: boolean): Int32Array {
  return pooled ? featureOf : Int32Array.from(featureOf.keys());
}

export function groupCount(training: Pick<Training, 'featureOf' | 'pooled'>): number {
  return Math.max(...groupsOf(training, training.pooled)) + 1;
}

/** A packed matrix by group, such as H, over the free parameters. */
export function byParameter(
  training: Pick<Training, 'featureOf' | 'pooled'>,
  sums: Float64Array,
  parameterOf: Int32Array,
): Float64Array {
  const ofGroup = new Int32Array(groupCount(training)).fill(-1);
  groupsOf(training, training.pooled).forEach((group, at) => (ofGroup[group] = parameterOf[at]));
  return reduce(sums, ofGroup);
}

/** Sums by coefficient as those by feature. */
function pooledSums(sums: Float64Array, featureOf: Int32Array): Float64Array {
  const [count, features] = [featureOf.length, groupCount({ featureOf, pooled: true })];
  const pooled = new Float64Array(sumsLength(features, true));
  pooled.set(reduce(sums, featureOf));
  featureOf.forEach((feature, column) => {
    const [to, from] = [triangle(features) + feature, triangle(count) + column];
    pooled[to] += sums[from];
    pooled[to + features] += sums[from + count];
    pooled[to + 2 * features] += sums[triangle(column) + column];
  });
  return pooled;
}

export function fitFolds(training: Training, folds: Fold[]): Fit[] {
  let totals: Totals | undefined;
  return folds.map((fold, index) => {
    // An expanding window adds only its new days. A rolling one is summed afresh, since
    // subtracting old days would leave their rounding behind.
    const expands = index > 0 && fold.trainFrom === folds[index - 1].trainFrom;
    totals = expands
      ? addSegments(training, folds[index - 1].trainTo, fold.trainTo, totals)
      : addSegments(training, fold.trainFrom, fold.trainTo);
    return solveFold(training, totals);
  });
}

export function addSegments(training: Training, from: number, to: number, start?: Totals): Totals {
  const count = training.featureOf.length;
  const totals = start ?? {
    sums: new Float64Array(sumsLength(groupCount(training), training.pooled)),
    present: new Int32Array(count),
    eligible: new Int32Array(count),
  };
  for (const segment of training.segments) {
    if (segment.from < from || segment.to > to) continue;
    addInto(totals.sums, segment.sums[training.lossIndex]);
    for (let column = 0; column < count; column++) {
      totals.present[column] += segment.present[column];
      totals.eligible[column] += segment.eligible[column];
    }
  }
  return totals;
}

export function addInto(total: Float64Array, part: Float64Array): void {
  for (let index = 0, count = total.length; index < count; index++) total[index] += part[index];
}

function areFinite(values: Float64Array): boolean {
  for (let at = 0, count = values.length; at < count; at++)
    if (!Number.isFinite(values[at])) return false;
  return true;
}

/** Chooses the free parameters, and has `minimise` find them. */
export function solveFold(
  training: Omit<Training, 'segments' | 'lossIndex'>,
  { sums, present, eligible }: Totals,
  minimise = leastPoint,
): Fit {
  if (!areFinite(sums)) {
    throw new Refusal(
      'numerical',
      'The returns or features are too large to fit. Check their units on the Data page.',
    );
  }
  const count = training.featureOf.length;
  const groupOf = groupsOf(training, training.pooled);
  const groups = groupCount(training);
  const rows = new Int32Array(groups);
  for (let column = 0; column < count; column++) rows[groupOf[column]] += present[column];
  let free = [...new Set(groupOf)].filter((group) => rows[group] >= YEAR);
  const redundant: number[] = [];
  const { ridge = 0 } = training;
  const counts = { present: present.slice(), eligible: eligible.slice(), redundant };

  while (free.length > 0) {
    const places = new Map(free.map((group, k) => [group, k]));
    const parameterOf = groupOf.map((group) => places.get(group) ?? -1);
    const hessian = byParameter(training, sums, parameterOf);
    const curvature = diagonalOf(hessian, free.length);
    // A pooled curvature can cancel to rounding, as when a neutral book gets one forecast for all.
    const uncancelled = free.map((group) =>
      training.pooled ? sums[triangle(groups) + 2 * groups + group] : 0,
    );
    const floors = curvature.map((own, k) =>
      own > COLLINEAR * uncancelled[k] ? COLLINEAR * (1 + ridge) * own : Infinity,
    );
    const cholesky = new Cholesky(addRidge(hessian, free.length, ridge), floors);
    const weak = new Set(cholesky.skipped);
    if (weak.size > 0) {
      redundant.push(...[...groupOf.keys()].filter((column) => weak.has(parameterOf[column])));
      free = free.filter((_, k) => !weak.has(k));
      continue;
    }
    const gain = free.map((group) => {
      const at = triangle(groups) + group;
      return sums[at] - training.riskAversion * sums[at + groups];
    });
    const pooled =
      ridge > 0 && training.ridgeTarget === 'pooled'
        ? solveFold(
            { ...training, pooled: true, ridge: 0, rows: [] },
            {
              sums: training.pooled ? sums : pooledSums(sums, training.featureOf),
              present,
              eligible,
            },
            minimise,
          )
        : undefined;
    const prior = curvature.map((_, k) => pooled?.theta[parameterOf.indexOf(k)] ?? 0);
    const { point, active } = minimise({
      parameterOf,
      hessian,
      cholesky,
      gain: gain.map((value, k) => value + ridge * curvature[k] * prior[k]),
      limits: parameterRows(training.rows ?? [], parameterOf),
    });
    return {
      ...counts,
      theta: Float64Array.from(parameterOf, (k) => (k < 0 ? 0 : point[k])),
      parameterOf,
      curvature,
      prior,
      active,
    };
  }
  const none = new Float64Array();
  return {
    ...counts,
    theta: new Float64Array(count),
    parameterOf: new Int32Array(count).fill(-1),
    curvature: none,
    prior: none,
    active: [],
  };
}

/** In place. A share of the diagonal, so that rescaling a feature changes nothing but its coefficient. */
export function addRidge(hessian: Float64Array, size: number, ridge = 0): Float64Array {
  for (let k = 0; k < size; k++) hessian[triangle(k) + k] *= 1 + ridge;
  return hessian;
}

/** B'M B, packed as M is, where B ties each coefficient to its parameter. */
export function reduce(packed: Float64Array, parameterOf: Int32Array): Float64Array {
  const sums = new Float64Array(triangle(Math.max(...parameterOf) + 1));
  for (let row = 0, count = parameterOf.length; row < count; row++) {
    const a = parameterOf[row];
    const from = triangle(row);
    const to = triangle(a);
    for (let column = 0; a >= 0 && column <= row; column++) {
      const b = parameterOf[column];
      if (b > a) sums[triangle(b) + a] += packed[from + column];
      else if (b >= 0) sums[to + b] += (b === a && column < row ? 2 : 1) * packed[from + column];
    }
  }
  return sums;
}

// Var(theta) = H^-1 M H^-1, with the paper's M and with the robust one.

import { Matrix } from 'ml-matrix';
import { triangle } from '../../../native/arena';
import { Cholesky, sandwichDiagonal } from '../../../native/dense';
import { BlockMoments, type MomentSettings, type Summed } from '../../../native/moments';
import { share } from '../../common/shared-arrays';
import {
  addInto,
  addRidge,
  addSegments,
  byParameter,
  type Fit,
  groupCount,
  type Training,
} from './closed-form';
import { restrictedInverse } from './coefficient-limits';
import { blockTables, type Design } from './design';
import type { Fold } from './folds';
import { cellOf } from '../features/feature-table';
import { BLOCK_DAYS } from '../data/blocks';

/** An entry a coefficient, NaN where it was not estimated. */
export interface StandardErrors {
  paper: Float64Array;
  robust: Float64Array;
}

export interface SandwichPlan extends MomentSettings, Summed {
  fold: Fold;
  riskAversion: number;
  theta: Float64Array;
  residualCovariance: Float64Array;
}

/** C: cross products of y - X theta on eligible days, each market's over sqrt(its days - 1). */
export function residualCovariance(
  design: Design,
  fold: Fold,
  ahead: number,
  theta: Float64Array,
): Float64Array {
  const { markets, owners, features, eligible, returns } = design;
  const products = new Float64Array(markets * markets);
  const days = new Int32Array(markets);
  const residuals = new Float64Array(markets);
  for (let row = fold.trainFrom; row < fold.trainTo; row++) {
    for (let i = 0; i < markets; i++) {
      residuals[i] = eligible[row * markets + i] * returns[(row + ahead) * markets + i];
      days[i] += eligible[row * markets + i];
    }
    for (let c = 0, cell = cellOf(design, row, 0); c < owners.length; c++, cell += BLOCK_DAYS)
      residuals[owners[c]] -= features[cell] * theta[c];
    for (let i = 0; i < markets; i++) {
      const residual = residuals[i];
      for (let j = 0; j <= i; j++) products[i * markets + j] += residual * residuals[j];
    }
  }
  for (let i = 0; i < markets; i++) {
    for (let j = 0; j <= i; j++) {
      products[i * markets + j] /= Math.sqrt(Math.max(days[i] - 1, 1) * Math.max(days[j] - 1, 1));
      products[j * markets + i] = products[i * markets + j];
    }
  }
  return share(products);
}

export function sandwichBlock(design: Design, plan: SandwichPlan, block: number): Float64Array {
  const tables = blockTables(design, block);
  const from = Math.max(plan.fold.trainFrom - tables.firstRow, 0);
  const to = Math.min(plan.fold.trainTo - tables.firstRow, tables.days);
  const moments = new BlockMoments(tables, plan);
  return share(
    moments.sandwiches(from, to, plan, plan.riskAversion, plan.theta, plan.residualCovariance),
  );
}

export function standardErrors(
  training: Training,
  fold: Fold,
  fit: Fit,
  blocks: Float64Array[],
): StandardErrors {
  const length = triangle(groupCount(training));
  const middles = new Float64Array(2 * length);
  for (const block of blocks) addInto(middles, block);
  const { sums } = addSegments(training, fold.trainFrom, fold.trainTo);
  const [paper, robust] = sandwich(training, fit, sums, [
    middles.subarray(0, length),
    middles.subarray(length),
  ]);
  return { paper, robust };
}

/** The errors under each of several M. `sums` start with H, and all are packed and by group. */
export function sandwich(
  training: Pick<Training, 'featureOf' | 'pooled' | 'ridge'>,
  fit: Fit,
  sums: Float64Array,
  middles: Float64Array[],
): Float64Array[] {
  const { parameterOf } = fit;
  const reduced = (packed: Float64Array) => byParameter(training, packed, parameterOf);
  const size = Math.max(...parameterOf) + 1;
  const inverse = new Cholesky(
    addRidge(reduced(sums), size, training.ridge),
    new Float64Array(size),
  ).inverse();
  const bread =
    fit.active.length > 0
      ? Float64Array.from(
          restrictedInverse(Matrix.from1DArray(size, size, inverse), fit.active).to1DArray(),
        )
      : inverse;
  // A coefficient that sits on its limit is not estimated from the data, so it has no error.
  const isFree = (k: number) => k >= 0 && bread[k * size + k] > 1e-10 * inverse[k * size + k];
  return middles.map((middle) => {
    const variances = sandwichDiagonal(bread, reduced(middle), size);
    return Float64Array.from(parameterOf, (k) => (isFree(k) ? Math.sqrt(variances[k]) : NaN));
  });
}

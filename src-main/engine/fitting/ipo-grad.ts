// IPO-GRAD: the coefficients that minimise the objective with the inequalities enforced.

import { Matrix } from 'ml-matrix';
import { triangle } from '../../../native/arena';
import type { Loss, MomentSettings } from '../../../native/moments';
import { endToEnd } from '../../../native/rows';
import { ObjectiveSolver, type Outcomes } from '../../../native/objective';
import type { SolverLimits } from '../../../native/solver';
import { type Random, seededRandom } from '../../common/random';
import { BLOCK_DAYS, blocksBetween } from '../data/blocks';
import { meanBlockDays } from '../inference/bootstrap';
import { invertBlock } from '../risk/estimates';
import { covariancesBetween } from '../risk/model';
import type { Model } from '../study/schema';
import type { Fit, Training } from './closed-form';
import { nearestAllowed, parameterRows } from './coefficient-limits';
import { descend, type DescentSettings, type Objective } from './descent';
import type { Design } from './design';
import type { Fold } from './folds';
import { featureColumn } from '../features/feature-table';

/** In units where each parameter's own curvature is 1, so about the square root of a daily objective. */
const TOLERANCE = 1e-9;

export interface ObjectivePlan extends MomentSettings {
  limits: SolverLimits;
  riskAversion: number;
}

function outcomesOf(design: Design, { ahead }: MomentSettings, loss: Loss): Outcomes {
  const { markets, returns, risk, days } = design;
  return {
    targets: returns.subarray(ahead * markets),
    realised: loss === 'ewma' ? covariancesBetween(risk, ahead, days) : new Float64Array(),
  };
}

/** Holds every day up to `stop` in the kernel, so that a step of the descent copies nothing. */
function openObjective(
  design: Design,
  plan: ObjectivePlan,
  loss: Loss,
  stop: number,
): ObjectiveSolver {
  const size = triangle(design.markets);
  const blocks = blocksBetween(0, stop);
  const inverses = new Float64Array(blocks.length * BLOCK_DAYS * size);
  for (const block of blocks)
    inverses.set(invertBlock(design, block).packed, block * BLOCK_DAYS * size);
  const outcomes = outcomesOf(design, plan, loss);
  return new ObjectiveSolver({
    ...design,
    features: endToEnd(Array.from(design.owners, (_, column) => featureColumn(design, column))),
    stride: design.days,
    inverses,
    rebalances: new Uint8Array(design.days),
  }).open(plan.limits, plan.riskAversion, loss, outcomes);
}

function trainingDays({ eligible, markets }: Design, { trainFrom, trainTo }: Fold): Int32Array {
  return Int32Array.from({ length: trainTo - trainFrom }, (_, day) => trainFrom + day).filter(
    (row) => eligible.subarray(row * markets, (row + 1) * markets).includes(1),
  );
}

/** A turnover cap ties the days together, and a volatility cap moves delta. Neither is differentiated. */
function trainable(plan: ObjectivePlan): ObjectivePlan {
  return { ...plan, limits: { ...plan.limits, turnover: Infinity, variance: Infinity } };
}

/** The mean daily objective over a fold's training days, with every limit enforced. */
export function trainingObjective(
  design: Design,
  plan: ObjectivePlan,
  loss: Loss,
  fold: Fold,
  theta: Float64Array,
): number {
  return openObjective(design, plan, loss === 'squares' ? 'outer' : loss, fold.trainTo).evaluate(
    trainingDays(design, fold),
    theta,
  ).value;
}

/** One fold's objective over its free parameters, scaled by the closed form's curvature so that units drop out. */
export function scaledProblem(
  solver: ObjectiveSolver,
  days: Int32Array,
  fit: Fit,
  { riskAversion, ridge = 0, rows = [] }: Pick<Training, 'riskAversion' | 'ridge' | 'rows'>,
) {
  const { parameterOf, curvature, prior } = fit;
  const scales = curvature.map((value) => Math.sqrt(value / (riskAversion * days.length)));
  const limits = parameterRows(rows, parameterOf).map((row) => ({
    ...row,
    entries: row.entries.map((entry, k) => entry / scales[k]),
  }));
  const toTheta = (point: Float64Array) =>
    Float64Array.from(parameterOf, (k) => (k < 0 ? 0 : point[k] / scales[k]));
  const objective: Objective = {
    evaluate(point, batch) {
      const sample = batch
        ? Int32Array.from(
            { length: Math.min(batch.size, days.length) },
            () => days[batch.random.below(days.length)],
          ).sort()
        : days;
      const found = solver.evaluate(sample, toTheta(point));
      const gaps = point.map((value, k) => value - prior[k] * scales[k]);
      const gradient = gaps.map((gap) => ridge * gap);
      parameterOf.forEach(
        (k, column) => k >= 0 && (gradient[k] += found.gradient[column] / scales[k]),
      );
      return {
        value: found.value + (ridge / 2) * gaps.reduce((sum, gap) => sum + gap * gap, 0),
        gradient,
      };
    },
    project: (point) =>
      limits.length === 0
        ? point
        : Float64Array.from(nearestAllowed([...point], Matrix.eye(point.length), limits).point),
  };
  return {
    objective,
    toTheta,
    toPoint: (theta: Float64Array) =>
      scales.map((scale, k) => scale * theta[parameterOf.indexOf(k)]),
  };
}

function settingsOf({ steps, batch }: Model, random: Random): DescentSettings {
  return {
    steps,
    tolerance: TOLERANCE,
    batch: batch === undefined ? undefined : { size: batch, random },
  };
}

export interface GradientJob {
  design: Design;
  plan: ObjectivePlan;
  model: Model;
  training: Pick<Training, 'riskAversion' | 'ridge' | 'rows'>;
  seed: number;
}

/** Improves each fold's closed-form fit, starting from it or from the fold before, whichever costs less. */
export function descendFolds(
  { design, plan, model, training, seed }: GradientJob,
  folds: Fold[],
  closedForms: Fit[],
  onProgress: (done: number) => void,
): Fit[] {
  const solver = openObjective(
    design,
    trainable(plan),
    model.realised,
    folds[folds.length - 1].trainTo,
  );
  const random = seededRandom(seed);
  let before: Float64Array | undefined;
  return closedForms.map((fit, index) => {
    const days = trainingDays(design, folds[index]);
    if (fit.curvature.length === 0) return fit;
    const { objective, toTheta, toPoint } = scaledProblem(solver, days, fit, training);
    const closed = toPoint(fit.theta);
    const size = Math.hypot(...closed) / Math.sqrt(closed.length);
    const starts = [
      model.start === 'random' ? closed.map(() => size * random.normal()) : closed,
      ...(before ? [toPoint(before)] : []),
    ].map(objective.project);
    const [start] = starts
      .map((point) => ({ point, value: objective.evaluate(point).value }))
      .sort((a, b) => a.value - b.value);
    const descent = descend(objective, start.point, {
      ...settingsOf(model, random),
      onStep: (done) => onProgress((index + done) / folds.length),
    });
    before = toTheta(descent.point);
    return {
      ...fit,
      theta: before,
      descent: {
        costs: descent.values,
        skippedDays: days.length - solver.evaluate(days, before).days,
      },
    };
  });
}

/** The spread of the coefficients over block resamples of a fold's training days. */
export function bootstrapErrors(
  { design, plan, model, training, seed }: GradientJob,
  fold: Fold,
  fit: Fit,
  draws: number,
  onProgress: (done: number) => void,
): Float64Array {
  const solver = openObjective(design, trainable(plan), model.realised, fold.trainTo);
  const days = trainingDays(design, fold);
  const random = seededRandom(seed);
  const thetas = Array.from({ length: fit.curvature.length > 0 ? draws : 0 }, (_, draw) => {
    let at = random.below(days.length);
    const sample = days.map(
      () =>
        days[
          (at =
            random.uniform() < 1 / meanBlockDays(days.length)
              ? random.below(days.length)
              : (at + 1) % days.length)
        ],
    );
    const { objective, toTheta, toPoint } = scaledProblem(solver, sample, fit, training);
    return toTheta(
      descend(objective, toPoint(fit.theta), {
        ...settingsOf(model, random),
        onStep: (done) => onProgress((draw + done) / draws),
      }).point,
    );
  });
  return fit.theta.map((_, column) => {
    const mean = thetas.reduce((sum, theta) => sum + theta[column], 0) / draws;
    return fit.parameterOf[column] < 0
      ? NaN
      : Math.sqrt(
          thetas.reduce((sum, theta) => sum + (theta[column] - mean) ** 2, 0) / (draws - 1),
        );
  });
}

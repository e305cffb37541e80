// Two of the paper's diagnostics: its pooled regressions, and tracking error to the ex-post optimum.

import normalCdf from '@stdlib/stats-base-dists-normal-cdf';
import { CholeskyDecomposition, Matrix } from 'ml-matrix';
import { triangle } from '../../../native/arena';
import { YEAR } from '../../common/dates';
import { BLOCK_DAYS } from '../data/blocks';
import { compileLimits, equalities } from '../limits/limits';
import { featureLabel } from '../features/table';
import { restrictedInverse } from '../fitting/coefficient-limits';
import { buildDesign, type Design } from '../fitting/design';
import type { TestedStudy } from '../reporting/result';
import { covariancesBetween, unpackCovariance } from '../risk/model';
import { rowsAhead } from '../study/schema';
import { featureAt } from '../features/feature-table';

/** Past this the EWMA covariance is close to singular at any usual decay, and slow to invert. */
const MOST_MARKETS = 60;
const SMALLEST_PIVOT = 1e-8;

/** The return earned on one feature alone, through the origin, over all eligible markets and dates. */
function regress(design: Design, feature: number, ahead: number) {
  const { markets, owners, returns } = design;
  const columns = [...owners.keys()].filter((column) => design.featureOf[column] === feature);
  const [xx, xy] = [new Float64Array(design.days), new Float64Array(design.days)];
  let [observations, yy] = [0, 0];
  for (let row = 0; row < design.days - ahead; row++) {
    for (const column of columns) {
      const [x, y] = [
        featureAt(design, row, column),
        returns[(row + ahead) * markets + owners[column]],
      ];
      if (x === 0) continue;
      xx[row] += x * x;
      xy[row] += x * y;
      yy += y * y;
      observations++;
    }
  }
  const [squares, products] = [xx, xy].map((daily) => daily.reduce((sum, value) => sum + value, 0));
  const coefficient = products / squares;
  const dates = xx.filter(Boolean).length;
  const scores = xy.reduce((sum, value, row) => sum + (value - coefficient * xx[row]) ** 2, 0);
  const infer = (stdError: number) => ({
    stdError,
    t: coefficient / stdError,
    p: 2 * normalCdf(-Math.abs(coefficient / stdError), 0, 1),
  });
  return {
    observations,
    coefficient,
    ...infer(Math.sqrt((yy - coefficient * products) / (observations - 1) / squares)),
    /** Allows for markets that move together on one date, which the plain errors do not. */
    clustered: infer(Math.sqrt((scores * dates) / (dates - 1)) / squares),
  };
}

/** Each model's annual distance, under V = E(t + 1 + lag), from the weights that knowing y would give. */
function trackingErrors(
  { panel, study, backtest }: TestedStudy,
  design: Design,
): { errors: number[]; days: number } {
  const { markets, returns, risk, eligible } = design;
  const { rows, targets } = equalities(compileLimits(study.constraints, panel.markets));
  const [ahead, firstRow] = [rowsAhead(study), backtest.folds[0].start];
  const totals = backtest.models.map(() => 0);
  let days = 0;
  const size = triangle(markets);
  let block: Float64Array = new Float64Array();
  for (let row = firstRow; row < design.days - ahead && markets <= MOST_MARKETS; row++) {
    const [at, day] = [(row + ahead) * markets, (row - firstRow) % BLOCK_DAYS];
    if (day === 0) block = covariancesBetween(risk, row + ahead, row + ahead + BLOCK_DAYS);
    const held = [...panel.markets.keys()].filter((market) => eligible[row * markets + market]);
    if (held.length === 0) continue;
    const whole = unpackCovariance(block.subarray(day * size), markets);
    const realised = Matrix.from1DArray(markets, markets, whole).selection(held, held);
    const cholesky = new CholeskyDecomposition(realised);
    if (
      !cholesky.lowerTriangularMatrix
        .diag()
        .every((pivot, k) => pivot ** 2 > SMALLEST_PIVOT * realised.get(k, k))
    )
      continue;
    const ideal = cholesky.solve(
      Matrix.columnVector(held.map((market) => returns[at + market] / study.riskAversion)),
    );
    if (targets.length > 0)
      imposeEqualities(
        ideal,
        cholesky.solve(Matrix.eye(held.length)),
        Array.from(targets, (target, k) => ({
          target,
          entries: held.map((market) => rows[k * markets + market]),
        })),
      );
    backtest.models.forEach(({ path }, model) => {
      const gap = Matrix.columnVector(
        held.map((market) => path.weights[(row - firstRow) * markets + market]),
      ).sub(ideal);
      totals[model] += gap.dot(realised.mmul(gap));
    });
    days++;
  }
  return { errors: totals.map((total) => Math.sqrt((YEAR * total) / days)), days };
}

function imposeEqualities(
  weights: Matrix,
  inverse: Matrix,
  rows: { target: number; entries: number[] }[],
): void {
  let rest = inverse;
  for (const { target, entries } of rows) {
    const normal = Matrix.columnVector(entries);
    const image = rest.mmul(normal);
    if (image.dot(normal) <= 1e-12 * inverse.mmul(normal).dot(normal)) continue;
    weights.add(image.mul((target - weights.dot(normal)) / image.dot(normal)));
    rest = restrictedInverse(rest, [entries]);
  }
}

export function paperDiagnostics(run: TestedStudy) {
  const { panel, study } = run;
  const design = buildDesign(panel, study);
  const { errors, days } = trackingErrors(run, design);
  return {
    regressions: study.features.map((feature, index) => ({
      feature: featureLabel(feature),
      ...regress(design, index, rowsAhead(study)),
    })),
    /** Over the test days on which V could be inverted. */
    tracking: {
      days,
      models: study.models.map(({ name }, model) => ({ name, trackingError: errors[model] })),
    },
  };
}

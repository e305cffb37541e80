// One trial of the paper's simulations: invented returns, fitted and traded by the backtest's kernel.

import { triangle } from '../../../native/arena';
import { ObjectiveSolver } from '../../../native/objective';
import { BlockMoments, type BlockTables, type Loss } from '../../../native/moments';
import { type Random, seededRandom } from '../../common/random';
import { descend, type DescentSettings } from '../fitting/descent';
import { type Fit, fitFolds } from '../fitting/closed-form';
import { scaledProblem } from '../fitting/ipo-grad';
import { compileLimits, equalities, solverLimits } from '../limits/limits';
import type { Constraints } from '../study/schema';

/** Daily, which is 20% a year. */
const SIGMA = 0.0125;
/** In sample, and again out of sample. */
export const SAMPLE_DAYS = 1000;

export interface World {
  seed: number;
  assets: number;
  featuresEach: number;
  /** The noise of assets j and k has the correlation rho^|j - k|. */
  rho: number;
  signalToNoise: number;
  /** The true mean is a polynomial of this degree in the features. */
  degree: number;
  /** W is the mean of r r' over this many previous returns. */
  window: number;
}

export class SimulatedMarket {
  readonly tables: BlockTables;
  /** The true covariance of the noise, packed. It serves as V. */
  readonly covariance: Float64Array;
  readonly random: Random;
  private inverses = new Float64Array();

  constructor(readonly world: World) {
    const { assets, featuresEach, rho, signalToNoise, degree, window } = world;
    const { normal } = (this.random = seededRandom(world.seed));
    const [days, width] = [window + 2 * SAMPLE_DAYS + 1, assets * featuresEach];
    const truth = Array.from({ length: degree }, () =>
      Float64Array.from({ length: width }, normal),
    );
    const features = new Float64Array(days * width);
    const means = new Float64Array(days * assets);
    for (let cell = 0; cell < features.length; cell++) {
      const column = cell % width;
      const value = (features[column * days + Math.floor(cell / width)] = normal());
      truth.forEach(
        (theta, power) =>
          (means[Math.floor(cell / featuresEach)] += value ** (power + 1) * theta[column]),
      );
    }
    const scale = SIGMA * Math.sqrt(signalToNoise / meanVariance(means, assets));
    let noise = 0;
    const returns = means.map((_, cell) => {
      noise = cell % assets === 0 ? normal() : rho * noise + Math.sqrt(1 - rho * rho) * normal();
      return scale * (cell < assets ? 0 : means[cell - assets]) + SIGMA * noise;
    });

    this.covariance = Float64Array.from(
      Array.from({ length: assets }, (_, i) =>
        Array.from({ length: i + 1 }, (__, j) => SIGMA ** 2 * rho ** (i - j)),
      ).flat(),
    );
    const owners = Int32Array.from({ length: width }, (_, column) =>
      Math.floor(column / featuresEach),
    );
    const eligible = new Uint8Array(days * assets).fill(1, window * assets);
    this.tables = {
      days,
      markets: assets,
      returns,
      features,
      stride: days,
      owners,
      eligible,
      risk: {
        decay: 1,
        shrinkage: 0,
        shocks: returns,
        scales: returns.map(() => 1),
        checkpoint: new Float64Array(triangle(assets)),
      },
    };
  }

  private limits(constraints: Constraints) {
    return compileLimits(
      constraints,
      Array.from({ length: this.world.assets }, (_, asset) => ({
        symbol: String(asset),
        sector: '',
        bloomberg: null,
      })),
    );
  }

  private moments(constraints: Constraints, days: number): BlockMoments {
    const simulated = { window: this.world.window, realised: this.covariance };
    return new BlockMoments(
      { ...this.tables, days },
      {
        ahead: 1,
        equalities: equalities(this.limits(constraints)),
        simulated,
      },
    );
  }

  /** The closed form: OLS for the loss `squares`, and IPO for `ewma`, whose V is here the true one. */
  fit(loss: Loss, constraints: Constraints, riskAversion: number): Fit {
    const { owners } = this.tables;
    const [from, to] = [this.world.window, this.world.window + SAMPLE_DAYS];
    const [sums] = this.moments(constraints, to).normalEquations(
      [from, to],
      [{ loss, pooled: false }],
    );
    const present = owners.map(() => SAMPLE_DAYS);
    const training = {
      featureOf: owners,
      segments: [{ from, to, sums, present, eligible: present }],
      lossIndex: 0,
      pooled: false,
      riskAversion,
    };
    return fitFolds(training, [{ start: to, stop: to, trainFrom: from, trainTo: to }])[0];
  }

  /** The objective on the days of the sample, or of both samples. Fitting again afterwards makes it stale. */
  objective(
    constraints: Constraints,
    riskAversion: number,
    samples: 1 | 2,
    loss: Loss = 'ewma',
  ): ObjectiveSolver {
    const { window, assets } = this.world;
    const days = samples * SAMPLE_DAYS;
    if (this.inverses.length !== days * triangle(assets)) {
      const moments = this.moments({}, window + days);
      moments.keepInverses(window);
      moments.normalEquations([], []);
      moments.copyInverses((this.inverses = new Float64Array(days * triangle(assets))));
    }
    const { features, stride, owners, returns, eligible } = this.tables;
    const tables = {
      days,
      markets: assets,
      owners,
      inverses: this.inverses,
      features: features.subarray(window),
      stride,
      eligible: eligible.subarray(window * assets),
      rebalances: new Uint8Array(days),
    };
    const targets = returns.subarray((window + 1) * assets, (window + 1 + days) * assets);
    return new ObjectiveSolver(tables).open(
      solverLimits(this.limits(constraints)),
      riskAversion,
      loss,
      {
        targets,
        realised: this.covariance,
      },
    );
  }

  descend(
    solver: ObjectiveSolver,
    fit: Fit,
    start: Float64Array,
    riskAversion: number,
    settings: DescentSettings,
  ): { theta: Float64Array; iterations: number } {
    const { objective, toTheta, toPoint } = scaledProblem(solver, IN_SAMPLE, fit, { riskAversion });
    const descent = descend(objective, toPoint(start), settings);
    return { theta: toTheta(descent.point), iterations: descent.values.length - 1 };
  }

  /** Out of sample. */
  varianceExplained(theta: Float64Array): number {
    const { features, stride, owners, returns, markets } = this.tables;
    const first = this.world.window + SAMPLE_DAYS;
    const outcomes = returns.subarray((first + 1) * markets);
    const errors = outcomes.slice();
    owners.forEach((market, column) => {
      for (let day = 0; day < SAMPLE_DAYS; day++)
        errors[day * markets + market] -= features[column * stride + first + day] * theta[column];
    });
    return (
      1 -
      errors.reduce((sum, error) => sum + error * error, 0) /
        errors.length /
        meanVariance(outcomes, markets)
    );
  }
}

/** Days of `objective`, which count from the first of the sample. */
export const [IN_SAMPLE, OUT_OF_SAMPLE] = [0, SAMPLE_DAYS].map((first) =>
  Int32Array.from({ length: SAMPLE_DAYS }, (_, day) => first + day),
);

/** The mean over the columns of a table of their variances. */
function meanVariance(table: Float64Array, width: number): number {
  const means = new Float64Array(width);
  table.forEach((value, cell) => (means[cell % width] += (value * width) / table.length));
  return (
    table.reduce((sum, value, cell) => sum + (value - means[cell % width]) ** 2, 0) / table.length
  );
}

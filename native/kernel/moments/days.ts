// What every model needs to know about a pair of decision days: Q, o, X, y and the realised V.

import { scales, markets, order, returns } from './block';
import { Ewma, FIXED } from './ewma';
import { Factoring } from './factoring';
import { Features } from './features';
import { allocatePairs, dotPairs, getPair, readDays, setPair } from './lanes';
import { Precision } from './precision';
import { mirror, multiply, multiplyVector } from './products';
import { Projection } from './projection';
import { RealisedRisk } from './realised-risk';
import { Recursion } from './recursion';

/** The loss that a model minimises: forecast error, or the cost under one of the three V. */
export enum Loss {
  Squares,
  Outer,
  Ewma,
  Estimate,
}

export class Days {
  /** y, the returns that the day's weights will earn. */
  target: usize = allocatePairs(markets);
  /** E(t + ahead), once `loadRealised` has run. */
  realised: usize = allocatePairs(order * order);
  private half: usize = allocatePairs(order * order);
  private inFull: usize = allocatePairs(order * order);
  private scale: usize = allocatePairs(markets);

  constructor(
    public precision: Precision,
    public projection: Projection,
    public features: Features,
    private future: Ewma,
    private ahead: i32,
    /** Null in a simulation, whose V is no later value of its W. */
    private shortcut: RealisedRisk | null,
  ) {}

  /** Q, once the precision is updated and projected. */
  get q(): usize {
    return this.precision.inverse;
  }

  loadTarget(day: i32, end: i32): void {
    this.features.load(day, end);
    for (let i = 0; i < markets; i++) {
      setPair(this.target, i, readDays(returns, markets, day + this.ahead, i));
    }
  }

  loadRealised(day: i32): void {
    this.future.advanceTo(day + this.ahead);
    for (let i = 0; i < markets; i++) {
      setPair(this.scale, i, readDays(scales, markets, day + this.ahead, i));
    }
    this.future.writeScaled(this.realised, this.scale, f64x2.splat(1));
    mirror(this.realised);
  }

  /** product = V vector, for the two losses whose V comes after the decision. */
  multiplyRealised(product: usize, vector: usize, loss: Loss): void {
    if (loss == Loss.Ewma) {
      multiplyVector(product, this.realised, vector);
      return;
    }
    const earned = dotPairs(this.target, vector, markets);
    for (let i = 0; i < markets; i++)
      setPair(product, i, f64x2.mul(earned, getPair(this.target, i)));
  }

  /** Lower triangle of Q V Q for the loss `ewma`. Each lane takes its own way, whatever the other's. */
  sandwichRealised(product: usize, day: i32): void {
    const shortcut = this.shortcut;
    const holds = shortcut ? shortcut.examine(day) : f64x2.splat(0);
    if (shortcut && v128.any_true(holds)) shortcut.write(product, day);
    if (i64x2.all_true(holds)) return;
    this.loadRealised(day);
    this.sandwich(this.inFull, this.realised);
    for (let i = 0; i < markets; i++) {
      for (let k = i * order; k <= i * order + i; k++)
        setPair(product, k, v128.bitselect(getPair(product, k), getPair(this.inFull, k), holds));
    }
  }

  /** Lower triangle of Q middle Q, for a symmetric middle. */
  sandwich(product: usize, middle: usize): void {
    multiply(this.half, this.q, middle, false);
    multiply(product, this.half, this.q, true);
  }
}

export let days: Days | null = null;

/**
 * Prepares for the block given to `setBlock`. `repairs` receives three integers a day. A simulation
 * gives a `window` for W and a packed `trueCovariance` for V, and a backtest gives 0 for both.
 */
export function openDays(
  checkpoint: usize,
  shrinkage: f64,
  repairs: usize,
  ahead: i32,
  equalities: i32,
  rows: usize,
  targets: usize,
  coefficients: i32,
  table: usize,
  stride: i32,
  owners: usize,
  window: i32,
  trueCovariance: usize,
): void {
  const factoring = new Factoring(new Ewma(checkpoint, window), shrinkage, repairs);
  const precision = new Precision(
    factoring,
    shrinkage == 0 && window == 0 ? new Recursion(factoring) : null,
  );
  days = new Days(
    precision,
    new Projection(equalities, rows, targets),
    new Features(coefficients, table, stride, owners),
    window > 0 ? new Ewma(trueCovariance, FIXED) : new Ewma(checkpoint),
    ahead,
    window > 0 ? null : new RealisedRisk(precision, ahead),
  );
}

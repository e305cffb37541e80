// Q V Q for V = E(t + ahead), mostly without its two matrix products.
//
// V is the day's own E, decayed, plus one outer product for each day ahead. And Q W Q = Q, where
// W = (1 - s) E + s D with D the diagonal of E. So
//
//   Q V Q = c (Q - s Q D Q) / (1 - s) + sum of (Q u)(Q u)'
//
// which costs n^2 without shrinkage and n^3 with it, against 3 n^3. It needs the scales to change by one
// factor for all eligible markets. Under one decay that fails only while a late starter is young.

import { scales, decay, eligibility, markets, order, shocks } from './block';
import { addProduct, allocatePairs, getPair, pairAt, readDays, setPair } from './lanes';
import { Precision } from './precision';
import { multiply, multiplyVector } from './products';

/** Factors that differ by no more than their own rounding. */
const SAME_FACTOR: f64 = 1e-15;
/** Dividing by 1 - s magnifies rounding, here at most tenfold. */
const MOST_SHRINKAGE: f64 = 0.9;

export class RealisedRisk {
  /** c, above. */
  private carried: v128 = f64x2.splat(0);

  private scaled: usize = allocatePairs(order * order);
  private shock: usize = allocatePairs(markets);
  private first: usize = allocatePairs(markets);
  private second: usize = allocatePairs(markets);

  constructor(
    private precision: Precision,
    private ahead: i32,
  ) {}

  /** All ones in each lane where the identity holds. */
  examine(day: i32): v128 {
    const one = f64x2.splat(1);
    let least = one;
    let most = f64x2.splat(0);
    for (let i = 0; i < markets; i++) {
      const held = f64x2.eq(eligibility(day, i), one);
      const later = readDays(scales, markets, day + this.ahead, i);
      const factor = f64x2.div(later, readDays(scales, markets, day, i));
      least = f64x2.pmin(least, v128.bitselect(factor, least, held));
      most = f64x2.pmax(most, v128.and(factor, held));
    }
    // A factor above 1 is a market that starts afresh within the days ahead.
    const isCommon = v128.and(
      f64x2.le(f64x2.sub(most, least), f64x2.splat(SAME_FACTOR)),
      f64x2.le(most, one),
    );
    this.carried = f64x2.mul(most, most);
    for (let k = 0; k < this.ahead; k++) this.carried = f64x2.mul(this.carried, f64x2.splat(decay));
    return v128.and(isCommon, f64x2.le(this.precision.shrinkageUsed, f64x2.splat(MOST_SHRINKAGE)));
  }

  /** Writes the lower triangle, after `examine`. It means nothing in a lane where the identity fails. */
  write(product: usize, day: i32): void {
    const shrinkage = this.precision.shrinkageUsed;
    let source = this.precision.inverse;
    if (v128.any_true(shrinkage)) this.writeUnshrunk((source = product));
    let share = f64x2.div(this.carried, f64x2.sub(f64x2.splat(1), shrinkage));
    let weight = 1 - decay;
    for (let k = this.ahead; k > 0; k -= 2, weight *= decay * decay) {
      this.writeImage(this.first, day, k, weight);
      this.writeImage(this.second, day, k - 1, k > 1 ? weight * decay : 0);
      addTwoOuter(product, source, share, this.first, this.second);
      source = product;
      share = f64x2.splat(1);
    }
  }

  /** Q - s Q D Q. */
  private writeUnshrunk(product: usize): void {
    const q = this.precision.inverse;
    const scaled = this.scaled;
    const variances = this.shock;
    for (let j = 0; j < markets; j++)
      setPair(variances, j, f64x2.mul(this.precision.shrinkageUsed, this.precision.variance(j)));
    for (let i = 0; i < markets * order; i += order) {
      for (let j = 0; j < markets; j++)
        setPair(scaled, i + j, f64x2.mul(getPair(q, i + j), getPair(variances, j)));
    }
    multiply(product, scaled, q, true);
    for (let i = 0; i < markets; i++) {
      for (let k = i * order; k <= i * order + i; k++)
        setPair(product, k, f64x2.sub(getPair(q, k), getPair(product, k)));
    }
  }

  /** Q u times the root of its weight. u is the shock `k` days on, under the scale of the last day ahead. */
  private writeImage(image: usize, day: i32, k: i32, weight: f64): void {
    const root = f64x2.splat(Math.sqrt(weight));
    for (let i = 0; i < markets; i++) {
      const scale = f64x2.mul(root, readDays(scales, markets, day + this.ahead, i));
      setPair(this.shock, i, f64x2.mul(scale, readDays(shocks, markets, day + k, i)));
    }
    multiplyVector(image, this.precision.inverse, this.shock);
  }
}

/** The lower triangle of share x source + a a' + b b'. */
function addTwoOuter(product: usize, source: usize, share: v128, a: usize, b: usize): void {
  for (let i = 0; i < markets; i++) {
    const from = pairAt(source, i * order);
    const to = pairAt(product, i * order);
    const ownA = getPair(a, i);
    const ownB = getPair(b, i);
    for (let j = 0; j <= i; j++) {
      const sum = addProduct(f64x2.mul(share, getPair(from, j)), ownA, getPair(a, j));
      setPair(to, j, addProduct(sum, ownB, getPair(b, j)));
    }
  }
}

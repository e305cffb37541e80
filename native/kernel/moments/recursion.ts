// W^-1 from the day before's. Without shrinkage W changes by one outer product a day, so the formula of
// Sherman and Morrison takes n^2 where factoring takes n^3. Its rounding fades with the decay, as an old
// return does. It always runs from the block's first day, so no result depends on which days are asked for.

import { allocate, doubleAt, getDouble, setDouble, triangle } from '../memory';
import { dot, multiplyPacked, twoAt } from '../solver/vectors';
import { decay, isEligible, markets, scales, shocks } from './block';
import { Factoring } from './factoring';
import { subtractProduct } from './lanes';

/** A day is factored afresh if the others explain all but this share of some market's variance. */
const LEAST_UNEXPLAINED: f64 = 1e-4;
/** So is one whose shock multiplies the variance in its own direction by more than this. */
const MOST_GROWTH: f64 = 1e3;

/** One day's. */
export class Inverse {
  packed: usize = allocate(8 * (triangle(markets) + 1));
  /** The diagonal of W. */
  variances: usize = allocate(8 * markets);
  /** 0, unless the day was repaired. */
  shrinkage: f64 = 0;
  isSound: bool = false;
}

export class Recursion {
  /** The day before `day`, and that day. */
  earlier: Inverse = new Inverse();
  later: Inverse = new Inverse();
  private day: i32 = -1;
  /** Factoring gives two days at once. This is the second, if it is still to come. */
  private spare: Inverse = new Inverse();
  private spareDay: i32 = -1;
  private shock: usize = allocate(8 * markets);
  private image: usize = allocate(8 * (markets + 1));
  /** Each market's last scale over its new one. */
  private ratios: usize = allocate(8 * (markets + 1));

  constructor(private factoring: Factoring) {}

  advanceTo(day: i32): void {
    while (this.day < day) {
      const next = this.earlier;
      this.earlier = this.later;
      this.later = next;
      this.day++;
      if (!this.earlier.isSound || !this.loadShock() || !this.step()) this.factor();
    }
  }

  /** The shock under the last day's scales. False if the eligible markets are not the last day's. */
  private loadShock(): bool {
    for (let i = 0, cell = this.day * markets; i < markets; i++, cell++) {
      const isHeld = isEligible(cell);
      const before = getDouble(scales, cell - markets);
      const now = getDouble(scales, cell);
      if (isHeld != isEligible(cell - markets) || (isHeld && now == 0)) return false;
      setDouble(this.shock, i, isHeld ? before * getDouble(shocks, cell) : 0);
      setDouble(this.ratios, i, isHeld ? before / now : 1);
    }
    return true;
  }

  /** False if the result is not to be trusted. */
  private step(): bool {
    const shock = this.shock;
    const image = this.image;
    const ratios = this.ratios;
    let from = this.earlier.packed;
    let to = this.later.packed;
    multiplyPacked(image, from, shock, markets);
    const growth = decay + (1 - decay) * dot(shock, image, markets);
    if (!(growth < MOST_GROWTH)) return false;

    const gain = (1 - decay) / growth;
    const undone = 1 / decay;
    for (let i = 0; i < markets; i++) {
      const ratio = getDouble(ratios, i);
      const pull = f64x2.splat(gain * getDouble(image, i));
      const scale = f64x2.splat(ratio * undone);
      // A row of odd length spills one entry, which the next row overwrites.
      for (let j = 0; j <= i; j += 2) {
        const left = subtractProduct(twoAt(from, j), pull, twoAt(image, j));
        v128.store(doubleAt(to, j), f64x2.mul(f64x2.mul(left, scale), twoAt(ratios, j)));
      }
      from = doubleAt(from, i + 1);
      to = doubleAt(to, i + 1);
      const own = getDouble(shock, i);
      const variance = decay * getDouble(this.earlier.variances, i) + (1 - decay) * own * own;
      setDouble(this.later.variances, i, variance / (ratio * ratio));
    }
    this.later.shrinkage = 0;
    return (this.later.isSound = isWellConditioned(this.later));
  }

  private factor(): void {
    const spare = this.spare;
    if (this.spareDay == this.day) {
      this.spare = this.later;
      this.later = spare;
      return;
    }
    this.factoring.update(this.day);
    this.factoring.save(this.later.packed, spare.packed);
    this.describe(this.later, 0);
    this.describe(spare, 1);
    this.spareDay = this.day + 1;
  }

  private describe(inverse: Inverse, lane: i32): void {
    const factoring = this.factoring;
    for (let i = 0; i < markets; i++)
      setDouble(inverse.variances, i, laneOf(factoring.variance(i), lane));
    inverse.shrinkage = laneOf(factoring.shrinkageUsed, lane);
    inverse.isSound = !factoring.isRepaired(this.day + lane) && isWellConditioned(inverse);
  }
}

function laneOf(pair: v128, lane: i32): f64 {
  return lane == 0 ? f64x2.extract_lane(pair, 0) : f64x2.extract_lane(pair, 1);
}

function isWellConditioned(inverse: Inverse): bool {
  for (let i = 0, k = 0; i < markets; k += ++i + 1) {
    const inflation = getDouble(inverse.packed, k) * getDouble(inverse.variances, i);
    if (!(inflation >= 0 && inflation * LEAST_UNEXPLAINED < 1)) return false;
  }
  return true;
}

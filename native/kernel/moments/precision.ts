// The inverse of the covariance estimate W on a pair of days, over the eligible markets.

import { heartbeat } from '../heartbeat';
import { doubleAt, getDouble, triangle } from '../memory';
import { markets, order } from './block';
import { Factoring } from './factoring';
import { pairAt, pairOf } from './lanes';
import { Recursion } from './recursion';

export class Precision {
  /** Lower triangle of W^-1, with zero rows and columns for ineligible markets. */
  inverse: usize;
  /** The setting, or more in a lane that was repaired. */
  shrinkageUsed: v128 = f64x2.splat(0);

  /** There is a recursion only where W has no shrinkage. */
  constructor(
    private factoring: Factoring,
    private recursion: Recursion | null,
  ) {
    this.inverse = factoring.inverse;
  }

  /** Moves to `day` and the next. */
  update(day: i32): void {
    heartbeat(markets, day);
    const recursion = this.recursion;
    if (recursion) {
      recursion.advanceTo(day + 1);
      this.load(recursion.earlier.packed, recursion.later.packed);
      this.shrinkageUsed = pairOf(recursion.earlier.shrinkage, recursion.later.shrinkage);
    } else {
      this.factoring.update(day);
      this.shrinkageUsed = this.factoring.shrinkageUsed;
    }
  }

  variance(market: i32): v128 {
    const recursion = this.recursion;
    return recursion
      ? pairOf(
          getDouble(recursion.earlier.variances, market),
          getDouble(recursion.later.variances, market),
        )
      : this.factoring.variance(market);
  }

  /** Saves the days' packed triangles end to end, for the daily solver. */
  save(first: usize, hasSecond: bool): void {
    const recursion = this.recursion;
    const bytes = <usize>(8 * triangle(markets));
    if (recursion) {
      memory.copy(first, recursion.earlier.packed, bytes);
      if (hasSecond) memory.copy(first + bytes, recursion.later.packed, bytes);
    } else this.factoring.save(first, hasSecond ? first + bytes : first);
  }

  /** Takes the inverses of `day` and the next from where they were saved, in place of `update`. */
  restore(inverses: usize, day: i32): void {
    const first = doubleAt(inverses, day * triangle(markets));
    this.load(first, doubleAt(first, triangle(markets)));
  }

  private load(first: usize, second: usize): void {
    for (let i = 0; i < markets; i++) {
      const row = pairAt(this.inverse, i * order);
      for (let entry = row; entry <= pairAt(row, i); entry += 16, first += 8, second += 8)
        v128.store(entry, v128.load_lane<f64>(second, v128.load64_zero(first), 1));
    }
  }
}

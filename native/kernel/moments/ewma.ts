// The exponentially weighted covariance: S(t) = decay S(t-1) + (1 - decay) u u', for shocks u.

import { doubleAt, getDouble, setDouble, triangle } from '../memory';
import { scales, decay, markets, order, shocks } from './block';
import { addProduct, allocatePairs, getPair, pairAt, pairOf, readDays, setPair } from './lanes';

/** In place of a window: S stays at its checkpoint. */
export const FIXED = -1;

export class Ewma {
  /** Packed lower triangle: S(day) in lane 0 and S(day + 1) in lane 1. */
  private sums: usize = allocatePairs(triangle(markets));
  private column: usize = allocatePairs(markets);
  private nextColumn: usize = allocatePairs(markets);
  private day: i32 = -1;
  private kept: f64 = decay;
  private weight: f64 = 1 - decay;

  /**
   * `checkpoint` is S of the day before the block, as a packed triangle of doubles.
   * Simulations give a `window`, which makes S the plain mean over that many days, or FIXED.
   */
  constructor(
    checkpoint: usize,
    private window: i32 = 0,
  ) {
    if (window != 0) {
      this.kept = 1;
      this.weight = window == FIXED ? 0 : 1 / <f64>window;
    }
    for (let k = 0; k < triangle(markets); k++) {
      setPair(this.sums, k, f64x2.splat(getDouble(checkpoint, k)));
    }
    // Lane 1 moves one day ahead, while a decay of 1 leaves lane 0 as it is.
    for (let i = 0; i < markets; i++) setPair(this.column, i, pairOf(0, getDouble(shocks, i)));
    this.update(pairOf(1, this.kept), this.weight);
    for (let i = 0; i < markets; i++) {
      if (getDouble(scales, i) == 0) this.clear(i, pairOf(1, 0));
    }
  }

  advanceTo(day: i32): void {
    while (this.day < day && this.window != FIXED) {
      const next = ++this.day;
      readShocks(this.column, next);
      if (this.window == 0 && next < day && !this.restartsOn(next)) {
        readShocks(this.nextColumn, ++this.day);
        this.updateTwice();
      } else this.update(f64x2.splat(this.kept), this.weight);
      if (this.window > 0 && next + 1 >= this.window) this.forget(next - this.window);
      for (let i = 0; i < markets; i++) {
        const isAged = hasScale(this.day, i);
        if (v128.any_true(v128.andnot(this.variance(i), isAged)))
          this.clear(i, v128.and(isAged, f64x2.splat(1)));
      }
    }
  }

  /** Writes the lower triangle of diag(scale) S diag(scale), with `kept` of each entry off the diagonal. */
  writeScaled(matrix: usize, scale: usize, kept: v128): void {
    let sums = this.sums;
    for (let i = 0; i < markets; i++) {
      const row = pairAt(matrix, i * order);
      const own = getPair(scale, i);
      const rowScale = f64x2.mul(own, kept);
      for (let j = 0; j < i; j++) {
        setPair(row, j, f64x2.mul(f64x2.mul(getPair(sums, j), rowScale), getPair(scale, j)));
      }
      setPair(row, i, f64x2.mul(f64x2.mul(getPair(sums, i), own), own));
      sums = pairAt(sums, i + 1);
    }
  }

  /** Saves diag(scale) S diag(scale) for the day in lane 0, as a packed triangle of doubles. */
  saveScaled(packed: usize, scale: usize): void {
    for (let i = 0, k = 0; i < markets; i++) {
      for (let j = 0; j <= i; j++, k++) {
        const sum = f64x2.extract_lane(getPair(this.sums, k), 0);
        setDouble(packed, k, sum * getDouble(scale, i) * getDouble(scale, j));
      }
    }
  }

  /** The same in full, for the day in either lane, with `kept` of each entry off the diagonal. */
  saveInFull(matrix: usize, scale: usize, lane: i32, kept: f64): void {
    let sum = doubleAt(this.sums, lane);
    for (let i = 0; i < markets; i++, sum += 16) {
      const own = getDouble(scale, i);
      const row = doubleAt(matrix, i * markets);
      for (let j = 0, mirror = doubleAt(matrix, i); j < i; j++, sum += 16, mirror += 8 * markets) {
        const entry = load<f64>(sum) * own * getDouble(scale, j) * kept;
        setDouble(row, j, entry);
        store<f64>(mirror, entry);
      }
      setDouble(row, i, load<f64>(sum) * own * own);
    }
  }

  private variance(market: i32): v128 {
    return getPair(this.sums, triangle(market) + market);
  }

  /** Whether the day, whose shocks have been read, leaves anything to clear. */
  private restartsOn(day: i32): bool {
    let left = f64x2.splat(0);
    for (let i = 0; i < markets; i++) {
      const past = v128.or(this.variance(i), getPair(this.column, i));
      left = v128.or(left, v128.andnot(past, hasScale(day, i)));
    }
    return v128.any_true(left);
  }

  /** Takes a day that has left the window out of lane 0, and the day after it out of lane 1. */
  private forget(day: i32): void {
    for (let i = 0; i < markets; i++) {
      setPair(
        this.column,
        i,
        day < 0 ? pairOf(0, getDouble(shocks, i)) : readDays(shocks, markets, day, i),
      );
    }
    this.update(f64x2.splat(1), -this.weight);
  }

  private update(kept: v128, share: f64): void {
    const column = this.column;
    const weight = f64x2.splat(share);
    let sums = this.sums;
    for (let i = 0; i < markets; i++) {
      const weighted = f64x2.mul(weight, getPair(column, i));
      for (let j = 0; j <= i; j++) {
        const decayed = f64x2.mul(kept, getPair(sums, j));
        setPair(sums, j, addProduct(decayed, weighted, getPair(column, j)));
      }
      sums = pairAt(sums, i + 1);
    }
  }

  /** Two updates in one pass, to the same bits. */
  private updateTwice(): void {
    const first = this.column;
    const second = this.nextColumn;
    const kept = f64x2.splat(this.kept);
    const weight = f64x2.splat(this.weight);
    let sums = this.sums;
    for (let i = 0; i < markets; i++) {
      const earlier = f64x2.mul(weight, getPair(first, i));
      const later = f64x2.mul(weight, getPair(second, i));
      for (let j = 0; j <= i; j++) {
        const between = addProduct(f64x2.mul(kept, getPair(sums, j)), earlier, getPair(first, j));
        setPair(sums, j, addProduct(f64x2.mul(kept, between), later, getPair(second, j)));
      }
      sums = pairAt(sums, i + 1);
    }
  }

  /** A market that starts afresh forgets its row and column, in the lanes where `kept` is 0. */
  private clear(market: i32, kept: v128): void {
    for (let other = 0; other < markets; other++) {
      const k = triangle(max(market, other)) + min(market, other);
      setPair(this.sums, k, f64x2.mul(getPair(this.sums, k), kept));
    }
  }
}

function readShocks(column: usize, day: i32): void {
  for (let i = 0; i < markets; i++) setPair(column, i, readDays(shocks, markets, day, i));
}

function hasScale(day: i32, market: i32): v128 {
  return f64x2.ne(readDays(scales, markets, day, market), f64x2.splat(0));
}

/** The covariance on each of the days from..to, packed, end to end. */
export function writeCovariances(checkpoint: usize, from: i32, to: i32, packed: usize): void {
  const ewma = new Ewma(checkpoint);
  for (let day = from; day < to; day++) {
    ewma.advanceTo(day);
    ewma.saveScaled(
      doubleAt(packed, (day - from) * triangle(markets)),
      doubleAt(scales, day * markets),
    );
  }
}

let running: Ewma | null = null;

export function openEstimates(checkpoint: usize): void {
  running = new Ewma(checkpoint);
}

/** One day's covariance in full, with its correlations shrunk. Days must come in rising order. */
export function writeEstimate(matrix: usize, day: i32, shrinkage: f64): void {
  const ewma = changetype<Ewma>(running);
  ewma.advanceTo(day & ~1);
  ewma.saveInFull(matrix, doubleAt(scales, day * markets), day & 1, 1 - shrinkage);
}

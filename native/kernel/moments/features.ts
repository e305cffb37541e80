// X(t), which has one entry a coefficient: the value of that feature, in its market's row.

import { doubleAt, getDouble, getInteger, triangle } from '../memory';
import { markets, order } from './block';
import { addDays, addProduct, allocatePairs, getPair, pairAt, pairOf, setPair } from './lanes';

export class Features {
  private values: usize;
  private weighted: usize;

  /** `table` has a column a coefficient, `stride` apart. `owners` gives each coefficient's market, in rising order. */
  constructor(
    public count: i32,
    private table: usize,
    private stride: i32,
    private owners: usize,
  ) {
    this.values = allocatePairs(count);
    this.weighted = allocatePairs(count + 1);
  }

  /** A second day at or past `end` gets features of 0, and so adds nothing to any sum. */
  load(day: i32, end: i32): void {
    const inRange = pairOf(1, <f64>(day + 1 < end));
    const values = this.values;
    const step = (<usize>this.stride) << 3;
    for (let c = 0, count = this.count, at = doubleAt(this.table, day); c < count; c++, at += step)
      setPair(values, c, f64x2.mul(v128.load(at), inRange));
  }

  valueOf(coefficient: i32): v128 {
    return getPair(this.values, coefficient);
  }

  presentDays(coefficient: i32, from: i32, to: i32): i32 {
    const column = doubleAt(this.table, coefficient * this.stride);
    let counts = i64x2.splat(0);
    let day = from;
    // A lane that compares true is -1.
    for (; day + 1 < to; day += 2)
      counts = i64x2.sub(counts, f64x2.ne(v128.load(doubleAt(column, day)), f64x2.splat(0)));
    const paired = <i32>(i64x2.extract_lane(counts, 0) + i64x2.extract_lane(counts, 1));
    return paired + <i32>(day < to && getDouble(column, day) != 0);
  }

  ownerOf(coefficient: i32): i32 {
    return getInteger(this.owners, coefficient);
  }

  /**
   * sums += X'K X, a packed triangle of doubles, from the lower triangle of K. The triangle can be
   * megabytes, so here alone the lanes are two coefficients, and both days go into one sum.
   */
  addGram(sums: usize, kernel: usize): void {
    const values = this.values;
    const owners = this.owners;
    const weighted = this.weighted;
    for (let first = 0, end = 0; first < this.count; first = end) {
      // One market's coefficients share its row of K X.
      const owner = getInteger(owners, first);
      while (end < this.count && getInteger(owners, end) == owner) end++;
      const row = pairAt(kernel, owner * order);
      for (let e = 0; e < end; e += 2) {
        const next = min(e + 1, end - 1);
        const left = f64x2.mul(getPair(row, getInteger(owners, e)), getPair(values, e));
        const right = f64x2.mul(getPair(row, getInteger(owners, next)), getPair(values, next));
        setPair(weighted, e, v128.shuffle<f64>(left, right, 0, 2));
        setPair(weighted, e + 1, v128.shuffle<f64>(left, right, 1, 3));
      }
      for (let c = first; c < end; c++) {
        const today = v128.load64_splat(pairAt(values, c));
        const tomorrow = v128.load64_splat(pairAt(values, c), 8);
        const last = doubleAt(sums, c);
        let from = weighted;
        for (; sums < last; sums += 16, from += 32) {
          const sum = addProduct(v128.load(sums), today, v128.load(from));
          v128.store(sums, addProduct(sum, tomorrow, v128.load(from, 16)));
        }
        if (sums == last) {
          const sum = addProduct(v128.load64_zero(sums), today, v128.load(from));
          v128.store_lane<f64>(sums, addProduct(sum, tomorrow, v128.load(from, 16)), 0);
        }
        sums = last + 8;
      }
    }
  }

  /** sums += X'X, which joins only the features of one market. */
  addPlainGram(sums: usize): void {
    for (let c = 0; c < this.count; c++) {
      const owner = getInteger(this.owners, c);
      const value = getPair(this.values, c);
      for (let e = c; e >= 0 && getInteger(this.owners, e) == owner; e--)
        addDays(sums, triangle(c) + e, f64x2.mul(value, getPair(this.values, e)));
    }
  }

  /** sums += X'vector. */
  addProjection(sums: usize, vector: usize): void {
    for (let c = 0; c < this.count; c++) {
      const entry = getPair(vector, getInteger(this.owners, c));
      addDays(sums, c, f64x2.mul(getPair(this.values, c), entry));
    }
  }

  /** forecast = X theta, with theta given as pairs. */
  forecast(forecast: usize, theta: usize): void {
    memory.fill(forecast, 0, (<usize>markets) << 4);
    for (let c = 0; c < this.count; c++) {
      const owner = getInteger(this.owners, c);
      const sum = addProduct(getPair(forecast, owner), getPair(this.values, c), getPair(theta, c));
      setPair(forecast, owner, sum);
    }
  }
}

// Passes over a table with short rows. Where a routine takes `picks`, it visits those rows, or with 0 all in order.
// An odd row's last pair runs into the next row, so x and the units must end in a 0 for it.

import { doubleAt, getDouble, getInteger, setDouble, setInteger } from '../memory';
import { addProduct, total } from '../moments/lanes';
import { addScaled, addTwoScaled, copy, twoAt } from '../solver/vectors';

function rowAt(rows: usize, picks: usize, index: i32, width: i32): usize {
  return doubleAt(rows, (picks != 0 ? getInteger(picks, index) : index) * width);
}

export function multiplyRows(
  products: usize,
  rows: usize,
  picks: usize,
  count: i32,
  width: i32,
  x: usize,
): void {
  const end = (<usize>width) << 3;
  for (let index = 0, last = count - 1; index < count; index += 4) {
    const a = rowAt(rows, picks, index, width);
    const b = rowAt(rows, picks, min(index + 1, last), width);
    const c = rowAt(rows, picks, min(index + 2, last), width);
    const d = rowAt(rows, picks, min(index + 3, last), width);
    let ofA = f64x2.splat(0);
    let ofB = ofA;
    let ofC = ofA;
    let ofD = ofA;
    for (let at: usize = 0; at < end; at += 16) {
      const point = v128.load(x + at);
      ofA = addProduct(ofA, point, v128.load(a + at));
      ofB = addProduct(ofB, point, v128.load(b + at));
      ofC = addProduct(ofC, point, v128.load(c + at));
      ofD = addProduct(ofD, point, v128.load(d + at));
    }
    v128.store(doubleAt(products, index), totals(ofA, ofB));
    v128.store(doubleAt(products, index + 2), totals(ofC, ofD));
  }
}

/** Each row's length, once its entries are multiplied by the `units`. */
export function measureRows(sizes: usize, rows: usize, count: i32, width: i32, units: usize): void {
  for (let index = 0; index < count; index++) {
    const row = doubleAt(rows, index * width);
    let squares = f64x2.splat(0);
    for (let k = 0; k < width; k += 2) {
      const pair = f64x2.mul(twoAt(row, k), twoAt(units, k));
      squares = addProduct(squares, pair, pair);
    }
    setDouble(sizes, index, sqrt(total(squares)));
  }
}

/** Two rows' products with x, each over the row's length in `units`. NaN or infinite for a length of 0. */
function marginsOf(first: usize, second: usize, width: i32, x: usize, units: usize): v128 {
  let products = f64x2.splat(0);
  let squares = products;
  let nextProducts = products;
  let nextSquares = products;
  const end = (<usize>width) << 3;
  for (let at: usize = 0; at < end; at += 16) {
    const point = v128.load(x + at);
    const scales = v128.load(units + at);
    const own = v128.load(first + at);
    const next = v128.load(second + at);
    const scaled = f64x2.mul(own, scales);
    const nextScaled = f64x2.mul(next, scales);
    products = addProduct(products, own, point);
    nextProducts = addProduct(nextProducts, next, point);
    squares = addProduct(squares, scaled, scaled);
    nextSquares = addProduct(nextSquares, nextScaled, nextScaled);
  }
  return f64x2.div(totals(products, nextProducts), f64x2.sqrt(totals(squares, nextSquares)));
}

function totals(a: v128, b: v128): v128 {
  return f64x2.add(v128.shuffle<f64>(a, b, 0, 2), v128.shuffle<f64>(a, b, 1, 3));
}

/**
 * Writes each row's margin: its product with x over its size. Each row whose margin is beyond `reach` is added
 * to `rest`, times its weight and its sign. Every array must run on into finite numbers for one more row.
 */
export function screenRows(
  rest: usize,
  margins: usize,
  rows: usize,
  count: i32,
  width: i32,
  weights: usize,
  x: usize,
  units: usize,
  reach: f64,
): void {
  for (let index = 0; index < count; index += 2) {
    const row = doubleAt(rows, index * width);
    v128.store(doubleAt(margins, index), marginsOf(row, doubleAt(row, width), width, x, units));
  }
  setDouble(weights, count, 0);
  const limit = f64x2.splat(reach);
  const sign = f64x2.splat(-0.0);
  for (let index = 0; index < count; index += 2) {
    const two = twoAt(margins, index);
    const signed = v128.xor(twoAt(weights, index), v128.and(two, sign));
    const pulls = v128.and(signed, f64x2.gt(f64x2.abs(two), limit));
    const row = doubleAt(rows, index * width);
    const next = doubleAt(row, width);
    addTwoScaled(
      rest,
      row,
      f64x2.extract_lane(pulls, 0),
      next,
      f64x2.extract_lane(pulls, 1),
      width,
    );
  }
}

/**
 * Copies out the rows whose margin is above `least` and at most `most` in size, and returns their number.
 * Their `figures` move to the front.
 */
export function keepRows(
  target: usize,
  rows: usize,
  count: i32,
  width: i32,
  margins: usize,
  figures: usize,
  picks: usize,
  least: f64,
  most: f64,
): i32 {
  let kept = 0;
  for (let index = 0; index < count; index++) {
    const size = abs(getDouble(margins, index));
    setInteger(picks, kept, index);
    kept += (<i32>(size > least)) & (<i32>(size <= most));
  }
  for (let k = 0; k < kept; k++) {
    copy(doubleAt(target, k * width), rowAt(rows, picks, k, width), width);
    setDouble(figures, k, getDouble(figures, getInteger(picks, k)));
  }
  return kept;
}

/** totals += each row times its weight. */
export function sumRows(
  totals: usize,
  rows: usize,
  picks: usize,
  count: i32,
  width: i32,
  weights: usize,
): void {
  for (let index = 0; index < count; index++)
    addScaled(totals, rowAt(rows, picks, index, width), getDouble(weights, index), width);
}

/**
 * totals += each row's outer product times its weight, in the lower triangle of a square whose rows
 * are `stride` apart. It takes four rows at a time, so that each total is read a quarter as often.
 */
export function sumOuterRows(
  totals: usize,
  stride: i32,
  rows: usize,
  picks: usize,
  count: i32,
  width: i32,
  weights: usize,
): void {
  for (let k = count; k < count + 3; k++) setDouble(weights, k, 0);
  for (let index = 0, last = count - 1; index < count; index += 4) {
    const a = rowAt(rows, picks, index, width);
    const b = rowAt(rows, picks, min(index + 1, last), width);
    const c = rowAt(rows, picks, min(index + 2, last), width);
    const d = rowAt(rows, picks, min(index + 3, last), width);
    for (let i = 0; i < width; i++) {
      const line = doubleAt(totals, i * stride);
      const ofA = f64x2.splat(getDouble(weights, index) * getDouble(a, i));
      const ofB = f64x2.splat(getDouble(weights, index + 1) * getDouble(b, i));
      const ofC = f64x2.splat(getDouble(weights, index + 2) * getDouble(c, i));
      const ofD = f64x2.splat(getDouble(weights, index + 3) * getDouble(d, i));
      for (let at: usize = 0; at <= (<usize>i) << 3; at += 16) {
        let sum = addProduct(v128.load(line + at), ofA, v128.load(a + at));
        sum = addProduct(sum, ofB, v128.load(b + at));
        sum = addProduct(sum, ofC, v128.load(c + at));
        v128.store(line + at, addProduct(sum, ofD, v128.load(d + at)));
      }
    }
  }
}

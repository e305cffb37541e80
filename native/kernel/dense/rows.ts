// Passes over a long table with short rows, which the host feeds through a piece at a time.

import { doubleAt, getDouble, getInteger, setDouble } from '../memory';
import { addProduct, total } from '../moments/lanes';
import { addScaled, addTwoScaled, copy, dot, twoAt } from '../solver/vectors';

export function multiplyRows(products: usize, rows: usize, count: i32, width: i32, x: usize): void {
  for (let row = 0; row < count; row++)
    setDouble(products, row, dot(doubleAt(rows, row * width), x, width));
}

/** A row's length, once its entries are multiplied by the `units`. */
function sizeOf(row: usize, width: i32, units: usize): f64 {
  let squares = f64x2.splat(0);
  let k = 0;
  for (; k + 1 < width; k += 2) {
    const pair = f64x2.mul(twoAt(row, k), twoAt(units, k));
    squares = addProduct(squares, pair, pair);
  }
  const last = k < width ? getDouble(row, k) * getDouble(units, k) : 0;
  return Math.sqrt(total(squares) + last * last);
}

export function measureRows(sizes: usize, rows: usize, count: i32, width: i32, units: usize): void {
  for (let row = 0; row < count; row++)
    setDouble(sizes, row, sizeOf(doubleAt(rows, row * width), width, units));
}

/** Two rows' products with x, each over the row's length in `units`. NaN or infinite for a length of 0. */
function marginsOf(first: usize, second: usize, width: i32, x: usize, units: usize): v128 {
  let products = f64x2.splat(0);
  let squares = products;
  let nextProducts = products;
  let nextSquares = products;
  const end = (<usize>width) << 3;
  // An odd row's last pair runs into the next row, where x and the units are 0.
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
 * Writes each row's margin: its product with x over its size. Moves to the front the rows whose margin is
 * within `reach`, with their weights, and returns their number. Each other row is added to `rest`, times
 * its weight and its sign. Every array must run on into finite numbers for one more row.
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
): i32 {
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
  let kept = 0;
  for (let index = 0; index < count; index++) {
    if (abs(getDouble(margins, index)) > reach) continue;
    copy(doubleAt(rows, kept * width), doubleAt(rows, index * width), width);
    setDouble(weights, kept++, getDouble(weights, index));
  }
  return kept;
}

/** Adds each row, times its weight, to the row of `totals` that `targets` names. */
export function sumRows(
  totals: usize,
  rows: usize,
  count: i32,
  width: i32,
  weights: usize,
  targets: usize,
): void {
  for (let row = 0; row < count; row++) {
    const total = doubleAt(totals, getInteger(targets, row) * width);
    addScaled(total, doubleAt(rows, row * width), getDouble(weights, row), width);
  }
}

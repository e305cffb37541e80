// Passes over a long table with short rows, which the host feeds through a piece at a time.

import { doubleAt, getDouble, getInteger, setDouble } from '../memory';
import { addProduct, total } from '../moments/lanes';
import { addScaled, copy, dot, twoAt } from '../solver/vectors';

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

/**
 * Moves to the front the rows whose product with x is within `reach` times their size, with their
 * weights, and returns their number. Each other row is added to `rest`, times its weight and its sign.
 */
export function screenRows(
  rest: usize,
  rows: usize,
  count: i32,
  width: i32,
  weights: usize,
  x: usize,
  units: usize,
  reach: f64,
): i32 {
  let kept = 0;
  for (let index = 0; index < count; index++) {
    const row = doubleAt(rows, index * width);
    const weight = getDouble(weights, index);
    const value = dot(row, x, width);
    if (abs(value) > reach * sizeOf(row, width, units))
      addScaled(rest, row, copysign(weight, value), width);
    else {
      copy(doubleAt(rows, kept * width), row, width);
      setDouble(weights, kept++, weight);
    }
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

// Vectors of doubles, two entries at a time.

import { doubleAt, getDouble, setDouble } from '../memory';
import { addProduct, pairOf, total } from '../moments/lanes';

export function twoAt(vector: usize, index: i32): v128 {
  return v128.load(doubleAt(vector, index));
}

export function dot(a: usize, b: usize, length: i32): f64 {
  let sums = f64x2.splat(0);
  let i = 0;
  for (; i + 1 < length; i += 2) {
    sums = addProduct(sums, twoAt(a, i), twoAt(b, i));
  }
  const sum = total(sums);
  return i < length ? sum + getDouble(a, i) * getDouble(b, i) : sum;
}

/** target += scale x source. */
export function addScaled(target: usize, source: usize, scale: f64, length: i32): void {
  const scales = f64x2.splat(scale);
  let i = 0;
  for (; i + 1 < length; i += 2) {
    v128.store(doubleAt(target, i), addProduct(twoAt(target, i), scales, twoAt(source, i)));
  }
  if (i < length) setDouble(target, i, getDouble(target, i) + scale * getDouble(source, i));
}

/** Two calls of `addScaled` in one pass. */
export function addTwoScaled(
  target: usize,
  a: usize,
  scaleA: f64,
  b: usize,
  scaleB: f64,
  length: i32,
): void {
  const scalesA = f64x2.splat(scaleA);
  const scalesB = f64x2.splat(scaleB);
  let i = 0;
  for (; i + 1 < length; i += 2) {
    const sum = addProduct(twoAt(target, i), scalesA, twoAt(a, i));
    v128.store(doubleAt(target, i), addProduct(sum, scalesB, twoAt(b, i)));
  }
  if (i < length)
    setDouble(
      target,
      i,
      getDouble(target, i) + scaleA * getDouble(a, i) + scaleB * getDouble(b, i),
    );
}

/** product = M vector, for a packed symmetric M. Each entry is read once, for its row and its column. */
export function multiplyPacked(product: usize, packed: usize, vector: usize, size: i32): void {
  let i = 0;
  for (; i + 1 < size; i += 2) {
    const below = doubleAt(packed, i + 1);
    const own = f64x2.splat(getDouble(vector, i));
    const next = f64x2.splat(getDouble(vector, i + 1));
    const corner = twoAt(below, i);
    let sums = f64x2.mul(pairOf(getDouble(packed, i), getDouble(below, i)), twoAt(vector, i));
    let sumsBelow = f64x2.mul(corner, twoAt(vector, i));
    for (let j = 0; j < i; j += 2) {
      const upper = twoAt(packed, j);
      const lower = twoAt(below, j);
      const entries = twoAt(vector, j);
      sums = addProduct(sums, upper, entries);
      sumsBelow = addProduct(sumsBelow, lower, entries);
      v128.store(
        doubleAt(product, j),
        addProduct(addProduct(twoAt(product, j), upper, own), lower, next),
      );
    }
    v128.store(doubleAt(product, i), pairOf(total(sums), total(sumsBelow)));
    packed = doubleAt(below, i + 2);
  }
  if (i == size) return;
  addScaled(product, packed, getDouble(vector, i), i);
  setDouble(product, i, dot(packed, vector, size));
}

/** A loop, because `memory.copy` leaves WebAssembly and costs more than a short vector does. */
export function copy(target: usize, source: usize, length: i32): void {
  let i = 0;
  for (; i + 1 < length; i += 2) v128.store(doubleAt(target, i), twoAt(source, i));
  if (i < length) setDouble(target, i, getDouble(source, i));
}

// Every number in the moment code is a pair: day t in lane 0 and day t + 1 in lane 1.
// Days never mix, so textbook scalar algorithms fill the SIMD unit at any matrix size with no
// shuffles, and one day's result is the same to the bit whatever shares its register.

import { allocate, getDouble, setDouble } from '../memory';

export function allocatePairs(count: i32): usize {
  return allocate(count << 4);
}

export function pairAt(array: usize, index: i32): usize {
  return array + ((<usize>index) << 4);
}

export function getPair(array: usize, index: i32): v128 {
  return v128.load(array + ((<usize>index) << 4));
}

export function setPair(array: usize, index: i32, value: v128): void {
  v128.store(array + ((<usize>index) << 4), value);
}

export function pairOf(first: f64, second: f64): v128 {
  return f64x2.replace_lane(f64x2.splat(first), 1, second);
}

/** Column `column` on `day` and the next, from a table of doubles with a row a day. */
export function readDays(table: usize, width: i32, day: i32, column: i32): v128 {
  const index = day * width + column;
  return pairOf(getDouble(table, index), getDouble(table, index + width));
}

/** Rounds once, where the processor can fuse the two steps. All 64-bit ARM can, and nearly all x86 since 2013. */
export function addProduct(sum: v128, a: v128, b: v128): v128 {
  return f64x2.relaxed_madd(a, b, sum);
}

export function subtractProduct(sum: v128, a: v128, b: v128): v128 {
  return f64x2.relaxed_nmadd(a, b, sum);
}

export function total(pair: v128): f64 {
  return f64x2.extract_lane(pair, 0) + f64x2.extract_lane(pair, 1);
}

/** Adds both days to one of an array of doubles. */
export function addDays(sums: usize, index: i32, pair: v128): void {
  setDouble(sums, index, getDouble(sums, index) + total(pair));
}

export function dotPairs(a: usize, b: usize, length: i32): v128 {
  let sum = f64x2.splat(0);
  for (let i = 0; i < length; i++) sum = addProduct(sum, getPair(a, i), getPair(b, i));
  return sum;
}

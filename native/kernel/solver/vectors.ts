// Vectors of doubles, two entries at a time.

import { doubleAt, getDouble, setDouble } from '../memory';

export function dot(a: usize, b: usize, length: i32): f64 {
  let sums = f64x2.splat(0);
  let i = 0;
  for (; i + 1 < length; i += 2) {
    sums = f64x2.add(sums, f64x2.mul(v128.load(doubleAt(a, i)), v128.load(doubleAt(b, i))));
  }
  const sum = f64x2.extract_lane(sums, 0) + f64x2.extract_lane(sums, 1);
  return i < length ? sum + getDouble(a, i) * getDouble(b, i) : sum;
}

/** target += scale x source. */
export function addScaled(target: usize, source: usize, scale: f64, length: i32): void {
  const scales = f64x2.splat(scale);
  let i = 0;
  for (; i + 1 < length; i += 2) {
    const step = f64x2.mul(scales, v128.load(doubleAt(source, i)));
    v128.store(doubleAt(target, i), f64x2.add(v128.load(doubleAt(target, i)), step));
  }
  if (i < length) setDouble(target, i, getDouble(target, i) + scale * getDouble(source, i));
}

/** A loop, because `memory.copy` leaves WebAssembly and costs more than a short vector does. */
export function copy(target: usize, source: usize, length: i32): void {
  for (let i = 0; i < length; i++) setDouble(target, i, getDouble(source, i));
}

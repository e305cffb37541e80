// The day's constraints, lower <= c'z <= upper, in one numbering: first a bound for each market,
// then the general rows, a row for each gross cap, one spare row, and each gross cap's kinks.

import {
  allocate,
  allocateUncleared,
  doubleAt,
  getDouble,
  getFlag,
  getInteger,
  setDouble,
  setInteger,
  triangle,
} from '../memory';
import { copy, dot, multiplyPacked } from './vectors';

export let markets: i32 = 0;
/** Bounds and general rows. */
export let fixedCount: i32 = 0;
export let capCount: i32 = 0;
/** Never a member. It is for asking what a row would add to the working set. */
export let spareRow: i32 = 0;
export let constraintCount: i32 = 0;
/** W^-1, packed, with zero rows for ineligible markets. */
let inverse: usize = 0;
/** Yesterday's weights, from which turnover is measured. */
export let previous: usize = 0;
export let lower: usize = 0;
export let upper: usize = 0;
let statedLower: usize = 0;
let statedUpper: usize = 0;
let normals: usize = 0;
let images: usize = 0;
/** For each constraint: the one market that it holds, or -1, and the gross cap's row that it belongs to. */
let axes: usize = 0;
let capRows: usize = 0;

/**
 * `rows` is rowCount x count. The two limit arrays list the markets' bounds, then the rows'. Each gross
 * cap has a row of `capMembers`, with 1 for its markets and 0 for the others.
 */
export function openConstraints(
  count: i32,
  rowCount: i32,
  rows: usize,
  minima: usize,
  maxima: usize,
  grossCount: i32,
  capMembers: usize,
  caps: usize,
): void {
  markets = count;
  fixedCount = count + rowCount;
  capCount = grossCount;
  spareRow = fixedCount + capCount;
  constraintCount = spareRow + 1 + capCount * count;
  statedLower = minima;
  statedUpper = maxima;

  previous = allocate(8 * count);
  lower = allocate(8 * constraintCount);
  upper = allocate(8 * constraintCount);
  normals = allocate(8 * (spareRow + 1 - count) * count);
  images = allocateUncleared(8 * (spareRow + 1) * count);
  axes = allocate(4 * constraintCount);
  capRows = allocate(4 * constraintCount);
  copy(normals, rows, rowCount * count);
  copy(normalOf(fixedCount), capMembers, capCount * count);
  for (let k = 0; k <= spareRow; k++) {
    setInteger(axes, k, k < count ? k : -1);
  }
  for (let row = fixedCount; row < spareRow; row++) {
    setInteger(capRows, row, row);
    setDouble(lower, row, -Infinity);
    setDouble(upper, row, getDouble(caps, row - fixedCount));
    for (let i = 0; i < count; i++) {
      setInteger(axes, kinkOf(row, i), i);
      setInteger(capRows, kinkOf(row, i), row);
    }
  }
}

/** The bound at 0 that a gross cap's row keeps for a market. */
export function kinkOf(row: i32, market: i32): i32 {
  return spareRow + 1 + (row - fixedCount) * markets + market;
}

export function isKink(constraint: i32): bool {
  return constraint > spareRow;
}

/** The market of a bound or a kink, and -1 for a row. */
export function marketOf(constraint: i32): i32 {
  return getInteger(axes, constraint);
}

/** Only for a gross cap's row, or one of its kinks. */
export function capRowOf(constraint: i32): i32 {
  return getInteger(capRows, constraint);
}

/**
 * Takes the day's packed W^-1, and lifts every limit that has no eligible market. `ceilings`, unless
 * it is 0, has a further limit on each market's absolute weight.
 */
export function loadDay(packed: usize, eligible: usize, ceilings: usize): void {
  inverse = packed;
  for (let k = 0; k < fixedCount; k++) {
    const applies = k < markets ? getFlag(eligible, k) : touches(normalOf(k), eligible);
    setDouble(lower, k, applies ? getDouble(statedLower, k) : -Infinity);
    setDouble(upper, k, applies ? getDouble(statedUpper, k) : Infinity);
  }
  for (let i = 0; ceilings != 0 && i < markets; i++) {
    if (!getFlag(eligible, i)) continue;
    setDouble(lower, i, max(getDouble(lower, i), -getDouble(ceilings, i)));
    setDouble(upper, i, min(getDouble(upper, i), getDouble(ceilings, i)));
  }
}

function touches(normal: usize, eligible: usize): bool {
  for (let i = 0; i < markets; i++)
    if (getFlag(eligible, i) && getDouble(normal, i) != 0) return true;
  return false;
}

export function normalOf(constraint: i32): usize {
  return doubleAt(normals, (constraint - markets) * markets);
}

/** W^-1 c, the direction in which a constraint's multiplier moves the weights. */
export function imageOf(constraint: i32): usize {
  return doubleAt(images, (isKink(constraint) ? marketOf(constraint) : constraint) * markets);
}

/** Must run before a constraint's image is read on a new day. */
export function updateImage(constraint: i32): void {
  const image = imageOf(constraint);
  const market = marketOf(constraint);
  if (market < 0) {
    multiplyInverse(image, normalOf(constraint));
    return;
  }
  copy(image, doubleAt(inverse, triangle(market)), market);
  for (let i = market, k = triangle(i) + i; i < markets; k += ++i)
    setDouble(image, i, getDouble(inverse, k));
}

/** product = W^-1 vector. */
export function multiplyInverse(product: usize, vector: usize): void {
  multiplyPacked(product, inverse, vector, markets);
}

/** c'vector. */
export function evaluate(constraint: i32, vector: usize): f64 {
  const market = marketOf(constraint);
  return market < 0 ? dot(normalOf(constraint), vector, markets) : getDouble(vector, market);
}

export function isEquality(constraint: i32): bool {
  return getDouble(lower, constraint) == getDouble(upper, constraint);
}

// The day's constraints, lower <= c'z <= upper, in one numbering: first a bound for each market,
// then the general rows, then slots for the cuts that stand in for the gross caps.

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
/** Bounds and rows. Cuts are numbered from here. */
export let fixedCount: i32 = 0;
/** An independent working set has at most one constraint a market, and one more may be entering. */
export let cutSlots: i32 = 0;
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
/** Each gross cap has a row of 1 for its markets and 0 for the others. */
export let capCount: i32 = 0;
let capMembers: usize = 0;
let caps: usize = 0;
let cutCaps: usize = 0;

/** `rows` is rowCount x count. The two limit arrays list the markets' bounds, then the rows'. */
export function openConstraints(
  count: i32,
  rowCount: i32,
  rows: usize,
  minima: usize,
  maxima: usize,
): void {
  markets = count;
  fixedCount = count + rowCount;
  cutSlots = count + 1;
  statedLower = minima;
  statedUpper = maxima;

  previous = allocate(8 * count);
  lower = allocate(8 * (fixedCount + cutSlots));
  upper = allocate(8 * (fixedCount + cutSlots));
  normals = allocate(8 * (rowCount + cutSlots) * count);
  images = allocateUncleared(8 * (fixedCount + cutSlots) * count);
  cutCaps = allocate(4 * cutSlots);
  copy(normals, rows, rowCount * count);
}

export function setGrossCaps(count: i32, members: usize, limits: usize): void {
  capCount = count;
  capMembers = members;
  caps = limits;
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
  return doubleAt(images, constraint * markets);
}

/** Must run before a constraint's image is read on a new day. */
export function updateImage(constraint: i32): void {
  const image = imageOf(constraint);
  if (constraint >= markets) {
    multiplyInverse(image, normalOf(constraint));
    return;
  }
  copy(image, doubleAt(inverse, triangle(constraint)), constraint);
  for (let i = constraint, k = triangle(i) + i; i < markets; k += ++i)
    setDouble(image, i, getDouble(inverse, k));
}

/** product = W^-1 vector. */
export function multiplyInverse(product: usize, vector: usize): void {
  multiplyPacked(product, inverse, vector, markets);
}

/** c'vector. */
export function evaluate(constraint: i32, vector: usize): f64 {
  return constraint < markets
    ? getDouble(vector, constraint)
    : dot(normalOf(constraint), vector, markets);
}

export function isEquality(constraint: i32): bool {
  return getDouble(lower, constraint) == getDouble(upper, constraint);
}

/** By how much the weights pass one of the gross caps. */
export function grossExcess(cap: i32, weights: usize): f64 {
  const members = doubleAt(capMembers, cap * markets);
  let sum: f64 = 0;
  for (let i = 0; i < markets; i++) sum += getDouble(members, i) * abs(getDouble(weights, i));
  return sum - getDouble(caps, cap);
}

/**
 * sum |z| <= cap is the same as s'z <= cap for every vector of signs s. This writes the one among them
 * that `weights` breaks most. Any signs give a valid cut, so yesterday's can be kept.
 */
export function writeCut(cut: i32, cap: i32, weights: usize): void {
  const signs = normalOf(cut);
  const members = doubleAt(capMembers, cap * markets);
  for (let i = 0; i < markets; i++)
    setDouble(signs, i, getDouble(weights, i) < 0 ? -getDouble(members, i) : getDouble(members, i));
  setInteger(cutCaps, cut - fixedCount, cap);
  setDouble(lower, cut, -Infinity);
  setDouble(upper, cut, getDouble(caps, cap));
}

/** A constraint's place among the stated limits: the bounds, the rows, then the gross caps. */
export function statedLimit(constraint: i32): i32 {
  return constraint < fixedCount
    ? constraint
    : fixedCount + getInteger(cutCaps, constraint - fixedCount);
}

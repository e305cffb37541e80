// The range in which each member's multiplier is valid, and how far a step can go within them all.

import { getDouble, getInteger } from '../memory';
import { isEquality, isKink } from './constraints';
import * as gross from './gross';
import * as set from './working-set';
import * as zone from './zone';

/** A multiplier has strayed if it is out of its range by this share of the largest. */
const STRAYED: f64 = 1e-9;

/** Valid from 0 to the member's strength. */
export function signedMultiplier(position: i32): f64 {
  return getDouble(set.sides, position) * getDouble(set.multipliers, position);
}

/** The largest multiplier of a constraint on one side. */
export function strength(constraint: i32, side: f64): f64 {
  return isKink(constraint) ? gross.kinkStrength(constraint) : zone.strength(constraint, side);
}

export function strengthAt(position: i32): f64 {
  return strength(getInteger(set.members, position), getDouble(set.sides, position));
}

/** Negative for a multiplier outside its range. */
export function marginAt(position: i32): f64 {
  const signed = signedMultiplier(position);
  return signed < 0 ? signed : strengthAt(position) - signed;
}

/** Among near-twins, refining can show that the steps' rounding left a member that should have gone. */
export function hasStrayed(): bool {
  gross.weighKinks();
  let least: f64 = 0;
  let largest: f64 = 0;
  for (let j = 0; j < set.size; j++) {
    if (marginAt(j) < least && !isEquality(getInteger(set.members, j))) least = marginAt(j);
  }
  for (let j = 0; least < 0 && j < set.size; j++) largest = max(largest, abs(signedMultiplier(j)));
  return least < -STRAYED * largest;
}

/** The position of the member that cuts a step short, or -1, and whether at its strength or at 0. */
export let blocker = -1;
export let isBlockerOverpowered = false;

/** The longest step, up to `step`, that leaves every multiplier in its range as they fall by side x `combination`. */
export function findBlocker(step: f64, combination: usize, side: f64, negligible: f64): f64 {
  blocker = -1;
  for (let j = 0; j < set.size; j++) {
    const member = getInteger(set.members, j);
    if (isEquality(member)) continue;
    const falling = side * getDouble(set.sides, j) * getDouble(combination, j);
    const closing = gross.declineOf(member) - falling;
    const toZero = falling > negligible ? max(signedMultiplier(j), 0) / falling : Infinity;
    const toStrength =
      closing > negligible ? max(strengthAt(j) - signedMultiplier(j), 0) / closing : Infinity;
    if (toZero >= step && toStrength >= step) continue;
    blocker = j;
    isBlockerOverpowered = toStrength < toZero;
    step = isBlockerOverpowered ? toStrength : toZero;
  }
  return step;
}

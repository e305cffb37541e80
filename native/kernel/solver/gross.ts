// Gross caps: sum |z_i| <= cap, over all markets or a group.
//
// Each market is taken to be long or short, which makes the cap one row of signs. While that row is in
// the working set, a market's kink keeps it on its side of 0. A kink can push with at most twice the
// row's multiplier. There the other sign takes over exactly, so the market flips and the kink is let go.

import { allocate, getDouble, getFlag, setDouble } from '../memory';
import {
  capCount,
  capRowOf,
  fixedCount,
  imageOf,
  isKink,
  kinkOf,
  lower,
  marketOf,
  markets,
  normalOf,
  upper,
} from './constraints';
import { addScaled } from './vectors';
import * as set from './working-set';

/** For each cap: the strength of its kinks, and how fast that falls in the step at hand. */
let strengths: usize = 0;
let declines: usize = 0;
/** A flag a cap, set when its row is no longer the one in the factors. */
let flipped: usize = 0;

export function openGross(): void {
  strengths = allocate(8 * capCount);
  declines = allocate(8 * capCount);
  flipped = allocate(capCount);
}

/** Of a cap's row or one of its kinks. */
function capOf(constraint: i32): i32 {
  return capRowOf(constraint) - fixedCount;
}

export function isCap(constraint: i32): bool {
  return constraint >= fixedCount && constraint < fixedCount + capCount;
}

/** Twice each cap's entry among `amounts`, which has one a member. 0 for a cap that is no member. */
function gather(target: usize, amounts: usize, scale: f64): void {
  for (let cap = 0; cap < capCount; cap++) {
    const position = set.positionOf(fixedCount + cap);
    setDouble(target, cap, position < 0 ? 0 : 2 * scale * getDouble(amounts, position));
  }
}

/** Must follow any change to the multipliers, before a kink's strength is read. */
export function weighKinks(): void {
  gather(strengths, set.multipliers, 1);
}

/** For a step in which the multipliers fall by `way` x `combination`. */
export function weighStep(combination: usize, way: f64): void {
  weighKinks();
  gather(declines, combination, way);
}

/** After `weighStep`, for a cap that is being enforced and so is no member yet. */
export function weighEntering(row: i32, multiplier: f64): void {
  setDouble(strengths, capOf(row), 2 * multiplier);
  setDouble(declines, capOf(row), -2);
}

export function kinkStrength(kink: i32): f64 {
  return getDouble(strengths, capOf(kink));
}

/** How fast the largest multiplier of a constraint falls. Only a kink's moves. */
export function declineOf(constraint: i32): f64 {
  return isKink(constraint) ? getDouble(declines, capOf(constraint)) : 0;
}

function setSign(row: i32, market: i32, sign: f64): void {
  setDouble(normalOf(row), market, sign);
  setDouble(lower, kinkOf(row, market), sign > 0 ? 0 : -Infinity);
  setDouble(upper, kinkOf(row, market), sign < 0 ? 0 : Infinity);
}

/** For a kink that is no member. Its image and its row's must be up to date, and stay so. */
export function flip(kink: i32): void {
  const row = capRowOf(kink);
  const sign = -getDouble(normalOf(row), marketOf(kink));
  setSign(row, marketOf(kink), sign);
  addScaled(imageOf(row), imageOf(kink), 2 * sign, markets);
  store<bool>(flipped + <usize>capOf(row), true);
}

/** Whether a cap's row has had a flip since this was last asked. */
export function takeFlipped(row: i32): bool {
  const hasFlipped = getFlag(flipped, capOf(row));
  store<bool>(flipped + <usize>capOf(row), false);
  return hasFlipped;
}

/** How far a market is on the wrong side of 0. It is 0 for one outside the cap's group. */
function trespass(row: i32, market: i32, weights: usize): f64 {
  return -getDouble(normalOf(row), market) * getDouble(weights, market);
}

/**
 * What to enforce for a cap that `weights` passes by more than `allowed`, or -1: its row, with the signs
 * of those weights, and once that is a member, the kink that they break most.
 */
export function brokenPart(row: i32, weights: usize, allowed: f64): i32 {
  if (set.contains(row)) return worstKink(row, weights, allowed);
  let gross: f64 = 0;
  for (let i = 0; i < markets; i++) gross += abs(trespass(row, i, weights));
  if (gross - getDouble(upper, row) <= allowed) return -1;
  for (let i = 0; i < markets; i++) {
    const sign = getDouble(normalOf(row), i);
    if (!set.contains(kinkOf(row, i)))
      setSign(row, i, trespass(row, i, weights) > 0 ? -sign : sign);
  }
  return row;
}

function worstKink(row: i32, weights: usize, allowed: f64): i32 {
  let kink = -1;
  let worst: f64 = 0;
  let excess: f64 = 0;
  for (let i = 0; i < markets; i++) {
    const beyond = trespass(row, i, weights);
    if (beyond <= 0 || set.contains(kinkOf(row, i))) continue;
    excess += 2 * beyond;
    if (beyond > worst) {
      worst = beyond;
      kink = kinkOf(row, i);
    }
  }
  return excess > allowed ? kink : -1;
}

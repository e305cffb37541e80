// Minimises z'W z / 2 - z'W free under the constraints, where `free` is the unconstrained optimum.
// It is the dual method of Goldfarb and Idnani (1983) in range-space form: every iterate is optimal
// for its working set, and each step enforces one more broken constraint. Only W^-1 is needed.
// The bounds of the no-trade zone differ in one way: their multipliers have an upper limit too.

import { allocate, getDouble, getInteger, setDouble, setInteger } from '../memory';
import {
  capCount,
  evaluate,
  fixedCount,
  grossExcess,
  isEquality,
  lower,
  markets,
  statedLimit,
  updateImage,
  upper,
  writeCut,
} from './constraints';
import { copy, twoAt } from './vectors';
import * as set from './working-set';
import { strength, turn, turnStrays } from './zone';

export enum Status {
  Optimal,
  Infeasible,
  Stalled,
}

/** A limit may be passed by this much weight: far inside the 1e-9 that a run promises. */
const FEASIBLE: f64 = 1e-11;
/** A pivot under this share of the terms that cancelled in it is rounding, not curvature. */
const DEPENDENT: f64 = 1e-14;
/** A warm start has no estimate of the cancellation, so it drops any doubtful member. */
const DOUBTFUL: f64 = 1e-6;
/** A member whose share in a combination is under this is not part of it. */
export const NEGLIGIBLE: f64 = 1e-9;
/** Refinement ends when the members miss their limits by less than this, or after three rounds. */
const SETTLED: f64 = 1e-13;
const REFINEMENTS = 3;
/** A multiplier out of its range by this share of the largest calls for a fresh start, at most twice. */
const STRAYED: f64 = 1e-9;
const RESTARTS = 2;
/** Rounds of adding every broken bound at once. Further rounds mostly add what must be dropped again. */
const BULK_ROUNDS = 2;

export let weights: usize = 0;
export let free: usize = 0;
/** After `Infeasible`, the side (+1 or -1) of each bound and row at fault, then a flag a gross cap. */
export let conflict: usize = 0;
/** Changes to the working set since the solver was opened. */
export let iterations: i32 = 0;
export let combination: usize = 0;

export function openActiveSet(): void {
  set.openWorkingSet();
  weights = allocate(8 * markets);
  free = allocate(8 * markets);
  combination = allocate(8 * (markets + 1));
  conflict = allocate(4 * (fixedCount + capCount));
  iterations = 0;
}

/** From the last working set, which `refactor` must have brought up to the day. */
export function minimise(): Status {
  // Any working set with valid multipliers is a start, so the likely changes are first made in bulk.
  shed();
  if (turnStrays(weights, free)) shed();
  for (let round = 0; round < BULK_ROUNDS && admitBroken(); round++) shed();

  // Cuts can be needed many times over, so the limit is generous. It only guards against cycling.
  const lastIteration = iterations + 1000 + 50 * fixedCount * markets;
  let refined = false;
  let restarts = 0;
  while (iterations < lastIteration) {
    const broken = mostBroken();
    if (broken < 0 && refined) {
      if (restarts++ == RESTARTS || !hasStrayed()) return Status.Optimal;
      refactor();
      shed();
      refined = false;
    } else if (broken < 0 || (!refined && isImplied(broken))) {
      // Rounding alone can break a constraint that the members imply, so refine before believing it.
      refine();
      refined = true;
    } else {
      if (!enforce(broken)) return Status.Infeasible;
      updateWeights();
      refined = false;
    }
  }
  return Status.Stalled;
}

export function refactor(): void {
  const count = set.size;
  set.clear();
  for (let j = 0; j < count; j++) {
    const constraint = getInteger(set.members, j);
    const side = getDouble(set.sides, j);

    if (!isFinite(set.limitOf(constraint, side))) continue;
    updateImage(constraint);
    if (set.stage(constraint) > DOUBTFUL * set.stagedNorm()) set.appendStaged(constraint, side, 0);
  }
}

/** Adds at once every bound that the weights break. False if there was none. */
function admitBroken(): bool {
  const count = set.size;
  for (let k = nextBeyond(0, FEASIBLE); k < markets; k = nextBeyond(k + 1, FEASIBLE)) {
    const value = getDouble(weights, k);
    const side: f64 = value > getDouble(upper, k) ? 1 : -1;
    if (side * (value - set.limitOf(k, side)) <= FEASIBLE || set.contains(k)) continue;
    updateImage(k);
    if (set.stage(k) <= DOUBTFUL * set.stagedNorm()) continue;
    set.appendStaged(k, side, 0);
    iterations++;
  }
  return set.size > count;
}

/** Drops members until their multipliers are valid. */
function shed(): void {
  while (true) {
    writeMisses(set.multipliers, free);
    set.solve(set.multipliers);
    const count = set.size;
    for (let j = count - 1; j >= 0; j--) {
      if (marginAt(j) >= 0 || isEquality(getInteger(set.members, j))) continue;
      release(j, signedMultiplier(j) > 0);
      iterations++;
    }
    if (set.size == count) break;
  }
  updateWeights();
}

/** Valid from 0 to the member's strength. */
export function signedMultiplier(position: i32): f64 {
  return getDouble(set.sides, position) * getDouble(set.multipliers, position);
}

export function strengthAt(position: i32): f64 {
  return strength(getInteger(set.members, position), getDouble(set.sides, position));
}

/** Negative for a multiplier outside its range. */
function marginAt(position: i32): f64 {
  const signed = signedMultiplier(position);
  return signed < 0 ? signed : strengthAt(position) - signed;
}

/** Among near-twins, refining can show that the steps' rounding left a member that should have gone. */
function hasStrayed(): bool {
  let least: f64 = 0;
  let largest: f64 = 0;
  for (let j = 0; j < set.size; j++) {
    if (marginAt(j) < least && !isEquality(getInteger(set.members, j))) least = marginAt(j);
  }
  for (let j = 0; least < 0 && j < set.size; j++) largest = max(largest, abs(signedMultiplier(j)));
  return least < -STRAYED * largest;
}

/** Drops a member whose multiplier has run down to 0, or up to its strength. */
function release(position: i32, isOverpowered: bool): void {
  const constraint = getInteger(set.members, position);
  set.remove(position);
  if (isOverpowered) turn(constraint, free);
}

/** By how much `point` misses each member's limit. Returns the largest miss. */
function writeMisses(misses: usize, point: usize): f64 {
  let largest: f64 = 0;
  set.evaluateMembers(misses, point);
  for (let j = 0; j < set.size; j++) {
    const miss = getDouble(misses, j) - set.limitAt(j);
    setDouble(misses, j, miss);
    if (abs(miss) > largest) largest = abs(miss);
  }
  return largest;
}

function updateWeights(): void {
  copy(weights, free, markets);
  set.pushBack(weights, set.multipliers);
}

/** A huge forecast leaves the weights as a small difference of large terms. This wins digits back. */
export function refine(): void {
  for (let round = 0; round < REFINEMENTS; round++) {
    if (writeMisses(combination, weights) < SETTLED) break;
    set.solve(combination);
    set.pushBack(weights, combination);
    for (let j = 0; j < set.size; j++) {
      setDouble(set.multipliers, j, getDouble(set.multipliers, j) + getDouble(combination, j));
    }
  }
  for (let j = 0; j < set.size; j++) {
    const constraint = getInteger(set.members, j);
    if (constraint < markets) setDouble(weights, constraint, set.limitAt(j));
  }
}

/** The constraint to enforce next, with its image up to date, or -1 if all hold. */
export function mostBroken(): i32 {
  let broken = -1;
  let worst = FEASIBLE;
  for (let k = nextBeyond(0, worst); k < fixedCount; k = nextBeyond(k + 1, worst)) {
    const value = evaluate(k, weights);
    const above = value - getDouble(upper, k);
    const below = getDouble(lower, k) - value;
    if ((above > worst || below > worst) && !set.contains(k)) {
      worst = above > 0 ? above : below;
      broken = k;
    }
  }
  for (let cap = 0; broken < 0 && cap < capCount; cap++)
    if (grossExcess(cap, weights) > FEASIBLE) writeCut((broken = freeSlot()), cap, weights);
  if (broken >= 0) updateImage(broken);
  return broken;
}

/** Skips the bounds, two at a time, that are not broken by more than `excess`. */
function nextBeyond(from: i32, excess: f64): i32 {
  const allowed = f64x2.splat(excess);
  for (; from + 1 < markets; from += 2) {
    const two = twoAt(weights, from);
    const broken = f64x2.pmax(
      f64x2.sub(two, twoAt(upper, from)),
      f64x2.sub(twoAt(lower, from), two),
    );
    if (v128.any_true(f64x2.gt(broken, allowed))) break;
  }
  return from;
}

export function freeSlot(): i32 {
  let slot = fixedCount;
  while (set.contains(slot)) slot++;
  return slot;
}

/** The pivot of a constraint against the members, or 0 if they span it. Fills `combination`. */
export function curvature(constraint: i32): f64 {
  const pivot = set.stage(constraint);
  const cancelled = set.combineStaged(combination);
  return set.size < markets && pivot > DEPENDENT * cancelled ? pivot : 0;
}

function isImplied(constraint: i32): bool {
  return curvature(constraint) == 0;
}

/**
 * Raises a broken constraint's multiplier until it holds, dropping each member whose own multiplier
 * leaves its range on the way. False if nothing can give way, which proves the limits contradictory.
 */
function enforce(constraint: i32): bool {
  const value = evaluate(constraint, weights);
  const side: f64 = value > getDouble(upper, constraint) ? 1 : -1;
  let excess = side * (value - set.limitOf(constraint, side));
  let multiplier: f64 = 0;
  while (true) {
    iterations++;
    const pivot = curvature(constraint);
    const needed = pivot > 0 ? excess / pivot : Infinity;
    let step = min(needed, strength(constraint, side) - side * multiplier);
    let blocker = -1;
    let isOverpowered = false;
    for (let j = 0; j < set.size; j++) {
      const rate = side * getDouble(set.sides, j) * getDouble(combination, j);
      if (abs(rate) <= (pivot > 0 ? 0 : NEGLIGIBLE) || isEquality(getInteger(set.members, j)))
        continue;
      const margin = rate > 0 ? signedMultiplier(j) : strengthAt(j) - signedMultiplier(j);
      const room = max(margin, 0) / abs(rate);
      if (room < step) {
        step = room;
        blocker = j;
        isOverpowered = rate < 0;
      }
    }
    if (!isFinite(step)) {
      recordConflict(constraint, side);
      return false;
    }
    for (let j = 0; j < set.size; j++) {
      const change = side * step * getDouble(combination, j);
      setDouble(set.multipliers, j, getDouble(set.multipliers, j) - change);
    }
    multiplier += side * step;
    if (blocker < 0) {
      if (step < needed) turn(constraint, free);
      else set.appendStaged(constraint, side, multiplier);
      return true;
    }
    excess -= step * pivot;
    release(blocker, isOverpowered);
  }
}

function recordConflict(constraint: i32, side: f64): void {
  memory.fill(conflict, 0, 4 * (fixedCount + capCount));
  blame(constraint, side);
  for (let j = 0; j < set.size; j++) {
    if (abs(getDouble(combination, j)) > NEGLIGIBLE) {
      blame(getInteger(set.members, j), getDouble(set.sides, j));
    }
  }
}

/** Blames every member, for when they keep the volatility above its cap. */
export function blameMembers(): void {
  memory.fill(conflict, 0, 4 * (fixedCount + capCount));
  for (let j = 0; j < set.size; j++) blame(getInteger(set.members, j), getDouble(set.sides, j));
}

function blame(constraint: i32, side: f64): void {
  if (isFinite(strength(constraint, side))) return;
  setInteger(conflict, statedLimit(constraint), <i32>side);
}

// Minimises z'W z / 2 - z'W free under the constraints, where `free` is the unconstrained optimum.
// It is the dual method of Goldfarb and Idnani (1983) in range-space form: every iterate is optimal
// for its working set, and each step enforces one more broken constraint. Only W^-1 is needed.
// The no-trade zone's bounds and a gross cap's kinks differ in one way: their multipliers have an upper limit too.

import { allocate, getDouble, getInteger, setDouble } from '../memory';
import { blameCombination, openConflict } from './conflict';
import {
  capRowOf,
  evaluate,
  fixedCount,
  isEquality,
  isKink,
  kinkOf,
  lower,
  marketOf,
  markets,
  spareRow,
  updateImage,
  upper,
} from './constraints';
import * as gross from './gross';
import {
  blocker,
  findBlocker,
  hasStrayed,
  isBlockerOverpowered,
  marginAt,
  signedMultiplier,
  strength,
} from './multipliers';
import { copy, twoAt } from './vectors';
import * as set from './working-set';
import * as zone from './zone';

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
/** Fresh starts allowed after a multiplier has strayed. */
const RESTARTS = 2;
/** Rounds of adding every broken bound and kink at once, before going one at a time. */
const BULK_ROUNDS = 2;

export let weights: usize = 0;
export let free: usize = 0;
/** Changes to the working set since the solver was opened. */
export let iterations: i32 = 0;
export let combination: usize = 0;

export function openActiveSet(): void {
  set.openWorkingSet();
  gross.openGross();
  openConflict();
  weights = allocate(8 * markets);
  free = allocate(8 * markets);
  combination = allocate(8 * (markets + 1));
  iterations = 0;
}

/** From the last working set, which `refactor` must have brought up to the day. */
export function minimise(): Status {
  // Any working set with valid multipliers is a start, so the likely changes are first made in bulk.
  shed();
  if (zone.turnStrays(weights, free)) shed();
  for (let round = 0; round < BULK_ROUNDS && admitBroken(); round++) shed();

  // The limit is generous. It only guards against cycling.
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

    if (isFinite(set.limitOf(constraint, side))) seat(constraint, side);
  }
}

/** Adds a constraint with no multiplier yet. False if the members come too close to spanning it. */
function seat(constraint: i32, side: f64): bool {
  updateImage(constraint);
  const isSound = set.stage(constraint) > DOUBTFUL * set.stagedNorm();
  if (isSound) set.appendStaged(constraint, side, 0);
  return isSound;
}

/** Adds at once every bound and kink that the weights break. False if there was none. */
function admitBroken(): bool {
  const count = set.size;
  for (let row = fixedCount; row < spareRow; row++)
    for (let i = 0; set.contains(row) && i < markets; i++) admit(kinkOf(row, i));
  for (let k = nextBeyond(0, FEASIBLE); k < markets; k = nextBeyond(k + 1, FEASIBLE)) admit(k);
  return set.size > count;
}

function admit(constraint: i32): void {
  const value = evaluate(constraint, weights);
  const side: f64 = value > getDouble(upper, constraint) ? 1 : -1;
  const isBroken = side * (value - set.limitOf(constraint, side)) > FEASIBLE;
  if (isBroken && !set.contains(constraint) && seat(constraint, side)) iterations++;
}

/** Drops members until their multipliers are valid. */
function shed(): void {
  while (true) {
    writeMisses(set.multipliers, free);
    set.solve(set.multipliers);
    gross.weighKinks();
    const count = set.size;
    for (let j = count - 1; j >= 0; j--) {
      if (marginAt(j) >= 0 || isEquality(getInteger(set.members, j))) continue;
      release(j, signedMultiplier(j) > 0);
      iterations++;
    }
    if (set.size == count) break;
    reseatCaps();
  }
  updateWeights();
}

/** Drops a member whose multiplier has run down to 0, or up to its strength. */
function release(position: i32, isOverpowered: bool): void {
  const constraint = getInteger(set.members, position);
  set.remove(position);
  if (!isOverpowered) return;
  if (isKink(constraint)) gross.flip(constraint);
  else zone.turn(constraint, free);
}

/** Puts each cap's row back in the factors after a flip. False if rounding made one dependent, and it went. */
function reseatCaps(): bool {
  let areSeated = true;
  for (let row = fixedCount; row < spareRow; row++) {
    if (!gross.takeFlipped(row) || !set.contains(row)) continue;
    const multiplier = withdraw(row);
    if (curvature(row) > 0) set.appendStaged(row, 1, multiplier);
    else areSeated = false;
  }
  return areSeated;
}

/** Takes a member out, and returns its multiplier. */
function withdraw(constraint: i32): f64 {
  const position = set.positionOf(constraint);
  const multiplier = getDouble(set.multipliers, position);
  set.remove(position);
  return multiplier;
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
    const market = marketOf(getInteger(set.members, j));
    if (market >= 0) setDouble(weights, market, set.limitAt(j));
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
  for (let row = fixedCount; broken < 0 && row < spareRow; row++)
    broken = gross.brokenPart(row, weights, FEASIBLE);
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
  let side: f64 = value > getDouble(upper, constraint) ? 1 : -1;
  let excess = side * (value - set.limitOf(constraint, side));
  let multiplier: f64 = 0;
  while (true) {
    iterations++;
    const pivot = curvature(constraint);
    const needed = pivot > 0 ? excess / pivot : Infinity;
    const negligible = pivot > 0 ? 0 : NEGLIGIBLE;
    gross.weighStep(combination, side);
    if (gross.isCap(constraint)) gross.weighEntering(constraint, multiplier);
    const closing = 1 + gross.declineOf(constraint);
    const room = max(strength(constraint, side) - side * multiplier, 0);
    const step = findBlocker(
      closing > negligible ? min(needed, room / closing) : needed,
      combination,
      side,
      negligible,
    );
    if (!isFinite(step)) {
      blameCombination(constraint, side, combination, NEGLIGIBLE);
      return false;
    }
    for (let j = 0; j < set.size; j++) {
      const change = side * step * getDouble(combination, j);
      setDouble(set.multipliers, j, getDouble(set.multipliers, j) - change);
    }
    multiplier += side * step;
    excess -= step * pivot;

    if (blocker >= 0) {
      release(blocker, isBlockerOverpowered);
      if (reseatCaps()) continue;
      shed();
    } else if (step == needed) set.appendStaged(constraint, side, multiplier);
    else if (!isKink(constraint)) zone.turn(constraint, free);
    else {
      // The market flips before it reaches 0. The row with its new sign is broken, and is enforced instead.
      gross.flip(constraint);
      constraint = capRowOf(constraint);
      side = 1;
      excess *= 2;
      if (set.contains(constraint)) {
        multiplier = withdraw(constraint);
        continue;
      }
    }
    return true;
  }
}

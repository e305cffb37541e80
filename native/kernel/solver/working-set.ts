// The constraints that hold as equalities, with the factors L D L' of their matrix C W^-1 C'.

import { allocate, doubleAt, getDouble, getInteger, setDouble, setInteger } from '../memory';
import { addProduct, pairOf, total } from '../moments/lanes';
import { constraintCount, evaluate, imageOf, lower, marketOf, markets, upper } from './constraints';
import { addScaled, addTwoScaled, copy, dot, twoAt } from './vectors';

export let size: i32 = 0;
export let members: usize = 0;
/** +1 for a member at its upper limit, whose multiplier is positive, and -1 at its lower. */
export let sides: usize = 0;
export let multipliers: usize = 0;
/** L D^1/2 would need square roots, so L has a unit diagonal, which is not stored. */
let factor: usize = 0;
let pivots: usize = 0;
/** c'W^-1 c of each member: the scale of the rounding in its row. */
let norms: usize = 0;
let membership: usize = 0;
let scratch: usize = 0;

export function openWorkingSet(): void {
  const capacity = markets + 1;
  size = 0;
  members = allocate(4 * capacity);
  sides = allocate(8 * capacity);
  multipliers = allocate(8 * capacity);
  factor = allocate(8 * capacity * capacity);
  pivots = allocate(8 * capacity);
  norms = allocate(8 * capacity);
  scratch = allocate(8 * capacity);
  membership = allocate(4 * constraintCount);
}

function rowOf(position: i32): usize {
  return doubleAt(factor, position * (markets + 1));
}

export function contains(constraint: i32): bool {
  return getInteger(membership, constraint) != 0;
}

/** -1 for no member. The search runs backwards, since the rows that are asked for keep moving to the end. */
export function positionOf(constraint: i32): i32 {
  let position = contains(constraint) ? size - 1 : -1;
  while (position >= 0 && getInteger(members, position) != constraint) position--;
  return position;
}

export function limitOf(constraint: i32, side: f64): f64 {
  return getDouble(side > 0 ? upper : lower, constraint);
}

export function limitAt(position: i32): f64 {
  return limitOf(getInteger(members, position), getDouble(sides, position));
}

/** c'vector for each member. */
export function evaluateMembers(values: usize, vector: usize): void {
  for (let j = 0; j < size; j++) {
    const member = getInteger(members, j);
    const market = marketOf(member);
    setDouble(values, j, market < 0 ? evaluate(member, vector) : getDouble(vector, market));
  }
}

/** Empties the set, but leaves `members` and `sides` to be read for a warm start. */
export function clear(): void {
  for (let j = 0; j < size; j++) setInteger(membership, getInteger(members, j), 0);
  size = 0;
}

/**
 * Writes the row that a constraint would add to the factors, and returns its pivot: the part of
 * c'W^-1 c that the members do not explain.
 */
export function stage(constraint: i32): f64 {
  const image = imageOf(constraint);
  const row = rowOf(size);
  const norm = evaluate(constraint, image);
  let pivot = norm;
  evaluateMembers(scratch, image);
  substituteForward(scratch);
  for (let j = 0; j < size; j++) {
    const entry = getDouble(scratch, j);
    const scaled = entry / getDouble(pivots, j);
    setDouble(row, j, scaled);
    pivot -= scaled * entry;
  }
  setDouble(norms, size, norm);
  setDouble(pivots, size, pivot);
  return pivot;
}

export function stagedNorm(): f64 {
  return getDouble(norms, size);
}

/**
 * The combination of members that comes closest to the staged constraint. Returns the size of the
 * terms that cancelled in its pivot, against which that pivot must be judged.
 */
export function combineStaged(combination: usize): f64 {
  copy(combination, rowOf(size), size);
  substituteBack(combination);
  let cancelled = stagedNorm();
  for (let j = 0; j < size; j++) {
    const share = getDouble(combination, j);
    cancelled += share * share * getDouble(norms, j);
  }
  return cancelled;
}

export function appendStaged(constraint: i32, side: f64, multiplier: f64): void {
  setInteger(members, size, constraint);
  setDouble(sides, size, side);
  setDouble(multipliers, size, multiplier);
  setInteger(membership, constraint, 1);
  size++;
}

/** Deleting a row and column leaves a rank-one update of the factors below it. */
export function remove(position: i32): void {
  setInteger(membership, getInteger(members, position), 0);
  let weight = getDouble(pivots, position);
  size--;
  for (let i = position; i < size; i++) {
    const from = rowOf(i + 1);
    setDouble(scratch, i, getDouble(from, position));
    copy(rowOf(i), from, position);
    copy(doubleAt(rowOf(i), position), doubleAt(from, position + 1), i - position);
    setInteger(members, i, getInteger(members, i + 1));
    setDouble(sides, i, getDouble(sides, i + 1));
    setDouble(multipliers, i, getDouble(multipliers, i + 1));
    setDouble(pivots, i, getDouble(pivots, i + 1));
    setDouble(norms, i, getDouble(norms, i + 1));
  }
  for (let j = position; j < size; j++) {
    const entry = getDouble(scratch, j);
    const before = getDouble(pivots, j);
    const after = before + weight * entry * entry;
    const gain = (weight * entry) / after;
    weight *= before / after;
    setDouble(pivots, j, after);
    for (let i = j + 1; i < size; i++) {
      const row = rowOf(i);
      const left = getDouble(scratch, i) - entry * getDouble(row, j);
      setDouble(scratch, i, left);
      setDouble(row, j, getDouble(row, j) + gain * left);
    }
  }
}

/** vector = (C W^-1 C')^-1 vector. */
export function solve(vector: usize): void {
  substituteForward(vector);
  for (let j = 0; j < size; j++) setDouble(vector, j, getDouble(vector, j) / getDouble(pivots, j));
  substituteBack(vector);
}

// Both substitutions take two rows at a time: the processor stalls on reading a pair that was
// just written as two singles.

function substituteForward(vector: usize): void {
  let j = 0;
  for (; j + 1 < size; j += 2) {
    const row = rowOf(j);
    const below = rowOf(j + 1);
    let sums = f64x2.splat(0);
    let sumsBelow = sums;
    for (let k = 0; k < j; k += 2) {
      const solved = twoAt(vector, k);
      sums = addProduct(sums, twoAt(row, k), solved);
      sumsBelow = addProduct(sumsBelow, twoAt(below, k), solved);
    }
    const first = getDouble(vector, j) - total(sums);
    const second = getDouble(vector, j + 1) - total(sumsBelow) - getDouble(below, j) * first;
    v128.store(doubleAt(vector, j), pairOf(first, second));
  }
  if (j < size) setDouble(vector, j, getDouble(vector, j) - dot(rowOf(j), vector, j));
}

function substituteBack(vector: usize): void {
  if (size & 1) addScaled(vector, rowOf(size - 1), -getDouble(vector, size - 1), size - 1);
  for (let j = (size & ~1) - 2; j >= 0; j -= 2) {
    const second = getDouble(vector, j + 1);
    const first = getDouble(vector, j) - getDouble(rowOf(j + 1), j) * second;
    setDouble(vector, j, first);
    addTwoScaled(vector, rowOf(j + 1), -second, rowOf(j), -first, j);
  }
}

function imageAt(position: i32): usize {
  return imageOf(getInteger(members, position));
}

/** weights -= W^-1 C' amounts. */
export function pushBack(weights: usize, amounts: usize): void {
  let j = 0;
  for (; j + 1 < size; j += 2)
    addTwoScaled(
      weights,
      imageAt(j),
      -getDouble(amounts, j),
      imageAt(j + 1),
      -getDouble(amounts, j + 1),
      markets,
    );
  if (j < size) addScaled(weights, imageAt(j), -getDouble(amounts, j), markets);
}

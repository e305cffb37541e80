// Which of the stated limits are at fault, when they cannot all hold.

import { allocate, getDouble, getInteger, setInteger } from '../memory';
import { capCount, fixedCount, isKink } from './constraints';
import * as set from './working-set';
import { strength } from './zone';

/** The side (+1 or -1) of each bound and row at fault, then a flag a gross cap. */
let conflict: usize = 0;

export function openConflict(): void {
  conflict = allocate(4 * (fixedCount + capCount));
}

export function conflictAddress(): usize {
  return conflict;
}

/** Blames a constraint, and each member whose share in its `combination` is above `negligible`. */
export function blameCombination(
  constraint: i32,
  side: f64,
  combination: usize,
  negligible: f64,
): void {
  memory.fill(conflict, 0, 4 * (fixedCount + capCount));
  blame(constraint, side);
  for (let j = 0; j < set.size; j++) {
    if (abs(getDouble(combination, j)) > negligible)
      blame(getInteger(set.members, j), getDouble(set.sides, j));
  }
}

/** Blames every member, for when they keep the volatility above its cap. */
export function blameMembers(): void {
  memory.fill(conflict, 0, 4 * (fixedCount + capCount));
  for (let j = 0; j < set.size; j++) blame(getInteger(set.members, j), getDouble(set.sides, j));
}

/** Kinks and the zone's bounds are nobody's limits. */
function blame(constraint: i32, side: f64): void {
  if (isKink(constraint) || isFinite(strength(constraint, side))) return;
  setInteger(conflict, constraint, <i32>side);
}

// From a day's weights to whole contracts: solve in fractions, round, and then search.

import { allocate, getDouble, setDouble } from '../memory';
import { copy } from '../solver/vectors';
import { descend, openDescent } from './descent';
import { breachAfter, follow } from './joint-limits';
import { held, markets, objectiveAt, round, varianceAt, withinRoom } from './problem';
import { breach, openSearch, search, startedOutside } from './search';

enum Start {
  Nearest,
  TowardsZero,
  Flat,
}

let fractions: usize = 0;
let trial: usize = 0;

/** After `openProblem`. */
export function openSizing(fractionalContracts: usize): void {
  fractions = fractionalContracts;
  trial = allocate(8 * markets);
  openDescent();
  openSearch();
}

/** After `loadProblem`. False if the host must find better fractions with the daily solver. */
export function sizeInFractions(): bool {
  if (!descend(fractions)) return false;
  follow(fractions);
  return breachAfter(0, 0, 0, 0) == 0;
}

function searchFrom(start: Start, contracts: usize): void {
  for (let i = 0; i < markets; i++) {
    const count = getDouble(fractions, i);
    const whole = start == Start.Nearest ? round(count) : start == Start.Flat ? 0 : trunc(count);
    // Adding 0 turns -0 into 0.
    setDouble(contracts, i, withinRoom(i, whole) + 0);
  }
  search(contracts);
}

/** Keeps the better of `contracts` and the end of another search. Returns its breach. */
function searchAgain(start: Start, contracts: usize, known: f64): f64 {
  searchFrom(start, trial);
  if (breach > known || (breach == known && objectiveAt(trial) >= objectiveAt(contracts)))
    return known;
  copy(contracts, trial, markets);
  return breach;
}

/** Writes the contracts, which are then those held. Returns their daily variance. */
export function sizeInWholes(contracts: usize): f64 {
  searchFrom(Start.Nearest, contracts);
  let least = breach;
  // A search that starts outside a limit can be driven far off, or be trapped there by hedges.
  if (startedOutside) least = searchAgain(Start.TowardsZero, contracts, least);
  if (least > 0) searchAgain(Start.Flat, contracts, least);
  copy(held, contracts, markets);
  return varianceAt(contracts);
}

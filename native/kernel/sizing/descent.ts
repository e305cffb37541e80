// The best contracts if they came in any fraction, by coordinate descent within each market's room.
// On most days few markets trade, so it is far quicker than the daily solver.

import { allocate, getDouble, setDouble } from '../memory';
import { subtractProduct } from '../moments/lanes';
import { twoAt } from '../solver/vectors';
import {
  entryOf,
  fewest,
  held,
  lots,
  markets,
  most,
  pull,
  standAt,
  tolls,
  trade,
  withinRoom,
} from './problem';

/** In contracts. It is far less than rounding moves. */
const SETTLED: f64 = 0.05;
/** Beyond this many the markets are so alike that the solver is quicker. */
const MOST_SWEEPS = 60;

/** The contracts by which a unit of pull moves each market, and those that its cost holds back. */
let reaches: usize = 0;
let zones: usize = 0;

export function openDescent(): void {
  reaches = allocate(8 * markets);
  zones = allocate(8 * markets);
}

/** From the contracts held. Returns whether it settled. */
export function descend(contracts: usize): bool {
  for (let i = 0; i < markets; i++) {
    const lot = getDouble(lots, i);
    const reach = 1 / (entryOf(i, i) * lot);
    setDouble(contracts, i, withinRoom(i, getDouble(held, i)));
    setDouble(reaches, i, reach);
    setDouble(zones, i, (reach * getDouble(tolls, i)) / lot);
  }
  standAt(contracts);
  for (let sweeps = 0; sweeps < MOST_SWEEPS; sweeps++) if (!sweep(contracts)) return true;
  return false;
}

/** Two markets' best changes, each if nothing else moved. One with no room gives 0 or NaN. */
function changesAt(contracts: usize, i: i32): v128 {
  const count = twoAt(contracts, i);
  const start = twoAt(held, i);
  const zone = twoAt(zones, i);
  const wanted = subtractProduct(f64x2.sub(count, start), twoAt(pull, i), twoAt(reaches, i));
  const traded = f64x2.sub(wanted, f64x2.pmin(f64x2.pmax(wanted, f64x2.neg(zone)), zone));
  const best = f64x2.pmin(f64x2.pmax(f64x2.add(start, traded), twoAt(fewest, i)), twoAt(most, i));
  return f64x2.sub(best, count);
}

/** Moves each market in turn. False if none had far to go. */
function sweep(contracts: usize): bool {
  const settled = f64x2.splat(SETTLED);
  let hasMoved = false;
  for (let i = 0; i < markets; i += 2) {
    let changes = changesAt(contracts, i);
    if (!v128.any_true(f64x2.ge(f64x2.abs(changes), settled))) continue;
    if (abs(f64x2.extract_lane(changes, 0)) >= SETTLED) {
      trade(contracts, i, f64x2.extract_lane(changes, 0));
      changes = changesAt(contracts, i);
      hasMoved = true;
    }
    if (i + 1 < markets && abs(f64x2.extract_lane(changes, 1)) >= SETTLED) {
      trade(contracts, i + 1, f64x2.extract_lane(changes, 1));
      hasMoved = true;
    }
  }
  return hasMoved;
}

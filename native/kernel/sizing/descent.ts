// The best contracts if they came in any fraction, by coordinate descent within each market's room.
// On most days few markets trade, so it is far quicker than the daily solver.

import { allocate, getDouble, setDouble } from '../memory';
import {
  clamp,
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
  for (let sweep = 0; sweep < MOST_SWEEPS; sweep++) {
    let isSettled = true;
    for (let i = 0; i < markets; i++) {
      if (getDouble(fewest, i) == getDouble(most, i)) continue;
      const count = getDouble(contracts, i);
      const start = getDouble(held, i);
      const zone = getDouble(zones, i);
      const wanted = count - start - getDouble(pull, i) * getDouble(reaches, i);
      const change = withinRoom(i, start + (wanted - clamp(wanted, -zone, zone))) - count;
      if (abs(change) < SETTLED) continue;
      trade(contracts, i, change);
      isSettled = false;
    }
    if (isSettled) return true;
  }
  return false;
}

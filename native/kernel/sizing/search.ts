// Moves one or two markets at a time while that helps: the limits first, and then the objective.

import { allocate, getDouble, setDouble } from '../memory';
import { addProduct } from '../moments/lanes';
import { twoAt } from '../solver/vectors';
import { breachAfter, follow, hasJointLimits, move } from './joint-limits';
import {
  entryOf,
  fewest,
  held,
  lots,
  markets,
  most,
  pull,
  rowOf,
  standAt,
  tolls,
  trade,
} from './problem';

/** A smaller change in the breach, as a share of NAV, is rounding. */
const NEGLIGIBLE: f64 = 1e-15;
/** So is a gain under this share of one contract's variance. */
const TIE: f64 = 1e-9;
/** In contracts. Few contracts are more times the size of another, and longer moves are doubled anyway. */
const MOST_OFFSET: f64 = 6;
/** Each move lowers the breach or the objective, so the search ends. This only guards against rounding. */
const MOVES_A_MARKET = 200;

/** How far the contracts are outside the joint limits. */
export let breach: f64 = 0;
export let startedOutside = false;
let contracts: usize = 0;
/** What one contract less, and one more, does to the objective in each market. */
let downs: usize = 0;
let ups: usize = 0;

/** The best move so far: one market changes by `firstBy` contracts, and another by `secondBy`. */
let first: i32 = 0;
let firstBy: f64 = 0;
let second: i32 = 0;
let secondBy: f64 = 0;
let bestBreach: f64 = 0;
let bestChange: f64 = 0;

export function openSearch(): void {
  downs = allocate(8 * (markets + 1));
  ups = allocate(8 * (markets + 1));
  // An odd number of markets ends in one that can never move.
  setDouble(downs, markets, Infinity);
  setDouble(ups, markets, Infinity);
}

/** `start` must be whole and within the room. It is improved in place. */
export function search(start: usize): void {
  contracts = start;
  standAt(contracts);
  follow(contracts);
  breach = breachAfter(0, 0, 0, 0);
  startedOutside = breach > 0;
  for (let moves = 0; moves < MOVES_A_MARKET * markets && findMove(); moves++) takeMove();
}

function stepOf(market: i32, side: f64): f64 {
  return getDouble(side > 0 ? ups : downs, market);
}

function leastStep(market: i32): f64 {
  const down = stepOf(market, -1);
  const up = stepOf(market, 1);
  return down < up ? down : up;
}

/** Infinity where the market has no room for it. */
function changeOf(market: i32, by: f64): f64 {
  const count = getDouble(contracts, market);
  if (count + by < getDouble(fewest, market) || count + by > getDouble(most, market))
    return Infinity;
  const weight = by * getDouble(lots, market);
  const traded = count - getDouble(held, market);
  const toll = getDouble(tolls, market) * (abs(traded + by) - abs(traded));
  return weight * (getDouble(pull, market) + (0.5 + TIE) * entryOf(market, market) * weight) + toll;
}

function crossOf(i: i32, j: i32): f64 {
  return entryOf(i, j) * getDouble(lots, i) * getDouble(lots, j);
}

/** Keeps the move if it beats the best so far. */
function consider(i: i32, one: f64, j: i32, other: f64, change: f64): bool {
  if (change == Infinity || (change >= bestChange && bestBreach == 0)) return false;
  const own = breachAfter(i, one * getDouble(lots, i), j, other * getDouble(lots, j));
  if (!(own < bestBreach - NEGLIGIBLE || (own <= bestBreach && change < bestChange))) return false;
  first = i;
  firstBy = one;
  second = j;
  secondBy = other;
  bestBreach = own;
  bestChange = change;
  return true;
}

function findMove(): bool {
  firstBy = bestChange = 0;
  bestBreach = breach;
  let wouldGain = false;
  for (let i = 0; i < markets; i++) {
    const down = changeOf(i, -1);
    const up = changeOf(i, 1);
    setDouble(downs, i, down);
    setDouble(ups, i, up);
    if (breach == 0 && down >= 0 && up >= 0) continue;
    wouldGain = true;
    consider(i, -1, i, 0, down);
    consider(i, 1, i, 0, up);
  }
  if (firstBy != 0) return true;
  if (hasJointLimits && wouldGain) findPair();
  else for (let j = 0; j < markets; j++) findHedge(j);
  return firstBy != 0;
}

/** The most that any number of contracts gain, if the first gains `gain` and each further one `bend` less. */
function mostGain(gain: v128, halfBend: v128, overTwoBends: v128): v128 {
  const beyond = f64x2.pmax(f64x2.splat(0), f64x2.sub(gain, halfBend));
  return addProduct(gain, f64x2.mul(beyond, beyond), overTwoBends);
}

/** Where no single step gains, two can only if each hedges the other by more than it costs. */
function findHedge(j: i32): void {
  if (!(leastStep(j) < Infinity)) return;
  const row = rowOf(j);
  const lot = f64x2.splat(getDouble(lots, j));
  const down = f64x2.splat(stepOf(j, -1));
  const up = f64x2.splat(stepOf(j, 1));
  const halfBend = f64x2.splat(crossOf(j, j) / 2);
  const overTwoBends = f64x2.splat(0.5 / crossOf(j, j));
  for (let i = 0; i < markets; i += 2) {
    const cross = f64x2.mul(f64x2.mul(twoAt(row, i), twoAt(lots, i)), lot);
    const isAlike = f64x2.gt(cross, f64x2.splat(0));
    const bySelling = mostGain(f64x2.sub(f64x2.abs(cross), down), halfBend, overTwoBends);
    const byBuying = mostGain(f64x2.sub(f64x2.abs(cross), up), halfBend, overTwoBends);
    const pays = v128.or(
      f64x2.gt(v128.bitselect(bySelling, byBuying, isAlike), twoAt(ups, i)),
      f64x2.gt(v128.bitselect(byBuying, bySelling, isAlike), twoAt(downs, i)),
    );
    if (!v128.any_true(pays)) continue;
    if (i64x2.extract_lane(pays, 0) != 0) hedge(i, j);
    if (i64x2.extract_lane(pays, 1) != 0) hedge(i + 1, j);
  }
}

function hedge(i: i32, j: i32): void {
  const cross = crossOf(i, j);
  for (let one: f64 = -1; i != j && one <= 1; one += 2)
    offset(i, one, j, cross > 0 ? -one : one, cross);
}

/** A limit is broken, or stands in the way of a single step. */
function findPair(): void {
  for (let i = 1; i < markets; i++) {
    const own = leastStep(i);
    for (let j = 0; own < Infinity && j < i; j++) {
      const other = leastStep(j);
      const cross = crossOf(i, j);
      // A step in one market must make a step in the other pay, or a limit must be in the way.
      if (other == Infinity || (min(own, other) >= abs(cross) && bestBreach == 0)) continue;
      for (let one: f64 = -1; one <= 1; one += 2)
        for (let side: f64 = -1; side <= 1; side += 2) {
          offset(i, one, j, side, cross);
          offset(j, side, i, one, cross);
        }
    }
  }
}

/** One contract of i may take several of j to offset it, since contracts differ in size. */
function offset(i: i32, one: f64, j: i32, side: f64, cross: f64): void {
  const own = stepOf(i, one);
  let last = own;
  let change = own + stepOf(j, side) + one * side * cross;
  for (let count: f64 = 1; count <= MOST_OFFSET && change < Infinity; count++) {
    if (change >= last && change >= bestChange && bestBreach == 0) return;
    consider(i, one, j, side * count, change);
    const next = side * (count + 1);
    last = change;
    change = own + changeOf(j, next) + one * next * cross;
  }
}

/** A large account may be many contracts from its best, so the move is doubled while that helps. */
function takeMove(): void {
  const cross = crossOf(first, second);
  for (let helps = true; helps;) {
    const one = 2 * firstBy;
    const other = 2 * secondBy;
    const change = changeOf(first, one) + changeOf(second, other) + one * other * cross;
    helps = consider(first, one, second, other, change);
  }
  moveMarket(first, firstBy);
  if (secondBy != 0) moveMarket(second, secondBy);
  breach = bestBreach;
}

function moveMarket(market: i32, by: f64): void {
  trade(contracts, market, by);
  move(market, by * getDouble(lots, market));
}

// The no-trade zone: a toll on |z_i - previous_i| for each market.
//
// Each market is taken to be buying or selling. Its toll is then linear, and a bound at its previous
// weight keeps it on that side. That bound can push with at most twice the toll. There the toll of
// the other side takes over exactly, so the market turns round and the bound is let go.

import { allocate, getDouble, getFlag, setDouble } from '../memory';
import { imageOf, lower, markets, multiplyInverse, previous, upper } from './constraints';
import { addScaled } from './vectors';
import { contains } from './working-set';

let isOpen = false;
/** Per unit of weight traded. 0 for a market that is not eligible. */
let tolls: usize = 0;
/** +1 for buying and -1 for selling. Yesterday's are today's first guess. */
export let directions: usize = 0;
/** A turning market's own bounds, since the zone's takes the place of one of them. */
let floors: usize = 0;
let ceilings: usize = 0;
let canTurn: usize = 0;
let slopes: usize = 0;
let shift: usize = 0;
/** 1 / delta, as the solver's objective is divided by delta. */
let scale: f64 = 0;
/** What a turnover cap adds to every toll, already divided by delta. Yesterday's is today's first guess. */
export let price: f64 = 0;

export function openZone(): void {
  isOpen = false;
  price = 0;
  tolls = allocate(8 * markets);
  directions = allocate(8 * markets);
  floors = allocate(8 * markets);
  ceilings = allocate(8 * markets);
  canTurn = allocate(markets);
  slopes = allocate(8 * markets);
  shift = allocate(8 * markets);
  for (let i = 0; i < markets; i++) setDouble(directions, i, 1);
}

/** After the day's constraints are loaded. `dailyTolls` is 0 for none, and `isPriced` is for a turnover cap. */
export function loadZone(dailyTolls: usize, isPriced: bool, eligible: usize): void {
  isOpen = dailyTolls != 0 || isPriced;
  for (let i = 0; isOpen && i < markets; i++) {
    const toll = dailyTolls != 0 && getFlag(eligible, i) ? getDouble(dailyTolls, i) : 0;
    const held = getDouble(previous, i);
    const floor = getDouble(lower, i);
    const ceiling = getDouble(upper, i);
    const isInside = held > floor && held < ceiling;
    setDouble(tolls, i, toll);
    setDouble(floors, i, floor);
    setDouble(ceilings, i, ceiling);
    store<bool>(canTurn + <usize>i, (toll > 0 || isPriced) && isInside && getFlag(eligible, i));
    // From one of its bounds, or beyond it, a market can move only one way.
    if (!isInside) setDouble(directions, i, held >= ceiling ? -1 : 1);
    else if (getFlag(canTurn, i)) confine(i);
  }
}

function confine(market: i32): void {
  const isBuying = getDouble(directions, market) > 0;
  setDouble(lower, market, getDouble(isBuying ? previous : floors, market));
  setDouble(upper, market, getDouble(isBuying ? ceilings : previous, market));
}

/** In the solver's units. */
function tollOf(market: i32): f64 {
  return scale * getDouble(tolls, market) + price;
}

export function slopeOf(market: i32): f64 {
  return tollOf(market) * getDouble(directions, market);
}

/** The part of a multiplier on a market's toll that is trading cost, and not the turnover cap's. */
export function costShare(market: i32): f64 {
  return getDouble(tolls, market) > 0 ? (scale * getDouble(tolls, market)) / tollOf(market) : 0;
}

/** The slope of a market's trading cost in its present direction, in units of daily return. */
export function costSlope(market: i32): f64 {
  return getDouble(tolls, market) * getDouble(directions, market);
}

/** Moves the unconstrained optimum by every market's toll. */
export function chargeTolls(free: usize, tolerance: f64, turnoverPrice: f64): void {
  scale = tolerance;
  price = turnoverPrice;
  if (!isOpen) return;
  for (let i = 0; i < markets; i++) setDouble(slopes, i, slopeOf(i));
  multiplyInverse(shift, slopes);
  addScaled(free, shift, -1, markets);
}

export function raisePrice(change: f64): void {
  price += change;
}

export function tollsOn(weights: usize): f64 {
  let sum: f64 = 0;
  for (let i = 0; isOpen && i < markets; i++) sum += slopeOf(i) * getDouble(weights, i);
  return sum;
}

/** The largest multiplier of a constraint on one side. Only the zone's bounds have one. */
export function strength(constraint: i32, side: f64): f64 {
  const isZone =
    constraint < markets &&
    getFlag(canTurn, constraint) &&
    side != getDouble(directions, constraint);
  return isZone ? 2 * tollOf(constraint) : Infinity;
}

/** For a market whose bound has reached its strength, and has left the working set. */
export function turn(market: i32, free: usize): void {
  setDouble(directions, market, -getDouble(directions, market));
  confine(market);
  addScaled(free, imageOf(market), -2 * slopeOf(market), markets);
}

/**
 * Turns at once every market that `weights` takes the wrong way, unless a bound holds it. Any directions
 * are a valid start, and these save a step for each market that has changed sides. False if none turned.
 */
export function turnStrays(weights: usize, free: usize): bool {
  // Under a turnover cap the price is still being sought, and turning by a wrong one costs more than it saves.
  if (!isOpen || price > 0) return false;
  let hasTurned = false;
  for (let i = 0; i < markets; i++) {
    const move = getDouble(weights, i) - getDouble(previous, i);
    setDouble(slopes, i, 0);
    if (move * getDouble(directions, i) >= 0 || !getFlag(canTurn, i) || contains(i)) continue;
    setDouble(directions, i, -getDouble(directions, i));
    confine(i);
    setDouble(slopes, i, slopeOf(i));
    hasTurned = true;
  }
  if (!hasTurned) return false;
  multiplyInverse(shift, slopes);
  addScaled(free, shift, -2, markets);
  return true;
}

// The study's limits on several markets together, and by how much a choice of contracts breaks them.

import { allocate, doubleAt, getDouble, setDouble } from '../memory';
import { addScaled, dot } from '../solver/vectors';
import {
  allocateVector,
  entryOf,
  fewest,
  lots,
  markets,
  most,
  multiplyCovariance,
  position,
  rowOf,
  writePosition,
} from './problem';

/** An equality is missed anyway, so it never justifies breaking a limit that could be kept. */
const EQUALITY_WEIGHT: f64 = 1e-6;
/** As a share of NAV. The model's own weights meet their limits no better. */
const TOLERANCE: f64 = 1e-12;

export let hasJointLimits = false;
let sums: i32 = 0;
let firstGross: i32 = 0;
let entries: usize = 0;
let minima: usize = 0;
let maxima: usize = 0;
let slacks: usize = 0;
let values: usize = 0;
let volatilityCap: f64 = 0;
let year: f64 = 0;
/** W x and x' W x, under a volatility cap. */
let risk: usize = 0;
let variance: f64 = 0;

/** Each sum has a row of `table`. The first `netCount` are of weights, and the rest of absolute weights. */
export function openJointLimits(
  count: i32,
  netCount: i32,
  table: usize,
  least: usize,
  greatest: usize,
  annualVolatility: f64,
  daysAYear: f64,
): void {
  sums = count;
  firstGross = netCount;
  entries = table;
  minima = least;
  maxima = greatest;
  volatilityCap = annualVolatility;
  year = daysAYear;
  hasJointLimits = count > 0 || isFinite(annualVolatility);
  slacks = allocate(8 * count);
  values = allocate(8 * count);
  risk = allocateVector();
}

function isEquality(sum: i32): bool {
  return getDouble(minima, sum) == getDouble(maxima, sum);
}

/** Whole contracts cannot hit an equality, so half of its mean contract counts as meeting it. */
function slackOf(row: usize): f64 {
  let total: f64 = 0;
  let count: f64 = 0;
  for (let i = 0; i < markets; i++) {
    if (getDouble(row, i) == 0 || getDouble(fewest, i) == getDouble(most, i)) continue;
    total += abs(getDouble(row, i)) * getDouble(lots, i);
    count++;
  }
  return count > 0 ? total / count / 2 : 0;
}

/** Starts from these contracts. `move` follows them from there. */
export function follow(contracts: usize): void {
  if (!hasJointLimits) return;
  writePosition(contracts);
  for (let sum = 0; sum < sums; sum++) {
    const row = doubleAt(entries, sum * markets);
    let value: f64 = 0;
    for (let i = 0; i < markets; i++) {
      const weight = getDouble(position, i);
      value += getDouble(row, i) * (sum < firstGross ? weight : abs(weight));
    }
    setDouble(values, sum, value);
    setDouble(slacks, sum, TOLERANCE + (isEquality(sum) ? slackOf(row) : 0));
  }
  if (!isFinite(volatilityCap)) return;
  multiplyCovariance(risk, position);
  variance = dot(risk, position, markets);
}

function varianceAfter(i: i32, one: f64, j: i32, other: f64): f64 {
  return (
    variance +
    one * (2 * getDouble(risk, i) + one * entryOf(i, i) + 2 * other * entryOf(i, j)) +
    other * (2 * getDouble(risk, j) + other * entryOf(j, j))
  );
}

function growth(sum: i32, market: i32, change: f64): f64 {
  const weight = getDouble(position, market);
  const own = sum < firstGross ? change : abs(weight + change) - abs(weight);
  return getDouble(entries, sum * markets + market) * own;
}

/** In shares of NAV, if market i's weight changed by `one` and j's by `other`. */
export function breachAfter(i: i32, one: f64, j: i32, other: f64): f64 {
  let breach: f64 = 0;
  for (let sum = 0; sum < sums; sum++) {
    const value = getDouble(values, sum) + (growth(sum, i, one) + growth(sum, j, other));
    const miss = max(getDouble(minima, sum) - value, value - getDouble(maxima, sum));
    breach += (isEquality(sum) ? EQUALITY_WEIGHT : 1) * max(miss - getDouble(slacks, sum), 0);
  }
  if (!isFinite(volatilityCap)) return breach;
  const volatility = sqrt(year * max(varianceAfter(i, one, j, other), 0));
  return breach + max(volatility - volatilityCap - TOLERANCE, 0);
}

export function move(market: i32, change: f64): void {
  for (let sum = 0; sum < sums; sum++)
    setDouble(values, sum, getDouble(values, sum) + growth(sum, market, change));
  if (isFinite(volatilityCap)) {
    variance = varianceAfter(market, change, market, 0);
    addScaled(risk, rowOf(market), change, markets);
  }
  setDouble(position, market, getDouble(position, market) + change);
}

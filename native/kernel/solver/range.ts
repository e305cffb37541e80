// Decides a range of days in order, each warm-started from the one before.

import { heartbeat } from '../heartbeat';
import {
  allocate,
  allocateUncleared,
  doubleAt,
  getDouble,
  getFlag,
  getInteger,
  setDouble,
  setInteger,
  triangle,
} from '../memory';
import { addProduct } from '../moments/lanes';
import { iterations, weights } from './active-set';
import { capCount, fixedCount, isKink, loadDay, markets, previous } from './constraints';
import {
  aim,
  decide,
  forecast,
  Outcome,
  slowDown,
  tolerance,
  turnoverCap,
  variance,
} from './decision';
import { copy } from './vectors';
import * as set from './working-set';
import { costShare, costSlope, loadZone, price, strength } from './zone';

const DUST: f64 = 1e-12;

let inverses: usize = 0;
let eligible: usize = 0;
let rebalances: usize = 0;
let coefficientCount: i32 = 0;
let features: usize = 0;
let stride: i32 = 0;
let owners: usize = 0;
/** How many coefficients each market has. */
let ownCounts: usize = 0;
/** A row a day, from `firstForecast`. */
let forecasts: usize = 0;
let firstForecast: i32 = 0;
let riskAversions: usize = 0;
let speed: f64 = 1;
let estimates: usize = 0;
let tolls: usize = 0;
let ceilings: usize = 0;

/** `table` has a column a coefficient, `columnStride` apart, in rising order of markets. The others have a row a day. */
export function setDecisionDays(
  marketCount: i32,
  packedInverses: usize,
  eligibleFlags: usize,
  rebalanceFlags: usize,
  count: i32,
  table: usize,
  columnStride: i32,
  coefficientMarkets: usize,
): void {
  inverses = packedInverses;
  eligible = eligibleFlags;
  rebalances = rebalanceFlags;
  coefficientCount = count;
  features = table;
  stride = columnStride;
  owners = coefficientMarkets;
  forecasts = allocateUncleared(8 * columnStride * marketCount);
  ownCounts = allocate(4 * marketCount);
  for (let c = 0; c < count; c++)
    setInteger(ownCounts, getInteger(owners, c), getInteger(ownCounts, getInteger(owners, c)) + 1);
}

/** Each table has a row a day. A speed under 1 needs W, packed. The last two are 0 where there are none. */
export function setTrading(
  share: f64,
  packedEstimates: usize,
  dailyTolls: usize,
  dailyCeilings: usize,
): void {
  speed = share;
  estimates = packedEstimates;
  tolls = dailyTolls;
  ceilings = dailyCeilings;
}

/** `dailyAversions` has an entry a day. */
export function beginPath(lastWeights: usize, dailyAversions: usize): void {
  copy(previous, lastWeights, markets);
  riskAversions = dailyAversions;
}

/**
 * Writes the weights, the daily variance and the outcome of each rebalance day in from..to.
 * Returns the day on which it failed, or `to`.
 */
export function decideDays(
  from: i32,
  to: i32,
  theta: usize,
  dailyWeights: usize,
  variances: usize,
  outcomes: usize,
): i32 {
  writeForecasts(from, to, theta);
  for (let day = from; day < to; day++) {
    heartbeat(markets, day);
    if (!getFlag(rebalances, day)) continue;
    loadDecisionDay(day);

    aim(getDouble(riskAversions, day));
    if (speed < 1)
      slowDown(
        speed,
        doubleAt(estimates, day * triangle(markets)),
        eligible + <usize>(day * markets),
      );

    const outcome = decide();
    setInteger(outcomes, day, outcome);
    if (outcome > Outcome.Relaxed) return day;
    const isHeld = clearDust();
    copy(doubleAt(dailyWeights, day * markets), weights, markets);
    copy(previous, weights, markets);
    setDouble(variances, day, isHeld ? variance : 0);
  }
  return to;
}

/** Limits that leave room for nothing must give no weights, not a portfolio of rounding errors. */
function clearDust(): bool {
  let isHeld = false;
  for (let i = 0; i < markets; i++) {
    if (abs(getDouble(weights, i)) < DUST) setDouble(weights, i, 0);
    else isHeld = true;
  }
  return isHeld;
}

/** gradient += scale x X'vector. */
export function addToGradient(gradient: usize, day: i32, vector: usize, scale: f64): void {
  const values = doubleAt(features, day);
  for (let c = 0; c < coefficientCount; c++) {
    setDouble(
      gradient,
      c,
      getDouble(gradient, c) +
        scale * getDouble(values, c * stride) * getDouble(vector, getInteger(owners, c)),
    );
  }
}

function dayOf(table: usize, day: i32): usize {
  return table != 0 ? doubleAt(table, day * markets) : 0;
}

/** X theta for the days from..to, two at a time, so it may write one day more. */
export function writeForecasts(from: i32, to: i32, theta: usize): void {
  const step = (<usize>stride) << 3;
  firstForecast = from;
  for (let i = 0, first = 0; i < markets; i++) {
    const last = first + getInteger(ownCounts, i);
    for (let day = from; day < to; day += 2) {
      let sum = f64x2.splat(0);
      for (let c = first, at = doubleAt(features, first * stride + day); c < last; c++, at += step)
        sum = addProduct(sum, v128.load(at), v128.load64_splat(doubleAt(theta, c)));
      const cell = (day - from) * markets + i;
      v128.store_lane<f64>(doubleAt(forecasts, cell), sum, 0);
      v128.store_lane<f64>(doubleAt(forecasts, cell + markets), sum, 1);
    }
    first = last;
  }
}

/** Loads the day's constraints, and its forecast from those last written. */
export function loadDecisionDay(day: i32): void {
  const open = eligible + <usize>(day * markets);
  loadDay(doubleAt(inverses, day * triangle(markets)), open, dayOf(ceilings, day));
  loadZone(dayOf(tolls, day), isFinite(turnoverCap), open);
  copy(forecast, dayOf(forecasts, day - firstForecast), markets);
}

/**
 * The last day's multipliers, in units of daily return: one for each bound and row, then each gross
 * cap, the turnover cap, and last the risk aversion used. They satisfy f - delta W z = C' multipliers,
 * where a market's own includes the slope of its toll, and f is the forecast after slowing down.
 */
export function writeMultipliers(target: usize): void {
  memory.fill(target, 0, 8 * (fixedCount + capCount));
  for (let i = 0; i < markets; i++) setDouble(target, i, costSlope(i));
  for (let j = 0; j < set.size; j++) {
    const member = getInteger(set.members, j);
    if (isKink(member)) continue;
    const share = isFinite(strength(member, getDouble(set.sides, j))) ? costShare(member) : 1;
    setDouble(
      target,
      member,
      getDouble(target, member) + (share * getDouble(set.multipliers, j)) / tolerance,
    );
  }
  setDouble(target, fixedCount + capCount, price / tolerance);
  setDouble(target, fixedCount + capCount + 1, 1 / tolerance);
}

export function iterationCount(): i32 {
  return iterations;
}

// One day's weights: the QP, inside a search for the turnover cap's price, inside one for the risk
// aversion that meets the volatility cap. All other limits win over the turnover cap.

import { allocate, doubleAt, getDouble, getFlag, getInteger, setDouble } from '../memory';
import { free, minimise, openActiveSet, refactor, Status, weights } from './active-set';
import { blameMembers } from './conflict';
import { marketOf, markets, multiplyInverse, normalOf, previous } from './constraints';
import { closeGap, elasticity, priceFor, turnover, varianceOfHolding } from './turnover';
import { addScaled, copy, dot } from './vectors';
import * as set from './working-set';
import { chargeTolls, openZone, price, slopeOf, tollsOn } from './zone';

export enum Outcome {
  Optimal,
  /** The turnover cap was raised as far as the other limits needed. */
  Relaxed,
  Infeasible,
  TooVolatile,
  Stalled,
}

/** Relative error allowed in a capped variance. */
const VARIANCE_TOLERANCE: f64 = 1e-11;
/** Weight allowed in a capped turnover. */
const TURNOVER_TOLERANCE: f64 = 1e-12;
/** The share of the forecast that is left when the volatility cap needs all the turnover. It only keeps multipliers finite. */
const LEAST_SHARE: f64 = 1e-9;
/** Until a price is known to be too low, it falls by at most this factor, a few times. A solve far from the last is slow. */
const STEEPEST_FALL: f64 = 3;
const CAUTIOUS_STEPS = 3;
const SEARCH_STEPS = 200;
/** A variance whose terms are more than this many times its size has lost digits. */
const MOST_CANCELLED: f64 = 16;

export let forecast: usize = 0;
/** z'W z of the latest solution, a daily variance. */
export let variance: f64 = 0;
/** 1 / delta as used on the day: smaller than the policy's where the volatility cap binds. */
export let tolerance: f64 = 0;
let statedTolerance: f64 = 0;
export let turnoverCap: f64 = 0;
let varianceCap: f64 = 0;
/** Of the stated tolerance. Yesterday's is today's first guess. */
let shareAllowed: f64 = 1;
let direction: usize = 0;
let limits: usize = 0;
let carried: usize = 0;
let risk: usize = 0;

/** Caps are Infinity where there is none. `dailyVariance` caps z'W z. */
export function openDecision(mostTurnover: f64, dailyVariance: f64): void {
  openActiveSet();
  openZone();
  shareAllowed = 1;
  turnoverCap = mostTurnover;
  varianceCap = dailyVariance;
  forecast = allocate(8 * markets);
  direction = allocate(8 * markets);
  limits = allocate(8 * (markets + 1));
  carried = allocate(8 * markets);
  risk = allocate(8 * markets);
}

/** Aims at the forecast in full. */
export function aim(riskAversion: f64): void {
  statedTolerance = 1 / riskAversion;
  multiplyInverse(direction, forecast);
}

/**
 * After `aim`, moves only a share of the way from the last weights w: the forecast becomes
 * speed x f + (1 - speed) delta W w. `estimate` is W, packed.
 */
export function slowDown(speed: f64, estimate: usize, eligible: usize): void {
  const kept = (1 - speed) / statedTolerance;
  for (let i = 0; i < markets; i++) {
    setDouble(carried, i, getFlag(eligible, i) ? kept * getDouble(previous, i) : 0);
    setDouble(direction, i, speed * getDouble(direction, i) + getDouble(carried, i));
    setDouble(forecast, i, speed * getDouble(forecast, i) + dot(estimate, carried, i + 1));
    addScaled(forecast, estimate, getDouble(carried, i), i);
    estimate = doubleAt(estimate, i + 1);
  }
}

export function decide(): Outcome {
  refactor();
  const outcome = meetVolatility();
  shareAllowed = tolerance / statedTolerance;
  return outcome;
}

function isOnVarianceCap(): bool {
  return abs(variance - varianceCap) <= VARIANCE_TOLERANCE * varianceCap && isFinite(varianceCap);
}

/**
 * Within one working set the variance is floor + slope x tolerance^2, so each step lands on the
 * cap unless the set changes. The bracket makes the search safe when it does.
 */
function meetVolatility(): Outcome {
  let low: f64 = -1;
  let high = Infinity;
  let next = shareAllowed * statedTolerance;
  for (let step = 0; step < SEARCH_STEPS; step++) {
    const outcome = meetTurnover(next);
    if (outcome > Outcome.Relaxed || isOnVarianceCap()) return outcome;
    if (variance < varianceCap) {
      if (next == statedTolerance) return outcome;
      low = next;
    } else if (next > 0) high = next;
    else return relaxTurnover();

    const floor = leastVariance() + (price > 0 ? varianceOfHolding(limits) : 0);
    next = min(tolerance * Math.sqrt((varianceCap - floor) / (variance - floor)), statedTolerance);
    // Until some tolerance is known to meet the cap, the fallback is the least variance of all.
    if (!(next > low && next < high)) next = low < 0 ? 0 : min((low + high) / 2, statedTolerance);
  }
  return low < 0 ? Outcome.Stalled : meetTurnover(low);
}

/** `Relaxed` where no price brings turnover down to the cap. The weights then trade the least that they can. */
function meetTurnover(riskTolerance: f64): Outcome {
  if (!isFinite(turnoverCap)) return solveAt(riskTolerance, 0);
  let low: f64 = -1;
  let high = Infinity;
  let next = price;
  for (let step = 0; step < SEARCH_STEPS; step++) {
    const outcome = solveAt(riskTolerance, next);
    const excess = turnover() - turnoverCap;
    if (
      outcome != Outcome.Optimal ||
      abs(excess) <= TURNOVER_TOLERANCE ||
      (excess < 0 && next == 0)
    )
      return outcome;
    if (excess > 0) low = next;
    else high = next;

    next = priceFor(excess);
    if (next == Infinity) return Outcome.Relaxed;
    if (low < 0) next = max(next, step < CAUTIOUS_STEPS ? price / STEEPEST_FALL : 0);
    if (!(next > low && next < high)) next = (max(low, 0) + high) / 2;
    if (next == low || next == high) break;
  }
  if (high == Infinity || solveAt(riskTolerance, high) != Outcome.Optimal) return Outcome.Stalled;
  if (!closeGap(turnover() - turnoverCap)) return solveAt(riskTolerance, high);
  measureVariance();
  return Outcome.Optimal;
}

/**
 * For when even the least variance within the turnover cap is too high. A lower price lets the weights
 * go further towards the least variance of all, as floor + slope x price^2, so the cap is met with
 * the least turnover that can meet it.
 */
function relaxTurnover(): Outcome {
  let low: f64 = -1;
  let high = Infinity;
  for (let step = 0; step < SEARCH_STEPS; step++) {
    if (variance < varianceCap) low = price;
    else if (price > 0) high = price;
    else {
      blameMembers();
      return Outcome.TooVolatile;
    }
    let next = Math.sqrt((varianceCap - leastVariance()) / elasticity());
    if (!(next > low && next < high))
      next = low >= 0 ? (low + high) / 2 : step < CAUTIOUS_STEPS ? high / STEEPEST_FALL : 0;
    const isLast = next == low || next == high || step == SEARCH_STEPS - 1;
    const outcome = solveAt(LEAST_SHARE * statedTolerance, isLast ? max(low, 0) : next);
    if (outcome != Outcome.Optimal) return outcome;
    if (isLast || isOnVarianceCap()) return Outcome.Relaxed;
  }
  return Outcome.Stalled;
}

function solveAt(riskTolerance: f64, turnoverPrice: f64): Outcome {
  tolerance = riskTolerance;
  for (let i = 0; i < markets; i++) setDouble(free, i, tolerance * getDouble(direction, i));
  chargeTolls(free, tolerance, turnoverPrice);
  let status = minimise();
  // Among near-twins, rounding can make a few nearly dependent members cycle, or seem to contradict each
  // other. A cold start meets others.
  if (status != Status.Optimal) {
    set.clear();
    status = minimise();
  }
  if (status != Status.Optimal)
    return status == Status.Infeasible ? Outcome.Infeasible : Outcome.Stalled;
  measureVariance();
  return Outcome.Optimal;
}

/** Stationarity gives W z = tolerance x f - tolls - C' multipliers, which spares a product with W. */
function measureVariance(): void {
  loadLimits();
  const earned = tolerance * dot(forecast, weights, markets);
  const paid = tollsOn(weights);
  const pushed = dot(set.multipliers, limits, set.size);
  variance = earned - paid - pushed;
  if (abs(earned) + abs(paid) + abs(pushed) > MOST_CANCELLED * variance) correctVariance();
  variance = max(variance, 0);
}

/** For any g near W z, 2 g'z - g'W^-1 g misses z'W z only by the square of their gap. */
function correctVariance(): void {
  for (let i = 0; i < markets; i++)
    setDouble(risk, i, tolerance * getDouble(forecast, i) - slopeOf(i));
  for (let j = 0; j < set.size; j++) {
    const member = getInteger(set.members, j);
    const multiplier = getDouble(set.multipliers, j);
    const market = marketOf(member);
    if (market >= 0) setDouble(risk, market, getDouble(risk, market) - multiplier);
    else addScaled(risk, normalOf(member), -multiplier, markets);
  }
  multiplyInverse(carried, risk);
  variance = 2 * dot(risk, weights, markets) - dot(risk, carried, markets);
}

function loadLimits(): void {
  for (let j = 0; j < set.size; j++) setDouble(limits, j, set.limitAt(j));
}

/** b'(C W^-1 C')^-1 b: the variance that the working set forces even with no forecast. */
function leastVariance(): f64 {
  copy(free, limits, set.size);
  set.solve(free);
  return dot(free, limits, set.size);
}

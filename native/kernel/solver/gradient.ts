// The objective, or realised MVO cost, of the day's weights, and its gradient in the coefficients through the QP.
// With the working set held as equalities, dz/df = Q_active / delta, so the gradient is
// X'Q_active (delta V z - y) / delta. The factors of the forward solve give it in one more solve.

import { allocate, doubleAt, getDouble, getInteger, setDouble, triangle } from '../memory';
import { Loss } from '../moments/days';
import { weights } from './active-set';
import { capCount, fixedCount, markets, multiplyInverse, previous } from './constraints';
import { aim, decide, forecast, Outcome, tolerance, variance } from './decision';
import { addToGradient, loadDecisionDay, writeForecasts } from './range';
import { addScaled, copy, dot } from './vectors';
import * as set from './working-set';

let loss: Loss = Loss.Outer;
let riskAversion: f64 = 0;
let targets: usize = 0;
let realised: usize = 0;
let realisedStride: i32 = 0;
/** Each day's last working set: a byte for each bound and row, holding its side. */
let memories: usize = 0;
let slope: usize = 0;
let response: usize = 0;
let amounts: usize = 0;

/** `dailyTargets` is y, a row a day. `packedRealised` is V for the loss `Ewma`: one a day, or just one. */
export function openGradient(
  days: i32,
  kind: Loss,
  delta: f64,
  dailyTargets: usize,
  packedRealised: usize,
  perDay: bool,
): void {
  loss = kind;
  riskAversion = delta;
  targets = dailyTargets;
  realised = packedRealised;
  realisedStride = perDay ? triangle(markets) : 0;
  memories = allocate(days * fixedCount);
  slope = allocate(8 * markets);
  response = allocate(8 * markets);
  amounts = allocate(8 * (markets + 1));
}

/**
 * Sums the objective over a list of days into totals[0], and the gradient into the entries from 2 on.
 * totals[1] counts the days: one whose limits cannot hold is left out.
 */
export function sumObjective(list: usize, count: i32, theta: usize, totals: usize): void {
  for (let k = 0; k < count; k++) {
    const day = getInteger(list, k);
    const sides = memories + <usize>(day * fixedCount);
    writeForecasts(day, day + 1, theta);
    loadDecisionDay(day);
    // Between steps of the descent a day changes less than it differs from the day before.
    if (capCount == 0) recall(sides);
    aim(riskAversion);
    if (decide() > Outcome.Relaxed) continue;
    remember(sides);
    copy(previous, weights, markets);
    setDouble(totals, 0, getDouble(totals, 0) + objectiveAndSlope(day));
    setDouble(totals, 1, getDouble(totals, 1) + 1);

    multiplyInverse(response, slope);
    set.evaluateMembers(amounts, response);
    set.solve(amounts);
    set.pushBack(response, amounts);
    addToGradient(doubleAt(totals, 2), day, response, tolerance);
  }
}

/** Returns -z'y + (delta / 2) z'V z, and writes its slope in z. */
function objectiveAndSlope(day: i32): f64 {
  const target = doubleAt(targets, day * markets);
  const earned = dot(weights, target, markets);
  for (let i = 0; i < markets; i++) setDouble(slope, i, -getDouble(target, i));
  if (loss == Loss.Estimate) {
    // delta W z is f less the constraints' normals, which Q_active sends to zero.
    addScaled(slope, forecast, 1, markets);
    return (riskAversion / 2) * variance - earned;
  }
  if (loss == Loss.Ewma) {
    let row = doubleAt(realised, day * realisedStride);
    for (let i = 0; i < markets; i++) {
      setDouble(slope, i, getDouble(slope, i) + riskAversion * dot(row, weights, i + 1));
      addScaled(slope, row, riskAversion * getDouble(weights, i), i);
      row = doubleAt(row, i + 1);
    }
  } else addScaled(slope, target, riskAversion * earned, markets);
  return (dot(weights, slope, markets) - earned) / 2;
}

function remember(sides: usize): void {
  for (let k = 0; k < fixedCount; k++) store<i8>(sides + <usize>k, 0);
  for (let j = 0; j < set.size; j++) {
    const member = getInteger(set.members, j);
    if (member < fixedCount) store<i8>(sides + <usize>member, <i8>getDouble(set.sides, j));
  }
}

function recall(sides: usize): void {
  set.clear();
  for (let k = 0; k < fixedCount; k++) {
    const side = load<i8>(sides + <usize>k);
    if (side != 0) set.appendStaged(k, <f64>side, 0);
  }
}

// The turnover cap, met by putting a price on trading: one more toll, the same for every market.
//
// Turnover falls as the price rises, and is linear in it within one working set. So Newton's method
// inside a bracket lands on the cap in a few solves, each warm-started from the last.

import { getDouble, getInteger, setDouble } from '../memory';
import { combination, curvature, mostBroken, NEGLIGIBLE, refine, weights } from './active-set';
import {
  imageOf,
  isEquality,
  isKink,
  markets,
  normalOf,
  previous,
  spareRow,
  updateImage,
} from './constraints';
import { declineOf, weighStep } from './gross';
import { signedMultiplier, strengthAt } from './multipliers';
import { addScaled, copy, dot } from './vectors';
import * as set from './working-set';
import { directions, price, raisePrice } from './zone';

/** Where a search starts when nothing gives the price a scale. */
const LEAST_PRICE: f64 = 1e-14;

export function turnover(): f64 {
  let sum: f64 = 0;
  for (let i = 0; i < markets; i++) sum += abs(getDouble(weights, i) - getDouble(previous, i));
  return sum;
}

/**
 * How fast turnover falls with the price, within the working set. It leaves in `combination` the
 * members that come closest to the directions of trade.
 */
export function elasticity(): f64 {
  copy(normalOf(spareRow), directions, markets);
  updateImage(spareRow);
  return curvature(spareRow);
}

/** After an elasticity of 0: how far the price can move one way, +1 or -1, before any weight does. */
function flatReach(way: f64): f64 {
  let reach = Infinity;
  weighStep(combination, way);
  for (let j = 0; j < set.size; j++) {
    const member = getInteger(set.members, j);
    if (isEquality(member)) continue;
    const rate = -way * getDouble(set.sides, j) * getDouble(combination, j);
    if (rate < -NEGLIGIBLE) reach = min(reach, signedMultiplier(j) / -rate);
    // The strength of a zone's bound moves with the price too, and a kink's with its cap's multiplier.
    const closing = rate + (isKink(member) ? declineOf(member) : -2 * way);
    if (closing > NEGLIGIBLE) reach = min(reach, (strengthAt(j) - signedMultiplier(j)) / closing);
  }
  return max(reach, 0);
}

/** The price at which turnover would change by -`excess`. Infinity if no price brings it any lower. */
export function priceFor(excess: f64): f64 {
  const slope = elasticity();
  if (slope > 0) return price + excess / slope;
  return excess > 0
    ? max(1.5 * (price + flatReach(1)), LEAST_PRICE)
    : 0.8 * (price - flatReach(-1));
}

/**
 * Among near-twins, the last digit of the price can move the weights too far to land on the cap. This
 * takes the last step on the weights themselves. False if that broke another limit.
 */
export function closeGap(excess: f64): bool {
  const slope = elasticity();
  if (slope == 0) return false;
  const change = excess / slope;
  addScaled(weights, imageOf(spareRow), -change, markets);
  for (let j = 0; j < set.size; j++) setDouble(combination, j, -change * getDouble(combination, j));
  set.pushBack(weights, combination);
  addScaled(set.multipliers, combination, 1, set.size);
  raisePrice(change);
  refine();
  return mostBroken() < 0;
}

/** What holding turnover where it is adds to the least variance of the members, whose limits are given. */
export function varianceOfHolding(limits: usize): f64 {
  const slope = elasticity();
  const gap = dot(directions, weights, markets) - dot(combination, limits, set.size);
  return slope > 0 ? (gap * gap) / slope : 0;
}

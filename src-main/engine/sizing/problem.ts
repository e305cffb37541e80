// The choice of whole contracts on one day, as plain values. It minimises
//
//   (delta / 2) (n l - z)' W (n l - z)  +  0.03 sum c l |n - h|
//
// for weights z, contracts held h, contracts' values l and rates of cost c, within the limits.

import type { Limits } from '../limits/limits';

/** A trade has to pay for itself in about a month. */
export const COST_AVERSION = 0.03;

/** An entry a market in each list. Weights are shares of NAV. */
export interface Sizing {
  /** The model's. */
  weights: ArrayLike<number>;
  /** One contract as a weight. 0 for a market that is not sized. */
  lots: ArrayLike<number>;
  /** The weight that a market keeps where it is not sized. */
  unsized: ArrayLike<number>;
  held: ArrayLike<number>;
  /** The account's own bounds on the contracts that it ends with. They outrank the study's limits. */
  ranges?: { min: number; max: number }[];
  /** The cost of a unit of weight traded. */
  rates: ArrayLike<number>;
  /** Daily, in full. */
  covariance: Float64Array;
  riskAversion: number;
  limits: Limits;
  /** The day's limits on absolute weights, beside the bounds. */
  ceilings?: ArrayLike<number>;
}

export function clamp(value: number, min: number, max: number): number {
  return value < min ? min : value > max ? max : value;
}

/** The weights of those contracts, and of the markets that are not sized. */
export function weightsOf({ lots, unsized }: Sizing, contracts: ArrayLike<number>): Float64Array {
  return Float64Array.from(lots, (lot, market) =>
    lot > 0 ? contracts[market] * lot : unsized[market],
  );
}

/** x' W x. */
export function varianceOf(covariance: Float64Array, weights: ArrayLike<number>): number {
  let sum = 0;
  for (let i = 0, size = weights.length; i < size; i++) {
    if (weights[i] === 0) continue;
    let row = (covariance[i * size + i] * weights[i]) / 2;
    for (let j = 0, at = i * size; j < i; j++, at++) row += covariance[at] * weights[j];
    sum += 2 * weights[i] * row;
  }
  return Math.max(sum, 0);
}

// The block of days that the moment code is working on. Days count from the block's first.

import { getFlag } from '../memory';
import { pairOf } from './lanes';

/** Matrices are cut into square tiles of this side: nine sums just fit the 16 SIMD registers. */
export const TILE = 3;

export let markets: i32 = 0;
/** `markets` rounded up to whole tiles. The padding behaves as markets that are never eligible. */
export let order: i32 = 0;
/** Days x markets. 0 where a market is shut or has no age. */
export let returns: usize = 0;
let eligible: usize = 0;
/** Days x markets: what the risk model averages, and how it scales the average. */
export let shocks: usize = 0;
export let scales: usize = 0;
export let decay: f64 = 0;

/** Every table must run two rows past the last day read, as the idle lane reads on. */
export function setBlock(count: i32, daily: usize, flags: usize): void {
  markets = count;
  order = ((count + TILE - 1) / TILE) * TILE;
  returns = daily;
  eligible = flags;
}

/** A scale of 0 clears the market's row and column of the average. */
export function setRisk(dailyShocks: usize, dailyScales: usize, rate: f64): void {
  shocks = dailyShocks;
  scales = dailyScales;
  decay = rate;
}

/** 1 in each lane whose day finds the market eligible, else 0. */
export function eligibility(day: i32, market: i32): v128 {
  const index = day * markets + market;
  return pairOf(<f64>getFlag(eligible, index), <f64>getFlag(eligible, index + markets));
}

export function isEligible(cell: i32): bool {
  return getFlag(eligible, cell);
}

export function eligibleDays(market: i32, from: i32, to: i32): i32 {
  let count = 0;
  for (let day = from; day < to; day++) count += <i32>getFlag(eligible, day * markets + market);
  return count;
}

/** Whether no market is eligible on the day or the next. Every inverse and every feature is then 0. */
export function isIdle(day: i32): bool {
  for (let k = 0; k < 2 * markets; k++) if (getFlag(eligible, day * markets + k)) return false;
  return true;
}

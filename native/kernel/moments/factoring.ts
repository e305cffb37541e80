// W^-1 from W itself, which is first repaired where it is nearly singular.

import { getDouble, getInteger, setInteger } from '../memory';
import { scales, eligibility, markets, order } from './block';
import { factorise, invert } from './cholesky';
import { Ewma } from './ewma';
import { allocatePairs, getPair, pairAt, pairOf, readDays, setPair } from './lanes';

/** Repairs try a shrinkage of 10^-6 first, then 10^-5, and so on up to 10^0. */
const FIRST_REPAIR: f64 = 1e-6;
const REPAIR_STEPS = 7;
/** A day's entry in the repair log: steps taken, the weak market, and its closest twin. */
const REPAIR_FIELDS = 3;

export class Factoring {
  /** Lower triangle of W^-1, with zero rows and columns for ineligible markets. */
  inverse: usize = allocatePairs(order * order);
  /** The setting, or more in a lane that was repaired. */
  shrinkageUsed: v128 = f64x2.splat(0);
  private estimate: usize = allocatePairs(order * order);
  private factor: usize = allocatePairs(order * order);
  private upper: usize = allocatePairs(order * order);
  /** I on the eligible markets and 0 elsewhere, so that the others drop out of the inverse. */
  private identity: usize = allocatePairs(order * order);
  private scale: usize = allocatePairs(markets);

  constructor(
    private ewma: Ewma,
    private shrinkage: f64,
    private repairs: usize,
  ) {
    for (let i = markets; i < order; i++) setPair(this.estimate, i * order + i, f64x2.splat(1));
  }

  isRepaired(day: i32): bool {
    return getInteger(this.repairs, day * REPAIR_FIELDS) != 0;
  }

  /** Moves to `day` and the next. A day beyond repair is logged with more than REPAIR_STEPS. */
  update(day: i32): void {
    this.ewma.advanceTo(day);
    for (let i = 0; i < markets; i++) {
      const held = eligibility(day, i);
      setPair(this.identity, i * order + i, held);
      setPair(this.scale, i, f64x2.mul(held, readDays(scales, markets, day, i)));
    }
    let first = this.shrinkage;
    let second = this.shrinkage;
    let repair = FIRST_REPAIR;
    for (let step = 1; step <= REPAIR_STEPS + 1; step++) {
      this.shrinkageUsed = pairOf(first, second);
      this.writeEstimate(this.shrinkageUsed);
      factorise(this.factor, this.estimate);
      const firstWeak = this.logWeakPivot(day, 0, step);
      const secondWeak = this.logWeakPivot(day, 1, step);
      if (!firstWeak && !secondWeak) break;
      if (firstWeak) first = min(repair, 1);
      if (secondWeak) second = min(repair, 1);
      repair *= 10;
    }
    invert(this.inverse, this.factor, this.upper, this.identity);
  }

  variance(market: i32): v128 {
    return getPair(this.estimate, market * order + market);
  }

  /** Saves the lanes as packed triangles of doubles. Given one place twice, it leaves lane 0 there. */
  save(first: usize, second: usize): void {
    for (let i = 0; i < markets; i++) {
      const row = pairAt(this.inverse, i * order);
      for (let entry = row; entry <= pairAt(row, i); entry += 16, first += 8, second += 8) {
        const pair = v128.load(entry);
        v128.store_lane<f64>(second, pair, 1);
        v128.store_lane<f64>(first, pair, 0);
      }
    }
  }

  private writeEstimate(shrinkage: v128): void {
    const one = f64x2.splat(1);
    this.ewma.writeScaled(this.estimate, this.scale, f64x2.sub(one, shrinkage));
    for (let i = 0; i < markets; i++) {
      const row = pairAt(this.estimate, i * order);
      // An ineligible market gets a variance of 1, so that the matrix keeps its size and factors.
      const absent = f64x2.sub(one, getPair(this.identity, i * order + i));
      setPair(row, i, f64x2.add(getPair(row, i), absent));
    }
  }

  private logWeakPivot(day: i32, lane: i32, step: i32): bool {
    for (let i = 0; i < markets; i++) {
      if (entry(this.factor, i, i, lane) != 0) continue;
      const record = (day + lane) * REPAIR_FIELDS;
      setInteger(this.repairs, record, step);
      setInteger(this.repairs, record + 1, i);
      setInteger(this.repairs, record + 2, this.mostCorrelated(i, lane));
      return true;
    }
    return false;
  }

  /** Only earlier markets can explain away a pivot. */
  private mostCorrelated(market: i32, lane: i32): i32 {
    let twin = market;
    let best: f64 = 0;
    for (let j = 0; j < market; j++) {
      const covariance = entry(this.estimate, market, j, lane);
      const explained = (covariance * covariance) / entry(this.estimate, j, j, lane);
      if (explained > best) {
        best = explained;
        twin = j;
      }
    }
    return twin;
  }
}

function entry(matrix: usize, row: i32, column: i32, lane: i32): f64 {
  return getDouble(pairAt(matrix, row * order + column), lane);
}

// What the coefficients would have earned and traded on each training day, as affine functions of them.

import { triangle } from '../../../../native/arena';
import { type MomentSettings, sumsLength } from '../../../../native/moments';
import { counted } from '../../../common/phrases';
import { refuseField } from '../../../common/refusal';
import { sharedDoubles, sharedIntegers } from '../../../common/shared-arrays';
import { type CostModel, fittingRates, rollShare } from '../../accounting/cost-model';
import { BLOCK_DAYS } from '../../data/blocks';
import { stepPath, visitLoadings } from '../linear-path';
import type { BlockInverses } from '../../risk/estimates';
import { groupCount } from '../closed-form';
import type { Design } from '../design';
import { addOuter } from './charges';

/** The table of trades is shared by all workers. This many entries are 1 GB. */
export const MOST_TRADE_ENTRIES = 125_000_000;

export interface TradePlan extends MomentSettings {
  pooled: boolean;
  speed: number;
  /** A flag a row, from the study's first. */
  rebalances: Uint8Array;
  costs: CostModel;
  /** The last fold's training ends here. */
  days: number;
}

/** Each row has an entry for each group of coefficients, then a constant. All are delta times the weights. */
export interface Trades {
  width: number;
  /** The return, a row a day. */
  earned: Float64Array;
  /** What `addDay` makes of each block of days, end to end. */
  blockSums: Float64Array;
  /** A row for each change of a weight, and for each weight that a roll trades. */
  rows: Float64Array;
  /** Where each day's rows start, and where the last day's end. */
  starts: Int32Array;
  /** Each row's market, or -1 less the market for a change. */
  subjects: Int32Array;
  /** What a unit of a row costs on its own day, and on the next, when a roll sells it. Both run past the last row. */
  ownRates: Float64Array;
  nextRates: Float64Array;
}

/** Which rows cost anything. */
type Listing = Pick<Trades, 'starts' | 'subjects' | 'ownRates' | 'nextRates'>;

/** `isHeld` has a flag a market, from the day before. */
function listDay(
  { starts, subjects, ownRates, nextRates }: Listing,
  {
    costs,
    eligible,
    rebalances,
    ahead,
    days,
  }: Pick<TradePlan, 'costs' | 'rebalances' | 'ahead' | 'days'> & Pick<Design, 'eligible'>,
  rates: Float64Array,
  isHeld: Uint8Array,
  day: number,
): void {
  const markets = isHeld.length;
  let count = starts[day];
  for (let market = 0, cell = day * markets; market < markets; market++, cell++) {
    const wasHeld = isHeld[market];
    if (rebalances[day]) isHeld[market] = eligible[cell];
    if (!wasHeld && !isHeld[market]) continue;
    const rate = rates[cell];
    const roll = rollShare(costs, cell + ahead * markets);
    if (rebalances[day] && rate * (1 - roll) > 0) {
      ownRates[count] = rate * (1 - roll);
      subjects[count++] = -1 - market;
    }
    const nextRoll = day + 1 < days ? rollShare(costs, cell + (ahead + 1) * markets) : 0;
    const next = nextRoll > 0 ? rates[cell + markets] * nextRoll : 0;
    if (isHeld[market] && rate * roll + next > 0) {
      ownRates[count] = rate * roll;
      nextRates[count] = next;
      subjects[count++] = market;
    }
  }
  starts[day + 1] = count;
}

function listRows(
  { markets, eligible }: Design,
  { rebalances, costs, days, ahead }: TradePlan,
): Listing {
  const most = 2 * days * markets;
  const listing = {
    starts: sharedIntegers(days + 1),
    subjects: sharedIntegers(most),
    ownRates: sharedDoubles(most),
    nextRates: sharedDoubles(most),
  };
  const given = { costs, eligible, rebalances, ahead, days };
  const isHeld = new Uint8Array(markets);
  const rates = fittingRates(costs, eligible, days);
  for (let day = 0; day < days; day++) listDay(listing, given, rates, isHeld, day);
  return listing;
}

function requireRoom(count: number, width: number): void {
  if (count * width <= MOST_TRADE_ENTRIES) return;
  throw refuseField(
    'models',
    `IPO after costs would weigh ${counted(count, 'trade')} against ${counted(width - 1, 'coefficient')}, and their product may be at most ${MOST_TRADE_ENTRIES / 1e6} million. Pool the coefficients, rebalance less often, or choose fewer markets, features or dates.`,
  );
}

/** The rows from..to, out of the weights `now` and those `before` the last rebalance. */
function writeRows(
  rows: Float64Array,
  subjects: Int32Array,
  from: number,
  to: number,
  width: number,
  now: Float64Array,
  before: Float64Array,
): void {
  for (let row = from; row < to; row++) {
    const subject = subjects[row];
    const start = (subject < 0 ? -1 - subject : subject) * width;
    if (subject < 0)
      for (let k = 0; k < width; k++) rows[row * width + k] = now[start + k] - before[start + k];
    else for (let k = 0; k < width; k++) rows[row * width + k] = now[start + k];
  }
}

/** What the weights earn from the returns that start at `cell`. */
function writeEarned(
  earned: Float64Array,
  start: number,
  width: number,
  weights: Float64Array,
  returns: Float64Array,
  cell: number,
): void {
  const end = weights.length;
  // Three columns at a time, since each sum must wait for its last term.
  for (let k = 0; k < width; k += 3) {
    const second = Math.min(1, width - 1 - k);
    const third = Math.min(2, width - 1 - k);
    let [a, b, c] = [0, 0, 0];
    for (let at = k, own = cell; at < end; at += width) {
      const change = returns[own++];
      a += change * weights[at];
      b += change * weights[at + second];
      c += change * weights[at + third];
    }
    earned[start + k] = a;
    earned[start + k + second] = b;
    earned[start + k + third] = c;
  }
}

/** Adds one day's return p = u'theta + u0 to H = sum u u' and d = sum u (1 - u0). */
export function addDay(
  sums: Float64Array,
  earned: Float64Array,
  start: number,
  groups: number,
): void {
  addOuter(sums, earned, start, groups, 1);
  const rest = 1 - earned[start + groups];
  for (let k = 0, gain = triangle(groups); k < groups; k++)
    sums[gain + k] += earned[start + k] * rest;
}

/** With its rows listed, and all else still 0. */
export function blankTrades(design: Design, plan: TradePlan): Trades {
  const width = groupCount({ ...design, pooled: plan.pooled }) + 1;
  const listing = listRows(design, plan);
  const count = listing.starts[plan.days];
  requireRoom(count, width);
  return {
    ...listing,
    width,
    earned: sharedDoubles(plan.days * width),
    blockSums: sharedDoubles(Math.floor(plan.days / BLOCK_DAYS) * sumsLength(width - 1, true)),
    rows: sharedDoubles(count * width),
  };
}

/** The days from..to, which start at a block's edge. */
export interface Stretch {
  from: number;
  to: number;
}

/** At most `count` that can be written apart. Below full speed each day's weights remember all earlier ones. */
export function separateTrades({ days, speed }: TradePlan, count: number): Stretch[] {
  const length = BLOCK_DAYS * Math.ceil(days / BLOCK_DAYS / (speed < 1 ? 1 : count));
  return Array.from({ length: Math.ceil(days / length) }, (_, at) => ({
    from: at * length,
    to: Math.min((at + 1) * length, days),
  }));
}

/** The equalities' targets in `plan` must be times delta. The path starts flat on the study's first day. */
export function writeTrades(
  design: Design,
  plan: TradePlan,
  inverses: (BlockInverses | undefined)[],
  { width, earned, blockSums, rows, starts, subjects }: Trades,
  { from, to }: Stretch,
  onProgress: (done: number) => void,
): void {
  const { markets, returns, eligible } = design;
  // The stretch opens with the weights of the last rebalance before it.
  const visited = { from: Math.max(plan.rebalances.subarray(0, from).lastIndexOf(1), 0), to };
  let [now, before] = [new Float64Array(markets * width), new Float64Array(markets * width)];
  visitLoadings(design, plan, inverses, plan.pooled, visited, (day, loadings) => {
    if (plan.rebalances[day]) {
      [now, before] = [before, now];
      const open = eligible.subarray(day * markets, (day + 1) * markets);
      stepPath(now, before, loadings, open, plan.equalities, plan.speed);
    }
    if (day < from) return;
    if (day % 1024 === 0) onProgress((day - from) / (to - from));
    writeEarned(earned, day * width, width, now, returns, (day + plan.ahead) * markets);
    writeRows(rows, subjects, starts[day], starts[day + 1], width, now, before);
  });

  const length = sumsLength(width - 1, true);
  for (let start = from; start + BLOCK_DAYS <= to; start += BLOCK_DAYS) {
    const sums = blockSums.subarray((start / BLOCK_DAYS) * length);
    for (let day = start; day < start + BLOCK_DAYS; day++)
      addDay(sums, earned, day * width, width - 1);
  }
}

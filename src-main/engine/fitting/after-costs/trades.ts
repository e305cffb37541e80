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
  /** What a unit of a row costs on its own day, and on the next, when a roll sells it. Both run past the last row. */
  ownRates: Float64Array;
  nextRates: Float64Array;
}

/** Which rows cost anything. Each is a market's weight, or its change. */
interface Listing extends Pick<Trades, 'starts' | 'ownRates' | 'nextRates'> {
  /** The market, or -1 less the market for a change. */
  subjects: Int32Array;
}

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
    subjects: new Int32Array(most),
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
  for (let k = 0; k < width; k++) {
    let sum = 0;
    for (let at = k, own = cell; at < end; at += width) sum += returns[own++] * weights[at];
    earned[start + k] = sum;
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

function sumBlocks(earned: Float64Array, width: number): Float64Array {
  const [blocks, length] = [
    Math.floor(earned.length / width / BLOCK_DAYS),
    sumsLength(width - 1, true),
  ];
  const all = sharedDoubles(blocks * length);
  for (let block = 0; block < blocks; block++) {
    const sums = all.subarray(block * length, (block + 1) * length);
    for (let day = block * BLOCK_DAYS; day < (block + 1) * BLOCK_DAYS; day++)
      addDay(sums, earned, day * width, width - 1);
  }
  return all;
}

/** The equalities' targets in `plan` must be times delta. The path starts flat on the study's first day. */
export function tradesOf(
  design: Design,
  plan: TradePlan,
  inverses: (BlockInverses | undefined)[],
  onProgress: (done: number) => void,
): Trades {
  const { markets, returns, eligible } = design;
  const width = groupCount({ ...design, pooled: plan.pooled }) + 1;
  const { subjects, starts, ownRates, nextRates } = listRows(design, plan);
  const count = starts[plan.days];
  requireRoom(count, width);
  const [earned, rows] = [sharedDoubles(plan.days * width), sharedDoubles(count * width)];

  let [now, before] = [new Float64Array(markets * width), new Float64Array(markets * width)];
  visitLoadings(design, plan, inverses, plan.pooled, plan.days, (day, loadings) => {
    if (day % 1024 === 0) onProgress(day / plan.days);
    if (plan.rebalances[day]) {
      [now, before] = [before, now];
      const open = eligible.subarray(day * markets, (day + 1) * markets);
      stepPath(now, before, loadings, open, plan.equalities, plan.speed);
    }
    writeEarned(earned, day * width, width, now, returns, (day + plan.ahead) * markets);
    writeRows(rows, subjects, starts[day], starts[day + 1], width, now, before);
  });
  return { width, earned, blockSums: sumBlocks(earned, width), rows, starts, ownRates, nextRates };
}

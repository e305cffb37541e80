// What an account's whole contracts earn and cost, day by day, as shares of its constant NAV.

import type { Marks, Panel } from '../data/panel';
import { rowsAhead, type Study } from '../study/schema';
import { type CostModel, costModel, costRate, pointCostIn } from './cost-model';
import { type DailyReturns, type Posting, weightReturns } from './daily-returns';
import { impactRate, type Liquidity, liquidityOf, lotAt, pointIn } from './liquidity';

/** Each has a row a decision date. Contracts are NaN where a market is held at its weight. */
export interface Holdings {
  weights: Float64Array;
  account?: { contracts: Float64Array };
}

/** What was held on one row of the panel, in shares of NAV. The holdings start on `firstRow`. */
export function heldOn(
  panel: Panel,
  study: Study,
  firstRow: number,
  { weights, account }: Holdings,
  row: number,
): Float64Array {
  const width = panel.markets.length;
  const start = (row - firstRow) * width;
  const lots = lotsOn(panel, study, row);
  return weights.slice(start, start + width).map((weight, market) => {
    const whole = (account?.contracts[start + market] ?? NaN) * lots[market];
    return Number.isNaN(whole) ? weight : whole;
  });
}

/** One contract of each market as a share of NAV, or NaN. */
export function lotsOn(panel: Panel, study: Study, row: number): number[] {
  const [{ marks }, liquidity] = [panel, liquidityOf(panel, study)];
  const width = panel.markets.length;
  return panel.markets.map((_, market) =>
    marks && liquidity ? lotAt(liquidity, marks, row * width + market, market) : NaN,
  );
}

/** All that one day's booking reads. */
interface Ledger {
  firstRow: number;
  ahead: number;
  contracts: Float64Array;
  marks: Marks;
  costs: CostModel;
  liquidity: Liquidity;
}

function bookDay(
  booked: Required<DailyReturns>,
  ledger: Ledger,
  day: number,
  post?: Posting,
): void {
  const { firstRow, ahead, contracts, marks, costs, liquidity } = ledger;
  const { months, prices, moves } = marks;
  const markets = liquidity.points.length;
  let gross = 0;
  let net = 0;
  let traded = 0;
  let rolledOver = 0;
  let rollCosts = 0;
  let impacts = 0;
  let orders = 0;

  for (let market = 0; market < markets; market++) {
    const count = contracts[day * markets + market] || 0;
    const before = day > 0 ? contracts[(day - 1) * markets + market] || 0 : 0;
    if (count === 0 && before === 0) continue;
    const cell = (firstRow + day) * markets + market;
    const point = pointIn(liquidity, cell, market, months[cell]);
    const lot = Math.abs(prices[cell]) * point;
    const roll =
      months[cell] === 0 ? costs.assumedRollShare : Number(months[cell] !== months[cell - markets]);
    const trade = Math.abs(count - before);
    const rolled = roll * (Math.abs(count) + Math.abs(before) - trade);
    const points = pointCostIn(costs, market, months[cell]);
    const each = Number.isNaN(points) ? costRate(costs, cell, market) * lot : points * point;
    // A roll trades as a spread, so only the change in position moves the market.
    const impact = trade > 0 ? trade * lot * impactRate(liquidity, cell, market, trade * lot) : 0;
    const later = cell + ahead * markets;
    const earned = count * pointIn(liquidity, later, market, months[cell]) * moves[later];
    const cost = each * (trade + rolled) + impact;
    gross += earned;
    net += earned - cost;
    traded += trade * lot;
    rolledOver += rolled * lot;
    rollCosts += each * rolled;
    impacts += impact;
    orders += Number(trade > 0);
    post?.(day, market, earned, cost);
  }
  booked.gross[day] += gross;
  booked.net[day] += net;
  booked.traded[day] += traded;
  booked.rolled[day] += rolledOver;
  booked.rollCosts[day] += rollCosts;
  booked.account.impact[day] = impacts;
  booked.account.orders[day] = orders;
}

/** Sums what the weights earn on each day, and copies out those that are held as they are. */
function splitWeights(
  earned: Float64Array,
  fractions: Float64Array,
  weights: Float64Array,
  contracts: Float64Array,
  returns: Float64Array,
  markets: number,
): void {
  for (let day = 0, at = 0; day < earned.length; day++) {
    for (let market = 0; market < markets; market++, at++) {
      if (weights[at] === 0) continue;
      earned[day] += weights[at] * returns[at];
      if (Number.isNaN(contracts[at])) fractions[at] = weights[at];
    }
  }
}

/** The account's where there is one, and else those of the weights. Both start on `firstRow` of the panel. */
export function dailyReturns(
  panel: Panel,
  study: Study,
  firstRow: number,
  { weights, account }: Holdings,
  post?: Posting,
): DailyReturns {
  const [{ marks }, liquidity] = [panel, liquidityOf(panel, study)];
  if (!account || !marks || !liquidity) return weightReturns(panel, study, firstRow, weights, post);
  const { contracts } = account;
  const [markets, ahead] = [panel.markets.length, rowsAhead(study)];
  const fractions = new Float64Array(weights.length);
  const days = panel.dates.length - firstRow - ahead;
  const [model, impact, orders] = [0, 1, 2].map(() => new Float64Array(days));
  splitWeights(
    model,
    fractions,
    weights,
    contracts,
    panel.returns.subarray((firstRow + ahead) * markets),
    markets,
  );
  const booked = {
    ...weightReturns(panel, study, firstRow, fractions, post),
    account: { model, impact, orders },
  };
  const costs = costModel(panel, study.costs);
  const ledger = { firstRow, ahead, contracts, marks, costs, liquidity };
  for (let day = 0; day < days; day++) bookDay(booked, ledger, day, post);
  return booked;
}

// What an account made, beside what its model made on the same days, and why the two differ.

import { type Day, firstOnOrAfter, formatDay } from '../../common/dates';
import type { Finding } from '../../common/findings';
import type { Contract } from '../../futures/contracts';
import { pointValueOf } from '../../futures/instrument';
import {
  markAccount,
  markingFindings,
  type MarketAim,
  type ModelDay,
  type PnlRequest,
} from './marking';
import type { MonthDay } from './month';
import { type NavDay, navPath } from './nav';

/** In the base currency. `pnl` is `model` plus the eight parts after it. */
export interface Figures {
  /** After commissions. */
  pnl: number;
  /** The model's weights times the NAV, after the costs that its study assumes. */
  model: number;
  /** Trades towards those weights that were not worth their cost. */
  untraded: number;
  /** Whole contracts against fractions, at the prices on which they were sized. */
  rounding: number;
  /** Both, in a market that a restriction, a limit of the account or the band kept from its weight. */
  heldBack: number;
  /** Holding another month than the one that the model's returns are of. */
  months: number;
  /** The moves in prices, rates and NAV since the contracts were sized. */
  drift: number;
  /** What was held against what was aimed at, days without orders included. */
  unfilled: number;
  /** Fills against their date's close. */
  slippage: number;
  /** The model's assumed costs less the commissions paid. */
  costs: number;
  commissions: number;
}

export interface Statement {
  currency: string;
  total: number;
  parts: Figures;
  days: (Figures & NavDay & { date: string; toDate: number; modelToDate: number })[];
  /** `lastDay` is its part of the last date's P&L. */
  markets: (Figures & { market: string; lastDay: number })[];
  /** Costs, so a positive figure is money paid. In basis points of `traded`, the fills that have a price and a close. */
  trading: { traded: number; slippageBps: number; commissionBps: number; assumedBps: number };
  bookedAtClose: { date: string; market: string; contract: Contract; quantity: number }[];
  findings: Finding[];
}

/** They add up to `pnl`: the model's, and the eight of the gap to it. */
export const PNL_PARTS = [
  'model',
  'untraded',
  'rounding',
  'heldBack',
  'months',
  'drift',
  'unfilled',
  'slippage',
  'costs',
] as const;
export const PNL_FIGURES = ['pnl', ...PNL_PARTS, 'commissions'] as const;

const NOTHING: Figures = Object.fromEntries(PNL_FIGURES.map((key) => [key, 0])) as Record<
  (typeof PNL_FIGURES)[number],
  number
>;

export function addUp(all: Figures[]): Figures {
  const sums = { ...NOTHING };
  for (const key of PNL_FIGURES) sums[key] = all.reduce((sum, figures) => sum + figures[key], 0);
  return sums;
}

/** A market's whole contracts as a share of NAV, at the prices and rates on which they were sized. */
function sizedWeight({ orders, aim: { nav, currency: base, fx } }: MarketAim): number {
  return orders.reduce((sum, { contract, instrument, target, price }) => {
    if (!instrument) return sum;
    const { currency } = instrument.specification;
    const rate = currency === base ? 1 : fx[currency];
    return sum + ((target * (price ?? 0) * pointValueOf(instrument, contract) * rate) / nav || 0);
  }, 0);
}

/** Its `days` start at the row `start`, and its `trading` covers the same. */
function marketFigures(
  modelDays: Map<Day, ModelDay> | undefined,
  { dates, navs, start }: { dates: Day[]; navs: NavDay[]; start: number },
  aims: (MarketAim | undefined)[],
  sums: MonthDay[],
) {
  const trading = { traded: 0, slippage: 0, commissions: 0, assumed: 0 };
  let rate = 0;
  const days = dates.slice(start).map((date, at): Figures => {
    const row = start + at;
    const { held, aimed, months, slippage, commissions, measured } = sums[row];
    // Both start from the first date's close, so the model earns nothing on it.
    const known = modelDays?.get(date);
    const day = row > 0 ? known : undefined;
    const own = aims[row];
    const { weight: ordered = 0, unrounded = 0, isHeldBack = false } = own?.weight ?? {};
    const sized = own ? sizedWeight(own) : 0;
    const { opening: nav } = navs[row];
    // Where orders were made, the weights that they were made from stand, whatever was restated since.
    const weight = day && own?.aim.tradeDate !== day.tradedOn ? day.weight : ordered;
    const [earned, assumed] = [nav * (day?.change ?? 0), nav * (day?.cost ?? 0)];

    rate = known?.rate ?? rate;
    if (measured > 0) {
      trading.traded += measured;
      trading.slippage -= slippage;
      trading.commissions += commissions;
      trading.assumed += measured * rate;
    }
    return {
      pnl: held + slippage - commissions,
      model: weight * earned - assumed,
      untraded: isHeldBack ? 0 : (unrounded - ordered) * earned,
      rounding: isHeldBack ? 0 : (sized - unrounded) * earned,
      heldBack: isHeldBack ? (sized - ordered) * earned : 0,
      months,
      drift: aimed - months - sized * earned,
      unfilled: held - aimed + (ordered - weight) * earned,
      slippage,
      costs: assumed - commissions,
      commissions,
    };
  });
  return { days, trading };
}

export function drawUpStatement(request: PnlRequest): Statement {
  const { markets, from, model, capital } = request;
  const { dates, last, standing, marks, sums, pnl } = markAccount(request);
  const path = { dates, navs: navPath(capital, dates, pnl), start: firstOnOrAfter(dates, from) };
  const figures = markets.map(({ symbol }, at) =>
    marketFigures(model.get(symbol), path, standing[at], sums[at]),
  );

  let [toDate, modelToDate] = [0, 0];
  const days = dates.slice(path.start).map((date, at) => {
    const day = addUp(figures.map((own) => own.days[at]));
    return {
      date: formatDay(date),
      ...day,
      ...path.navs[path.start + at],
      toDate: (toDate += day.pnl),
      modelToDate: (modelToDate += day.model),
    };
  });
  const paid = (key: keyof (typeof figures)[number]['trading']) =>
    figures.reduce((sum, { trading }) => sum + trading[key], 0);
  const traded = paid('traded');
  const atClose = marks
    .flat()
    .flatMap((marked) => marked.atClose)
    .filter(({ date }) => date >= from)
    .sort((a, b) => a.date - b.date);
  return {
    currency: request.currency,
    total: toDate,
    parts: addUp(days),
    days,
    markets: markets.map(({ symbol }, index) => ({
      market: symbol,
      ...addUp(figures[index].days),
      lastDay: figures[index].days.at(-1)?.pnl ?? 0,
    })),
    trading: {
      traded,
      slippageBps: (10_000 * paid('slippage')) / traded,
      commissionBps: (10_000 * paid('commissions')) / traded,
      assumedBps: (10_000 * paid('assumed')) / traded,
    },
    bookedAtClose: atClose.map(({ date, market, contract, quantity }) => ({
      date: formatDay(date),
      market,
      contract,
      quantity,
    })),
    findings: markingFindings(request, marks.flat(), atClose, last),
  };
}

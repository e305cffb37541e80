// What an account's positions made each day, in its base currency.

import { type Day, firstOnOrAfter, lastOnOrBefore } from '../../common/dates';
import { type Finding, warning } from '../../common/findings';
import { counted, listed, onDays } from '../../common/phrases';
import { Refusal } from '../../common/refusal';
import { advice } from '../../common/remedies';
import type { RateSeries } from '../../futures/fx';
import { isContinuous } from '../../futures/quotes';
import { type Month, monthKey, type Order, type OrderedWeight, type OrderList } from '../book/book';
import { importedRate } from '../rates';
import { type Closes, closesOf, isWithin, type PricedMarket } from './marks';
import { type Marked, markMonth, type MonthDay, type Movement } from './month';
import type { Capital } from './nav';

/** The list of orders that stood for one trade date. */
export type Aim = Pick<OrderList, 'tradeDate' | 'nav' | 'currency' | 'fx' | 'orders'> & {
  weights: OrderedWeight[];
};

/** The model on one date, for one market, in fractions of NAV. */
export interface ModelDay {
  /** The date of the trade that set the weight which earned this date's return. */
  tradedOn: Day;
  weight: number;
  change: number;
  cost: number;
  /** What the study charges for a unit of weight. */
  rate: number;
}

export interface PnlRequest {
  currency: string;
  /** The figures cover these dates, both included. */
  from: Day;
  until: Day;
  markets: PricedMarket[];
  movements: Movement[];
  /** These two rise by date. Typed rates stand from their date on, and the first stand before it too. */
  aims: Aim[];
  typedRates: { date: Day; fx: Record<string, number>; fxDates: Record<string, string> }[];
  /** Imported, by currency. */
  rates: Map<string, RateSeries>;
  capital: Capital;
  model: Map<string, Map<Day, ModelDay>>;
}

/** Each date's price of a currency in the base one, worked out once. NaN where there is none. */
function ratesOn({ typedRates, rates, currency: base }: PnlRequest, dates: Day[]) {
  const known = new Map([[base, dates.map(() => 1)]]);
  return (code: string): number[] => {
    const stated = typedRates.filter(({ fx }) => Object.hasOwn(fx, code));
    const statedOn = stated.map(({ date }) => date);
    const series = rates.get(code);
    const own =
      known.get(code) ??
      dates.map((date) => {
        const typed = stated.at(Math.max(lastOnOrBefore(statedOn, date), 0));
        return (
          importedRate(series, code, typed ?? { fx: {}, fxDates: {} }, date)?.rate ??
          typed?.fx[code] ??
          NaN
        );
      });
    known.set(code, own);
    return own;
  };
}

/** The orders that stood overnight into each date. */
function aimsOn(aims: Aim[], dates: Day[]): (Aim | undefined)[] {
  const tradeDates = aims.map(({ tradeDate }) => tradeDate);
  return dates.map((date) => aims[firstOnOrAfter(tradeDates, date) - 1]);
}

type MarkedMonth = Marked & Required<Month> & Pick<Movement, 'instrument'>;

/** One market's part of an aim. */
export interface MarketAim {
  aim: Aim;
  orders: Order[];
  weight?: OrderedWeight;
}

/** For each market, its part of the aim that stood into each date. */
function aimsByMarket(
  standing: (Aim | undefined)[],
): (symbol: string) => (MarketAim | undefined)[] {
  const parts = new Map(
    [...new Set(standing)].map((aim) => [
      aim,
      {
        orders: Map.groupBy(
          aim?.orders.filter(({ target }) => target !== 0) ?? [],
          ({ market }) => market,
        ),
        weights: new Map(aim?.weights.map((own) => [own.market, own])),
      },
    ]),
  );
  return (symbol) =>
    standing.map((aim) => {
      const own = parts.get(aim);
      return (
        aim && { aim, orders: own?.orders.get(symbol) ?? [], weight: own?.weights.get(symbol) }
      );
    });
}

function markMarket(
  market: PricedMarket,
  closes: Closes,
  movements: Movement[],
  dates: Day[],
  aims: (MarketAim | undefined)[],
): MarkedMonth[] {
  const moved = Map.groupBy(movements, monthKey);
  const targets = Map.groupBy(
    aims.flatMap((own, row) => own?.orders.map((order) => ({ order, row })) ?? []),
    ({ order }) => monthKey(order),
  );
  const byDate = Map.groupBy(movements, ({ date }) => date);
  return [...new Set([...moved.keys(), ...targets.keys()])].flatMap((key) => {
    const [own, aimed] = [moved.get(key) ?? [], targets.get(key) ?? []];
    const { contract, instrument } = own.at(0) ?? aimed[0].order;
    if (!instrument) return [];
    const marked = markMonth(market, closes, dates, {
      contract,
      instrument,
      own,
      othersOn: (date) => byDate.get(date)?.filter((other) => other.contract !== contract) ?? [],
      aimed: new Map(aimed.map(({ order, row }) => [row, order.target])),
    });
    return { market: market.symbol, contract, instrument, ...marked };
  });
}

/** A market's months together, in the base currency, for each date. */
function inBaseCurrency(
  months: MarkedMonth[],
  base: string,
  rates: (code: string) => number[],
  count: number,
): MonthDay[] {
  const sums = Array.from({ length: count }, () => ({
    held: 0,
    aimed: 0,
    months: 0,
    slippage: 0,
    commissions: 0,
    measured: 0,
  }));
  for (const { market, days, instrument } of months) {
    const { currency } = instrument.specification;
    const own = rates(currency);
    for (const [row, local] of days) {
      const [sum, rate] = [sums[row], own[row] || 0];
      if (rate === 0 && Object.values(local).some(Boolean)) {
        const message = `${market} trades in ${currency}. Give the price of one ${currency} in ${base}.`;
        throw new Refusal('data', advice(message, { kind: 'rate', currency }));
      }
      sum.held += rate * local.held;
      sum.aimed += rate * local.aimed;
      sum.months += rate * local.months;
      sum.slippage += rate * local.slippage;
      sum.commissions += rate * local.commissions;
      sum.measured += rate * local.measured;
    }
  }
  return sums;
}

export function markingFindings(
  request: PnlRequest,
  months: MarkedMonth[],
  atClose: Movement[],
  last: Day,
): Finding[] {
  const { markets, movements, until } = request;
  const findings: Finding[] = [];
  const warn = (code: string, market: string | null, message: string) =>
    findings.push(warning(code, market, message));
  for (const { market, contract, unquoted } of months) {
    const doubted = markets.find(({ symbol }) => symbol === market)?.doubted ?? [];
    const isDoubted = (date: Day) => doubted.some((own) => isWithin(own, date));
    const [unsound, missing] = [true, false].map((wanted) =>
      unquoted.filter((date) => isDoubted(date) === wanted),
    );
    if (unsound.length > 0)
      warn(
        'print',
        market,
        `The morning check flags the close of ${market} ${contract} ${onDays(unsound)}, so it stays at its last good price until that is corrected or accepted.`,
      );
    if (missing.length > 0)
      warn(
        'no-close',
        market,
        `${market} ${contract} has no close ${onDays(missing)}, so it moves as the market's held month does there. Its own next close or priced fill corrects that.`,
      );
  }
  const rough = markets.filter(
    ({ symbol, history }) =>
      isContinuous(history.kind) && movements.some(({ market }) => market === symbol),
  );
  if (rough.length > 0)
    warn(
      'one-series',
      null,
      `The data has one series for all months of ${listed(rough.map(({ symbol }) => symbol))}, so positions there are marked by that series and not by their own contracts.`,
    );
  if (atClose.length > 0)
    warn(
      'at-close',
      null,
      `${counted(atClose.length, 'fill')} booked at the close, because there is no price to compare. Any slippage there is not counted.`,
    );
  const waiting = movements.filter(({ date, isFill }) => isFill && date > last && date <= until);
  if (waiting.length > 0)
    warn(
      'after-prices',
      null,
      `Not counted yet: ${counted(waiting.length, 'fill')} from after the last prices. Import newer ones.`,
    );
  return findings;
}

/** What the account's own positions made, which needs neither its aims nor its model. */
export function markAccount(request: PnlRequest) {
  const { markets, movements, aims, until, currency } = request;
  const closes = markets.map(closesOf);
  const starts = [...movements.map(({ date }) => date), ...aims.map(({ tradeDate }) => tradeDate)];
  const first = starts.reduce((earliest, date) => Math.min(earliest, date), Infinity);
  const last = Math.min(Math.max(...closes.map(({ dates }) => dates.at(-1) ?? -Infinity)), until);
  const dates = [
    ...new Set([...closes.flatMap((own) => own.dates), ...movements.map(({ date }) => date)]),
  ]
    .filter((date) => date >= first && date <= last)
    .sort((a, b) => a - b);

  const [aimsOf, moved] = [
    aimsByMarket(aimsOn(aims, dates)),
    Map.groupBy(movements, ({ market }) => market),
  ];
  const standing = markets.map(({ symbol }) => aimsOf(symbol));
  const marks = markets.map((market, at) =>
    markMarket(market, closes[at], moved.get(market.symbol) ?? [], dates, standing[at]),
  );
  const rates = ratesOn(request, dates);
  const sums = marks.map((months) => inBaseCurrency(months, currency, rates, dates.length));
  const pnl = dates.map((_, row) =>
    sums.reduce(
      (total, own) => total + (own[row].held + own[row].slippage - own[row].commissions),
      0,
    ),
  );
  return { dates, last, standing, marks, sums, pnl };
}

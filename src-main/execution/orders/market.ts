// Which month of a market to trade, and what one contract of it is worth.

import { type Day, formatDay } from '../../common/dates';
import { Refusal } from '../../common/refusal';
import { advice, type Remedy } from '../../common/remedies';
import { type Contract, nextInCycle } from '../../futures/contracts';
import { orderDeadline } from '../../futures/deadlines';
import { type Calendar, calendarOf, tradingDayFrom } from '../../futures/holidays';
import { inQuoteUnit, type Instrument, pointValueOf } from '../../futures/instrument';
import { doubtAbout, type Specification } from '../../futures/specification';
import { isImpossibleRate, wordImpossibleRate } from '../../futures/typed-rates';
import { type Account, ownValue, rateOf } from '../account';

/** A price this many times away from the typical one is in the wrong unit. */
const IMPLAUSIBLE_FACTOR = 20;

/** What is known of a market up to the date of the orders. */
export interface QuotedMarket {
  symbol: string;
  instrument: Instrument | null;
  weekdaysEarly: number;
  /** The smallest contract on the same prices, with its size as a share of the instrument's. */
  smaller?: { entry: string; share: number };
  /** Its last date with a price up to that of the weights, and up to today. -Infinity if none. */
  lastDate: Day;
  newestDate: Day;
  /** On its last date. 0 where the data names none. */
  held: Contract;
  forward: Contract;
  /** Each contract's latest real price. A series that names no month has its price under 0. */
  prices: Map<Contract, { close: number; date: Day }>;
  /** In contracts, keyed like the prices, where the data has them: a recent day's volume, and the latest open interest. */
  liquidity?: Map<Contract, { volume?: number; openInterest?: number }>;
}

export interface Lot {
  contract: Contract;
  /** Of one contract, in the base currency. */
  value: number;
}

function refuse({ symbol }: QuotedMarket, message: string, ...remedies: Remedy[]): Refusal {
  return new Refusal('data', advice(`${symbol}: ${message}`, ...remedies));
}

function linked(market: QuotedMarket): Instrument {
  if (market.instrument) return market.instrument;
  throw refuse(market, 'It has no contract specification. Link it to a catalogue entry.', {
    kind: 'linkMarket',
  });
}

export function requireConfirmed(market: QuotedMarket): void {
  const doubt = doubtAbout(linked(market).specification);
  if (doubt) throw refuse(market, doubt.message, ...(doubt.remedies ?? []));
}

export function calendarFor({ instrument }: QuotedMarket): Calendar {
  return calendarOf(instrument?.specification);
}

export function deadlineFor(market: QuotedMarket, contract: Contract): Day {
  return orderDeadline(contract, linked(market).specification, market.weekdaysEarly);
}

/** Whether a month may still be held after the market's first session from `day` on. */
export function isBeforeDeadline(market: QuotedMarket, contract: Contract, day: Day): boolean {
  return deadlineFor(market, contract) > tradingDayFrom(calendarFor(market), day);
}

/** A month's recent daily volume and its open interest. Where the data has no volume, the catalogue's typical one. */
export function liquidityIn({ liquidity, instrument }: QuotedMarket, contract: Contract) {
  const { volume, openInterest } = liquidity?.get(contract) ?? liquidity?.get(0) ?? {};
  return { volume: volume ?? instrument?.specification.volume, openInterest };
}

/** The month that orders move to at the deadline of the data's own. */
export function monthAfter(held: Contract, forward: Contract, { cycle }: Specification): Contract {
  return forward > held ? forward : nextInCycle(held, cycle);
}

/** The held contract, unless its deadline has come. No permission allows a contract past its deadline. */
export function targetMonth(market: QuotedMarket, { pins }: Account, tradesOn: Day): Contract {
  const { symbol, held, forward } = market;
  const pinned = ownValue(pins, symbol);
  const { specification } = linked(market);
  if (pinned === undefined && held === 0)
    throw refuse(
      market,
      'Its data names no delivery month. Import its contracts, or pin a month.',
      {
        kind: 'pin',
        market: symbol,
      },
    );
  const next = () => monthAfter(held, forward, specification);
  const contract = pinned ?? (isBeforeDeadline(market, held, tradesOn) ? held : next());
  if (isBeforeDeadline(market, contract, tradesOn)) return contract;
  const remedy =
    pinned === undefined ? 'Import newer prices.' : 'Pin a later month, or remove the pin.';
  throw refuse(
    market,
    `The deadline of ${contract} is ${formatDay(deadlineFor(market, contract))}, so it cannot be held on ${formatDay(tradingDayFrom(calendarFor(market), tradesOn))}. ${remedy}`,
  );
}

/** In the base currency. Refuses a price that cannot be right. */
export function contractValue(
  market: QuotedMarket,
  contract: Contract,
  price: number,
  account: Account,
): number {
  const instrument = linked(market);
  const { currency, typicalPrice } = instrument.specification;
  if (price <= 0)
    throw refuse(
      market,
      `Its price is ${price}, and orders cannot be sized on a price of zero or less. Pin another month, or correct the quote.`,
    );
  const factor = price / inQuoteUnit(instrument, typicalPrice);
  if (factor > IMPLAUSIBLE_FACTOR || factor < 1 / IMPLAUSIBLE_FACTOR)
    throw refuse(
      market,
      `Its price of ${price} is ${Number(factor.toPrecision(2))} times the typical one, so its unit looks wrong. Set its quote scale (0.01 for cents, 1 for dollars), or the catalogue's typical price.`,
    );
  const rate = rateOf(currency, account);
  if (rate === undefined || isImpossibleRate(currency, account))
    throw refuse(
      market,
      rate === undefined
        ? `It trades in ${currency}. Give the price of one ${currency} in ${account.currency}.`
        : wordImpossibleRate(currency, rate, account.currency),
      { kind: 'rate', currency },
    );
  // Fifteen digits drop the product's binary noise, which would show in the files.
  return Number((price * pointValueOf(instrument, contract) * rate).toPrecision(15));
}

/** `tradesOn` is the first date on which the orders can be in the market. */
export function targetLot(
  market: QuotedMarket,
  account: Account,
  tradesOn: Day,
  allowStale: boolean,
): Lot {
  requireConfirmed(market);
  if (market.prices.size === 0)
    throw refuse(
      market,
      'Its data has no real price: returns and adjusted prices cannot size an order. Import its contracts, or the unadjusted close beside its series.',
    );
  const contract = targetMonth(market, account, tradesOn);
  const quote = market.prices.get(contract) ?? market.prices.get(0);
  if (!quote || (quote.date < market.lastDate && !allowStale))
    throw refuse(
      market,
      `The month to hold, ${contract}, has no price on ${formatDay(market.lastDate)}. Import one, or pin a month that has one.`,
      { kind: 'pin', market: market.symbol },
    );
  return { contract, value: contractValue(market, contract, quote.close, account) };
}

// What each contract of a market is worth at each date's close.

import { type Day, firstOnOrAfter, isWeekend } from '../../common/dates';
import type { Contract } from '../../futures/contracts';
import { inQuoteUnit, type Instrument } from '../../futures/instrument';
import { FLOORS, isSpike, LEFT_OVER, logOf } from '../../futures/quality';
import { closeOf, type History, isContinuous, SLOT } from '../../futures/quotes';
import type { DailySeries } from '../../futures/series';

/** Closes that the morning check doubts: of one month or slot, or without it of all. */
export interface Doubted {
  from: Day;
  before?: Day;
  contract?: Contract;
}

export interface PricedMarket {
  symbol: string;
  /** Currency per unit of its quotes as they are now, where that is known. */
  quoteScale: number | undefined;
  /** Its quotes must start some weeks before the book does. */
  history: History;
  series: DailySeries;
  doubted: Doubted[];
}

export interface Close {
  /** Moves as the contract does. Only its changes mean anything. */
  level: number;
  /** The contract's own close, or NaN where the data does not say which month it quotes. */
  price: number;
}

export interface Closes {
  /** The rising weekdays that have any. */
  dates: Day[];
  on: (date: Day, contract: Contract) => Close | undefined;
  /** The month that the market's series holds into a date, and its change in price that day. */
  seriesMove: (date: Day) => { contract: Contract; change: number } | undefined;
}

export function isWithin({ from, before = Infinity }: Doubted, date: Day): boolean {
  return date >= from && date < before;
}

/**
 * A continuous series' real prices. One that is blank or in doubt gives way to the last sound one,
 * moved by the returns since. So does one that spikes alone for a day, at any age.
 */
function soundPrices({ dates, returns, prices }: DailySeries, doubted: Doubted[]): Float64Array {
  const doubts = doubted.filter(({ contract = SLOT.real }) => contract === SLOT.real);
  const moved = (price: number, row: number) => price + (returns[row] || 0) * Math.abs(price);
  const gap = (row: number, expected: number) => Math.abs(logOf(prices[row] / expected));
  let last = NaN;
  return prices.map((price, row) => {
    const expected = moved(last, row);
    const away = gap(row, expected);
    const isUnsound =
      Number.isNaN(price) ||
      doubts.some((own) => isWithin(own, dates[row])) ||
      (isSpike(returns, row, away, FLOORS.unnamedMonth) &&
        gap(row + 1, moved(expected, row + 1)) < LEFT_OVER * away);
    return (last = isUnsound ? expected : price);
  });
}

/** One series stands for every month. Its level follows the returns, so a roll's gap is no gain. */
function continuousCloses(
  { kind, quotes }: History,
  series: DailySeries,
  doubted: Doubted[],
): Omit<Closes, 'seriesMove'> {
  const { dates, returns, prices, held } = series;
  const sound = soundPrices(series, doubted);
  const closeOn = (row: number) => closeOf(quotes, dates[row], SLOT.series);
  const moveOn = (row: number) => {
    if (kind !== 'adjusted') return returns[row] * Math.abs(sound[row - 1]);
    // An additive series moves in points, and its returns are over the real price as it was given.
    const points = returns[row] * Math.abs(prices[row - 1]);
    return Number.isNaN(points) ? closeOn(row) - closeOn(row - 1) : points;
  };
  let level = 0;
  const levels = returns.map((_, row) => (level += row > 0 ? moveOn(row) || 0 : 0));
  return {
    dates: [...dates],
    on(date, contract) {
      const row = firstOnOrAfter(dates, date);
      if (dates[row] !== date) return undefined;
      const isOwn = held[row] === contract && sound[row] === prices[row];
      return { level: levels[row], price: isOwn ? prices[row] : NaN };
    },
  };
}

export function closesOf({
  history,
  series,
  doubted,
}: Pick<PricedMarket, 'history' | 'series' | 'doubted'>): Closes {
  const { kind, quotes } = history;
  // Before a join there are no quotes of its own, so every month moves as the series does.
  const { joinedOn = -Infinity } = series;
  const earlier = series.dates.slice(0, firstOnOrAfter(series.dates, joinedOn));
  const all = isContinuous(kind)
    ? continuousCloses(history, series, doubted)
    : {
        dates: [
          ...earlier,
          ...[...new Set(quotes.dates)].filter((date) => date >= joinedOn && !isWeekend(date)),
        ],
        on(date: Day, contract: Contract) {
          const price = date < joinedOn ? NaN : closeOf(quotes, date, contract);
          return Number.isNaN(price) ? undefined : { level: price, price };
        },
      };
  const on: Closes['on'] = (date, contract) =>
    doubted.some((own) => isWithin(own, date) && (own.contract ?? contract) === contract)
      ? undefined
      : all.on(date, contract);
  const closes = { dates: all.dates, on };
  return {
    ...closes,
    seriesMove(date) {
      const row = firstOnOrAfter(series.dates, date);
      if (isContinuous(kind) || series.dates[row] !== date) return undefined;
      const contract = series.held[row];
      if (date > joinedOn) return { contract, change: changeOn(closes, date, contract) };
      const growth = series.returns[row];
      return { contract, change: (series.prices[row] * growth) / (1 + growth) };
    },
  };
}

/** The level of the last close before a date, or NaN. */
export function levelBefore(
  closes: Omit<Closes, 'seriesMove'>,
  date: Day,
  contract: Contract,
): number {
  for (let row = firstOnOrAfter(closes.dates, date) - 1; row >= 0; row--) {
    const close = closes.on(closes.dates[row], contract);
    if (close) return close.level;
  }
  return NaN;
}

/** From the market's date before. NaN if either close is missing. */
function changeOn(closes: Omit<Closes, 'seriesMove'>, date: Day, contract: Contract): number {
  const before = closes.dates[firstOnOrAfter(closes.dates, date) - 1];
  return (closes.on(date, contract)?.level ?? NaN) - (closes.on(before, contract)?.level ?? NaN);
}

/** A month with no close moves as the one that it is rolled into that day, or else as the series' own. */
export function standInMove(closes: Closes, date: Day, entered?: Contract): number {
  const change = entered === undefined ? NaN : changeOn(closes, date, entered);
  return (Number.isNaN(change) ? closes.seriesMove(date)?.change : change) || 0;
}

/**
 * The market's quotes in the unit in which an instrument was booked. That differs from their own
 * only if they were imported again in another, which the typical price tells from an edited scale.
 */
export function unitFactor({ quoteScale, series }: PricedMarket, instrument: Instrument): number {
  const factor = (quoteScale ?? instrument.quoteScale) / instrument.quoteScale;
  const typical = inQuoteUnit(instrument, instrument.specification.typicalPrice);
  const price = Math.abs(series.prices.findLast(Number.isFinite) ?? typical);
  const distance = (own: number) => Math.abs(Math.log(own / typical));
  return distance(price * factor) < distance(price) ? factor : 1;
}

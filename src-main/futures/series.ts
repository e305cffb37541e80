// Daily returns and carry from a market's quotes.

import { addWeekdays, type Day, isWeekend } from '../common/dates';
import { onDays } from '../common/phrases';
import { type Contract, monthsBetween } from './contracts';
import { closeOf, type History, type Legs, type Quotes } from './quotes';

const MONTH_DAYS = 21;

/** An entry for each weekday on which the held contract has a price. NaN where there is none. */
export interface DailySeries {
  dates: Int32Array;
  returns: Float64Array;
  /** A daily rate like the returns, positive in backwardation. */
  carry: Float64Array;
  /** The contract that earns the date's return, or 0 if the data names none. */
  held: Int32Array;
  /** Its close. */
  prices: Float64Array;
  warnings: string[];
}

export function deriveSeries({ kind, quotes, legs }: History): DailySeries {
  const series =
    kind === 'returns'
      ? fromReturns(quotes)
      : fromPrices(quotes, kind === 'prices' ? unnamedLegs(quotes) : legs);
  const weekends = [...new Set(quotes.dates.filter(isWeekend))];
  if (weekends.length > 0) {
    const fate = kind === 'returns' ? 'are compounded into the next Monday' : 'are not used';
    series.warnings.push(`Weekend rows ${onDays(weekends)} ${fate}.`);
  }
  return series;
}

/** Over |previous|, so that a rebound from a negative price is a gain for a long position. */
export function priceReturn(previous: number, close: number): number {
  return previous === 0 ? NaN : (close - previous) / Math.abs(previous);
}

function carryRate(quotes: Quotes, date: Day, held: Contract, other: Contract): number {
  if (other === 0 || other === held) return NaN;
  const [near, far] = [Math.min(held, other), Math.max(held, other)];
  const [nearClose, farClose] = [closeOf(quotes, date, near), closeOf(quotes, date, far)];
  return nearClose > 0 && farClose > 0
    ? (nearClose / farClose - 1) / (MONTH_DAYS * monthsBetween(near, far))
    : NaN;
}

function unnamedLegs({ dates, contracts }: Quotes): Legs {
  return { dates, held: contracts, carry: contracts, forward: contracts };
}

function emptySeries(dates: Int32Array): DailySeries {
  const blank = () => new Float64Array(dates.length).fill(NaN);
  return {
    dates,
    returns: blank(),
    carry: blank(),
    held: new Int32Array(dates.length),
    prices: blank(),
    warnings: [],
  };
}

function fromPrices(quotes: Quotes, legs: Legs): DailySeries {
  const rows = Int32Array.from(legs.dates.keys()).filter((row) => !isWeekend(legs.dates[row]));
  const series = emptySeries(rows.map((row) => legs.dates[row]));
  const { dates, held, prices, returns } = series;
  const unlinked: Day[] = [];
  const nonPositive: Day[] = [];
  rows.forEach((row, at) => {
    const date = dates[at];
    held[at] = legs.held[row];
    prices[at] = closeOf(quotes, date, held[at]);
    series.carry[at] = carryRate(quotes, date, held[at], legs.carry[row]);
    if (prices[at] <= 0) nonPositive.push(date);
    if (at === 0) return;
    // Both closes are always in one contract, so the gap between two contracts is never a return.
    returns[at] = priceReturn(closeOf(quotes, dates[at - 1], held[at]), prices[at]);
    if (Number.isNaN(returns[at]))
      returns[at] = priceReturn(prices[at - 1], closeOf(quotes, date, held[at - 1]));
    if (Number.isNaN(returns[at])) unlinked.push(date);
  });
  if (unlinked.length > 0) {
    series.warnings.push(
      `No return ${onDays(unlinked)}: neither the new nor the old contract has both closes, or the previous close is 0.`,
    );
  }
  if (nonPositive.length > 0) {
    series.warnings.push(
      `The price is zero or negative ${onDays(nonPositive)}. Returns there are changes over the absolute previous close.`,
    );
  }
  return series;
}

function fromReturns(quotes: Quotes): DailySeries {
  const byDate = new Map<Day, number>();
  quotes.dates.forEach((quoted, row) => {
    const date = isWeekend(quoted) ? addWeekdays(quoted, 1) : quoted;
    const earlier = byDate.get(date) ?? 0;
    byDate.set(date, earlier + quotes.closes[row] + earlier * quotes.closes[row]);
  });
  const series = emptySeries(Int32Array.from(byDate.keys()));
  series.returns.set([...byDate.values()]);
  return series;
}

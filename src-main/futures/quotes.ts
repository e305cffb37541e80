// A market's raw history, in columns.

import { type Day, firstOnOrAfter } from '../common/dates';
import type { Contract } from './contracts';

/**
 * What a market's quotes are. `multiple-prices` names the held contract of each date, `prices` is
 * one series with nothing to adjust (or ratio-adjusted), and `returns` holds daily returns.
 */
export type PriceKind = 'multiple-prices' | 'prices' | 'returns';

/** Sorted by date, then contract, with one entry for each pair. */
export interface Quotes {
  dates: Int32Array;
  contracts: Int32Array;
  closes: Float64Array;
}

/** The contracts that a multiple-prices file names on each date with a held price. 0 if unnamed. */
export interface Legs {
  dates: Int32Array;
  held: Int32Array;
  carry: Int32Array;
  forward: Int32Array;
}

export interface History {
  kind: PriceKind;
  quotes: Quotes;
  legs: Legs;
}

export const NO_LEGS: Legs = {
  dates: new Int32Array(),
  held: new Int32Array(),
  carry: new Int32Array(),
  forward: new Int32Array(),
};

/** NaN if the contract has no quote that day. */
export function closeOf(quotes: Quotes, date: Day, contract: Contract): number {
  for (
    let row = firstOnOrAfter(quotes.dates, date);
    row < quotes.dates.length && quotes.dates[row] === date;
    row++
  ) {
    if (quotes.contracts[row] === contract) return quotes.closes[row];
  }
  return NaN;
}

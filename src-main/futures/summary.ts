import { type Day, weekday } from '../common/dates';
import type { Check } from './checks';
import type { Contract } from './contracts';
import type { DailySeries } from './series';

/** What the table of markets shows without loading a series. */
export interface SeriesSummary {
  first: Day;
  last: Day;
  days: number;
  /** Dates with a price, as a share of the weekdays from first to last. Holidays make about 3% missing. */
  coverage: number;
  /** The share of those dates that have carry. */
  carryCoverage: number;
  /** The last date's contract, or 0. */
  held: Contract;
  /** A long position's log growth at even steps through the history. */
  sparkline: Float64Array;
  /** The last date's real price, or NaN. */
  price: number;
  warnings: string[];
  checks: Check[];
}

const SPARKLINE_POINTS = 120;

/** Weekdays since some fixed Monday. */
function weekdayNumber(day: Day): number {
  return (5 * (day - weekday(day) + 3)) / 7 + weekday(day);
}

export function summariseSeries({
  dates,
  returns,
  carry,
  held,
  prices,
  caveats,
  warnings,
  checks,
}: DailySeries): SeriesSummary {
  const days = dates.length;
  const [first, last] = [dates[0], dates[days - 1]];
  let level = 0;
  // A loss of 100% or more has no logarithm. The sparkline steps over it; the full chart does not.
  const growth = returns.map((change) => (level += change > -1 ? Math.log1p(change) : 0));
  const points = Math.min(SPARKLINE_POINTS, days);
  return {
    first,
    last,
    days,
    coverage: days / (weekdayNumber(last) - weekdayNumber(first) + 1),
    carryCoverage: carry.filter((rate) => !Number.isNaN(rate)).length / days,
    held: held[days - 1],
    sparkline: Float64Array.from(
      { length: points },
      (_, point) => growth[Math.ceil(((point + 1) * days) / points) - 1],
    ),
    price: prices[days - 1],
    warnings: [...caveats, ...warnings],
    checks,
  };
}

// Stored series that a feature reads, brought onto the panel's dates.

import { addWeekdays, firstOnOrAfter } from '../../common/dates';
import { type Finding, Findings } from '../../common/findings';
import { counted, listed } from '../../common/phrases';
import { sharedDoubles } from '../../common/shared-arrays';
import { ABSENT } from './absent';
import { FILL_ROWS } from '../../futures/checks';

/** A column of each market's daily series, or a feature that the user imported. Days are calendar days. */
export type Reading =
  | {
      series: 'carry' | 'gap' | 'prices' | 'nextReturns' | 'volumes' | 'openInterests';
      isReal?: boolean;
    }
  | { imported: string; lag: number; isLagStated?: boolean; validDays: number | undefined };

export interface DatedValues {
  dates: Int32Array;
  /** NaN where there is none. */
  values: Float64Array;
}

export interface ReadFeature {
  label: string;
  reading: Reading;
  /** One for each market. */
  columns: DatedValues[];
}

/** Formulas share their inputs. No feature's own label ends in a space, so none can be taken for one. */
export const inputLabel = (name: string) => `${name} `;

/** As a message names what has a label. */
export function readingName(label: string): string {
  return label.endsWith(' ') ? `input ${label.trim()}` : `feature ${label}`;
}

interface Validity {
  /** A value counts from the first date on or after its own. Otherwise, only on its own. */
  asOf: boolean;
  lag: number;
  /** It lapses after this many rows, or this many calendar days. */
  rows: number;
  days: number;
}

function validityOf(reading: Reading): Validity {
  if ('series' in reading) {
    // Carry from a date when most markets were shut is thin, but a price stands until the next.
    const isPrice = reading.series === 'prices';
    return { asOf: isPrice, lag: 0, rows: isPrice ? Infinity : FILL_ROWS, days: Infinity };
  }
  const { lag, validDays } = reading;
  return {
    asOf: true,
    lag,
    rows: validDays === undefined ? FILL_ROWS : Infinity,
    days: validDays ?? Infinity,
  };
}

/** Writes one market's column of `table`. Returns the rows that have a value, and those where it had lapsed. */
function alignColumn(
  table: Float64Array,
  market: number,
  dates: Int32Array,
  column: DatedValues,
  { asOf, lag, rows, days }: Validity,
): { filled: number; lapsed: number } {
  const width = table.length / dates.length;
  // Before the first date there are no rows to count, so weekdays stand in for them.
  const oldest = rows < Infinity && dates.length > 0 ? addWeekdays(dates[0], -rows) : -Infinity;
  let [latest, knownOn, age] = [NaN, 0, 0];
  let [filled, lapsed] = [0, 0];
  for (let row = 0, next = 0; row < dates.length; row++) {
    age++;
    for (; next < column.dates.length && column.dates[next] + lag <= dates[row]; next++) {
      const published = column.dates[next] + lag;
      if (Number.isNaN(column.values[next]) || published < (asOf ? oldest : dates[row])) continue;
      latest = column.values[next];
      knownOn = published;
      age = 0;
    }
    if (row === 0 && rows < Infinity && !Number.isNaN(latest))
      while (addWeekdays(knownOn, age + 1) <= dates[0]) age++;
    if (Number.isNaN(latest)) continue;
    if (age > rows || dates[row] - knownOn > days) lapsed++;
    else {
      table[row * width + market] = latest;
      filled++;
    }
  }
  return { filled, lapsed };
}

/** As the market's own returns: compounded over a date that the panel lacks, and 0 while it is shut. */
function alignChanges(table: Float64Array, market: number, dates: Int32Array, column: DatedValues) {
  const width = table.length / dates.length;
  let [next, last, filled] = [firstOnOrAfter(column.dates, dates[0]), NaN, 0];
  for (let row = 0; row < dates.length; row++) {
    let total = Number.isNaN(last) && !(column.dates[next] <= dates[row]) ? ABSENT : 0;
    for (; column.dates[next] <= dates[row]; next++)
      total += (last = column.values[next]) * (1 + total);
    table[row * width + market] = total;
    if (!Number.isNaN(total)) filled++;
  }
  return { filled, lapsed: 0 };
}

/** A row a date and a column a market, with NaN where there is no value. */
export function alignReading(
  dates: Int32Array,
  symbols: string[],
  { label, reading, columns }: ReadFeature,
): { values: Float64Array; findings: Finding[] } {
  const timing = validityOf(reading);
  const values = sharedDoubles(dates.length * symbols.length).fill(NaN);
  const counts = columns.map((column, market) => ({
    symbol: symbols[market],
    ...('series' in reading && reading.series === 'nextReturns'
      ? alignChanges(values, market, dates, column)
      : alignColumn(values, market, dates, column, timing)),
  }));
  const absent = counts.filter(({ filled }) => filled === 0).map(({ symbol }) => symbol);
  const stale = counts
    .filter(({ filled, lapsed }) => filled > 0 && lapsed > 0)
    .map(({ symbol, lapsed }) => `${symbol} (${counted(lapsed, 'day')})`);
  const found = new Findings();
  if (absent.length > 0)
    found.warn(
      'no-feature',
      `The ${readingName(label)} has no value on any date of the run for ${listed(absent)}, so it is not used there.`,
    );
  if (stale.length > 0) {
    const limit =
      timing.days < Infinity ? counted(timing.days, 'calendar day') : `${FILL_ROWS} days`;
    found.warn(
      'lapsed-feature',
      `The ${readingName(label)} is missing for more than ${limit} in a row, and counts as 0 beyond that, for ${listed(stale)}.`,
    );
  }
  return { values, findings: found.all };
}

// Signs that a series is not what it should be. They only report: the user decides what to change.

import { type Day, firstOnOrAfter, formatDay } from '../common/dates';
import { counted, onDays, percent } from '../common/phrases';
import type { Doubts } from './closes';
import type { CheckCode, SeriesFinding } from './findings';
import { crawls, STALE_ROWS } from './liveliness';
import { isHeldSpike, logOf } from './quality';
import type { PriceKind } from './quotes';

type Columns = Record<'dates' | 'held', Int32Array> &
  Record<'returns' | 'carry' | 'prices', Float64Array>;

const DATES_KEPT = 250;
/** In calendar days: longer than any holiday, and long enough to drop a market from the calendar. */
const GAP_DAYS = 7;
const LONG_GAP_DAYS = 30;
/** Carry and imported features are filled forward for at most this many rows. */
export const FILL_ROWS = 23;
/** Fewer days of stale closes than this hardly move a covariance. */
export const MANY_STALE_DAYS = 30;
const STALE_CAVEAT =
  "The day's last row is taken as the close though it is often stale, which distorts covariances. Switch to the automatic close.";

function isUnitJump(change: number): boolean {
  const factor = Math.abs(Math.log10(1 + change));
  return factor > 1.7 && factor < 2.3;
}

/** One pass, since every import makes it over every date. A stretch is named by its first date. */
function scan(kind: PriceKind, series: Columns) {
  const { dates, returns, carry, prices } = series;
  const [jumps, nonPositive, spikes, gaps, frozen, noCarry]: Day[][] = [[], [], [], [], [], []];
  let [longestGap, unchanged, withoutCarry] = [0, 0, 0];
  for (let row = 0; row < dates.length; row++) {
    const date = dates[row];
    if (Math.abs(returns[row]) > 0.9 && isUnitJump(returns[row])) jumps.push(date);
    else if (isHeldSpike(kind, series, row)) spikes.push(date);
    if (prices[row] <= 0) nonPositive.push(date);
    if (row > 0 && date - dates[row - 1] > GAP_DAYS) {
      gaps.push(date);
      longestGap = Math.max(longestGap, date - dates[row - 1]);
    }
    unchanged = returns[row] === 0 ? unchanged + 1 : 0;
    if (unchanged === STALE_ROWS) frozen.push(dates[row + 1 - STALE_ROWS]);
    withoutCarry = Number.isNaN(carry[row]) ? withoutCarry + 1 : 0;
    if (withoutCarry === FILL_ROWS + 1) noCarry.push(dates[row - FILL_ROWS]);
  }
  return { jumps, nonPositive, spikes, gaps, longestGap, frozen, noCarry };
}

export function checkSeries(
  kind: PriceKind,
  series: Columns,
  sameLiquidity: Day[],
  { rule, stale, placeholders }: Doubts,
): SeriesFinding[] {
  const seen = scan(kind, series);
  const { dates, returns } = series;
  const returnOn = (date: Day) => returns[firstOnOrAfter(dates, date)];
  const sizeOn = (date: Day) => Math.abs(logOf(1 + returnOn(date)));
  const spikes = seen.spikes.toSorted((a, b) => sizeOn(b) - sizeOn(a));
  const staleDays = [...new Set(stale)];
  const isOftenStale = rule === 'last-row' && staleDays.length >= MANY_STALE_DAYS;
  const stretches = (days: Day[]) =>
    `${counted(days.length, 'stretch', 'stretches')}, the first from ${formatDay(days[0])}`;

  const found: [CheckCode, Day[], 'warning' | 'note', (days: Day[]) => string][] = [
    [
      'unit-jump',
      seen.jumps,
      'warning',
      (days) =>
        `The price jumps about 100-fold ${onDays(days)}, as between cents and dollars. Correct or exclude those quotes.`,
    ],
    [
      'non-positive',
      seen.nonPositive,
      'warning',
      (days) =>
        `The price is zero or negative ${onDays(days)}. Returns there are changes over the absolute previous close.`,
    ],
    [
      'crawl',
      crawls(returns).map(([first]) => dates[first]),
      'warning',
      (days) =>
        `The price moves far less than it did in ${stretches(days)}. It is not held then, since it shows too little risk.`,
    ],
    [
      'stale-close',
      staleDays,
      isOftenStale ? 'warning' : 'note',
      (days) =>
        rule === 'auto'
          ? `Skipped ${counted(stale.length, 'stale last row')} ${onDays(days)}: each goes back to an earlier price of its day, so the row before it is the close.`
          : `The day's last row goes back to an earlier price ${onDays(days)}, so those closes are stale. Switch it to the automatic close.`,
    ],
    [
      'spike',
      spikes,
      'warning',
      ([largest]) =>
        `It moves far more than usual ${onDays(seen.spikes)}, ${spikes.length > 1 ? `most on ${formatDay(largest)}, ` : ''}by ${percent(returnOn(largest), 1)}. Check for bad prints.`,
    ],
    [
      'frozen',
      seen.frozen,
      'warning',
      (days) => `The price is frozen for ${STALE_ROWS} days or more in ${stretches(days)}.`,
    ],
    [
      'gap',
      seen.gaps,
      seen.longestGap > LONG_GAP_DAYS ? 'warning' : 'note',
      (days) => `Prices resume after more than ${GAP_DAYS} days without any ${onDays(days)}.`,
    ],
    [
      'placeholder',
      [...new Set(placeholders)],
      'note',
      (days) =>
        `A 0 or a mark such as -999 stands for a price ${onDays(days)}, and counts as a missing quote. If it is a price, enter it as a correction.`,
    ],
    [
      'missing-carry',
      series.carry.some(Number.isFinite) ? seen.noCarry : [],
      'note',
      (days) => `Carry is missing for more than ${FILL_ROWS} days in ${stretches(days)}.`,
    ],
    [
      'same-liquidity',
      sameLiquidity,
      'note',
      (days) =>
        `Several contracts have the same volume and open interest ${onDays(days)}. Those are totals for the market, so rolls ignore them.`,
    ],
  ];
  return found
    .filter(([, days]) => days.length > 0)
    .map(([code, days, severity, describe]) => ({
      code,
      severity,
      market: null,
      message: describe(days),
      dates: days.slice(0, DATES_KEPT),
      count: days.length,
      ...(code === 'spike' && { size: sizeOn(days[0]) }),
      ...((code === 'unit-jump' || code === 'non-positive') && { caveat: describe(days) }),
      ...(code === 'stale-close' && isOftenStale && { caveat: STALE_CAVEAT }),
    }));
}

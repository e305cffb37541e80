import { type Day, weekday } from '../common/dates';
import { warning } from '../common/findings';
import { counted } from '../common/phrases';
import { type Advice, advice } from '../common/remedies';
import type { CloseRule } from './closes';
import type { Contract } from './contracts';
import { byRank, type SeriesFinding } from './findings';
import type { DailySeries } from './series';
import { describeTiming, type Timing } from './timing';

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
  /** The last date's price, or NaN. */
  price: number;
  hasRealPrices: boolean;
  /** Whether any day has several rows, and how many stale last ones the close rule passed over. */
  isIntraday: boolean;
  passedOver: number;
  findings: SeriesFinding[];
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
  hasRealPrices,
  findings,
  doubts,
}: DailySeries): SeriesSummary {
  const days = dates.length;
  const [first, last] = [dates[0], dates[days - 1]];
  let level = 0;
  // A loss of 100% or more has no logarithm. The sparkline steps over it; the full chart does not.
  const growth = new Float64Array(days);
  let withCarry = 0;
  for (let row = 0; row < days; row++) {
    growth[row] = level += returns[row] > -1 ? Math.log1p(returns[row]) : 0;
    if (!Number.isNaN(carry[row])) withCarry++;
  }
  const points = Math.min(SPARKLINE_POINTS, days);
  return {
    first,
    last,
    days,
    coverage: days / (weekdayNumber(last) - weekdayNumber(first) + 1),
    carryCoverage: withCarry / days,
    held: held[days - 1],
    sparkline: Float64Array.from(
      { length: points },
      (_, point) => growth[Math.ceil(((point + 1) * days) / points) - 1],
    ),
    price: prices[days - 1],
    hasRealPrices,
    isIntraday: doubts.isIntraday,
    passedOver: doubts.rule === 'auto' ? doubts.stale.length : 0,
    findings,
  };
}

interface Checked {
  symbol: string;
  summary: SeriesSummary;
  closeRule: CloseRule;
  timing: Timing | null;
}

/** The cure depends on what is known of the rows behind the closes. */
function cureOf({ symbol, summary, closeRule }: Checked, timing: Timing): Advice {
  if (closeRule === 'last-row' && timing.isStale)
    return advice('Switch it to the automatic close.', { kind: 'autoClose', market: symbol });
  const check =
    'Check the dates and closing times of both sources, or start studies after those years.';
  const isLate = timing.direction === 'lags';
  if (isLate && (closeRule === 'auto' || summary.isIntraday)) return advice(check);
  return advice(
    `${check} If the file of ${isLate ? symbol : timing.example.peer} has several rows a day, import it again with the automatic close.`,
    { kind: 'importAutoClose' },
  );
}

function timingFinding(market: Checked, timing: Timing): SeriesFinding {
  const { message, remedies = [] } = cureOf(market, timing);
  return {
    ...warning('timing', market.symbol, `${describeTiming(timing)} ${message}`, ...remedies),
    dates: timing.dates,
    count: timing.dates.length,
  };
}

/** The series' own findings and its timing against its sector, gravest first. */
export function findingsOf(market: Checked): SeriesFinding[] {
  const { symbol, summary, closeRule, timing } = market;
  const found = summary.findings.map((finding): SeriesFinding => {
    if (finding.code !== 'stale-close' || closeRule === 'auto')
      return { ...finding, market: symbol };
    return {
      ...finding,
      market: symbol,
      remedies: [{ kind: 'autoClose', market: symbol }],
      // Where the timing tells the same story, it need not be told twice.
      severity: timing?.isStale ? 'note' : finding.severity,
    };
  });
  return [...(timing ? [timingFinding(market, timing)] : []), ...found].sort(byRank);
}

/** What a market's close rule has done. */
export function describeCloses({
  closeRule,
  isIntraday,
  passedOver,
}: Pick<Checked, 'closeRule'> & Pick<SeriesSummary, 'isIntraday' | 'passedOver'>): string {
  if (!isIntraday)
    return 'One row a day is stored, so both rules give the same closes. If its file has several a day, import it again.';
  return closeRule === 'auto'
    ? `The automatic close skips ${counted(passedOver, 'stale last row')}.`
    : "Each day's last row is its close.";
}

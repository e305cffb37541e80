// A run beside any stored series, such as an index or a fund. Both are measured from one of the
// series' month ends to the next, so it may have other holidays, and close at another hour.

import { calendarDate, type Day, firstOnOrAfter, formatDay } from '../../common/dates';
import { warning } from '../../common/findings';
import { counted } from '../../common/phrases';
import { refuseField } from '../../common/refusal';
import { maxDrawdown, mean } from '../accounting/metrics';
import { type Period, spanOf } from '../accounting/period';
import { compounded } from '../accounting/track-record';
import { modelReturns, openingDate, returnDates, type TestedStudy } from './result';

const FEWEST_MONTHS = 12;
/** Calendar days from one month end to the next. Anything else is a part month, or a gap. */
const MONTH_DAYS = { least: 25, most: 36 };
/** The share of the months that counts as the series' worst. */
const WORST_SHARE = 0.1;

export interface StoredReturns {
  symbol: string;
  dates: Int32Array;
  /** NaN where there is none. */
  returns: Float64Array;
}

/** Each month's two ends as rows of the series, for those that lie within the two dates. */
function monthsWithin(dates: Int32Array, first: Day, last: Day): [from: number, to: number][] {
  const months = Array.from(dates, (date) => {
    const { year, month } = calendarDate(date);
    return 12 * year + month;
  });
  const ends = [...months.keys()].filter((row) => months[row] !== months[row + 1]);
  return ends
    .slice(1)
    .map((end, at): [number, number] => [ends[at], end])
    .filter(([from, to]) => dates[from] >= first && dates[to] <= last);
}

function covariance(a: Float64Array, b: Float64Array): number {
  const [meanA, meanB] = [mean(a), mean(b)];
  return mean(a.map((value, at) => (value - meanA) * (b[at] - meanB)));
}

/** Annual where that applies, from monthly returns. The models' are after costs. */
function monthlyFigures(name: string, own: Float64Array, series: Float64Array) {
  const [variance, shared, theirs] = [
    covariance(own, own),
    covariance(own, series),
    covariance(series, series),
  ];
  const worst = [...series.keys()]
    .sort((a, b) => series[a] - series[b])
    .slice(0, Math.ceil(WORST_SHARE * series.length));
  const volatility = Math.sqrt(12 * variance);
  return {
    name,
    compoundReturn: (1 + compounded(own)) ** (12 / own.length) - 1,
    volatility,
    sharpe: volatility > 0 ? (12 * mean(own)) / volatility : NaN,
    maxDrawdown: maxDrawdown(own),
    correlation: shared / Math.sqrt(variance * theirs),
    beta: shared / theirs,
    /** The mean monthly return in the series' worst tenth of months. */
    inWorstMonths: mean(Float64Array.from(worst, (month) => own[month])),
  };
}

export function againstSeries(run: TestedStudy, series: StoredReturns, period: Period) {
  const dates = returnDates(run);
  const [start, stop] = spanOf(dates, period);
  const opening = openingDate(run, start);
  const within = monthsWithin(series.dates, opening, dates[stop - 1]);
  const change = ([from, to]: [number, number]) =>
    compounded(series.returns.subarray(from + 1, to + 1));
  const months = within.filter((ends) => {
    const days = series.dates[ends[1]] - series.dates[ends[0]];
    return days >= MONTH_DAYS.least && days <= MONTH_DAYS.most && !Number.isNaN(change(ends));
  });
  if (months.length < FEWEST_MONTHS) {
    throw refuseField(
      'benchmark',
      `${series.symbol} has ${counted(months.length, 'whole month')} from ${formatDay(dates[start])} to ${formatDay(dates[stop - 1])}, and a comparison needs ${FEWEST_MONTHS}. Widen the period, or choose another series.`,
      'data',
    );
  }
  const theirs = Float64Array.from(months, change);
  const after = (row: number) => firstOnOrAfter(dates, series.dates[row] + 1);
  const skipped = within.length - months.length;
  return {
    /** The month ends at which the first month starts and the last one ends. */
    from: formatDay(series.dates[months[0][0]]),
    to: formatDay(series.dates[months[months.length - 1][1]]),
    months: months.length,
    series: monthlyFigures(series.symbol, theirs, theirs),
    models: modelReturns(run).map(({ net }, index) =>
      monthlyFigures(
        run.study.models[index].name,
        Float64Array.from(months, ([from, to]) => compounded(net.subarray(after(from), after(to)))),
        theirs,
      ),
    ),
    findings:
      skipped > 0
        ? [
            warning(
              'skipped-months',
              null,
              `Left out of every row: ${counted(skipped, 'stretch', 'stretches')} in which ${series.symbol} lacks a return or a whole month.`,
            ),
          ]
        : [],
  };
}

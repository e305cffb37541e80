// A statement in percent and by month, and whether it is what the backtest led one to expect.

import { type Day, parseDay, YEAR } from '../../common/dates';
import { counted, inMoney, percent } from '../../common/phrases';
import type { AnnualMoments } from '../../engine/accounting/metrics';
import type { Statement } from './statement';

/** Standard deviations either side that hold 19 results in 20. */
const USUAL = 1.96;

/** What a model's backtest made, for the days after `from`. */
export interface Expected {
  from: Day;
  moments: AnnualMoments | null;
}

type Days = Statement['days'];

/** Each day counts on the NAV that it opened with, so money paid in or out changes no return. A trading level does not compound. */
function returnOver(days: Days, key: 'pnl' | 'model'): number {
  return days.reduce(
    (total, day) => total + ((day.navFollows ? 1 + total : 1) * day[key]) / day.opening,
    0,
  );
}

function summarise(days: Days) {
  const sum = (key: 'pnl' | 'model' | 'flow' | 'restated') =>
    days.reduce((total, day) => total + day[key], 0);
  const [first, last] = [days[0], days[days.length - 1]];
  return {
    from: first.date,
    to: last.date,
    /** It is `nav` less the three that follow, or for a trading level less the last two. */
    opening: first.nav - first.flow - first.restated - (first.navFollows ? first.pnl : 0),
    pnl: sum('pnl'),
    flow: sum('flow'),
    restated: sum('restated'),
    nav: last.nav,
    return: returnOver(days, 'pnl'),
    model: sum('model'),
    modelReturn: returnOver(days, 'model'),
  };
}

/** For the sum of the daily returns. Null if some day's model has no backtest to go by. */
function expectationOf(days: Days, expected: Expected[]) {
  let [mean, variance] = [0, 0];
  for (const { date } of days) {
    const moments = (expected.findLast(({ from }) => from < parseDay(date)) ?? expected.at(0))
      ?.moments;
    if (!moments) return null;
    mean += moments.annualReturn / YEAR;
    variance += moments.volatility ** 2 / YEAR;
  }
  const margin = USUAL * Math.sqrt(variance);
  const result = days.reduce((total, day) => total + day.pnl / day.opening, 0);
  return {
    mean,
    low: mean - margin,
    high: mean + margin,
    result,
    isWithin: Math.abs(result - mean) <= margin,
  };
}

const signed = (share: number, digits = 2) => percent(share, digits).replace('-', '−');
const outcome = (amount: number) => `${amount < 0 ? 'lost' : 'made'} ${inMoney(Math.abs(amount))}`;

export function withPerformance(statement: Statement, expected: Expected[]) {
  const { days, currency } = statement;
  const period = days.length > 0 ? summarise(days) : null;
  const expectation = period && expectationOf(days, expected);
  const sentences = period
    ? [
        `From ${period.from} to ${period.to} the account ${outcome(period.pnl)} ${currency} after the commissions booked, which is ${signed(period.return)}, and its model ${outcome(period.model)}.`,
      ]
    : [
        'There is no P&L in this period. It starts at the first close after a fill or a stated position.',
      ];
  if (expectation) {
    const { low, high, mean, result, isWithin } = expectation;
    const place = isWithin ? 'within' : result < low ? 'worse than' : 'better than';
    sentences.push(
      `That is ${place} what the backtest suggests for ${counted(days.length, 'day')}: about ${signed(mean, 1)}, and 19 times in 20 between ${signed(low, 1)} and ${signed(high, 1)}.`,
    );
  }
  return {
    ...statement,
    verdict: sentences.join(' '),
    navFollows: days.some((day) => day.navFollows),
    period,
    expectation,
    months: Array.from(
      Map.groupBy(days, ({ date }) => date.slice(0, 7)),
      ([month, own]) => ({ month, ...summarise(own) }),
    ),
    days: days.map((day) => ({ ...day, return: day.pnl / day.opening })),
  };
}

export type Performance = ReturnType<typeof withPerformance>;

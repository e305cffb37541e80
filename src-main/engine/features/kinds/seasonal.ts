import { calendarDate, daysInMonth, toDay } from '../../../common/dates';
import { counted } from '../../../common/phrases';
import { wholeFrom } from '../../../common/validation';
import { ABSENT } from '../../data/absent';
import { alone, setting } from '../../study/setting';
import { featureKind, kindSchema } from '../kind';

/** The month ahead, in calendar days and in rows. */
const MONTH = { days: 30, rows: 21 };

/** For each date, the rows up to its day of the year `back` years ago, and up to a month after that. */
function monthsAgo(dates: Int32Array, back: number): { from: Int32Array; to: Int32Array } {
  const days = dates.length;
  const [from, to] = [new Int32Array(days), new Int32Array(days)];
  for (let row = 0, first = 0, last = 0; row < days;) {
    const { year, month } = calendarDate(dates[row]);
    const start = toDay(year, month, 1);
    const end = start + daysInMonth(year, month);
    const thenStart = toDay(year - back, month, 1);
    const thenDays = daysInMonth(year - back, month);
    for (; row < days && dates[row] < end; row++) {
      const then = thenStart + Math.min(dates[row] - start, thenDays - 1);
      while (dates[first] <= then) first++;
      while (dates[last] <= then + MONTH.days) last++;
      from[row] = first;
      to[row] = last;
    }
  }
  return { from, to };
}

function addReturns(
  sums: Float64Array,
  totals: Float64Array,
  from: Int32Array,
  to: Int32Array,
): void {
  for (let row = 0, days = sums.length; row < days; row++)
    sums[row] += totals[to[row]] - totals[from[row]];
}

/** In place. The market must have been there on the earliest of the dates, and not have restarted since. */
function averageWhereKnown(
  sums: Float64Array,
  ages: Int32Array,
  earliest: Int32Array,
  rows: number,
): Float64Array {
  for (let row = 0, days = sums.length; row < days; row++)
    sums[row] = ages[row] > row + 1 - earliest[row] ? sums[row] / rows : ABSENT;
  return sums;
}

/** The mean daily return over the coming month, in each of the past years. */
export const seasonal = featureKind({
  title: 'Seasonal',
  bet: 'Bets that the coming month goes as the same month did in past years.',
  schema: kindSchema('seasonal', {
    years: setting(wholeFrom(1, 30).default(5), {
      label: 'Past years',
      unit: 'years',
      usual: '3 5 7 10',
      phrase: alone,
    }),
  }),
  examples: () => [5, 10, 1].map((years) => ({ kind: 'seasonal' as const, years })),
  label: ({ years }) => `seasonal${years}`,
  name: ({ years }) => `Seasonal, ${counted(years, 'year')}`,
  signal({ years }, dates) {
    const months = Array.from({ length: years }, (_, back) => monthsAgo(dates, back + 1));
    const earliest = months[years - 1].from;
    return ({ totals, ages }, spare) => {
      const values = spare.fill(0);
      for (const { from, to } of months) addReturns(values, totals(), from, to);
      return averageWhereKnown(values, ages, earliest, MONTH.rows * years);
    };
  },
});

import { YEAR } from '../../../common/dates';
import { counted } from '../../../common/phrases';
import { wholeFrom } from '../../../common/validation';
import { ABSENT } from '../../data/absent';
import { alone, setting } from '../../study/setting';
import { featureKind, kindSchema } from '../kind';
import { NO_SPREAD, powerTotals } from '../moments';

/** Minus the third central moment over the second, which has the units of a return. */
function reversedSkews(returns: Float64Array, ages: Int32Array, window: number): Float64Array {
  const days = ages.length;
  const [sums, squares, cubes] = powerTotals(returns);
  const values = new Float64Array(days);
  for (let row = 0; row < days; row++) {
    const from = Math.max(row + 1 - window, 0);
    const to = row + 1;
    const mean = (sums[to] - sums[from]) / window;
    const square = (squares[to] - squares[from]) / window;
    const second = square - mean * mean;
    const third = (cubes[to] - cubes[from]) / window - 3 * mean * square + 2 * mean * mean * mean;
    values[row] =
      ages[row] >= window && second > NO_SPREAD * square
        ? -third / second / Math.sqrt(YEAR)
        : ABSENT;
  }
  return values;
}

export const skew = featureKind({
  title: 'Skew',
  bet: 'Bets that a market prone to sharp falls pays its holder, and one prone to spikes does not.',
  schema: kindSchema('skew', {
    window: setting(wholeFrom(3, 2520).default(252), {
      label: 'Window',
      unit: 'days',
      usual: '63 126 252 504',
      phrase: alone,
    }),
  }),
  examples: () => [252, 504, 126].map((window) => ({ kind: 'skew' as const, window })),
  label: ({ window }) => `skew${window}`,
  name: ({ window }) => `Skew, ${counted(window, 'day')}`,
  signal:
    ({ window }) =>
    ({ returns, ages }) =>
      reversedSkews(returns, ages, window),
});

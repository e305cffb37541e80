import { counted } from '../../../common/phrases';
import { wholeFrom } from '../../../common/validation';
import { ABSENT } from '../../data/absent';
import { alone, setting } from '../../study/setting';
import { featureKind, kindSchema } from '../kind';

/** Of the last `window` returns, today's included. */
function meanReturns(
  values: Float64Array,
  totals: Float64Array,
  ages: Int32Array,
  window: number,
): Float64Array {
  const days = ages.length;
  for (let row = 0; row < days; row++)
    values[row] =
      ages[row] < window ? ABSENT : (totals[row + 1] - totals[row + 1 - window]) / window;
  return values;
}

export const trend = featureKind({
  title: 'Trend',
  bet: 'Bets that a market keeps going the way it has gone lately.',
  schema: kindSchema('trend', {
    window: setting(wholeFrom(1, 2520).default(252), {
      label: 'Window',
      unit: 'days',
      hint: 'The mean daily return over this many days.',
      usual: '21 63 126 252',
      phrase: alone,
    }),
  }),
  examples: () => [252, 126, 63, 21, 504, 10].map((window) => ({ kind: 'trend' as const, window })),
  label: ({ window }) => `trend${window}`,
  name: ({ window }) => `Trend, ${counted(window, 'day')}`,
  warmUp: ({ window }) => window,
  signal:
    ({ window }) =>
    ({ totals, ages }, spare) =>
      meanReturns(spare, totals(), ages, window),
});

import { counted } from '../../../common/phrases';
import { wholeFrom } from '../../../common/validation';
import { alone, setting } from '../../study/setting';
import { featureKind, kindSchema } from '../kind';

/** How far the log price is below its own mean, spread over the window's days. */
function gapsBelowMean(prices: Float64Array, ages: Int32Array, window: number): Float64Array {
  const days = ages.length;
  const values = new Float64Array(days).fill(NaN);
  const totals = new Float64Array(days + 1);
  for (let row = 0, priced = 0, still = 0; row < days; row++) {
    priced = prices[row] > 0 && ages[row] > 0 ? priced + 1 : 0;
    still = row > 0 && prices[row] === prices[row - 1] ? still + 1 : 1;
    const level = priced > 0 ? Math.log(prices[row]) : 0;
    totals[row + 1] = totals[row] + level;
    // A price that never moved must give 0, and not the rounding of the totals.
    if (priced >= window)
      values[row] =
        still >= window
          ? 0
          : ((totals[row + 1] - totals[row + 1 - window]) / window - level) / window;
  }
  return values;
}

export const value = featureKind({
  title: 'Value',
  bet: 'Bets that a price far from its average over years comes back to it.',
  schema: kindSchema('value', {
    window: setting(wholeFrom(2, 5040).default(1260), {
      label: 'Window',
      unit: 'days',
      hint: '1,260 days are five years.',
      usual: '504 756 1260 2520',
      phrase: alone,
    }),
  }),
  examples: () => [1260, 756, 252].map((window) => ({ kind: 'value' as const, window })),
  label: ({ window }) => `value${window}`,
  name: ({ window }) => `Value, ${counted(window, 'day')}`,
  reads: () => ({ series: 'prices' }),
  signal:
    ({ window }) =>
    ({ input, ages }) =>
      gapsBelowMean(input, ages, window),
});

import { wholeFrom } from '../../../common/validation';
import { ABSENT } from '../../data/absent';
import { setting } from '../../study/setting';
import { featureKind, kindSchema } from '../kind';

/** The gap between two exponential averages of the summed returns, over the gap in their mean ages. */
export const crossover = featureKind({
  title: 'Crossover',
  bet: 'Bets that a market whose fast average is above its slow one keeps rising.',
  schema: kindSchema('crossover', {
    fast: setting(wholeFrom(1, 2519).default(16), {
      label: 'Fast span',
      unit: 'days',
      usual: '2 4 8 16',
    }),
    slow: setting(wholeFrom(2, 2520).default(64), {
      label: 'Slow span',
      unit: 'days',
      usual: '32 64 128 256',
    }),
  }).refine(({ fast, slow }) => fast < slow, {
    path: ['slow'],
    error: 'Make the slow span longer than the fast one.',
  }),
  examples: () =>
    [16, 32, 64, 8].map((fast) => ({ kind: 'crossover' as const, fast, slow: 4 * fast })),
  label: ({ fast, slow }) => `crossover${fast}-${slow}`,
  name: ({ fast, slow }) => `Crossover, ${fast} and ${slow} days`,
  signal:
    ({ fast, slow }) =>
    (market, values) => {
      const [totals, ages] = [market.totals(), market.ages];
      for (let row = 0, quick = 0, steady = 0; row < values.length; row++) {
        quick += (2 / (fast + 1)) * (totals[row + 1] - quick);
        steady += (2 / (slow + 1)) * (totals[row + 1] - steady);
        values[row] = ages[row] < slow ? ABSENT : (quick - steady) / ((slow - fast) / 2);
      }
      return values;
    },
});

import { z } from 'zod';
import { setting } from '../../study/setting';
import { featureKind, kindSchema } from '../kind';

/** The near contract's premium over the far one, per day between their deliveries. */
export const carry = featureKind({
  title: 'Carry',
  bet: 'Bets that a market whose near contract costs more than its far one pays its holder.',
  schema: kindSchema('carry', {
    gap: setting(z.boolean().optional(), {
      label: "As the paper's plain gap, not per day",
      phrase: () => 'as a plain gap',
    }),
  }),
  examples: () => [{ kind: 'carry' as const }],
  label: ({ gap }) => (gap ? 'carry-gap' : 'carry'),
  name: ({ gap }) => (gap ? 'Carry, as a gap' : 'Carry'),
  reads: ({ gap }) => ({ series: gap ? 'gap' : 'carry' }),
  signal:
    () =>
    ({ input }) =>
      input,
});

// The study: every setting of a backtest, with its default and its wording.

import { z } from 'zod';
import { fields, isoDate, numberFrom, positiveUpTo, wholeFrom } from '../../common/validation';
import { type Feature, featureLabel, featureSchema } from '../features/table';
import { testedAccountSchema } from './account';
import { constraintsSchema } from './constraints';
import { costsSchema } from './costs';
import { modelSchema } from './model';
import { name, setting, symbols } from './setting';

const decay = numberFrom(0.5, 0.9999);

function distinct<Item>(nameOf: (item: Item) => string, noun: string) {
  return (items: Item[], context: z.RefinementCtx) => {
    const names = items.map(nameOf);
    const repeated = names.find((own, index) => names.indexOf(own) !== index);
    if (repeated !== undefined) {
      context.addIssue({
        code: 'custom',
        message: `The ${noun} "${repeated}" appears twice. Remove or rename one.`,
      });
    }
  };
}

const covariance = fields({
  decay: setting(decay.default(0.94), {
    label: 'Covariance decay',
    unit: 'a day',
    usual: '0.94 0.96 0.98 0.99',
    phrase: (text) => `decay ${text}`,
  }),
  correlationDecay: setting(decay.optional(), {
    label: 'Correlation decay',
    unit: 'a day',
    blank: 'The same',
    hint: 'Lets correlations change more slowly than volatilities, which steadies the weights.',
    usual: 'none 0.99 0.996 0.999',
  }),
  shrinkage: setting(numberFrom(0, 1).default(0), {
    label: 'Correlation shrinkage',
    unit: '%',
    hint: 'How far correlations are pulled towards zero. More gives steadier weights.',
    usual: '0 25 50 75 100',
    phrase: (text) => `shrinkage ${text}`,
  }),
});

const trading = fields({
  speed: setting(positiveUpTo(1).default(1), {
    label: 'Trading speed',
    unit: '%',
    hint: 'How far the portfolio moves towards its ideal weights at each rebalance.',
    usual: '5 10 20 50 100',
    phrase: (text) => `speed ${text}`,
    quiet: true,
  }),
  costAversion: setting(numberFrom(0, 1000).default(0), {
    label: 'No-trade zone',
    hint: 'The weight on trading costs. At 0.1 a trade must pay for itself in ten days.',
    usual: '0 0.03 0.1 0.3 1',
    quiet: true,
  }),
});

const walkForward = fields({
  firstTest: setting(isoDate.optional(), {
    label: 'Testing starts',
    blank: 'Automatic',
    hint: 'Earlier data only trains the models.',
  }),
  refitMonths: setting(wholeFrom(1, 1200).default(24), {
    label: 'Refit every',
    unit: 'months',
    hint: 'Each refit begins a fold.',
    usual: '6 12 24 48',
  }),
  trainYears: setting(numberFrom(1, 100).optional(), {
    label: 'Train on the last',
    unit: 'years',
    blank: 'All',
    hint: 'For a rolling window.',
    usual: '3 5 10 none',
  }),
});

export const studySchema = fields({
  name: setting(name.optional(), { label: 'Name of the run', blank: 'Untitled' }),
  /** Runs on the built-in synthetic universe, and on none of the workspace's markets. */
  synthetic: setting(z.boolean().default(false), { label: 'Synthetic data' }),
  account: setting(testedAccountSchema.prefault({}), { label: 'Account', blank: 'Any size' }),
  markets: setting(symbols.superRefine(distinct(String, 'market')).optional(), {
    label: 'Markets',
    blank: 'All',
  }),
  start: setting(isoDate.optional(), { label: 'Data from', blank: 'First date' }),
  end: setting(isoDate.optional(), { label: 'Data to', blank: 'Last date' }),
  features: setting(
    z
      .array(featureSchema)
      .min(1, 'Choose at least one feature.')
      .superRefine(distinct(featureLabel, 'feature'))
      .prefault([{ kind: 'trend' }]),
    { label: 'Features' },
  ),
  covariance: setting(covariance.prefault({}), { label: 'Covariance' }),
  riskAversion: setting(numberFrom(0.001, 1_000_000).default(50), {
    label: 'Risk aversion',
    hint: 'Without limits, doubling it halves every position.',
    usual: '10 25 50 100 200',
  }),
  volatilityTarget: setting(positiveUpTo(10).optional(), {
    label: 'Volatility target',
    unit: '% a year',
    blank: 'None',
    hint: 'Sizes the positions each day, in place of the risk aversion. Limits can hold it back.',
    usual: '5 10 15 20',
  }),
  trading: setting(trading.prefault({}), { label: 'Trading', blank: 'At once' }),
  executionLag: setting(wholeFrom(0, 20).default(1), {
    label: 'Execution lag',
    unit: 'closes',
    hint: 'Between deciding and trading.',
    usual: '0 1 2 5',
  }),
  constraints: setting(constraintsSchema.prefault({}), { label: 'Limits', blank: 'None' }),
  rebalance: setting(z.enum(['daily', 'weekly', 'monthly']).default('daily'), {
    label: 'Rebalance',
    hint: "On the period's first trading day.",
    choices: { daily: 'Daily', weekly: 'Weekly', monthly: 'Monthly' },
    usual: 'daily weekly monthly',
  }),
  walkForward: setting(walkForward.prefault({}), { label: 'Walk-forward' }),
  models: setting(
    z
      .array(modelSchema)
      .min(1, 'Choose at least one model.')
      .max(8, 'A study takes at most 8 models. Split it in two.')
      .superRefine(distinct((model) => model.name, 'model'))
      .prefault([{ method: 'ols' }, { method: 'ipo' }]),
    { label: 'Models' },
  ),
  costs: setting(costsSchema.prefault({}), { label: 'Costs' }),
  seed: setting(wholeFrom(0, 2 ** 31 - 1).default(1), {
    label: 'Seed',
    hint: 'The same seed gives the same draws.',
  }),
  resamples: setting(wholeFrom(100, 20_000).default(1000), {
    label: 'Resamples',
    hint: 'The number of draws in each test for luck.',
  }),
});

export type Study = z.output<typeof studySchema>;
export type Model = z.output<typeof modelSchema>;
export type Constraints = Study['constraints'];
export type { Feature };

/** Rows from a decision to the return that it earns. */
export function rowsAhead(study: Study): number {
  return 1 + study.executionLag;
}

/** Whether it is tested in whole contracts, for an account of a given size. */
export function isSized({ account }: Pick<Study, 'account'>): boolean {
  return account.nav !== undefined;
}

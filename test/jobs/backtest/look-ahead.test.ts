// Every kind of feature and every method, by their tables: a new one is tested without being named.

import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { exampleFeatures, FEATURE_KINDS } from '../../../src-main/engine/features/table';
import {
  backtestOf,
  contractsOf,
  EVERY_MODEL,
  panelOf,
  randomReturns,
  termsOf,
  weekdays,
  weightRows,
} from '../../support/markets';
import { featureColumn } from '../../../src-main/engine/features/feature-table';

const FIRST_TEST = 560;
const examples = exampleFeatures(['own']);

const settings = fc.record({
  constraints: fc.constantFrom(
    {},
    { net: 1 },
    { net: 0, box: 0.05 },
    { gross: 0.3, turnover: 0.03, volatility: 0.02 },
  ),
  executionLag: fc.integer({ min: 0, max: 2 }),
  rebalance: fc.constantFrom('daily', 'weekly', 'monthly'),
  walkForward: fc.constantFrom({}, { trainYears: 1.5 }),
  covariance: fc.constantFrom({}, { correlationDecay: 0.99, shrinkage: 0.2 }),
  trading: fc.constantFrom(
    {},
    { speed: 0.3 },
    { costAversion: 0.01 },
    { speed: 0.5, costAversion: 0.003 },
  ),
  volatilityTarget: fc.constantFrom(undefined, 0.1),
  costs: fc.constantFrom({ bps: 1 }, { ticks: 0.2, commission: 1, drift: true }),
});

const transforms = fc.record(
  {
    smooth: fc.constant(10),
    relativeTo: fc.constantFrom('universe', 'sector'),
    cap: fc.constant(0.5),
  },
  { requiredKeys: [] },
);

const timing = fc.record(
  {
    lag: fc.integer({ min: 1, max: 9 }),
    validDays: fc.integer({ min: 3, max: 9 }),
    standardise: fc.constant(60),
  },
  { requiredKeys: [] },
);

const upTo = (run, row) => ({
  signals: Array.from(run.design.owners, (_, column) => [
    ...featureColumn(run.design, column).subarray(0, row + 1),
  ]),
  models: run.backtest.models.map(({ fits }, model) => ({
    weights: weightRows(run, model).slice(0, row - FIRST_TEST + 1),
    thetas: fits.filter((_, fold) => run.folds[fold].start <= row).map(({ theta }) => [...theta]),
  })),
});

test.each(Object.keys(FEATURE_KINDS))(
  '%s: changing or removing everything after a date leaves all up to it the same to the bit',
  async (kind) => {
    const example = examples.findLast((feature) => feature.kind === kind);
    await fc.assert(
      fc.asyncProperty(
        fc.nat(),
        fc.integer({ min: 570, max: 800 }),
        settings,
        transforms,
        kind === 'imported' ? timing : fc.constant({ lag: undefined }),
        async (seed, row, chosen, transformed, { lag, ...timed }) => {
          const features = [
            { ...example, ...transformed, ...timed, ...(lag && { lag }) },
            { kind: 'trend', window: 40 },
          ];
          const study = { ...chosen, features, models: EVERY_MODEL };
          const [returns, stored, other] = [0, 1, 2].map((offset) =>
            randomReturns(seed + offset, 5, 850),
          );
          returns[4].fill(NaN, 0, 400);
          const [held, otherHeld] = [40, 3].map((spacing) => contractsOf(returns, spacing));
          const dates = weekdays(850);
          // A value that is dated earlier but published later is the future too.
          const published = dates.findLastIndex((date) => date + (lag ?? 0) <= dates[row]);
          const edit = async (change) => {
            const panel = panelOf(change(returns, row, other), {
              features,
              stored: change(stored, published, other),
              held: change(held, row, otherHeld),
              terms: chosen.costs.ticks && termsOf(returns),
              sectors: ['A', 'B', 'A', 'B', 'A'],
            });
            return upTo(await backtestOf(panel, study), row);
          };

          const original = await edit((columns) => columns);
          expect(original.signals.some((value, at) => at % 2 === 0 && value !== 0)).toBe(true);
          expect(original.models[0].weights.flat().some(Boolean)).toBe(true);
          expect(
            await edit((columns, last, others) =>
              columns.map((column, market) =>
                column.map((value, at) => (at > last ? 3 * others[market][at] : value)),
              ),
            ),
          ).toEqual(original);
          expect(
            await edit((columns, last) => columns.map((column) => column.slice(0, last + 1))),
          ).toEqual(original);
        },
      ),
      { numRuns: 7 },
    );
  },
);

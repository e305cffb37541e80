import * as fc from 'fast-check';
import { inverse } from 'ml-matrix';
import { expect, test } from 'vitest';
import { triangle } from '../../native/arena';
import { BLOCK_DAYS } from '../../src-main/engine/data/blocks';
import { buildDesign } from '../../src-main/engine/fitting/design';
import { lossOf } from '../../src-main/engine/fitting/sums';
import { invertBlock } from '../../src-main/engine/risk/estimates';
import { foldErrors } from '../../src-main/jobs/backtest/standard-errors';
import { expectClose } from '../support/close';
import { backtestOf, inline, panelOf, randomReturns, weightRows } from '../support/markets';
import { plainDay, plainEwma, plainFit, shrunk } from '../support/plain';

const MODELS = [
  { name: 'ols', method: 'ols' },
  ...['outer', 'ewma', 'estimate'].map((realised) => ({ name: realised, method: 'ipo', realised })),
];

/** The last market starts late, and the first freezes for long enough to start afresh. */
function unevenReturns(seed, markets, days) {
  const columns = randomReturns(seed, markets, days);
  columns[markets - 1].fill(NaN, 0, 131);
  columns[0].fill(0, 300, 371);
  return columns;
}

test('the inverses agree with ml-matrix at every size, whole tiles or not', async () => {
  await fc.assert(
    fc.property(
      fc.nat(),
      fc.integer({ min: 2, max: 26 }),
      fc.constantFrom(0, 0.3),
      (seed, markets, shrinkage) => {
        const design = buildDesign(panelOf(unevenReturns(seed, markets, 421)), {
          features: [{ kind: 'trend', window: 5 }],
          covariance: { decay: 0.97, shrinkage },
        });
        const { packed } = invertBlock(design, 1);
        const ewma = plainEwma(design, 0.97);
        for (const row of [257, 308, 309, 381, 382, 420]) {
          const held = [...Array(markets).keys()].filter(
            (market) => design.eligible[row * markets + market],
          );
          const plain =
            held.length > 0 && inverse(shrunk(ewma[row].selection(held, held), shrinkage));
          const expected = [...Array(markets).keys()].flatMap((i) =>
            [...Array(i + 1).keys()].map((j) =>
              held.includes(i) && held.includes(j)
                ? plain.get(held.indexOf(i), held.indexOf(j))
                : 0,
            ),
          );
          const at = (row - BLOCK_DAYS) * triangle(markets);
          expectClose([...packed.subarray(at, at + triangle(markets))], expected, 1e-10, 1e-8);
        }
      },
    ),
    { numRuns: 25 },
  );
});

test('inverses carried from day to day stay exact through a crash and a spell of near-twins', () => {
  const columns = randomReturns(3, 12, 1024);
  columns[4][600] = -0.9;
  for (let row = 640; row < 900; row++) columns[1][row] = columns[0][row] + 1e-3 * columns[1][row];
  for (const decay of [0.9, 0.999]) {
    const design = buildDesign(panelOf(columns), {
      features: [{ kind: 'trend', window: 5 }],
      covariance: { decay, shrinkage: 0 },
    });
    const ewma = plainEwma(design, decay);
    for (const block of [2, 3]) {
      const { packed, repairs } = invertBlock(design, block);
      expect(repairs).toEqual([]);
      for (let day = 0; day < BLOCK_DAYS; day++) {
        const plain = inverse(ewma[block * BLOCK_DAYS + day]);
        const expected = plain.to2DArray().flatMap((row, i) => row.slice(0, i + 1));
        const found = packed.subarray(day * triangle(12), (day + 1) * triangle(12));
        // No method is nearer than the rounding times the condition number.
        const condition = plain.max() * ewma[block * BLOCK_DAYS + day].max();
        expectClose([...found], expected, 0, 1e-14 * condition * plain.max());
      }
    }
  }
});

test('coefficients, both errors and closed-form weights agree with ml-matrix', async () => {
  const settings = fc.record({
    constraints: fc.constantFrom(
      {},
      { net: 0 },
      { net: 1 },
      { net: 0.5, groups: [{ name: 'pair', markets: ['M2', 'M3'], min: 0.2, max: 0.2 }] },
    ),
    covariance: fc.record({
      decay: fc.constantFrom(0.94, 0.99),
      shrinkage: fc.constantFrom(0, 0.4),
    }),
    executionLag: fc.integer({ min: 0, max: 3 }),
    riskAversion: fc.constantFrom(1, 50),
    walkForward: fc.constantFrom({}, { trainYears: 1.5 }),
  });
  await fc.assert(
    fc.asyncProperty(
      fc.nat(),
      fc.integer({ min: 6, max: 8 }),
      settings,
      fc.boolean(),
      async (seed, markets, chosen, pooled) => {
        const features = [
          { kind: 'trend', window: 5 },
          { kind: 'trend', window: 60 },
        ];
        const run = await backtestOf(panelOf(unevenReturns(seed, markets, 720)), {
          ...chosen,
          features,
          models: MODELS.map((model) => ({ ...model, pooled })),
        });
        const { backtest, study, design } = run;
        const last = backtest.folds.length - 1;
        const errors = await foldErrors(inline(), run, backtest, last);
        const ewma = plainEwma(design, study.covariance.decay);
        expect(last).toBeGreaterThan(0);

        study.models.forEach((model, index) => {
          const fit = backtest.models[index].fits[last];
          const plain = plainFit(run, ewma, backtest.folds[last], lossOf(model), fit.parameterOf);
          expectClose({ theta: fit.theta, ...errors[index] }, plain, 1e-8, 1e-11);

          const { held, q, x, offset } = plainDay(
            run,
            ewma,
            design.days - 1,
            'squares',
            study.riskAversion,
          );
          const forecast = x.clone().mulRowVector(plain.theta).sum('row');
          const weights = q
            .clone()
            .mulRowVector(forecast)
            .sum('row')
            .map((value, i) => value / study.riskAversion + offset.get(i, 0));
          expectClose(
            held.map((market) => weightRows(run, index).at(-1)[market]),
            weights,
            1e-7,
            1e-10,
          );
        });
      },
    ),
    { numRuns: 12 },
  );
});

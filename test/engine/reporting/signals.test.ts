import { expect, test } from 'vitest';
import { weightReturns } from '../../../src-main/engine/accounting/daily-returns';
import { annualMoments } from '../../../src-main/engine/accounting/metrics';
import { signalCorrelations } from '../../../src-main/engine/reporting/signals';
import { reportSignals } from '../../../src-main/jobs/research/signals';
import { decide } from '../../../src-main/jobs/backtest/deciding';
import { expectClose } from '../../support/close';
import { backtestOf, inline, panelOf, randomReturns, sum } from '../../support/markets';
import { featureColumn } from '../../../src-main/engine/features/feature-table';

const features = [5, 60].map((window) => ({ kind: 'trend', window }));

async function reported(settings) {
  const returns = randomReturns(3, 5, 1100);
  returns[4].fill(NaN, 0, 500);
  const run = await backtestOf(panelOf(returns), {
    features,
    models: [{ method: 'ipo' }],
    ...settings,
  });
  const { panel, study } = run;
  const earn = (weights) => weightReturns(panel, study, run.folds[0].start, weights).gross;
  return { run, earn, ...(await reportSignals(inline(), { ...run, panelDigest: run.key })) };
}

test.each([{}, { trading: { speed: 0.3 }, rebalance: 'weekly' }, { constraints: { net: 0 } }])(
  "under %j a signal's shares are those of the portfolio that it would hold alone",
  async (settings) => {
    const { run, earn, models } = await reported(settings);
    const { fits, path } = run.backtest.models[0];
    const whole = earn(path.weights);
    const moves = (weights) => weights.map((weight, cell) => weight - (weights[cell - 5] ?? 0));
    const centred = whole.map((value) => value - sum(whole) / whole.length);
    for (const feature of features.keys()) {
      const thetas = fits.map(({ theta }) =>
        theta.map((value, column) => (column % 2 === feature ? value : 0)),
      );
      const { weights } = (await decide(inline(), run, [thetas])).models[0].path;
      const alone = earn(weights);
      const [own, all] = [moves(weights), moves(path.weights).subarray(0, 5 * whole.length)];
      expectClose(
        models[0].shares[feature],
        {
          annualReturn: annualMoments(alone).annualReturn,
          riskShare:
            sum(alone.map((value, day) => value * centred[day])) /
            sum(centred.map((value) => value ** 2)),
          turnoverShare:
            sum(all.map((move, cell) => Math.sign(move) * own[cell])) / sum(all.map(Math.abs)),
        },
        1e-8,
      );
    }
    expect(models[0].shares[2].turnoverShare).toBeCloseTo(0, 9);
  },
);

test('under limits, a zone and a target the parts still add up to the whole', async () => {
  const { run, earn, models } = await reported({
    constraints: { net: 0.2, box: 0.15 },
    trading: { costAversion: 0.3 },
    volatilityTarget: 0.08,
  });
  const total = (key) => sum(models[0].shares.map((share) => share[key]));
  const { annualReturn } = annualMoments(earn(run.backtest.models[0].path.weights));
  expectClose(
    ['annualReturn', 'riskShare', 'turnoverShare'].map(total),
    [annualReturn, 1, 1],
    1e-9,
  );
});

test('under a binding box a lone signal earns the whole return, and two share it by what each adds', async () => {
  const constraints = { net: 0, box: 0.02 };
  const lone = await reported({ constraints, features: [features[1]] });
  expectClose(
    lone.models[0].shares.map(({ riskShare }) => riskShare),
    [1, 0],
    1e-12,
  );

  const { run, earn, models } = await reported({ constraints });
  const { fits, path } = run.backtest.models[0];
  const made = (weights) => annualMoments(earn(weights)).annualReturn;
  const [first, second] = await Promise.all(
    [0, 1].map(async (feature) => {
      const thetas = fits.map(({ theta }) =>
        theta.map((value, column) => (column % 2 === feature ? value : 0)),
      );
      return made((await decide(inline(), run, [thetas])).models[0].path.weights);
    }),
  );
  const whole = made(path.weights);
  expectClose(
    models[0].shares.slice(0, 2).map(({ annualReturn }) => annualReturn),
    [(first + whole - second) / 2, (second + whole - first) / 2],
    1e-12,
  );
});

test('a weight that only the limits ask for is put down to them', async () => {
  const held = features.map(({ window }) => ({ feature: `trend${window}`, min: 0, max: 0 }));
  const { models } = await reported({
    constraints: { net: 1 },
    models: [{ method: 'ipo', coefficientLimits: held }],
  });
  expectClose(models[0].shares[2], { feature: null, riskShare: 1, turnoverShare: 1 }, 1e-12);
});

test("a signal's typical size is its root mean square where it is present in training", async () => {
  const { run, features: sizes } = await reported({ walkForward: { trainYears: 2 } });
  const { trainFrom, trainTo } = run.folds.at(-1);
  const values = [1, 3, 5, 7, 9]
    .flatMap((column) => [...featureColumn(run.design, column).subarray(trainFrom, trainTo)])
    .filter(Boolean);
  expect(sizes[1].typical.at(-1)).toBeCloseTo(Math.hypot(...values) / Math.sqrt(values.length), 14);
});

test('two signals are correlated on every day that a market may be held, those at 0 too', async () => {
  const halved = { kind: 'formula', formula: 'ret > 0 ? mean(ret, 5) : 0' };
  const { run } = await reported({ features: [features[0], halved] });
  const { design } = run;
  const own = [0, 1, 2, 3, 4].map((market) => {
    const [a, b] = [0, 1].map((feature) => {
      const held = featureColumn(design, 2 * market + feature).filter(
        (_, row) => design.eligible[5 * row + market],
      );
      const mean = sum(held) / held.length;
      return held.map((value) => value - mean);
    });
    return [
      a.length,
      sum(a.map((value, row) => value * b[row])) / Math.hypot(...a) / Math.hypot(...b),
    ];
  });
  const expected = sum(own.map(([days, value]) => days * value)) / sum(own.map(([days]) => days));
  expect(expected).toBeLessThan(0.8);
  expectClose(
    signalCorrelations(design, 2, 0),
    [
      [1, expected],
      [expected, 1],
    ],
    1e-10,
  );
});

// The paper's propositions, with the corrections that docs/method.md lists.

import { inverse, Matrix } from 'ml-matrix';
import { expect, test } from 'vitest';
import { triangle } from '../../../native/arena';
import { BlockMoments } from '../../../native/moments';
import { seededRandom } from '../../../src-main/common/random';
import { paperDiagnostics } from '../../../src-main/engine/paper/regression';
import { unpackCovariance } from '../../../src-main/engine/risk/model';
import { expectClose } from '../../support/close';
import { backtestOf, panelOf, randomReturns, sum, weightRows } from '../../support/markets';
import { plainDay, plainEwma } from '../../support/plain';

const total = (days, term) => days.map(term).reduce((a, b) => a.add(b));
const column = (values) => Matrix.columnVector([...values]);

async function trained(constraints, realised, seed = 1) {
  const run = await backtestOf(panelOf(randomReturns(seed, 4, 570)), {
    constraints,
    models: [{ method: 'ipo', realised }],
  });
  const ewma = plainEwma(run.design, 0.94);
  const days = Array.from({ length: run.folds[0].trainTo }, (_, row) =>
    plainDay(run, ewma, row, realised, 50),
  ).filter(Boolean);
  return { run, ewma, days, theta: [...run.backtest.models[0].fits[0].theta] };
}

const weightsOf = ({ q, x, offset }, theta) => q.mmul(x).mmul(column(theta)).div(50).add(offset);

function idealWeights({ v, y }, net) {
  const precision = inverse(v);
  const free = precision.mmul(y).div(50);
  const image = precision.mmul(Matrix.ones(y.rows, 1));
  return net === undefined ? free : free.add(image.mul((net - free.sum()) / image.sum()));
}

/** A quadratic is least where every central difference is 0 and every step away costs more. */
function expectMinimum(loss, theta) {
  theta.forEach((_, k) => {
    const [below, above] = [-0.1, 0.1].map(
      (step) => loss(theta.map((value, at) => value + (at === k ? step : 0))) - loss(theta),
    );
    expect(below).toBeGreaterThan(0);
    expect(above / below).toBeCloseTo(1, 6);
  });
}

test.each(
  [{}, { net: 0 }, { net: 1 }].flatMap((constraints) =>
    ['outer', 'ewma', 'estimate'].map((realised) => [constraints, realised]),
  ),
)(
  'at delta 50 the closed form is the minimum of the cost, under %j and %s',
  async (constraints, realised) => {
    const { days, theta } = await trained(constraints, realised);
    expectMinimum(
      (trial) =>
        sum(
          days
            .map((day) => [day, weightsOf(day, trial)])
            .map(([{ v, y }, z]) => 25 * z.dot(v.mmul(z)) - z.dot(y)),
        ),
      theta,
    );
  },
);

test.each([{}, { net: 1 }])(
  'the coefficients minimise the tracking error that the diagnostic reports, under %j',
  async (constraints) => {
    const { run, ewma, days, theta } = await trained(constraints, 'ewma');
    const squared = (day, z) => z.sub(idealWeights(day, constraints.net)).dot(day.v.mmul(z));
    expectMinimum((trial) => sum(days.map((day) => squared(day, weightsOf(day, trial)))), theta);
    const tested = weightRows(run)
      .slice(0, -2)
      .map((z, day) => squared(plainDay(run, ewma, 560 + day, 'ewma', 50), column(z)));
    expectClose(
      paperDiagnostics(run).tracking.models[0].trackingError,
      Math.sqrt((252 * sum(tested)) / tested.length),
      1e-9,
    );
  },
);

test.each([{}, { net: 0 }])(
  'the bias-corrected coefficients are those of `estimate`, under %j',
  async (constraints) => {
    const { days, theta } = await trained(constraints, 'ewma');
    const [hessian, expected] = ['kernel', 'q'].map((key) =>
      total(days, (day) => day.x.transpose().mmul(day[key]).mmul(day.x)),
    );
    expectClose(
      inverse(expected).mmul(hessian).mmul(column(theta)).to1DArray(),
      (await trained(constraints, 'estimate')).theta,
      1e-8,
    );
  },
);

test('bias and variance match Monte Carlo, with net = 1', () => {
  // W and V come from returns that the targets do not touch: the targets lie 400 rows ahead.
  const [markets, ahead, from, to, trials, noise] = [3, 400, 100, 300, 3000, 0.01];
  const { normal } = seededRandom(1);
  const truth = [0.004, -0.002, 0.003];
  const returns = Float64Array.from({ length: 700 * markets }, () => 0.01 * normal());
  const features = Float64Array.from(returns, () => 1 + normal());
  const tables = {
    days: to,
    markets,
    returns,
    features: Float64Array.from(Matrix.from1DArray(700, markets, features).transpose().to1DArray()),
    stride: 700,
    owners: Int32Array.of(0, 1, 2),
    eligible: new Uint8Array(returns.length).fill(1),
    risk: {
      decay: 1,
      shrinkage: 0,
      shocks: returns,
      scales: returns.map(() => 1),
      checkpoint: new Float64Array(6),
    },
  };
  const realised = Float64Array.of(2e-4, 5e-5, 1e-4, 0, 2e-5, 3e-4);
  const settings = {
    ahead,
    equalities: { rows: Float64Array.of(1, 1, 1), targets: Float64Array.of(1) },
    simulated: { window: 30, realised },
  };
  const size = triangle(markets);
  const full = (packed) => Matrix.from1DArray(markets, markets, unpackCovariance(packed, markets));
  const sums = (loss) =>
    new BlockMoments(tables, settings).normalEquations([from, to], [{ loss }])[0][0];

  const thetas = Array.from({ length: trials }, () => {
    for (let cell = from * markets; cell < to * markets; cell++)
      returns[cell + ahead * markets] = features[cell] * truth[cell % markets] + noise * normal();
    const found = sums('ewma');
    return inverse(full(found))
      .mmul(column(found.subarray(size, size + 3)).sub(column(found.subarray(size + 3)).mul(50)))
      .to1DArray();
  });
  const bread = inverse(full(sums('ewma')));
  const mean = bread
    .mmul(
      full(sums('estimate'))
        .mmul(column(truth))
        .sub(column(sums('ewma').subarray(size + 3)).mul(50)),
    )
    .to1DArray();
  const middle = new BlockMoments(tables, settings).sandwiches(
    from,
    to,
    'ewma',
    50,
    Float64Array.from(truth),
    Float64Array.from(
      Matrix.eye(3)
        .mul(noise ** 2)
        .to1DArray(),
    ),
  );
  const variances = bread.mmul(full(middle)).mmul(bread).diag();

  truth.forEach((_, k) => {
    const average = sum(thetas.map((theta) => theta[k])) / trials;
    expect(Math.abs(average - mean[k])).toBeLessThan(4 * Math.sqrt(variances[k] / trials));
    expect(Math.abs(average - truth[k])).toBeGreaterThan(10 * Math.sqrt(variances[k] / trials));
    expect(
      Math.abs(sum(thetas.map((theta) => (theta[k] - average) ** 2)) / trials / variances[k] - 1),
    ).toBeLessThan(4 * Math.sqrt(2 / trials));
  });
});

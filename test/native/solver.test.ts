import * as fc from 'fast-check';
import { inverse, Matrix } from 'ml-matrix';
import { expect, test } from 'vitest';
import { DailySolver } from '../../native/solver';
import { seededRandom } from '../../src-main/common/random';
import { sum } from '../support/markets';

const RISK_AVERSION = 50;
const HOLDS = 1e-9;

/** Days of drifting forecasts under one covariance. Each market's forecast is its own feature. */
function randomProblem(seed, markets, days, outlier = 1, { speed = 1, toll = 0, twins = 0 } = {}) {
  const { normal } = seededRandom(seed);
  const loadings = Matrix.from1DArray(
    markets,
    markets + 2,
    Array.from({ length: markets * (markets + 2) }, normal),
  );
  if (twins > 0)
    loadings.setRow(
      1,
      loadings.getRow(2).map((value) => value + twins * normal()),
    );
  const w = loadings.mmul(loadings.transpose()).mul(2e-4 / markets);
  const daily = (values) => Float64Array.from(Array(days).fill(values).flat());
  const packed = (matrix) => matrix.to2DArray().flatMap((row, i) => row.slice(0, i + 1));
  const tolls = Array.from({ length: markets }, (_, i) => toll * ((i + seed) % 4));
  let forecast = Array.from({ length: markets }, () => 1e-3 * normal());
  const forecasts = Array.from({ length: days }, () =>
    (forecast = forecast.map((f) => 0.9 * f + 4e-4 * normal())).map((f, i) =>
      i === 0 ? outlier * f : f,
    ),
  );
  const solver = new DailySolver({
    days,
    markets,
    inverses: daily(packed(inverse(w))),
    eligible: new Uint8Array(days * markets).fill(1),
    rebalances: new Uint8Array(days).fill(1),
    features: Float64Array.from(new Matrix(forecasts).transpose().to1DArray()),
    stride: days,
    owners: Int32Array.from(forecast.keys()),
    slowly: speed < 1 ? { speed, estimates: daily(packed(w)) } : undefined,
    tolls: toll > 0 ? daily(tolls) : undefined,
  });
  return { w, forecasts, speed, tolls, solver, markets, theta: new Float64Array(markets).fill(1) };
}

function begin(
  { solver, markets },
  {
    min = -Infinity,
    max = Infinity,
    rows = [],
    gross = Infinity,
    groups = [],
    turnover = Infinity,
    variance = Infinity,
  },
) {
  const all = [
    ...Array.from({ length: markets }, (_, i) => ({ min, max, entry: (j) => Number(i === j) })),
    ...rows,
  ];
  const normals = all.map(({ entry }) => Array.from({ length: markets }, (_, j) => entry(j)));
  const limits = {
    rows: Float64Array.from(normals.slice(markets).flat()),
    lower: Float64Array.from(all, (row) => row.min),
    upper: Float64Array.from(all, (row) => row.max),
    gross,
    grossGroups: groups.map(({ entry, max }) => ({
      entries: Array.from({ length: markets }, (_, j) => entry(j)),
      max,
    })),
    turnover,
    variance,
  };
  solver.begin(limits, RISK_AVERSION, new Float64Array(markets));
  return { ...limits, normals };
}

/** The Karush-Kuhn-Tucker conditions, which for a convex problem prove the weights optimal. */
function expectOptimal({ w, forecasts, speed, tolls, solver, markets }, limits, day) {
  const { weights, variances, outcome } = solver.results();
  const z = [...weights.subarray(day * markets, (day + 1) * markets)];
  const previous = z.map((_, i) => (day > 0 ? weights[(day - 1) * markets + i] : 0));
  const [reported, relaxed] = [variances[day], outcome(day) === 'relaxed'];
  const multipliers = solver.multipliers();
  const risk = w.clone().mulRowVector(z).sum('row');
  const variance = sum(risk.map((value, i) => value * z[i]));
  const carried = w.clone().mulRowVector(previous).sum('row');
  const residual = forecasts[day].map(
    (f, i) =>
      speed * f + (1 - speed) * RISK_AVERSION * carried[i] - multipliers.riskAversion * risk[i],
  );
  const noise = 1e-8 * Math.max(...forecasts[day].map(Math.abs), ...residual.map(Math.abs));

  limits.normals.forEach((normal, k) => {
    const value = sum(normal.map((entry, i) => entry * z[i]));
    const multiplier = multipliers.limits[k];
    expect(Math.max(limits.lower[k] - value, value - limits.upper[k])).toBeLessThan(HOLDS);
    // A market's multiplier includes its toll: all of it on a trade, and any share of it on none.
    const [toll, move] = k < markets ? [tolls[k], z[k] - previous[k]] : [0, 0];
    const paid =
      Math.abs(move) > HOLDS ? toll * Math.sign(move) : Math.max(Math.min(multiplier, toll), -toll);
    if (Math.abs(multiplier - paid) > noise)
      expect(
        Math.abs(value - (multiplier > paid ? limits.upper[k] : limits.lower[k])),
      ).toBeLessThan(HOLDS);
    normal.forEach((entry, i) => (residual[i] -= multiplier * entry));
  });

  const slack = z.map(() => noise);
  for (const [cap, multiplier, moves, entries] of [
    [limits.gross, multipliers.gross, z],
    ...limits.grossGroups.map(({ entries, max }, group) => [
      max,
      multipliers.grossGroups[group],
      z.map((value, i) => entries[i] * value),
      entries,
    ]),
    [
      relaxed ? sum(z.map((value, i) => Math.abs(value - previous[i]))) : limits.turnover,
      multipliers.turnover,
      z.map((value, i) => value - previous[i]),
    ],
  ]) {
    const used = sum(moves.map(Math.abs));
    expect(used).toBeLessThan(cap + HOLDS);
    expect(multiplier).toBeGreaterThan(-noise);
    if (multiplier > noise) expect(used).toBeGreaterThan(cap - HOLDS);
    // Away from its kink an absolute value has one slope. At the kink it has any between -1 and 1.
    moves.forEach((move, i) =>
      Math.abs(move) > HOLDS
        ? (residual[i] -= multiplier * Math.sign(move))
        : (slack[i] += multiplier * (entries?.[i] ?? 1)),
    );
  }
  residual.forEach((value, i) => expect(Math.abs(value)).toBeLessThanOrEqual(slack[i]));

  expect(Math.abs(reported - variance)).toBeLessThanOrEqual(1e-8 * variance + 1e-14);
  expect(Math.sqrt(252 * variance)).toBeLessThan(Math.sqrt(252 * limits.variance) + HOLDS);
  if (multipliers.riskAversion > RISK_AVERSION * (1 + 1e-12))
    expect(variance / limits.variance).toBeCloseTo(1, 7);
}

const net = (target) => ({ min: target, max: target, entry: () => 1 });
const evens = (min, max) => ({ min, max, entry: (i) => 1 - (i % 2) });
const odds = (min, max) => ({ min, max, entry: (i) => i % 2 });

const linearLimits = fc.constantFrom(
  {},
  { min: -0.05, max: 0.05 },
  { min: -0.01, max: 0.01, rows: [net(0)] },
  { min: 0, max: 0.3, rows: [net(1)] },
  { min: 0 },
  { min: -0.04, max: 0.1, rows: [evens(-0.02, 0.08), odds(0.05, Infinity)] },
  { min: -0.1, max: 0.1, rows: [net(0), evens(0, 0), odds(0, 0), net(0)] },
);

function expectOptimalPath(problem, chosen) {
  const limits = begin(problem, chosen);
  problem.forecasts.forEach((_, day) => {
    expect(problem.solver.decide(day, day + 1, problem.theta)).toBe(day + 1);
    expectOptimal(problem, limits, day);
  });
}

test('bounds and rows give optimal weights, even with one forecast 1,000 times the rest', async () => {
  await fc.assert(
    fc.property(
      fc.nat(),
      fc.integer({ min: 4, max: 24 }),
      linearLimits,
      fc.constantFrom(1, 1000),
      (seed, markets, limits, outlier) => {
        expectOptimalPath(randomProblem(seed, markets, 8, outlier), limits);
      },
    ),
    { numRuns: 150 },
  );
});

test('gross, turnover and volatility caps give optimal weights, alone and together', async () => {
  const caps = fc.record(
    {
      gross: fc.constantFrom(1, 1.5),
      turnover: fc.constantFrom(0.01, 0.2),
      variance: fc.constant(0.25 ** 2 / 252),
    },
    { requiredKeys: [] },
  );
  await fc.assert(
    fc.property(
      fc.nat(),
      fc.integer({ min: 6, max: 24 }),
      linearLimits,
      caps,
      fc.constantFrom(1, 1000),
      (seed, markets, limits, chosen, outlier) => {
        expectOptimalPath(randomProblem(seed, markets, 8, outlier), { ...limits, ...chosen });
      },
    ),
    { numRuns: 200 },
  );
});

test('a speed and a no-trade zone give optimal weights with every limit, free markets and near-twins', async () => {
  const caps = fc.record(
    {
      gross: fc.constantFrom(1, 1.5),
      turnover: fc.constantFrom(0.01, 0.2),
      variance: fc.constantFrom(0.25 ** 2 / 252, 0.02 ** 2 / 252),
    },
    { requiredKeys: [] },
  );
  const trading = fc.record({
    speed: fc.constantFrom(1, 0.5, 0.05),
    toll: fc.constantFrom(0, 1e-9, 3e-5, 3e-4, 1e-2),
    twins: fc.constantFrom(0, 0.03),
  });
  await fc.assert(
    fc.property(
      fc.nat(),
      fc.integer({ min: 6, max: 24 }),
      linearLimits,
      caps,
      fc.constantFrom(1, 1000),
      trading,
      (seed, markets, limits, chosen, outlier, traded) => {
        // Limits that force a position leave no room for the tighter volatility cap.
        const isForced = limits.rows?.some(({ min }) => min > 0);
        fc.pre(!isForced || !(chosen.variance < 1e-5));
        expectOptimalPath(randomProblem(seed, markets, 8, outlier, traded), {
          ...limits,
          ...chosen,
        });
      },
    ),
    { numRuns: 300 },
  );
});

test('tight gross caps, on the book and on groups that overlap, give optimal weights', async () => {
  const tight = fc.constantFrom(0, 0.02, 0.1, 0.4);
  const members = fc.constantFrom(
    (i) => i % 2,
    (i) => 1 - (i % 2),
    (i) => Number(i < 4),
    (i) => Number(i === 1),
    () => 1,
  );
  const caps = fc.record(
    {
      gross: tight,
      groups: fc.array(fc.record({ entry: members, max: tight }), { maxLength: 3 }),
      turnover: fc.constantFrom(0.01, 0.2),
      variance: fc.constant(0.02 ** 2 / 252),
    },
    { requiredKeys: ['groups'] },
  );
  const trading = fc.record({
    speed: fc.constantFrom(1, 0.2),
    toll: fc.constantFrom(0, 3e-5, 3e-4),
    twins: fc.constantFrom(0, 0.03),
  });
  await fc.assert(
    fc.property(
      fc.nat(),
      fc.integer({ min: 6, max: 40 }),
      linearLimits.filter(({ rows = [] }) => rows.every(({ min }) => min <= 0)),
      caps,
      fc.constantFrom(1, 1000),
      trading,
      (seed, markets, limits, chosen, outlier, traded) => {
        expectOptimalPath(randomProblem(seed, markets, 8, outlier, traded), {
          ...limits,
          ...chosen,
        });
      },
    ),
    { numRuns: 200 },
  );
});

test('a gross cap that holds most markets at 0 takes fewer steps a day than there are markets', () => {
  const [markets, days] = [100, 30];
  const problem = randomProblem(7, markets, days);
  expectOptimalPath(problem, { rows: [net(0)], gross: 0.5 });
  const last = problem.solver.results().weights.subarray(-markets);
  expect(last.filter((weight) => weight === 0).length).toBeGreaterThan(markets / 2);
  expect(problem.solver.iterations() / days).toBeLessThan(markets);
});

test('a gross cap is blamed with the rows that need more than it allows', () => {
  const problem = randomProblem(2, 12, 1);
  const rows = [evens(0.3, Infinity), odds(-Infinity, -0.3), net(0)];
  begin(problem, { rows: rows.slice(0, 2), gross: 0.59, groups: [odds(0, 5)] });
  expect(problem.solver.decide(0, 1, problem.theta)).toBe(0);
  const { sides, gross, grossGroups } = problem.solver.conflict();
  expect([[...sides.slice(12)], gross, grossGroups]).toEqual([[-1, 1], true, [false]]);
  expectOptimalPath(problem, { rows, gross: 0.6 });
});

test('near-twins do not stall a day on which the turnover cap must give way', () => {
  const limits = { min: 0, max: 0.3, rows: [net(1)], gross: 1.5, turnover: 0.2 };
  expectOptimalPath(randomProblem(20, 8, 8, 1, { twins: 0.03 }), limits);
});

test('near-twins do not leave a market stuck in its no-trade zone', () => {
  const problem = randomProblem(525189340, 21, 8, 1000, { speed: 0.5, toll: 3e-5, twins: 0.003 });
  expectOptimalPath(problem, { min: 0, turnover: 0.01, variance: 0.25 ** 2 / 252 });
});

test('near-twins do not cycle between a gross cap and a turnover cap', () => {
  const limits = { gross: 1, turnover: 0.01, variance: 0.25 ** 2 / 252 };
  expectOptimalPath(randomProblem(183091452, 24, 8, 1000, { twins: 0.03 }), limits);
});

test('hard limits take no more turnover than they need', () => {
  const problem = randomProblem(3, 8, 2);
  begin(problem, { min: 0, rows: [net(1)], turnover: 0.1 });
  problem.solver.decide(0, 2, problem.theta);
  const { weights, outcome } = problem.solver.results();
  expect([outcome(0), outcome(1)]).toEqual(['relaxed', 'optimal']);
  expect(sum(weights.subarray(0, 8).map(Math.abs))).toBeCloseTo(1, 7);
});

test('contradictory limits are reported with the sides at fault', () => {
  const problem = randomProblem(1, 4, 1);
  begin(problem, { min: -0.125, max: 0.125, rows: [evens(0.6, Infinity), odds(-1, 1)] });
  expect(problem.solver.decide(0, 1, problem.theta)).toBe(0);
  expect(problem.solver.results().outcome(0)).toBe('infeasible');
  expect([...problem.solver.conflict().sides]).toEqual([1, 0, 1, 0, -1, 0]);
});

test('a warm start needs fewer iterations than a cold one', () => {
  const problem = randomProblem(5, 24, 200);
  const limits = { min: -0.05, max: 0.05, rows: [net(0)] };
  let cold = 0;
  for (let day = 0; day < 200; day++) {
    begin(problem, limits);
    problem.solver.decide(day, day + 1, problem.theta);
    cold += problem.solver.iterations();
  }
  begin(problem, limits);
  problem.solver.decide(0, 200, problem.theta);
  expect(problem.solver.iterations()).toBeLessThan(cold / 2);
});

import { readSheet } from 'read-excel-file/node';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { Job } from '../../src-main/api/backend';
import { expectClose } from '../support/close';
import { randomReturns, returnsCsv, studyOf, sum } from '../support/markets';
import { Scratch } from '../support/scratch';

const place = new Scratch();
const study = studyOf({ name: '<b>mine</b>', constraints: { net: 0 } });
const figures = ({ models }) =>
  models.map(({ name, metrics, netMetrics }) => ({ name, metrics, netMetrics }));

beforeAll(() =>
  place.import(
    [
      place.write(
        'returns.csv',
        returnsCsv(randomReturns(1, 4, 1100), ['A', 'B', 'C', '<img src=x>']),
      ),
    ],
    { as: 'returns' },
  ),
);
afterAll(() => place.remove());

test('each cell of a sweep equals the same study run alone, to the bit', async () => {
  place.write('study.json', JSON.stringify(study));
  const { runs, best } = place.json(
    'sweep',
    'study.json',
    '--vary',
    'constraints.box=0.02,none',
    '--vary',
    'features.0.window=20,300',
  );
  expect(runs.map(({ settings }) => Object.values(settings))).toEqual([
    [0.02, 20],
    [0.02, 300],
    [null, 20],
    [null, 300],
  ]);
  for (const cell of runs) {
    const alone = {
      ...study,
      constraints: { net: 0, box: cell.settings['constraints.box'] ?? undefined },
      features: [{ kind: 'trend', window: cell.settings['features.0.window'] }],
    };
    expect(figures(cell)).toEqual(figures(await place.call('runs.create', alone)));
  }
  expect(best[0].sentence).toContain("Counting this sweep's 4 cells");
});

test.each([
  [
    [{ path: 'riskAversion', values: Array(401).fill(1) }],
    'This sweep has 401 cells, and the limit is 400',
  ],
  [[{ path: 'constraints.boxx', values: [1] }], 'Did you mean "box"?'],
  [[{ path: 'riskAversion', values: [1, 'lots'] }], 'riskAversion: Enter a number'],
  [[{ path: 'features.3.window', values: [1] }], '"3" is not a position in a list of 1'],
])('a bad sweep is refused before any cell runs', async (axes, message) => {
  const reports = [];
  await expect(
    place.call('studies.sweep', { study, axes }, new Job((progress) => reports.push(progress))),
  ).rejects.toThrow(message);
  expect(reports).toEqual([]);
});

test('a cell whose limits cannot hold says why, and the rest run', async () => {
  const { runs } = await place.call('studies.sweep', {
    study: { ...study, constraints: { net: 1 } },
    axes: [{ path: 'constraints.box', values: [0.1, 0.5] }],
  });
  expect(runs).toMatchObject([
    { models: [], error: expect.stringContaining('cannot hold together') },
    { models: [{}, {}] },
  ]);
});

test('a cancelled sweep keeps its finished cells', async () => {
  const reported = [];
  const job = new Job(({ partial }) => reported.push(partial) === 3 && job.cancel());
  const sweep = await place.call(
    'studies.sweep',
    {
      study,
      axes: [{ path: 'riskAversion', values: Array.from({ length: 50 }, (_, at) => at + 1) }],
    },
    job,
  );
  expect(sweep).toMatchObject({
    cancelled: true,
    runs: reported.toSorted((a, b) => a.index - b.index),
  });
  expect(sweep.runs.length).toBeLessThan(10);
});

test('runs are compared on their common dates, and can be scaled to equal volatility', async () => {
  const [short, long] = [
    await place.call('runs.create', { ...study, end: '2013-06-28' }),
    await place.call('runs.create', study),
  ];
  const { rows, findings } = await place.call('runs.compare', { ids: [long.id, short.id] });
  expectClose(
    rows.map(({ netMetrics }) => netMetrics),
    [...short.models, ...short.models].map(({ netMetrics }) => netMetrics),
    1e-12,
  );
  expect(findings[0].message).toContain('to 2013-06-28');
  const scaled = place.json('compare', String(long.id), '--equal-volatility').rows;
  expectClose(
    scaled.map(({ metrics }) => [metrics.volatility, metrics.sharpe]),
    long.models.map(({ metrics }) => [0.1, metrics.sharpe]),
    1e-12,
  );
});

test('the risk aversion found gives the wanted volatility, and an unreachable one is refused', async () => {
  const boxed = { ...study, constraints: { box: 0.1 } };
  const { riskAversion } = await place.call('studies.calibrate', {
    study: boxed,
    model: 'ols',
    volatility: 0.02,
  });
  expectClose(
    (await place.call('runs.create', { ...boxed, riskAversion })).models[0].metrics.volatility,
    0.02,
    0.002,
  );
  await expect(
    place.call('studies.calibrate', { study: boxed, model: 'ols', volatility: 0.9 }),
  ).rejects.toThrow('No risk aversion gives a volatility of 90%');
});

test("the report stands alone, and users' text stays text in it", async () => {
  const ids = await place.call('runs.paperLimits', study);
  const own = await place.call('runs.create', study);
  const html = Buffer.from(
    (await place.call('exports.report', { ids: [own.id, ...ids] })).bytes,
  ).toString();
  for (const part of [
    '4 runs side by side',
    '&lt;b>mine',
    '&lt;IMG SRC=X',
    own.verdict,
    own.findings.at(-1).message.split(' for ')[0],
    own.first,
    '<svg',
  ])
    expect(html).toContain(part);
  expect(html).not.toMatch(/<b>mine|<img|<script|<link|url\((?!data:|#)/i);
});

test("the workbook's weights and market returns give its daily returns, and those the run's", async () => {
  const run = await place.call('runs.create', study);
  const bytes = Buffer.from((await place.call('exports.workbook', { id: run.id })).bytes);
  const [daily, weights, returns] = await Promise.all(
    ['daily 2', 'weights 2', 'market returns'].map(async (name) =>
      (await readSheet(bytes, name)).slice(1),
    ),
  );
  const rebuilt = returns.map((row, day) =>
    sum(row.slice(1).map((change, market) => change * weights[day][market + 1])),
  );
  expectClose(
    daily.map((row) => row[2]),
    rebuilt,
    1e-12,
  );
  expectClose(
    (252 * sum(daily.map((row) => row[4]))) / daily.length,
    run.models[1].netMetrics.annualReturn,
    1e-12,
  );
});

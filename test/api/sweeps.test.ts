import { afterAll, beforeAll, expect, test } from 'vitest';
import { formatDay, parseDay } from '../../src-main/common/dates';
import { sweepGrid } from '../../src-main/engine/reporting/sweep';
import { SweepCells } from '../../src-main/jobs/research/sweep-cells';
import { editBlobs, released, tamper } from '../store/fixture';
import { expectClose } from '../support/close';
import { inline, randomReturns, returnsCsv, studyOf, sum, weekdays } from '../support/markets';
import { Scratch, scratch } from '../support/scratch';

const DAYS = 2600;
const RETURNS = randomReturns(4, 4, DAYS);
const study = studyOf({ walkForward: { refitMonths: 6 }, costs: { rollsPerYear: 0 } });
const axes = [
  { path: 'features.0.window', values: [20, 30, 40, 60] },
  { path: 'covariance.shrinkage', values: [0, 0.5] },
];
const place = new Scratch();
let sweep;

async function swept(own, returns) {
  await own.import([own.write('returns.csv', returnsCsv(returns))], { as: 'returns' });
  return own.call('studies.sweep', { study, axes });
}

function sharpeOf(returns) {
  const mean = sum(returns) / returns.length;
  const variance = sum(returns.map((value) => (value - mean) ** 2)) / returns.length;
  return mean * Math.sqrt(252 / variance);
}

beforeAll(async () => {
  sweep = await swept(place, RETURNS);
});
afterAll(() => place.remove());

test("the choices and their result follow from the cells' own weights, worked plainly", async () => {
  const dates = weekdays(DAYS);
  const paths = [];
  for (const cell of sweep.runs) {
    const { id } = await place.call('runs.create', cell.study);
    paths.push((await place.call('runs.open', { id })).evidence.models[1].weights);
  }
  // By decision row, from `first`, starting flat. A decision earns two rows later.
  const earn = (cellOn, first, stop = DAYS - 2) =>
    Array.from({ length: stop - first }, (_, day) => {
      const weight = (row, market) =>
        row < first ? 0 : paths[cellOn(row)][4 * (row - 560) + market];
      const row = first + day;
      return sum(
        RETURNS.map(
          (column, market) =>
            weight(row, market) * column[row + 2] -
            0.0003 * Math.abs(weight(row, market) - weight(row - 1, market)),
        ),
      );
    });
  const ranking = (first, stop) =>
    paths
      .map((_, index) => ({ index, sharpe: sharpeOf(earn(() => index, first, stop)) }))
      .sort((a, b) => b.sharpe - a.sharpe);

  const { choices, netMetrics, best, median } = sweep.withoutHindsight[1];
  expect([study.walkForward.firstTest, choices[0].from]).toEqual(['2012-02-27', '2016-02-29']);
  const rows = choices.map(({ from }) => dates.indexOf(parseDay(from)));
  const leaders = rows.map((row) => ranking(560, row - 1)[0].index);
  expect(new Set(leaders).size).toBeGreaterThan(1);
  expect(choices.map(({ settings }) => settings)).toEqual(
    leaders.map((index) => sweep.runs[index].settings),
  );
  const spliced = earn((row) => leaders[rows.findLastIndex((from) => from <= row)], rows[0]);
  const hindsight = ranking(rows[0]);
  expectClose(
    [netMetrics.days, netMetrics.sharpe, best.netMetrics.sharpe, median.netMetrics.sharpe],
    [spliced.length, sharpeOf(spliced), hindsight[0].sharpe, hindsight[4].sharpe],
    1e-10,
  );
  expect(sweep.verdict).toMatch(/^Without hindsight.* 8 distinct settings have been tried/);
});

test('changing the data after a date changes no choice made by then', async () => {
  const date = sweep.withoutHindsight[0].choices[3].from;
  const dates = weekdays(DAYS).map(formatDay);
  const other = randomReturns(9, 4, DAYS);
  const changed = await swept(
    scratch(),
    RETURNS.map((column, market) =>
      column.map((value, row) => (dates[row] > date ? 3 * other[market][row] : value)),
    ),
  );
  const choices = ({ withoutHindsight }, from, to) =>
    withoutHindsight.map((own) => own.choices.slice(from, to));
  const cells = (own) => choices(own, 4).map((later) => later.map(({ index }) => index));
  expect(choices(changed, 0, 4)).toEqual(choices(sweep, 0, 4));
  expect(cells(changed)).not.toEqual(cells(sweep));
});

test('cells whose weights were let go are run again, to the same bits', async () => {
  const services = { ...inline(), workspace: place.backend.workspace };
  const cells = new SweepCells(services, sweepGrid(study, axes), 1);
  await cells.run();
  expect(await cells.withoutHindsight(study.riskAversion)).toEqual(sweep.withoutHindsight);
});

test('a sweep says when its cells differ in costs or dates, or are too short to choose among', async () => {
  const vary = (path, ...values) =>
    place.call('studies.sweep', { study, axes: [{ path, values }] });
  expect((await vary('costs.bps', 0, 3)).verdict).toContain('assume different costs');
  const { findings, withoutHindsight } = await vary('end', '2018-06-29', null);
  expect([findings[0].message, withoutHindsight[0].last]).toEqual([
    expect.stringContaining('different dates'),
    '2018-06-29',
  ]);
  expect(await vary('end', '2015-06-30')).toMatchObject({
    withoutHindsight: [],
    verdict: expect.stringContaining('needs 4 test years'),
  });
  for (const path of ['costs.bps', 'costs', 'features.0.window', 'executionLag'])
    await expect(vary(path, null)).rejects.toThrow('cannot be "none"');
  await expect(vary('constraints', 99)).rejects.toThrow('There is no run 99');
});

test("three settings make a grid, and a run's limits go in before a single limit does", async () => {
  const { id } = await place.call('runs.create', { ...study, constraints: { net: 0, box: 0.3 } });
  const { runs } = await place.call('studies.sweep', {
    study: { ...study, constraints: { gross: 1 } },
    axes: [
      { path: 'constraints.box', values: [0.1] },
      { path: 'constraints', values: [id, null] },
      { path: 'models.*.pooled', values: [false, true] },
    ],
  });
  expect(runs.map((cell) => [cell.study.constraints, cell.study.models[1].pooled])).toEqual([
    [{ net: 0, box: 0.1 }, false],
    [{ net: 0, box: 0.1 }, true],
    [{ box: 0.1 }, false],
    [{ box: 0.1 }, true],
  ]);
});

test('a sweep reopens as it was, on the command line too, and knows when the data has changed', async () => {
  const { id, runs, best, withoutHindsight } = sweep;
  const reopened = await place.call('sweeps.open', { id });
  expect(reopened).toMatchObject({ runs, best, withoutHindsight, dataChanged: false });
  const [{ model, choices, netMetrics }] = withoutHindsight;
  expect(place.json('show-sweep', String(id)).withoutHindsight[0]).toMatchObject({
    model,
    choices,
    netMetrics,
  });
  const { stdout } = place.ballast('show-sweep', String(id));
  for (const part of [reopened.verdict, choices[0].from, 'It leaves out'])
    expect(stdout).toContain(part);

  await place.call('markets.delete', { symbol: 'M4' });
  expect((await place.call('sweeps.open', { id })).dataChanged).toBe(true);
  expect(place.ballast('delete-sweep', String(id)).status).toBe(0);
  expect(place.json('sweeps').map((saved) => saved.id)).not.toContain(id);
  await expect(place.call('sweeps.open', { id })).rejects.toThrow(`There is no sweep ${id}`);
});

test('each distinct setting counts once, however it was tried, and deleting forgets none', async () => {
  const own = scratch();
  await own.import([own.write('returns.csv', returnsCsv(randomReturns(1, 3, 900)))], {
    as: 'returns',
  });
  const plain = { features: study.features };
  const count = () => own.call('trials.add', plain);
  const run = await own.call('runs.create', plain);
  const respelt = { name: 'Other', seed: 5, markets: ['M3', 'M1', 'M2'] };
  await own.call('runs.create', {
    ...run.study,
    ...respelt,
    constraints: { sectorNeutral: false },
  });
  expect(await count()).toBe(1);
  const boxes = [{ path: 'constraints.box', values: [0.1, 0.2, null] }];
  const { id, tried } = await own.call('studies.sweep', { study: plain, axes: boxes });
  expect(tried).toBe(3);
  await own.call('runs.create', { ...plain, markets: ['M1', 'M2'] });
  expect(await own.call('trials.add', { ...plain, synthetic: true })).toBe(1);
  await own.call('runs.delete', { id: 3 });
  await own.call('sweeps.delete', { id });
  expect(await count()).toBe(4);
  expect(run.verdict).not.toContain('distinct');
  for (const { verdict } of [
    await own.call('runs.review', { id: run.id }),
    await own.call('runs.compare', { ids: [1, 2] }),
    await own.call('runs.create', plain),
  ])
    expect(verdict).toContain("4 distinct settings have been tried on this workspace's markets");
});

test("format 1's runs count as tried, even one that cannot be read", async () => {
  const [whole, damaged] = [released(), released()];
  const { study: first } = await whole.call('runs.result', { id: 1 });
  expect(await whole.call('trials.add', first)).toBe(2);
  editBlobs(damaged, 'runs', 'result', (result) => (result.study = 7), 'id = 2');
  expect(await damaged.call('trials.add', first)).toBe(2);
  expect(tamper(damaged, (database) => database.pragma('user_version', { simple: true }))).toBe(3);
});

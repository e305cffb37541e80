import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { readSheet } from 'read-excel-file/node';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { randomReturns, returnsCsv, studyOf } from '../support/markets';
import { csvRows, scratch, Scratch } from '../support/scratch';

const place = new Scratch();
let run;

beforeAll(() => {
  // Other columns than the imported file's, so that no remembered choice applies to it.
  place.write('unseen.csv', returnsCsv(randomReturns(2, 2, 50), ['North', 'South']));
  place.json(
    'import',
    place.write(
      'returns.csv',
      returnsCsv(randomReturns(1, 3, 700), ['=1+1', '<img src=x>', 'Gold']),
    ),
    '--as',
    'returns',
  );
  run = place.json(
    'run',
    place.write(
      'study.json',
      JSON.stringify(studyOf({ end: '2012-08-31', constraints: { net: 0 } })),
    ),
  );
});
afterAll(() => place.remove());

test('a run is listed and shown again as it was', () => {
  expect(place.json('runs')).toMatchObject([{ id: run.id, name: 'study' }]);
  expect(place.json('show', String(run.id))).toEqual(run);
  expect(place.ballast('show', String(run.id)).stdout).toMatch(
    /Sharpe ratio +-?\d\.\d\d +-?\d\.\d\d/,
  );
});

test('weights are exported at full precision, with formulas as text and a note that they are not current', () => {
  const { stdout, stderr } = place.ballast('weights', String(run.id), '--model', 'ipo');
  const [header, ...rows] = csvRows(stdout);
  expect(header.slice(0, 6)).toEqual([
    'date',
    'market',
    'weight',
    'contract',
    'bloomberg',
    'trade_date',
  ]);
  expect(rows.map((row) => [row[0], row[1], row[5]])).toEqual(
    ['<IMG SRC=X>', `"'=1+1"`, 'GOLD'].map((market) => ['2012-08-31', market, '2012-09-03']),
  );
  expect(rows.map((row) => Number(row[2]))).toEqual(Object.values(run.models[1].latest.weights));
  for (const output of [stdout, stderr])
    expect(output).toContain('the workspace has data up to 2012-09-07');
});

test('the format follows the extension', async () => {
  const weights = Object.entries(run.models[0].latest.weights);
  for (const file of ['w.json', 'w.xlsx'])
    expect(place.ballast('weights', String(run.id), '--model', 'ols', '-o', file).status).toBe(0);
  expect(
    JSON.parse(readFileSync(place.path('w.json'), 'utf8')).weights.map(({ market, weight }) => [
      market,
      weight,
    ]),
  ).toEqual(weights);
  expect((await readSheet(place.path('w.xlsx'))).slice(1).map((row) => row.slice(1, 3))).toEqual(
    weights,
  );
});

test("a date's weights are that row of the history, and a Sunday's are Friday's", () => {
  const history = csvRows(
    place.ballast('weights', String(run.id), '--model', 'ols', '--history').stdout,
  );
  const { stdout, stderr } = place.ballast(
    'weights',
    String(run.id),
    '--model',
    'ols',
    '--date',
    '2012-06-03',
  );
  expect(
    csvRows(stdout)
      .slice(1)
      .map((row) => row[2]),
  ).toEqual(history.find(([date]) => date === '2012-06-01').slice(1));
  expect(stderr).toContain('The weights are those of 2012-06-01');
});

test.each([
  [['run'], 'Give a study file, or --preset NAME'],
  [['run', '--preset', 'papr-1'], 'Did you mean "paper-1"?'],
  [['run', 'returns.csv'], 'is not valid JSON'],
  [['import', 'nowhere'], 'nowhere cannot be opened'],
  [['import', 'unseen.csv'], '--as returns'],
  [['series', 'GOLF'], 'Did you mean "GOLD"?'],
  [['weights', '99', '--model', 'ipo'], 'There is no run 99'],
  [['weights', '1'], 'are the models ols and ipo'],
  [['weights', '1', '--model', 'ipo', '--date', '2010-01-04'], 'This run has weights from'],
  [['weights', '1', '--model', 'ipo', '-o', 'w.pdf'], 'must end in .csv, .xlsx or .json'],
  [['weights', '1', '--model', 'ipo', '-o', 'no/w.csv'], 'could not be written'],
  [['markets', '--jsn'], 'Did you mean --json?'],
  [['markets', '--db', 'returns.csv'], 'is not a Ballast workspace'],
])('%j exits 2 with its cause and no stack', (parameters, message) => {
  const { status, stdout, stderr } = place.ballast(...parameters);
  expect({ status, stdout }).toEqual({ status: 2, stdout: '' });
  expect(stderr).toContain(message);
  expect(stderr).not.toMatch(/\n\s+at /);
});

test('every command has help with an example, which opens no workspace', () => {
  const fresh = scratch();
  const commands = [
    ...fresh
      .ballast('--help')
      .stdout.split('Commands:')[1]
      .matchAll(/^ {2}(?!help|ballast)([a-z-]+)/gm),
  ].map(([, name]) => name);
  expect(commands).toEqual(
    expect.arrayContaining(['import', 'markets', 'series', 'run', 'runs', 'weights', 'serve']),
  );
  for (const command of commands)
    expect(fresh.ballast(command, '--help').stdout).toContain(`Example:\n  ballast ${command}`);
  expect(existsSync(fresh.workspace)).toBe(false);
});

test('one bad file in a folder is named, and nothing changes', () => {
  const fresh = scratch();
  fresh.write('data/good.csv', 'date,A\n2020-02-27,1\n');
  fresh.write('data/bad.csv', 'date,B\n2020-02-27,1\n2020-02-30,2\n');
  expect(fresh.ballast('import', 'data', '--as', 'prices').stderr).toContain(
    'bad.csv, line 3: "2020-02-30" is not a real date',
  );
  expect(fresh.json('markets')).toEqual([]);
  expect(readdirSync(fresh.path('data'))).toHaveLength(2);
});

test('the same file gives the same dates at UTC-8 and UTC+13', () => {
  const dates = ['America/Los_Angeles', 'Pacific/Tongatapu'].map((TZ) => {
    const fresh = Object.assign(scratch(), { env: { TZ } });
    fresh.json(
      'import',
      fresh.write('a.csv', 'date,A\n2021-03-12 23:00:00,1\n"Mar 15, 2021",2\n'),
      '--as',
      'prices',
    );
    return csvRows(fresh.ballast('series', 'A').stdout).map(([date]) => date);
  });
  expect(dates).toEqual(Array(2).fill(['date', '2021-03-12', '2021-03-15']));
});

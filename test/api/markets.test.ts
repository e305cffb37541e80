import { once } from 'node:events';
import { createServer } from 'node:http';
import { expect, onTestFinished, test } from 'vitest';
import { formatDay } from '../../src-main/common/dates';
import { randomReturns, returnsCsv, studyOf, weekdays } from '../support/markets';
import { MULTIPLE_HEADER } from '../support/reading';
import { csvRows, scratch } from '../support/scratch';

const DATES = weekdays(60, '2021-01-04').map(formatDay);
const prices = (from, to, price = (row) => 100 + row) =>
  `date,A\n${DATES.slice(from, to)
    .map((date, at) => `${date},${price(from + at)}\n`)
    .join('')}`;
const seriesOf = (place, symbol = 'A') => place.call('markets.series', { symbol });
const symbols = async (place) => (await place.call('markets.list')).map(({ symbol }) => symbol);

test('choices are remembered, restatements are listed, and imports can be undone one by one', async () => {
  const place = scratch();
  await place.import([place.write('a-2021-01-29.csv', prices(0, 20))], { as: 'prices' });
  const first = await seriesOf(place);
  const report = await place.import([
    place.write(
      'a-2021-02-12.csv',
      prices(5, 30, (row) => (row === 19 ? 50 : 100 + row)),
    ),
  ]);
  expect(report).toMatchObject({
    series: [{ added: 10, restated: 1 }],
    restatements: [{ symbol: 'A', date: DATES[19], was: 119, now: 50 }],
  });
  await place.import([place.path('a-2021-02-12.csv')]);
  await place.call('imports.undo');
  expect(await seriesOf(place)).toEqual(first);
  await place.call('imports.undo');
  expect(await symbols(place)).toEqual([]);
});

test('the overlap decides whether a file may be appended', async () => {
  const place = scratch();
  const attempt = (contents, options = {}) =>
    place.import([place.write('a.csv', contents)], { as: 'prices', ...options });
  await attempt(prices(0, 30));
  await expect(attempt(prices(10, 40, (row) => 50 + (row % 7)))).rejects.toThrow(
    '20 of the 20 values that A shares with the market A differ',
  );
  await expect(attempt(prices(10, 40, (row) => 1.1 * (100 + row)))).rejects.toThrow(
    'the return of 2021-01-18 would be wrong',
  );
  expect((await attempt(prices(0, 40, (row) => 1.1 * (100 + row)))).series).toMatchObject([
    { added: 10, restated: 30 },
  ]);
  await attempt(
    prices(10, 40, (row) => 50 + (row % 7)),
    { symbol: 'other' },
  );
  expect(await symbols(place)).toEqual(['A', 'OTHER']);
});

test("a folder's empty file is listed, the rest go in by choice, and one command reads what has changed", () => {
  const place = scratch();
  place.write('data/a.csv', prices(0, 20));
  place.write('data/empty.csv', '');
  expect(place.ballast('import', 'data', '--as', 'prices')).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/empty\.csv: The file is empty[^]*--skip-bad/),
  });
  expect(place.json('import', 'data', '--as', 'prices', '--skip-bad').skipped).toEqual([
    'empty.csv: The file is empty. Export it again, or leave it out.',
  ]);
  expect(place.json('refresh').series).toEqual([]);
  place.ballast('market', 'A', '--rename', 'Renamed');
  place.write('data/a.csv', prices(0, 25));
  expect(place.json('refresh').series).toMatchObject([{ symbol: 'RENAMED', added: 5 }]);
});

test('a quote can be corrected or excluded, which outlasts a new import and can be undone', async () => {
  const place = scratch();
  await place.import([place.write('a.csv', prices(0, 5))], { as: 'prices' });
  const original = await seriesOf(place);
  place.ballast('quote', 'A', DATES[1], '--set', '150');
  place.ballast('quote', 'A', DATES[3], '--exclude');
  await place.import([place.path('a.csv')]);
  expect([...(await seriesOf(place)).prices]).toEqual([100, 150, 102, 104]);
  for (const row of [1, 3]) await place.call('quotes.correct', { symbol: 'A', date: DATES[row] });
  expect(await seriesOf(place)).toEqual(original);
});

test('an ambiguous root is asked about, and the roll rule changes without importing again', async () => {
  const place = scratch();
  const files = ['CH21.csv', 'CK21.csv'].map((name) =>
    place.write(name, prices(0, 50).replace('date,A', 'date,close')),
  );
  await expect(place.import(files)).rejects.toMatchObject({
    problems: [{ path: 'links' }, { path: 'links' }],
  });
  await place.import(files, { links: { c: 'zc' } });
  const rollDate = () =>
    csvRows(place.ballast('series', 'C').stdout).find((row) => row[3] === '202105')[0];
  expect(rollDate()).toBe('2021-02-24');
  place.ballast('market', 'C', '--weekdays-early', '2');
  expect(rollDate()).toBe('2021-02-22');
  place.ballast('catalogue', 'ZC', '--set', 'deadline=1,10,0');
  expect(rollDate()).toBe('2021-02-08');
});

test('sectors, own entries and universes reach a study, twins are refused, and front months warned of', async () => {
  const place = scratch();
  const levels = randomReturns(1, 3, 700).map((column) =>
    column.reduce((path, change) => [...path, (path.at(-1) ?? 100) * (1 + change)], []),
  );
  place.ballast(
    'catalogue',
    'OJ',
    ...[
      'name=Juice',
      'sector=Soft',
      'currency=USD',
      'size=15000',
      'quoteScale=0.01',
      'typicalPrice=150',
      'cycle=FHKNUX',
      'deadline=0,1,3',
    ].flatMap((field) => ['--set', field]),
  );
  await place.import([place.write('t.csv', returnsCsv(levels, ['CORN', 'C 1 Comdty', 'OJ']))], {
    as: 'nearby',
  });
  await place.call('markets.edit', { symbol: 'C', sector: 'Mine' });
  expect(
    (await place.call('markets.list')).map(({ catalogue, sector }) => [catalogue, sector]),
  ).toEqual([
    ['ZC', 'Mine'],
    ['ZC', 'Grain'],
    ['OJ', 'Soft'],
  ]);

  place.ballast('universe', 'corns', 'corn', 'c');
  place.write(
    's.json',
    JSON.stringify(studyOf({ constraints: { sectors: [{ name: 'Mine', max: 0 }] } })),
  );
  expect(place.ballast('run', 's.json', '--universe', 'corns').stderr).toContain(
    'C and CORN are both on the prices of ZC',
  );
  await place.call('markets.edit', { symbol: 'C', catalogueId: null });
  const run = place.json('run', 's.json', '--universe', 'corns');
  expect(run.warnings).toContainEqual(
    expect.stringMatching(/^C and CORN: It is an unadjusted front-month/),
  );
  await place.call('markets.delete', { symbol: 'C' });
  expect([place.json('universe'), place.json('show', '1')]).toEqual([
    [{ name: 'corns', markets: ['CORN'] }],
    run,
  ]);
});

test('public data comes from the set address, and a missing file or server loses nothing', async () => {
  const place = scratch();
  const server = createServer(({ url }, response) =>
    response
      .writeHead(/\/(CORN|GOLD)\.csv$/.test(url) ? 200 : 404)
      .end(`${MULTIPLE_HEADER}\n2021-03-01,,,100,20210500,,\n`),
  );
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => server.close());
  const address = `http://127.0.0.1:${server.address().port}/files`;
  const { tokens, findings } = await place.call('sources.download', { address });
  await place.call('imports.run', { tokens });
  expect(findings.map(({ message }) => message)).toEqual([
    expect.stringMatching(/^Not found at that address: CRUDE_W\.csv, HEATOIL\.csv/),
  ]);
  expect((await place.call('imports.status')).publicData).toMatchObject({
    address,
    notice: expect.stringContaining('not ours to license'),
  });

  server.removeAllListeners('request').on('request', (request) => request.destroy());
  await expect(place.call('sources.download', { address })).rejects.toThrow(
    'could not be downloaded',
  );
  expect(await symbols(place)).toEqual(['CORN', 'GOLD']);
});

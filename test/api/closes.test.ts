import { expect, test } from 'vitest';
import { hourlyFile } from '../support/intraday';
import { scratch } from '../support/scratch';

const LATE = hourlyFile(() => 'copy', { seed: 2 });

function grains() {
  const place = scratch();
  place.write('files/WHEAT.csv', hourlyFile(() => 'settlement').text);
  place.write('files/REDWHEAT.csv', LATE.text);
  return place;
}

const importWith = (place, close, path = 'files') =>
  place.call('imports.run', { tokens: place.tokens([place.path(path)]), close });
const marketOf = async (place, symbol = 'REDWHEAT') =>
  (await place.call('markets.list')).find((market) => market.symbol === symbol);
const pricesOf = async (place) => [
  ...(await place.call('markets.series', { symbol: 'REDWHEAT' })).prices,
];

test('a new market takes the automatic close, and the import says what it passed over', async () => {
  const place = grains();
  const report = await importWith(place);
  const { closeRule, passedOver, findings } = await marketOf(place);
  expect([closeRule, passedOver > 250]).toEqual(['auto', true]);
  expect(report.findings.map(({ message }) => message)).toContainEqual(
    expect.stringContaining(`${passedOver} stale last rows in REDWHEAT.`),
  );
  expect(findings).toMatchObject([{ code: 'stale-close', severity: 'note' }]);
  expect((await pricesOf(place)).slice(5)).toEqual(LATE.closes.slice(5));

  // Orders and the morning's checks read a few days at a time, and must see the same closes.
  const { quotes } = await place.call('quotes.near', { symbol: 'REDWHEAT', date: '2021-12-31' });
  expect(quotes.at(-1)).toMatchObject({
    used: LATE.closes[259],
    mark: 'stale',
    held: true,
    return: expect.closeTo(LATE.closes[259] / LATE.closes[258] - 1, 14),
  });
});

test('importing a day at a time gives the closes of the whole file', async () => {
  const [whole, daily] = [grains(), scratch()];
  await importWith(whole);
  // The second cut falls within a day.
  for (const lines of [
    LATE.lines.slice(0, 1101),
    LATE.lines.slice(0, 1106),
    LATE.lines.toSpliced(1, 1100),
  ])
    await daily.import([daily.write('REDWHEAT.csv', `${lines.join('\n')}\n`)]);
  expect(await pricesOf(daily)).toEqual(await pricesOf(whole));
});

test('with the last row the late market comes first, and its remedy cures it', async () => {
  const place = grains();
  place.json('import', 'files', '--close', 'last-row');
  expect(place.ballast('markets').stderr.split('\n')).toEqual([
    expect.stringMatching(
      /^warning: REDWHEAT: It lags its sector by a day in 2021.*\(ballast market REDWHEAT --close auto\)\. See: ballast quote REDWHEAT 2021-/,
    ),
    'note: 1 routine finding: stale last rows (--all lists them).',
    '',
  ]);
  expect(place.json('markets')[0]).toMatchObject({
    warnings: [expect.stringContaining("The day's last row is taken as the close")],
    checks: [{ kind: 'stale-close', serious: true }],
    findings: [
      { kind: 'timing', serious: true },
      { kind: 'stale-close', serious: false },
    ],
  });
  expect(place.ballast('market', 'REDWHEAT', '--close', 'auto').stderr).toMatch(/skips 25\d stale/);
  expect((await marketOf(place)).findings.filter(({ severity }) => severity !== 'note')).toEqual(
    [],
  );
});

test('a market keeps its rule until an import names another, and an undo brings it back', async () => {
  const place = grains();
  await importWith(place, 'last-row');
  const lastRows = await pricesOf(place);
  await importWith(place);
  expect(await pricesOf(place)).toEqual(lastRows);
  await importWith(place, 'auto');
  expect((await pricesOf(place)).slice(5)).toEqual(LATE.closes.slice(5));
  await place.call('imports.undo');
  expect(await pricesOf(place)).toEqual(lastRows);
  expect((await marketOf(place)).findings[0].code).toBe('timing');
  await place.call('markets.delete', { symbol: 'WHEAT' });
  expect((await marketOf(place)).findings).toMatchObject([
    { code: 'stale-close', severity: 'warning' },
  ]);
});

test('a market that holds only last rows is cured by importing its file again', async () => {
  const place = grains();
  const lastRows = LATE.lines.filter((line, at) => at === 0 || line.includes(' 23:00'));
  place.write('old/REDWHEAT.csv', `${lastRows.join('\n')}\n`);
  await importWith(place, 'last-row', 'old');
  await importWith(place, 'last-row', 'files/WHEAT.csv');
  expect((await marketOf(place)).findings[0].remedies).toEqual([{ kind: 'importAutoClose' }]);
  const { series } = await importWith(place, 'auto', 'files/REDWHEAT.csv');
  expect(series).toMatchObject([{ added: 0, restated: 0 }]);
  expect((await pricesOf(place)).slice(5)).toEqual(LATE.closes.slice(5));
  await place.call('imports.undo');
  expect(await marketOf(place)).toMatchObject({ closeRule: 'last-row', isIntraday: false });
});

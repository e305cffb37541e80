import Sqlite from 'better-sqlite3';
import { expect, test } from 'vitest';
import { messagesOf, withSeverity } from '../../src-main/common/findings';
import { CATALOGUE } from '../../src-main/futures/catalogue';
import { MIGRATIONS } from '../../src-main/store/migrations';
import { csvRows, scratch } from '../support/scratch';
import { adoptLive } from '../support/futures-files';

const OWN = {
  id: 'TEA',
  name: 'Tea',
  sector: 'Soft',
  currency: 'USD',
  size: 1000,
  quoteScale: 1,
  typicalPrice: 3,
  cycle: 'HMUZ',
  deadline: { monthsBefore: 0, day: 1, weekdaysBefore: 2 },
};
const DEFINITION =
  'name=Zinc sector=Metal currency=USD size=25 quoteScale=1 typicalPrice=2500 cycle=HZ deadline=0,1,3'
    .split(' ')
    .flatMap((field) => ['--set', field]);

const entryIn = async (place, id) =>
  (await place.call('catalogue.list')).find((entry) => entry.id === id);
const links = async (place) =>
  Object.fromEntries(
    (await place.call('markets.list')).map(({ symbol, catalogue }) => [symbol, catalogue]),
  );
const importNamed = (place, ...names) =>
  place.import(
    [
      place.write(
        't.csv',
        `date,${names.join(',')}\n${['2021-03-15', '2021-03-16'].map((date) => `${date}${',3'.repeat(names.length)}\n`).join('')}`,
      ),
    ],
    { as: 'nearby' },
  );

async function edit(place, id, changes) {
  const entry = await entryIn(place, id);
  delete entry.origin;
  await place.call('catalogue.save', { ...entry, ...changes });
  return entryIn(place, id);
}

test("format 1's own entries stay their own where one is now built in", async () => {
  const place = scratch();
  const database = new Sqlite(place.workspace);
  database.exec(
    `${MIGRATIONS[0][0]}; PRAGMA application_id = ${0x424c5354}; PRAGMA user_version = 1`,
  );
  for (const own of [
    { ...OWN, id: 'NG', name: 'Nutmeg' },
    { ...OWN, id: 'OIL', bloomberg: 'CO', aliases: ['BRENT'] },
  ])
    database.prepare('INSERT INTO catalogue VALUES (?, ?)').run(own.id, JSON.stringify(own));
  database.close();

  expect(await entryIn(place, 'NG')).toMatchObject({ name: 'Nutmeg', ibSymbol: '', origin: 'own' });
  expect(await place.call('catalogue.list')).toHaveLength(CATALOGUE.length + 1);
  await importNamed(place, 'NG', 'BRENT', 'CO1 Comdty', 'OATS', 'CA1 Comdty', 'MO');
  expect(await links(place)).toEqual({
    NG: 'NG',
    // It names the built-in entry too.
    BRENT: null,
    CO: 'OIL',
    OATS: 'ZO',
    CA: 'EBM',
    MO: null,
  });
  expect((await edit(place, 'NG', { size: 5 })).origin).toBe('own');
  // Its markets must not pass to the built-in contract.
  await place.call('catalogue.reset', { id: 'NG' });
  expect([(await links(place)).NG, (await entryIn(place, 'NG')).name]).toEqual([
    null,
    'Natural gas',
  ]);
});

test('a field is confirmed by changing or confirming it, and by nothing else', async () => {
  const place = scratch();
  expect(await edit(place, 'LBR', { spread: 1 })).toMatchObject({
    origin: 'edited',
    unconfirmed: ['cycle', 'deadline'],
  });
  expect((await edit(place, 'LBR', { cycle: 'HKNUX' })).unconfirmed).toEqual(['deadline']);
  expect(place.json('catalogue', 'LBR', '--confirm')[0]).toMatchObject({
    spread: 1,
    unconfirmed: [],
  });
  await place.call('catalogue.reset', { id: 'LBR' });
  expect(place.json('catalogue', 'LBR', '--set', 'cycle=FHKNUX')[0].unconfirmed).toEqual([
    'deadline',
  ]);
});

test('a symbol in use is refused, and a linked entry is removed only on request', async () => {
  const place = scratch();
  await place.call('catalogue.add', OWN);
  for (const id of ['tea', ' zc', 'NG'])
    await expect(place.call('catalogue.add', { ...OWN, id })).rejects.toMatchObject({
      problems: [{ path: 'id' }],
    });
  expect(place.ballast('catalogue', 'ZC', ...DEFINITION).stderr).toContain('ZC is already Corn');
  expect(place.ballast('catalogue', 'NG', '--add', ...DEFINITION).stderr).toContain(
    'NG is already',
  );
  expect((await entryIn(place, 'ZC')).origin).toBe('built-in');
  expect(place.json('catalogue', 'NG', ...DEFINITION)[0]).toMatchObject({
    origin: 'own',
    ibSymbol: '',
  });

  await importNamed(place, 'TEA');
  expect(place.ballast('catalogue', 'TEA', '--reset').stderr).toMatch(
    /leave TEA with no size.*--unlink/,
  );
  expect(await links(place)).toEqual({ TEA: 'TEA' });
  expect(place.json('catalogue', 'TEA', '--reset', '--unlink')).toEqual([]);
  expect(await links(place)).toEqual({ TEA: null });
});

test("a micro trades on its full contract's prices, and TTF at the month's size", async () => {
  const place = await adoptLive(scratch(), '2017-10-02');
  const request = { from: { portfolio: 'main' }, date: '2017-10-02' };
  const hold = (positions) => place.call('portfolios.edit', { name: 'main', positions });
  const link = (symbol, catalogueId) => place.call('markets.edit', { symbol, catalogueId });
  const lineOf = async (symbol) =>
    (await place.call('orders.plan', request)).lines.find(({ market }) => market === symbol);
  const blockers = async () =>
    messagesOf(withSeverity((await place.call('orders.plan', request)).findings, 'blocker')).join(
      '\n',
    );

  await hold([]);
  const full = await lineOf('GOLD');
  await link('GOLD', 'MGC');
  const micro = await lineOf('GOLD');
  expect(full.target).not.toBe(0);
  expect(micro.value).toBeCloseTo(full.value / 10, 6);
  expect(Math.abs(micro.target - 10 * full.target)).toBeLessThanOrEqual(10);

  await link('CRUDE_W', 'TFM');
  await edit(place, 'TFM', { unconfirmed: ['ibSymbol'] });
  expect(await blockers()).toContain('TFM needs its IB symbol confirmed');
  await edit(place, 'TFM', { currency: 'USD', unconfirmed: [] });
  await place.call('markets.edit', { symbol: 'CRUDE_W', rollRule: { weekdaysEarly: 25 } });
  const { bytes } = await place.call('orders.export', { ...request, layout: 'ib-basket' });
  const rows = csvRows(Buffer.from(bytes).toString()).map((row) => `${row[2]} ${row[7]}`);
  expect(rows).toEqual(expect.arrayContaining(['MGC 10', 'TFM 744']));
});

test('the last trading day is set, checked and cleared from the command line', () => {
  const place = scratch();
  const set = (rule) => ['catalogue', 'HE', '--set', `lastTrade=${rule}`];
  expect(place.json(...set('1,31,-9'))[0].lastTrade).toEqual({
    monthsBefore: 1,
    day: 31,
    businessDaysBefore: -9,
  });
  expect(place.ballast(...set('1,31')).stderr).toContain('lastTrade.businessDaysBefore');
  expect(place.ballast(...set('none')).stderr).toContain('Last trade: 1,31,-10.');
});

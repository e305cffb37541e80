// The NAV that sizes the orders moves only by the P&L, by money in and out, and by what is stated.

import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { accountFile, firstOrders, routineAt, withAccount } from '../../support/account';

async function trading() {
  const desk = await firstOrders();
  desk.run('portfolio confirm p');
  return desk;
}
const statusOn = (desk, date) => desk.json('portfolio', 'status', 'p', '--date', date);

test('a new base currency needs its NAV', async () => {
  const desk = routineAt(await withAccount());
  const euros = '--currency EUR --fx USD=0.92 --fx CAD=0.68';
  for (const command of ['portfolio set p', desk.orders('2024-03-11')])
    expect(desk.refused(`${command} ${euros}`)).toMatch(/Give the NAV in EUR.*--nav/);
  desk.run('portfolio set p --currency usd');
  desk.run(`portfolio set p ${euros} --nav 9.2m`);
  expect(statusOn(desk, '2024-03-11').nav).toBe(9.2e6);
});

test('a switch between a following and a fixed NAV is an entry, and leaves the NAV where it is', async () => {
  const desk = await trading();
  const made = (date) => desk.pnl(date).total;
  const reached = statusOn(desk, '2024-03-14').nav;
  expect(Math.abs(reached - 1e7)).toBeGreaterThan(1000);
  desk.run('portfolio set p --fixed-nav --date 2024-03-14');
  expect(desk.book().entries[0]).toMatchObject({ kind: 'nav', date: '2024-03-14' });
  expect(statusOn(desk, '2024-03-18').nav).toBeCloseTo(reached, 1);

  desk.run('portfolio subscribe p 1m --date 2024-03-15');
  desk.run('portfolio set p --nav-follows --date 2024-03-18');
  expect(statusOn(desk, '2024-03-18').nav).toBeCloseTo(reached + 1e6, 1);
  expect(statusOn(desk, '2024-03-19').nav).toBeCloseTo(
    reached + 1e6 + made('2024-03-19') - made('2024-03-18'),
    1,
  );
  const { entries } = desk.book();
  desk.run('portfolio set p --nav-follows');
  expect(desk.book().entries).toEqual(entries);
  expect(desk.refused('portfolio set p --fixed-nav --nav 20m')).toContain('--confirm');
});

test('such a switch leaves the NAVs and returns before it as they were', async () => {
  const desk = await trading();
  const following = desk.pnl('2024-03-14');
  desk.run('portfolio set p --fixed-nav --date 2024-03-15');
  expect(desk.pnl('2024-03-14')).toEqual(following);
  const fixed = desk.pnl('2024-03-19');
  desk.run('portfolio set p --nav-follows --date 2024-03-20');
  expect([desk.pnl('2024-03-14'), desk.pnl('2024-03-19')]).toEqual([following, fixed]);
  const { days } = desk.pnl('2024-03-22');
  for (const { date, nav } of days) expect(nav, date).toBeCloseTo(statusOn(desk, date).nav, 1);
  expect(days.filter((day) => !day.navFollows).map(({ date }) => date)).toEqual([
    '2024-03-18',
    '2024-03-19',
    '2024-03-20',
  ]);
});

test('a new trading level sizes orders that are priced the day before it', async () => {
  const desk = await trading();
  desk.run('portfolio set p --fixed-nav --nav 8m --date 2024-03-15');
  expect(statusOn(desk, '2024-03-14').nav).toBe(8e6);
});

test('undoing such a switch brings back the earlier kind of NAV', async () => {
  const desk = await trading();
  const states = [];
  for (const flags of ['--fixed-nav --date 2024-03-14', '--nav-follows --date 2024-03-15']) {
    const before = statusOn(desk, '2024-03-18');
    desk.run(`portfolio set p ${flags}`);
    states.unshift([desk.book().entries[0], before]);
  }
  expect(states[1][0].summary).toContain('now fixed');
  for (const [{ id }, before] of states) {
    desk.run(`portfolio reverse p ${id}`);
    expect(statusOn(desk, '2024-03-18')).toEqual(before);
  }
});

test('a NAV that is in doubt does not become a trading level', async () => {
  const desk = await firstOrders();
  desk.fill(desk.own('f.csv', 'GC,202404,10,21.8,0'), '--doubtful book');
  desk.run('portfolio set p --nav 7.6m --date 2024-03-11');
  expect(desk.refused('portfolio set p --fixed-nav')).toContain('over a quarter of the NAV');
  desk.run('portfolio set p --fixed-nav --nav 8m');
});

test('an entry from before the first orders does not move the opening positions back', async () => {
  const desk = routineAt(await withAccount());
  desk.run('portfolio delete p');
  const held = desk.write('held.csv', 'market,contract,quantity\nGC,202404,10\nRS,202405,9');
  desk.run(`portfolio adopt p --run 1 --nav 10m --fx CAD=0.74 --positions ${held}`);
  desk.run(desk.orders('2024-03-11'));
  desk.run('portfolio confirm p');
  const made = () => desk.pnl('2024-03-14').days.map(({ date, pnl }) => [date, pnl]);
  const [before, { nav }] = [made(), statusOn(desk, '2024-03-14')];
  desk.run('portfolio subscribe p 1m --date 2024-03-01');
  expect(made()).toEqual(before);
  expect(statusOn(desk, '2024-03-14').nav).toBeCloseTo(nav + 1e6, 6);
});

test('undoing a new base currency brings back the old one, with its NAV and rates', async () => {
  const desk = await trading();
  const figures = () => [statusOn(desk, '2024-03-14'), desk.pnl('2024-03-14')];
  const before = figures();
  desk.run('portfolio set p --currency EUR --nav 9.2m');
  const [currency] = desk.book().entries;
  desk.run('portfolio set p --fx USD=0.92 --fx CAD=0.68');
  desk.run(`portfolio reverse p ${currency.id}`);
  expect(figures()).toEqual(before);
});

test('but not while money paid in the new currency would be lost', async () => {
  const desk = await trading();
  desk.run('portfolio set p --currency EUR --nav 9.2m --fx USD=0.92 --fx CAD=0.68');
  desk.run('portfolio subscribe p 1m');
  const [flow, currency] = desk.book().entries;
  expect(desk.refused(`portfolio reverse p ${currency.id}`)).toContain(`entry ${flow.id}`);
  for (const { id } of [flow, currency]) desk.run(`portfolio reverse p ${id}`);
});

test("a NAV that lacks a deleted market's P&L blocks the orders until it is stated", async () => {
  const desk = await trading();
  const study = JSON.parse(readFileSync(accountFile('study.json'), 'utf8'));
  await desk.call('runs.create', { ...study, markets: ['CL', 'GC'], constraints: { box: 0.2 } });
  desk.run('portfolio set p --run 2');
  desk.run('market HE --delete');
  expect(desk.refused(desk.orders('2024-03-14'))).toMatch(/P&L.*prices of HE are missing.*--nav/);
  desk.run('portfolio set p --nav 10m --date 2024-03-14');
  desk.run(desk.orders('2024-03-14'));
});

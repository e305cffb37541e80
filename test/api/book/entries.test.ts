// The rules for what enters the book, each on the commands and files that once broke it.

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { accountFile, firstOrders, routineAt, withAccount } from '../../support/account';
import { closeOf } from '../../support/account-prices';
import { FIXTURES } from '../../support/environment';

const flex = (...rows) =>
  [
    'AssetClass,Symbol,UnderlyingSymbol,Multiplier,TradeID,TradeDate,Quantity,TradePrice',
    ...rows,
  ].join('\n');
const lastEntry = (desk) => desk.book().entries[0].id;

describe('a position is in an instrument', () => {
  test('orders stay in GC when the market is linked to MGC, and the next basket swaps them', async () => {
    const desk = await firstOrders();
    desk.run('market GC --link MGC');
    desk.run('portfolio confirm p');
    expect(desk.held()['GC 202404']).toBe(10);
    const basket = desk.basket('2024-03-12');
    expect(basket['GC 202404']).toBe(-10);
    expect(basket['MGC 202404']).toBeCloseTo(2e6 / (10 * closeOf('2024-03-12', 'GCJ2024')), -0.3);
    expect(desk.refused(`portfolio fill p ${desk.own('f.csv', 'GC,202404,5,,')}`)).toContain(
      'MGC or GC',
    );
    desk.fill(
      desk.write(
        'ib.csv',
        flex('FUT,GCJ4,GC,100,1,20240313,-4,1950', 'FUT,MGCJ4,MGC,10,2,20240313,40,1950'),
      ),
    );
    expect(desk.held()).toMatchObject({ 'GC 202404': 6, 'MGC 202404': 40 });
  });

  test('no link, rename or catalogue edit changes what was made', async () => {
    const desk = await firstOrders();
    desk.fill(desk.own('f.csv', 'GC,202404,10,1981.1,0'));
    const made = 1000 * (closeOf('2024-03-13', 'GCJ2024') - 1981.1);
    for (const edit of [
      'catalogue GC --set size=50',
      'market GC --quote-scale 0.01',
      'market GC --link MGC',
      'market GC --rename AU',
      'market AU --link none',
    ]) {
      desk.run(edit);
      expect(desk.pnl('2024-03-13').total, edit).toBeCloseTo(made, 6);
    }
  });

  test('an entry whose size was edited under a position takes no orders until that is settled', async () => {
    const desk = await firstOrders();
    desk.run('portfolio confirm p');
    desk.run('catalogue GC --set size=50');
    expect(desk.refused(desk.orders('2024-03-12'))).toContain(
      'holds GC of 100 oz in USD, and the catalogue now has 50',
    );
    desk.run('catalogue GC --reset');
    expect(Math.abs(desk.basket('2024-03-12')['GC 202404'] ?? 0)).toBeLessThan(2);
  });

  test("ICE's RBOB is not NYMEX's", async () => {
    const desk = routineAt(await withAccount());
    desk.run('market HE --rename GASOILINE --link RB');
    desk.run(`portfolio reconcile p ${join(FIXTURES, 'brokers/other-exchange.csv')} --accept`);
    expect(desk.held()).toEqual({ 'RB 202312': 3, 'RBOB (AT THE BROKER) 202312': 8 });
  });

  test('a position in no market joins the market that is later linked to its contract', async () => {
    const desk = routineAt(await withAccount());
    const file = desk.write(
      'ib.csv',
      'AssetClass,Symbol,UnderlyingSymbol,Multiplier,Quantity\nFUT,MGCJ4,MGC,10,100',
    );
    desk.run(`portfolio reconcile p ${file} --accept --date 2024-03-11`);
    desk.run('market GC --link MGC');
    expect(Math.abs(desk.basket('2024-03-11')['MGC 202404'] ?? 0)).toBeLessThan(3);
  });
});

describe('a report states, and does not add', () => {
  const fillsOf = (desk) =>
    desk
      .book()
      .entries.flatMap(({ movements }) =>
        movements.map(({ date, market, quantity, price }) => [date, market, quantity, price]),
      );

  test.each([[['activity.csv', 'flex.csv']], [['flex.csv', 'activity.csv']]])(
    'one fill in the reports %j books once',
    async (files) => {
      const desk = await firstOrders();
      for (const file of [...files, ...files])
        desk.fill(accountFile(`same-fill-two-reports/${file}`));
      expect(fillsOf(desk)).toEqual([['2024-03-12', 'CL', 8, 74.5]]);
      expect(desk.pnl('2024-03-12').parts.commissions).toBe(16);
    },
  );

  test('a typed fill gives way to the report of it', async () => {
    const desk = await firstOrders();
    desk.fill(desk.own('f.csv', 'CL,202404,9,74,'));
    desk.fill(accountFile('same-fill-two-reports/flex.csv'));
    expect(desk.held()).toEqual({ 'CL 202404': 8 });
    expect(desk.pnl('2024-03-12').total).toBeCloseTo(
      8000 * (closeOf('2024-03-12', 'CLJ2024') - 74.5) - 16,
      6,
    );
  });

  test('a log with fewer contracts than were confirmed may be of part of the day', async () => {
    const desk = await firstOrders();
    desk.run('portfolio confirm p');
    const log = accountFile('corrected-execution/trades.csv');
    expect(desk.refused(`portfolio fill p ${log}`)).toContain(
      'Book it if the log covers the whole day',
    );
    desk.fill(log, '--doubtful book');
    expect(desk.held()).toMatchObject({ 'CL 202404': 8, 'GC 202404': 10 });
  });

  test('a statement with no row for an order that was confirmed asks, unless it names its period', async () => {
    const desk = await firstOrders();
    desk.run('portfolio confirm p');
    const [flexFile, activity] = ['flex.csv', 'activity.csv'].map((name) =>
      accountFile(`same-fill-two-reports/${name}`),
    );
    expect(desk.refused(`portfolio fill p ${flexFile}`)).toContain(
      'this report of that day has none',
    );
    desk.fill(flexFile, '--doubtful skip');
    expect(desk.held()).toMatchObject({ 'CL 202404': 8, 'GC 202404': 10 });
    const period =
      'Statement,Header,Field Name,Field Value\nStatement,Data,Period,"March 12, 2024"\n';
    desk.fill(desk.write('day.csv', period + readFileSync(activity, 'utf8')));
    expect(desk.held()).toEqual({ 'CL 202404': 8 });
  });

  test('a corrected execution replaces its original, in whatever order the reports come', async () => {
    const [corrected, stale] = [
      'corrected-execution/trades.csv',
      'same-fill-two-reports/flex.csv',
    ].map(accountFile);
    for (const files of [[corrected], [corrected, stale], [stale, corrected]]) {
      const desk = await firstOrders();
      for (const file of files) desk.fill(file);
      expect(desk.held()).toEqual({ 'CL 202404': 8 });
      expect(desk.pnl('2024-03-12').total).toBeCloseTo(
        8000 * (closeOf('2024-03-12', 'CLJ2024') - 74.45) - 16,
        6,
      );
    }
  });

  test('a trade that is cancelled and booked again stands, with what it cost', async () => {
    const file = accountFile('cancel-and-rebook/one-file.csv');
    const [header, trade, cancel, again] = readFileSync(file, 'utf8').trim().split('\n');
    for (const reports of [
      [[trade, cancel, again]],
      [[trade], [cancel, again], [trade]],
      [[cancel, again], [trade]],
    ]) {
      const desk = await firstOrders();
      for (const rows of reports) desk.fill(desk.write('f.csv', [header, ...rows].join('\n')));
      expect([desk.held(), desk.pnl('2024-03-12').parts.commissions]).toEqual([
        { 'CL 202404': 20 },
        40,
      ]);
    }
  });

  test('a late fill has its own date, and replaces a confirmed one that its statement lacks', async () => {
    const late = accountFile('fill-on-wrong-day/two-days-late.csv');
    for (const isConfirmed of [false, true]) {
      const desk = await firstOrders();
      if (isConfirmed) {
        desk.run('portfolio confirm p');
        expect(desk.refused(`portfolio fill p ${late}`)).toContain('If that order was filled late');
        const statement =
          'Statement,Header,Field Name,Field Value\nStatement,Data,Period,"March 12, 2024"';
        const [header] = readFileSync(accountFile('fill-on-wrong-day/day.csv'), 'utf8').split('\n');
        desk.fill(desk.write('day.csv', `${statement}\n${header}`));
      }
      const emptyDay = lastEntry(desk);
      desk.fill(late);
      if (isConfirmed) desk.run(`portfolio reverse p ${emptyDay}`);
      expect(desk.held()['GC 202404']).toBe(10);
      const gold = (date) => desk.pnl(date).markets.find(({ market }) => market === 'GC').pnl;
      expect(gold('2024-03-13')).toBe(0);
      expect(gold('2024-03-14')).toBeCloseTo(1000 * (closeOf('2024-03-14', 'GCJ2024') - 1910), 6);
    }
  });

  test("an evening's fill answers the next day's orders, and confirming books only the rest", async () => {
    const desk = await firstOrders();
    desk.fill(accountFile('fill-on-wrong-day/day.csv'));
    expect(desk.basket('2024-03-12')).toMatchObject({ 'GC 202404': 6, 'CL 202405': 20 });
    desk.fill(accountFile('fill-on-wrong-day/evening.csv'));
    expect(fillsOf(desk)[0]).toEqual(['2024-03-13', 'GC', 6, 1975]);
    desk.run('portfolio confirm p');
    expect(desk.held()).toMatchObject({ 'GC 202404': 10, 'CL 202405': 20 });
  });

  test("the broker's closing trade at expiry is a trade of its own day", async () => {
    const desk = await firstOrders();
    for (const file of ['opening.csv', 'closing.csv'])
      desk.fill(accountFile(`later-trade-as-cancel/${file}`));
    expect(fillsOf(desk)).toEqual([
      ['2024-04-16', 'HE', -11, 90.1],
      ['2024-03-12', 'HE', 11, 89.5],
    ]);
    expect(desk.pnl('2024-04-16').total).toBeCloseTo(11 * 400 * 0.6, 6);
  });

  test('a statement that leaves out a reported fill asks before taking it out', async () => {
    const desk = await firstOrders();
    desk.fill(accountFile('same-fill-two-reports/flex.csv'));
    const [header] = readFileSync(accountFile('same-fill-two-reports/activity.csv'), 'utf8')
      .split('\n')
      .filter((line) => line.startsWith('Trades,'));
    const period =
      'Statement,Header,Field Name,Field Value\nStatement,Data,Period,"March 12, 2024"';
    const without = desk.write('day.csv', [period, header].join('\n'));
    expect(desk.refused(`portfolio fill p ${without}`)).toContain('this statement lacks some');
    desk.fill(without, '--doubtful book');
    desk.fill(accountFile('same-fill-two-reports/flex.csv'));
    expect(desk.held()).toEqual({});
  });

  test('a second file of the user that cannot be told from the first is in doubt', async () => {
    const desk = await firstOrders();
    desk.fill(desk.own('a.csv', 'CL,202404,5,74.5,'));
    desk.fill(desk.own('b.csv', 'CL,202404,5,74.5,', 'CL,202404,3,74.6,'));
    const other = desk.own('c.csv', 'CL,202404,4,74.7,');
    expect(desk.refused(`portfolio fill p ${other}`)).toContain(
      'it is unclear whether this fill is among them',
    );
    expect(desk.held()).toEqual({ 'CL 202404': 8 });
    desk.fill(other, '--doubtful book');
    expect(desk.held()).toEqual({ 'CL 202404': 12 });
  });
});

describe('a statement is true at its own date', () => {
  const statement = (desk, date, lots) =>
    desk.write(
      'held.csv',
      `AssetClass,Symbol,UnderlyingSymbol,Multiplier,Quantity,MarkPrice,ReportDate\nFUT,CLJ4,CL,1000,${lots},74,${date}`,
    );

  test('one from before the book is refused, and one from within it leaves later fills standing', async () => {
    const desk = await firstOrders();
    desk.fill(desk.own('a.csv', 'CL,202404,8,,'));
    desk.basket('2024-03-12');
    desk.run('portfolio confirm p');
    const held = desk.held();
    const old = join(FIXTURES, 'brokers/old-statement.csv');
    expect(desk.refused(`portfolio reconcile p ${old} --accept`)).toContain(
      'positions of 2023-07-03',
    );
    expect(desk.refused(`portfolio set p --positions ${old}`)).toContain('positions of 2023-07-03');
    expect(
      desk.refused(desk.orders('2024-03-13', `--positions ${statement(desk, 20240312, 8)}`)),
    ).toContain("Use that day's statement");
    desk.run(`portfolio reconcile p ${statement(desk, 20240312, 8)} --accept`);
    expect(desk.held()).toEqual(held);
    const undated = desk.write('page.csv', 'market,contract,quantity\nCL,202404,8');
    expect(desk.refused(`portfolio reconcile p ${undated} --accept`)).toContain(
      'that the book had before 2024-03-13',
    );
  });

  test.each([20240312, ''])(
    'mending the fill behind a difference leaves the positions, with the date "%s"',
    async (date) => {
      const desk = await firstOrders();
      desk.fill(desk.own('a.csv', 'CL,202404,5,74.5,'));
      const mistyped = lastEntry(desk);
      desk.run(`portfolio reconcile p ${statement(desk, date, 8)} --accept`);
      desk.fill(desk.own('b.csv', 'CL,202404,8,74.5,'), `--replace ${mistyped}`);
      expect(desk.held()).toEqual({ 'CL 202404': 8 });
      expect(desk.book().entries[2].summary).toContain('no change');
      expect(desk.pnl('2024-03-12').total).toBeCloseTo(
        8000 * (closeOf('2024-03-12', 'CLJ2024') - 74.5),
        6,
      );
    },
  );
});

test('a statement with no date does not take a later fill for the mending of an earlier one', async () => {
  const desk = await firstOrders();
  desk.fill(desk.own('a.csv', 'CL,202404,20,74.5,', 'GC,202404,4,1981,'));
  const mistyped = lastEntry(desk);
  expect(desk.basket('2024-03-12')['GC 202404']).toBe(6);
  const page = desk.write('page.csv', 'market,contract,quantity\nCL,202404,20\nGC,202404,4');
  desk.run(`portfolio reconcile p ${page} --accept`);
  desk.fill(desk.write('f.csv', flex('FUT,GCJ4,GC,100,1,20240313,2,1950')));
  desk.fill(desk.own('b.csv', 'CL,202404,20,74.5,', 'GC,202404,1,1981,'), `--replace ${mistyped}`);
  expect(desk.held()).toEqual({ 'CL 202404': 20, 'GC 202404': 6 });
});

test('a late report names the orders that would now trade twice', async () => {
  const desk = await firstOrders();
  desk.fill(desk.own('a.csv', 'CL,202404,8,,'));
  desk.basket('2024-03-12');
  const { stderr } = desk.fill(
    desk.write(
      'f.csv',
      flex('FUT,GCJ4,GC,100,1,20240312,10,1981', 'FUT,CLJ4,CL,1000,2,20240312,8,74.5'),
    ),
  );
  expect(stderr).toMatch(/would trade GC 202404 again. Cancel those/);
});

describe('undo restores the state before', () => {
  test('orders stay filled while another report of their day stands', async () => {
    const desk = await firstOrders();
    desk.fill(desk.own('a.csv', 'CL,202404,9,74,'));
    const typed = lastEntry(desk);
    desk.fill(accountFile('same-fill-two-reports/flex.csv'));
    desk.run(`portfolio reverse p ${typed}`);
    expect([desk.held(), desk.book().open]).toEqual([{ 'CL 202404': 8 }, null]);
  });

  test('after a correction, after its undoing, and a skipped row keeps its fill', async () => {
    const desk = await firstOrders();
    const state = () => [desk.held(), desk.book().open, desk.pnl('2024-03-13').parts];
    desk.fill(desk.own('a.csv', 'CL,202404,20,74.5,400', 'GC,202404,10,1981,25'));
    const [booked, before] = [lastEntry(desk), state()];
    desk.fill(
      desk.own('b.csv', 'CL,202404,20,74.5,40', 'GC,202404,10,198,25'),
      `--replace ${booked} --doubtful skip`,
    );
    const corrected = state();
    expect([corrected[0], corrected[2].commissions]).toEqual([before[0], 65]);
    desk.run(`portfolio reverse p ${lastEntry(desk)}`);
    expect(state()).toEqual(before);
    desk.run(`portfolio reverse p ${lastEntry(desk)}`);
    expect(state()).toEqual(corrected);
  });

  test('a reversed file can be booked again, and its orders block the next until it is', async () => {
    const desk = await firstOrders();
    const file = accountFile('same-fill-two-reports/flex.csv');
    desk.fill(file);
    const booked = lastEntry(desk);
    desk.basket('2024-03-12');
    desk.run('portfolio confirm p');
    const held = desk.held();
    desk.run(`portfolio reverse p ${booked}`);
    expect(desk.refused(desk.orders('2024-03-13'))).toContain(
      'orders for 2024-03-12 have not been confirmed',
    );
    desk.fill(file);
    expect([desk.held(), desk.book().open]).toEqual([held, null]);
  });

  test('a reversed NAV entry gives the rates their own dates back', async () => {
    const desk = routineAt(await withAccount());
    const account = () => desk.json('portfolio', 'status')[0].account;
    desk.run('portfolio set p --fx CAD=0.75 --date 2024-01-02');
    const before = account();
    desk.run('portfolio set p --nav 11m --fx CAD=0.76 --date 2024-03-11');
    desk.run(`portfolio reverse p ${lastEntry(desk)}`);
    expect([account(), before.fxDates]).toEqual([before, { CAD: '2024-01-02' }]);
  });
});

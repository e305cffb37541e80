import { describe, expect, test } from 'vitest';
import { loadExportRecord, loadOrderLists, logExport } from '../../../src-main/store/order-log';
import { routineAt, withAccount } from '../../support/account';
import { DAYS, desks, fillsCsv, half, name, one, said, tally, tradesIn } from '../../support/desk';
import { LIVE_STUDY, writeFutures } from '../../support/futures-files';

const openDesk = desks();
const rename = (desk, symbol, to) => desk.call('markets.edit', { symbol, rename: to });

describe('what may go out', () => {
  test('orders that were being sized as the last ones were confirmed are refused', async () => {
    const desk = openDesk();
    await desk.list(DAYS[0]);
    const racing = desk.basket(DAYS[0]);
    await desk.confirm();
    await expect(racing).rejects.toThrow('changed while these orders were being sized');

    const renaming = desk.basket(DAYS[1]);
    await rename(desk, 'GOLD', 'AU');
    await expect(renaming).rejects.toThrow('GOLD');
    expect(await desk.statuses()).toEqual(['filled']);
  });

  test('a what-if and an empty list are never open, and a script can confirm the empty one', async () => {
    const desk = openDesk();
    const trades = await desk.basket(DAYS[0]);
    await desk.confirm();
    const { account } = await desk.portfolio();
    const look = await desk.list(DAYS[0], { account: { ...account, nav: 1e8 } });
    expect(said(look)).toContain('what-if');
    await expect(desk.confirm()).rejects.toThrow('only a preview');
    await desk.list(DAYS[0]);
    expect((await desk.plan(DAYS[1])).blockers).toEqual([]);
    await desk.confirm();
    await expect(desk.confirm()).rejects.toThrow('no exported orders');
    expect(await desk.held()).toEqual(tally(trades));
  });

  test('any second broker file for a date needs leave, and none goes out for a day before the last fills', async () => {
    const desk = openDesk();
    await desk.list(DAYS[1]);
    const [first] = await desk.basket(DAYS[1]);
    await desk.call('portfolios.edit', { name, positions: [one(first)] });
    await expect(desk.basket(DAYS[1])).rejects.toThrow('would double them');
    await rename(desk, 'GOLD', 'AU');
    await expect(desk.basket(DAYS[1], { positions: [] })).rejects.toThrow('would double them');
    await expect(desk.basket(DAYS[0], { again: true })).rejects.toThrow('has fills after');
    expect(said(await desk.list(DAYS[0]))).toContain('only a preview');
    await desk.basket(DAYS[1], { again: true });
    expect((await desk.statuses())[0]).toBe('open');
  });

  test('one for an earlier date needs leave where nothing has been filled since', async () => {
    const desk = routineAt(await withAccount());
    desk.basket('2024-03-12');
    desk.fill(desk.own('none.csv', 'CL,202405,0,,'));
    expect(desk.refused(desk.orders('2024-03-11'))).toContain('for an earlier date');
    desk.basket('2024-03-11', '--again');
  });

  test('on stale prices a broker file can still go out after later fills', async () => {
    const desk = routineAt(await withAccount());
    const [[month, size]] = Object.entries(desk.basket('2024-07-31'));
    const row = `${month.replace(' ', ',')},${Math.sign(size)},2024-08-02`;
    desk.fill(desk.write('late.csv', `market,contract,quantity,date\n${row}`), '--doubtful book');
    expect(desk.basket('2024-08-05', '--allow-stale --again')[month]).toBe(size - Math.sign(size));
  });

  test('only the orders that were shown are written', async () => {
    const desk = openDesk();
    const { lines } = await desk.plan(DAYS[0]);
    const shown = lines.map(({ market, contract, trade }) => ({
      market,
      contract,
      quantity: trade,
    }));
    await expect(desk.basket(DAYS[0], { shown: shown.map(half) })).rejects.toThrow('have changed');
    expect(await desk.basket(DAYS[0], { shown })).toEqual(shown);
  });
});

describe('markets', () => {
  test('a position follows its market through renames, a deletion and a new import', async () => {
    const desk = openDesk();
    await rename(desk, 'GOLD', 'AU');
    const trades = await desk.basket(DAYS[0]);
    await rename(desk, 'AU', 'GOLD');
    await desk.confirm();
    expect(tradesIn(await desk.plan(DAYS[0]))).toEqual({});

    await desk.call('markets.delete', { symbol: 'GOLD' });
    expect(await desk.held()).toEqual(tally(trades));
    await expect(rename(desk, 'CORN', 'GOLD')).rejects.toThrow('another market named GOLD');
    await desk.import([writeFutures(desk, DAYS.at(-1))]);
    await rename(desk, 'GOLD', 'AU');
    expect(tradesIn(await desk.plan(DAYS[0]))).toEqual({});
    expect(Object.keys(await desk.held())).toContain('AU 201712');
  });

  test("a synthetic portfolio's book is apart from the workspace's markets", async () => {
    const desk = openDesk();
    const [{ symbol }] = await desk.call('markets.list', { synthetic: true });
    const study = { ...LIVE_STUDY, synthetic: true, start: '2014-01-01', markets: [symbol] };
    const positions = [{ market: symbol, contract: 202412, quantity: 2 }];
    await rename(desk, 'GOLD', symbol);
    const { id: run } = await desk.call('runs.create', study);
    const account = { nav: 1e7 };
    await desk.call('portfolios.adopt', { name: 'toy', run, model: 'ols', account, positions });
    await rename(desk, symbol, 'GOLD');
    expect(await desk.call('portfolios.get', { name: 'toy' })).toMatchObject({
      positions,
      study: { markets: [symbol] },
    });
  });
});

describe('edits', () => {
  test('an edit or an adoption with a bad file changes nothing', async () => {
    const desk = openDesk();
    const before = await desk.call('portfolios.list');
    const bad = { account: { nav: 1 }, positions: desk.file('blank.csv', '') };
    await expect(desk.call('portfolios.edit', { name, ...bad })).rejects.toThrow('blank.csv');
    await expect(
      desk.call('portfolios.adopt', { name: 'second', run: 1, model: 'ipo', ...bad }),
    ).rejects.toThrow('blank.csv');
    expect(await desk.call('portfolios.list')).toEqual(before);
  });

  test('two edits of one reading both hold, unless the base currency has changed', async () => {
    const desk = openDesk();
    const edit = (account) => desk.call('portfolios.edit', { name, account, currency: 'USD' });
    await edit({ nav: 2.3e7 });
    await edit({ pins: { CORN: 201803 } });
    await edit({ pins: { GOLD: 201802 } });
    expect((await desk.portfolio()).account).toMatchObject({
      nav: 2.3e7,
      pins: { CORN: 201803, GOLD: 201802 },
    });
    await edit({ currency: 'EUR', nav: 2e7, fx: { USD: 0.85 } });
    await expect(edit({ fx: { CAD: 0.8 } })).rejects.toThrow('has since been changed to EUR');
  });

  test("entries take the book's date or a stated one, and a reversed NAV gives way to the last", async () => {
    const desk = openDesk();
    const setNav = (nav, date) => desk.call('portfolios.edit', { name, account: { nav }, date });
    await desk.basket(DAYS[0]);
    await desk.confirm();
    await setNav(2.1e7);
    await setNav(2.2e7, DAYS[4]);
    await expect(setNav(2e7, DAYS[3])).rejects.toThrow('Give that date or a later one');
    await desk.call('portfolios.edit', { name, account: { nav: 2.2e9 }, isSure: true });
    await desk.call('book.reverse', { name, entry: (await desk.book()).entries[0].id });
    expect((await desk.portfolio()).account.nav).toBe(2.2e7);
    const standing = (await desk.book()).entries.filter((own) => own.valuation && !own.reversedBy);
    expect(standing.reverse().map(({ date, valuation }) => [date, valuation.nav])).toEqual([
      [null, 2e7],
      [DAYS[1], 2.1e7],
      [DAYS[4], 2.2e7],
    ]);
  });

  test('a pooled refit has a row for each feature', async () => {
    const desk = openDesk();
    const models = [{ method: 'ipo', pooled: true }];
    const { id: run } = await desk.call('runs.create', {
      ...LIVE_STUDY,
      models,
      end: '2016-12-30',
    });
    await desk.call('portfolios.adopt', { name: 'pooled', run, account: { nav: 1e7 } });
    const { distinct } = await desk.call('portfolios.refit', { name: 'pooled' });
    expect(distinct.map(({ market }) => market)).toEqual(['All 4 markets', 'All 4 markets']);
  });
});

test('the log is whole, and a new portfolio of an old name has its own', async () => {
  const desk = openDesk();
  const { exportId } = await desk.list(DAYS[0], { layout: 'ib-basket' });
  await desk.call('orders.saved', { exportId, file: 'monday.csv' });
  const { id, account } = await desk.portfolio();
  await desk.backend.workspace.write((database) => {
    const record = loadExportRecord(database, exportId);
    const look = {
      ...loadOrderLists(database, id)[0],
      weights: [],
      isAwaited: false,
      isLook: true,
    };
    for (let count = 0; count < 250; count++)
      logExport(database, { bookId: id, synthetic: false }, record, look);
  });
  await expect(desk.basket(DAYS[0])).rejects.toThrow('would double them');
  await desk.call('portfolios.delete', { name });
  await desk.call('portfolios.adopt', { name, run: 1, model: 'ipo', account, positions: [] });
  expect(await desk.statuses()).toEqual([]);
  expect(await desk.call('portfolios.deleted')).toMatchObject([{ id, name }]);
  const log = await desk.call('orders.log', { id });
  expect([log.length, log.at(-1).file]).toEqual([251, 'monday.csv']);
});

test('the command line fills, reconciles, lists and reverses', async () => {
  const desk = openDesk();
  const portfolio = (...rest) => desk.ballast('portfolio', rest[0], name, ...rest.slice(1));
  const [first, second] = await desk.basket(DAYS[0]);
  desk.write('fills.csv', fillsCsv([first, { ...second, quantity: 2 * second.quantity }]));
  expect(portfolio('fill', 'fills.csv')).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/Line 3.*\n.*--doubtful book or skip/),
  });
  const [, entry] = /entry (\d+)/.exec(portfolio('fill', 'fills.csv', '--doubtful', 'skip').stderr);
  desk.write('held.csv', `market,contract,quantity\n${Object.values(second).join()}\n`);
  expect(portfolio('reconcile', 'held.csv').stdout).toContain(second.market);
  expect(await desk.held()).toEqual(tally([first]));
  expect(portfolio('reverse', entry).stderr).toContain('await their fills again');
  expect(portfolio('book').stdout).toContain(`1 fill, from fills.csv (reversed by entry`);
});

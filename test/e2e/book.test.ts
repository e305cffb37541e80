// The rules of the book, as the Trade page keeps them.

import { describe, expect, test } from 'vitest';
import { firstOrders, routineAt, withAccount } from '../support/account';
import { TradePage } from './pages/trade';
import { hasBrowser, openTwin } from './twin';

async function onPage(desk, date) {
  const twin = await openTwin(desk.workspace);
  const trade = new TradePage(twin);
  await trade.open(date);
  return [twin, trade];
}

/** As when the user comes back from another window. */
const comeBack = ({ page }) => page.evaluate(() => dispatchEvent(new Event('focus')));

describe.skipIf(!hasBrowser)('the book on the Trade page', () => {
  test('a week with a correction, an undo, a freeze that survives a restart, and a missed roll', async () => {
    const desk = routineAt(await withAccount());
    const [twin, trade] = await onPage(desk, '2024-03-11');
    const first = await trade.basket();
    expect(first).toMatchObject({ 'CL 202404': 20, 'GC 202404': 10, 'HE 202404': 11 });

    // Tuesday. Gold is filled in part, and crude's commission is mistyped.
    await trade.open('2024-03-12');
    await twin.button('Enter the fills').click();
    await trade.cell('Filled', 'GC').fill('4');
    await trade.cell('Commission', 'CL').fill('400');
    await twin.button('Book the fills').click();
    await twin.text('The fills are booked').waitFor();
    const state = () => [desk.held(), desk.book().open, desk.pnl('2024-03-13').parts];
    const [booked, before] = [desk.book().entries[0].id, state()];
    expect([before[0], before[2].commissions]).toEqual([{ ...first, 'GC 202404': 4 }, 400]);

    // The correction opens, and not the entry that it reversed.
    await twin.choose('Book');
    await twin.button('Correct').click();
    await trade.cell('Commission', 'CL').fill('40');
    await twin.button('Book the correction').click();
    await twin.text(`in place of entry ${booked}`).waitFor();
    const [correction, corrected] = [desk.book().entries[0].id, state()];
    expect([corrected[0], corrected[2].commissions]).toEqual([before[0], 40]);
    expect((await twin.table(`Entry ${correction}`)).flat()).toContain('40.00');
    expect(await twin.page.getByRole('table', { name: /^Entry/ }).count()).toBe(1);
    expect(await twin.button('Book again').count()).toBe(0);

    // Undo gives the state before it, and it can be booked again.
    await twin.button('Undo').click();
    await twin.text(`Entry ${booked} counts again`).waitFor();
    expect(state()).toEqual(before);
    expect(await twin.page.getByRole('table', { name: /^Entry/ }).count()).toBe(0);
    await twin.button('Book again').click();
    await twin.text(`Entry ${correction} counts again`).waitFor();
    expect(state()).toEqual(corrected);

    // A freeze holds in a new server, with a browser that remembers nothing.
    await trade.restrict('GC', 'freeze', 'The committee meets on Friday.');
    await twin.restart();
    await trade.open('2024-03-12');
    await twin.text('GC is frozen, since 2024-03-12. The committee meets on Friday.').waitFor();
    const second = await trade.basket();
    expect(second).toMatchObject({ 'CL 202404': -20, 'CL 202405': 20 });
    expect(second).not.toHaveProperty('GC 202404');

    // None of that is filled. By Monday crude's roll is missed, and a bad print blocks the orders.
    await twin.button('Enter the fills').click();
    await twin.button('Set all to 0').click();
    await twin.button('Book the fills').click();
    await twin.text('The fills are booked').waitFor();
    desk.run('quote HE 2024-03-15 --contract 202404 --set 9');
    await comeBack(twin);
    await trade.open('2024-03-18');
    await twin.text(/problems? blocks? these orders/).waitFor();
    expect(await trade.firstNotice()).toMatch(/^CL: Missed roll: 20 of 202404 had to go by/);
    expect(await twin.button('Export').isDisabled()).toBe(true);
    await twin.field('Export only the rolls, and leave the rest for later').check();
    await twin.text('2 orders for the rolls alone').waitFor();
    expect(await trade.basket()).toEqual({ 'CL 202404': -20, 'CL 202405': 20 });
    await twin.button('They were filled in full').click();
    await twin.text(/problems? blocks? these orders/).waitFor();
    expect(await twin.page.getByText('Missed roll').count()).toBe(0);
    expect(desk.held()).toEqual({ ...before[0], 'CL 202404': undefined, 'CL 202405': 20 });

    await twin.button('Trade GC freely').click();
    await expect.poll(() => desk.book().restrictions).toEqual([]);
  });

  test('a missed roll leads the page, and goes out, when the model cannot be run', async () => {
    const desk = await firstOrders();
    desk.run('portfolio confirm p');
    desk.run('market HE --delete');
    const [twin, trade] = await onPage(desk, '2024-03-18');
    await twin.text('no longer has').waitFor();
    expect(await trade.firstNotice()).toMatch(/^CL: Missed roll/);
    expect(await twin.page.getByText('Missed roll').count()).toBe(1);
    await twin.field('Export only the rolls, and leave the rest for later').check();
    expect(await trade.basket()).toEqual({ 'CL 202404': -20, 'CL 202405': 20 });
  });

  test('As of survives a reload, and Enter moves through the fills without booking', async () => {
    const desk = await firstOrders();
    const [twin, trade] = await onPage(desk, '2024-03-12');
    await twin.page.reload();
    await twin.go('Trade');
    expect(await twin.field('As of').inputValue()).toBe('2024-03-12');

    const before = desk.book();
    await twin.button('Enter the fills').click();
    const cells = twin.page.getByRole('table', { name: 'Fills' }).getByRole('textbox');
    const labels = await cells.evaluateAll((all) => all.map((own) => own.ariaLabel));
    expect(labels).toHaveLength(15);
    await trade.cell('Filled', 'CL').focus();
    for (const label of [...labels.slice(1), labels.at(-1), labels.at(-1)]) {
      await twin.page.keyboard.press('Enter');
      expect(await twin.page.evaluate(() => document.activeElement.ariaLabel)).toBe(label);
    }
    await twin.settle();
    expect(desk.book()).toEqual(before);
  });

  test('a window without the focus follows the book, and warns off orders that it has overtaken', async () => {
    const desk = routineAt(await withAccount());
    const [twin] = await onPage(desk, '2024-03-11');
    const orders = twin.page.locator('.card', {
      has: twin.page.getByRole('table', { name: 'Orders' }),
    });
    expect(await orders.innerText()).toContain('one CAD at 0.74 USD');
    expect(await orders.getByRole('button', { name: /CSV/ }).count()).toBe(0);
    await twin.page.evaluate(() => (document.hasFocus = () => false));
    for (const date of ['2024-03-11', '2024-03-12']) {
      desk.run(desk.orders(date));
      desk.run('portfolio confirm p');
    }
    await twin.text('The book has fills after 2024-03-12. These orders set').waitFor();
    await twin.field('File').selectOption('IB BasketTrader');
    expect(await twin.button('Export').isDisabled()).toBe(true);
    expect(desk.refused(desk.orders('2024-03-11', '--again'))).toContain('has fills after');
    await twin.field('File').selectOption('Order list');
    expect((await twin.download(twin.button('Export'))).name).toBe(
      'preview-orders-p-2024-03-12.csv',
    );
  });

  test('a setting that another window has saved meanwhile is not overwritten unseen', async () => {
    const desk = routineAt(await withAccount());
    const [twin] = await onPage(desk, '2024-03-11');
    const rate = twin.field('One CAD is worth');
    await rate.fill('0.75');
    desk.run('portfolio set p --fx CAD=0.73');
    await comeBack(twin);
    await twin.text('has since been saved elsewhere').waitFor();
    await twin.button('Discard changes').click();
    expect(await rate.inputValue()).toBe('0.73');
    await expect.poll(() => twin.button('Export').isEnabled()).toBe(true);
  });

  test('an order list from two tabs goes out once, and the refusal goes with the booking', async () => {
    const desk = routineAt(await withAccount());
    const [[one], [other]] = [await onPage(desk, '2024-03-11'), await onPage(desk, '2024-03-11')];
    await one.download(one.button('Export'));
    await other.button('Export').click();
    const refusal = other.page.getByRole('alert').filter({ hasText: 'already exported' });
    expect(await refusal.innerText()).toMatch(/on \d+ \w+ \d{4} at \d\d:\d\d\. Sending both/);
    expect(await other.page.locator('body').innerText()).not.toMatch(/\dT\d\d:/);
    expect(desk.json('portfolio', 'log', 'p')).toHaveLength(1);
    expect(await other.button('Export').isDisabled()).toBe(true);

    await other.button('They were filled in full').click();
    await other.text('The orders are booked').waitFor();
    expect(await refusal.count()).toBe(0);
  });

  test("yesterday's file of fills is known as booked, though a row of it was in doubt", async () => {
    const desk = await firstOrders();
    const [twin, trade] = await onPage(desk, '2024-03-12');
    const file = desk.own('f.csv', 'CL,202404,20,74.5,40', 'GC,202404,10,198,25');
    await twin.pick('Import fills', file);
    await twin.text(/Its price of 198 .* Booking it takes these figures as they are/).waitFor();
    await twin.button('Skip 1 in doubt, book the other 1').click();
    await twin.text('The fills are booked').waitFor();
    const booked = desk.book().entries[0].id;
    await trade.basket();

    await trade.open('2024-03-13');
    await twin.pick('Import fills', file);
    await twin.text(`This file was already booked, as entry ${booked}`).waitFor();
    expect(await twin.button(/^(Book (it|all|these)|Skip)/).count()).toBe(0);
    expect(desk.held()).toEqual({ 'CL 202404': 20 });
  });

  test('positions are shown against the date that is typed, and again if the book changes', async () => {
    const desk = await firstOrders();
    desk.fill(desk.own('a.csv', 'CL,202404,8,,'));
    desk.basket('2024-03-12');
    desk.fill(desk.own('b.csv', 'GC,202404,3,,'));
    const [twin] = await onPage(desk, '2024-03-13');
    await twin.choose('Positions');
    await twin.pick(
      'Import positions',
      desk.write('h.csv', 'market,contract,quantity\nCL,202404,8'),
    );
    await twin.text('1 position differs from the book.').waitFor();
    await twin.field('Held at the close of').fill('2024-03-12');
    await twin.text('agree with the book at the close of 2024-03-12').waitFor();

    desk.run(`portfolio reverse p ${desk.book().entries[1].id}`);
    await twin.button('Accept these positions').click();
    await twin.text('The book has changed').waitFor();
    await twin.text('1 position differs from the book at the close of 2024-03-12').waitFor();
    await twin.button('Accept these positions').click();
    await twin.text('The positions are booked').waitFor();
    expect(desk.held()).toEqual({ 'CL 202404': 8, 'GC 202404': 3 });
  });

  test('a relinked market shows which instrument each order and fill is in', async () => {
    const desk = await firstOrders();
    desk.run('portfolio confirm p');
    desk.run('market GC --link MGC');
    const [twin, trade] = await onPage(desk, '2024-03-12');
    const gold = async (table) =>
      (await twin.table(table)).filter(([market]) => market === 'GC').map((row) => row[1]);
    expect((await gold('Orders')).sort()).toEqual(['GC', 'MGC']);
    const basket = await trade.basket();
    await twin.button('Enter the fills').click();
    expect((await gold('Fills')).sort()).toEqual(['GC', 'MGC']);
    await trade.cell('Filled', 'GC Apr 2024 in GC').fill('4');
    await twin.button('Book the fills').click();
    await twin.text('The fills are booked').waitFor();
    expect(desk.held()).toMatchObject({ 'GC 202404': 6, 'MGC 202404': basket['MGC 202404'] });
  });
});

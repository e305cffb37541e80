// The NAV that sizes the orders moves only by the P&L, by money in and out, and by what is stated.

import { expect, test } from 'vitest';
import { firstOrders, routineAt, withAccount } from '../../support/account';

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

// What the status and the morning check say of a date.

import { expect, test } from 'vitest';
import { firstOrders } from '../../support/account';

async function trading() {
  const desk = await firstOrders();
  desk.run('portfolio confirm p');
  return desk;
}

test('both checks exit 2 on a missed roll, which the orders still make', async () => {
  const desk = await trading();
  for (const command of ['portfolio status p --check', 'morning p'])
    expect(desk.tried(`${command} --date 2024-03-18`), command).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('CL: Missed roll'),
    });
  desk.run(desk.orders('2024-03-18'));
});

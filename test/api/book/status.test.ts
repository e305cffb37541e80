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

test('an expired month is not a missed roll too', async () => {
  const desk = await trading();
  const { status, stdout } = desk.tried('morning p --date 2024-04-19');
  expect(status).toBe(2);
  expect(stdout.match(/^(CL|GC): .*/gm)).toEqual([
    expect.stringContaining('GC: Missed roll'),
    expect.stringContaining('CL: The book holds 20 of 202404, which has expired'),
  ]);
});

// What the status and the morning check say of a date.

import { expect, test } from 'vitest';
import { firstOrders } from '../../support/account';
import { tally } from '../../support/desk';

async function trading() {
  const desk = await firstOrders();
  desk.run('portfolio confirm p');
  return desk;
}

test('a missed roll fails the morning check, but not the check of whether orders can go out', async () => {
  const desk = await trading();
  expect(desk.tried('morning p --date 2024-03-18')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('CL: Missed roll'),
  });
  expect(desk.tried('portfolio status p --check --date 2024-03-18')).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('CL: Missed roll'),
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

test('a date that the book has left behind shows the positions of that date', async () => {
  const desk = await trading();
  const held = (date) =>
    tally(desk.json('portfolio', 'status', 'p', '--date', date).lines, (line) => line.held);
  const first = desk.held();
  // The day's own fills count, as they do in its orders.
  expect(held('2024-03-11')).toEqual(first);
  desk.run(desk.orders('2024-03-19'));
  desk.run('portfolio confirm p');
  expect([held('2024-03-11'), held('2024-03-18'), held('2024-03-20')]).toEqual([
    {},
    first,
    desk.held(),
  ]);
  expect(desk.tried('morning p --date 2024-03-18').stdout).toContain('CL: Missed roll');
});

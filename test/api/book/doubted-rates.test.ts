// A rate that the orders would doubt is questioned as it is typed, and converts no P&L.

import { expect, test } from 'vitest';
import { formatDay } from '../../../src-main/common/dates';
import { firstOrders, routineAt, withAccount } from '../../support/account';
import { weekdays } from '../../support/markets';

async function trading() {
  const desk = await firstOrders();
  desk.run('portfolio confirm p');
  return desk;
}
const figures = (desk, date) => [
  desk.pnl(date).days.map(({ pnl }) => pnl),
  desk.json('portfolio', 'status', 'p', '--date', date).nav,
];

test('a typed rate is judged as the orders judge it', async () => {
  const desk = routineAt(await withAccount());
  for (const command of ['portfolio set p', 'portfolio adopt q --run 1 --nav 10m']) {
    expect(desk.refused(`${command} --fx CAD=7.4 --confirm`)).toContain('cannot be worth 7.4 USD');
    expect(desk.refused(`${command} --fx CAD=1.35`)).toMatch(
      /other way round it is 0.74074.*--confirm/,
    );
    desk.run(`${command} --fx CAD=1.35 --confirm`);
  }
  expect(desk.refused(desk.orders('2024-03-11'))).toContain('It looks inverted');
  desk.run('morning p --date 2024-03-11 --accept fx:CAD');
  desk.run('portfolio set p --fx CAD=1.36');
});

test('one question names every doubt that its answer would cover', async () => {
  const desk = routineAt(await withAccount());
  expect(desk.refused('portfolio set p --fx CAD=1.35 --nav 100m --date 2099-01-01')).toMatch(
    /in the future.*above the last.*looks inverted/,
  );
});

test('a doubted typed rate converts no P&L, before or after its correction', async () => {
  const desk = await trading();
  const sound = figures(desk, '2024-03-18');
  desk.run('portfolio set p --fx CAD=1.35 --date 2024-03-14 --confirm');
  expect(figures(desk, '2024-03-18')).toEqual(sound);
  desk.run('portfolio set p --fx CAD=0.74 --date 2024-03-15');
  expect(figures(desk, '2024-03-18')).toEqual(sound);
  expect(desk.pnl('2024-03-18').warnings.join()).toContain('rate of CAD on 2024-03-14');
});

test('nor does a doubted imported one, until it is accepted', async () => {
  const desk = await trading();
  const dates = ['2024-03-14', '2024-03-18', '2024-04-10'];
  const importWith = (slip) => {
    const rows = weekdays(120, '2023-11-01')
      .map(formatDay)
      .map((date, row) => `${date},${date === '2024-03-14' ? slip : 0.74 + 0.001 * (row % 2)}`);
    desk.run(`import ${desk.write('CADUSD.csv', ['date,close', ...rows].join('\n'))}`);
  };
  // With no rate of its own, a date takes the last.
  importWith('');
  const sound = dates.map((date) => figures(desk, date));
  importWith(0.84);
  expect(dates.map((date) => figures(desk, date))).toEqual(sound);
  desk.tried('morning p --date 2024-03-14 --accept fx-print:CAD:2024-03-14');
  expect(figures(desk, '2024-03-14')).not.toEqual(sound[0]);
});

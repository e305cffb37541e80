// One adjusted series with the real price beside it, of which one day's may be wrong or blank.

import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { accountFile, routineAt, withAccount } from '../../support/account';

const GOLD = readFileSync(accountFile('prices.csv'), 'utf8')
  .split('\n')
  .map((row) => row.split(','))
  .filter(([, contract]) => contract === 'GCM2024')
  .map(([date, , close]) => ({ date, real: Number(close) }));
const realOn = (wanted) => GOLD.find(({ date }) => date === wanted).real;
const ADJUSTED = { prices: (real) => real / 2, adjusted: (real) => real - 500 };
const SLIPS = {
  'real price ten times too high': (close, real) => [close, 10 * real],
  'real price 40% too high': (close, real) => [close, 1.4 * real],
  'blank real price': (close) => [close, ''],
  'close ten times too high': (close, real) => [10 * close, real],
};

const CASES = [
  ...Object.keys(SLIPS).map((slip) => ['prices', slip]),
  ...Object.keys(SLIPS).flatMap((slip) => (slip.includes('real') ? [['adjusted', slip]] : [])),
];

test.each(CASES)('in %s, a %s makes no P&L', async (kind, slip) => {
  const desk = routineAt(await withAccount());
  desk.run('market GC --delete');
  const rows = GOLD.map(({ date, real }) => {
    const cells = [ADJUSTED[kind](real), real];
    return [date, ...(date === '2024-03-14' ? SLIPS[slip](...cells) : cells)].join();
  });
  const file = desk.write('GC.csv', ['date,close,real', ...rows].join('\n'));
  desk.run(`import ${file} --as ${kind} --column real=real`);
  const positions = [{ market: 'GC', contract: 202406, quantity: 1 }];
  await desk.call('portfolios.edit', { name: 'p', positions, date: '2024-03-11' });
  // By the last date the morning check has stopped looking at that real price.
  for (const date of ['2024-03-15', '2024-03-18', '2024-04-10'])
    expect(desk.pnl(date).total, date).toBeCloseTo(100 * (realOn(date) - realOn('2024-03-11')), 4);
});

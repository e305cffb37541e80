// A fill that no awaited order explains never takes the place of another day's on a guess.

import { describe, expect, test } from 'vitest';
import { firstOrders } from '../../support/account';

const FILES = {
  undated: 'market,contract,quantity\nGC,202404,3',
  dated: 'date,market,contract,quantity\n2024-03-13,GC,202404,3',
  "broker's":
    'AssetClass,Symbol,UnderlyingSymbol,Multiplier,TradeID,TradeDate,Quantity,TradePrice\nFUT,GCJ4,GC,100,1,20240313,3,1950',
};
const gold = (desk) => desk.held()['GC 202404'];

/** The orders for 2024-03-13 await their fills, and have none in gold. */
function nextOrders(desk) {
  expect(desk.basket('2024-03-12', '--freeze GC')).not.toHaveProperty('GC 202404');
}

describe.each(Object.entries(FILES))('a fill after a confirmed order, %s', (_, text) => {
  test('is in doubt, has no order, and is added if it is booked', async () => {
    const desk = await firstOrders();
    desk.run('portfolio confirm p');
    nextOrders(desk);
    const file = desk.write('fills.csv', text);
    expect(desk.refused(`portfolio fill p ${file}`)).toContain('the order of 2024-03-12 as filled');
    const [fills] = desk.tokens([file]);
    const preview = await desk.call('book.fill', { name: 'p', fills, preview: true });
    expect(preview.fills).toMatchObject([{ quantity: 3, tradeDate: '2024-03-13', ordered: 0 }]);
    desk.fill(file, '--doubtful skip');
    expect(gold(desk)).toBe(10);
    desk.fill(file, '--doubtful book');
    expect(gold(desk)).toBe(13);
    desk.fill(file);
    expect(gold(desk)).toBe(13);
  });
});

test('only a dated fill answers what an earlier order left unfilled', async () => {
  const desk = await firstOrders();
  desk.fill(desk.own('first.csv', 'GC,202404,7,,', 'CL,202404,20,,'));
  nextOrders(desk);
  expect(desk.refused(`portfolio fill p ${desk.write('a.csv', FILES.undated)}`)).toContain(
    'There is no order for it on 2024-03-13',
  );
  desk.fill(desk.write('b.csv', FILES.dated));
  expect(gold(desk)).toBe(10);
});

test('with no orders awaited, an undated fill does not cut a confirmed one down', async () => {
  const desk = await firstOrders();
  desk.run('portfolio confirm p');
  const file = desk.write('fills.csv', FILES.undated);
  expect(desk.refused(`portfolio fill p ${file}`)).toContain('unclear whether this fill');
  desk.fill(file, '--doubtful book');
  expect(gold(desk)).toBe(13);
});

// A month of trading with part fills, and its P&L worked out from the price files and the cash alone.

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { seededRandom } from '../../src-main/common/random';
import { PNL_PARTS } from '../../src-main/execution/pnl/statement';
import { csvRows } from './scratch';

const POINT_VALUES = {
  CORN: 50,
  GOLD: 100,
  CRUDE_W: 1000,
  CANOLA: 20,
  LIVECOW: 400,
  COPPER: 25_000,
};

/** Each contract's last price of each day of a multiple-prices file, under "date contract". */
function closesIn(path) {
  const [header, ...rows] = csvRows(readFileSync(path, 'utf8').replaceAll('\r', ''));
  const closes = Object.assign(new Map(), { held: new Map() });
  for (const row of rows) {
    closes.held.set(row[0].slice(0, 10), row[header.indexOf('PRICE_CONTRACT')].slice(0, 6));
    for (const leg of ['CARRY', 'FORWARD', 'PRICE']) {
      const [price, contract] = [leg, `${leg}_CONTRACT`].map((name) => row[header.indexOf(name)]);
      if (price) closes.set(`${row[0].slice(0, 10)} ${contract.slice(0, 6)}`, Number(price));
    }
  }
  return closes;
}

/** Trades the portfolio "main", whose CAD is worth 0.75, on the prices of each of `dates`. */
export async function tradeMonth(place, folder, markets, dates) {
  const closes = Object.fromEntries(
    markets.map((market) => [market, closesIn(join(folder, `${market}.csv`))]),
  );
  const { uniform } = seededRandom(7);
  const booked = [];
  let rolls = 0;
  for (const date of dates) {
    const request = { from: { portfolio: 'main' }, date };
    const { lines, tradeDate } = await place.call('orders.plan', request);
    await place.call('orders.export', request);
    const orders = lines.filter(({ trade }) => trade !== 0);
    rolls += orders.length - new Set(orders.map(({ market }) => market)).size;
    const fills = orders.flatMap(({ market, contract, trade, target }) => {
      const quantity = target === 0 ? trade : Math.trunc(trade * Math.min(1.6 * uniform(), 1));
      const close = closes[market].get(`${tradeDate} ${contract}`);
      const price =
        close && uniform() > 0.2
          ? close * (1 + 0.002 * (uniform() - 0.3) * Math.sign(trade))
          : null;
      return quantity === 0
        ? []
        : { market, contract, quantity, price, commission: 2.31 * Math.abs(quantity) };
    });
    if (orders.length > 0) await place.call('book.fill', { name: 'main', fills });
    booked.push(...fills.map((fill) => ({ ...fill, date: tradeDate })));
  }
  // A month with no close moves as the one that the file holds.
  const markOn = (fill, date) => {
    const own = closes[fill.market];
    const [before, day] = [...own.held.keys()].filter((each) => each <= date).slice(-2);
    const held = (each) => own.get(`${each} ${own.held.get(day)}`);
    return own.get(`${day} ${fill.contract}`) ?? markOn(fill, before) + held(day) - held(before);
  };
  const worthOn = (date, only) =>
    booked
      .filter((fill) => fill.date <= date && (only ?? fill.market) === fill.market)
      .reduce((total, fill) => {
        const gain = markOn(fill, date) - (fill.price ?? markOn(fill, fill.date));
        const local = fill.quantity * POINT_VALUES[fill.market] * gain - fill.commission;
        return total + local * (fill.market === 'CANOLA' ? 0.75 : 1);
      }, 0);
  return { booked, rolls, worthOn };
}

export function expectStatement(statement, { booked, rolls, worthOn }) {
  const toTheCent = (got, wanted) => expect(Math.abs(got - wanted)).toBeLessThan(0.005);
  const { days, markets, parts, total } = statement;
  expect(rolls).toBeGreaterThan(0);
  expect(days.length).toBeGreaterThan(19);
  days.forEach(({ date, pnl }, day) =>
    toTheCent(pnl, worthOn(date) - (day > 0 ? worthOn(days[day - 1].date) : 0)),
  );
  for (const { market, pnl } of markets) toTheCent(pnl, worthOn(days.at(-1).date, market));
  toTheCent(total, worthOn(days.at(-1).date));
  for (const row of [parts, ...days, ...markets])
    toTheCent(
      PNL_PARTS.reduce((sum, part) => sum + row[part], 0),
      row.pnl,
    );
  for (const part of PNL_PARTS.filter((own) => own !== 'months'))
    expect(parts[part] === 0, part).toBe(part === 'heldBack');
  expect(statement.bookedAtClose).toHaveLength(booked.filter(({ price }) => price === null).length);
}

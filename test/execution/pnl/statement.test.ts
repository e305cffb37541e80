import { expect, test } from 'vitest';
import { drawUpStatement } from '../../../src-main/execution/pnl/statement';
import { instrumentOf } from '../../../src-main/futures/instrument';
import { expectClose } from '../../support/close';
import { weekdays } from '../../support/markets';

const DATES = weekdays(4);

const instrumentIn = (currency) =>
  instrumentOf({ id: 'A', size: 10, quoteScale: 1, typicalPrice: 100, currency });
const instrument = instrumentIn('USD');

/** `closes` has each contract's price on each date, or NaN. Its series holds the last of them. */
function market(closes) {
  const rows = DATES.flatMap((date, day) =>
    Object.entries(closes).map(([contract, own]) => [date, Number(contract), own[day]]),
  );
  const [dates, contracts, prices] = [0, 1, 2].map((column) => rows.map((row) => row[column]));
  const [held, heldPrices] = Object.entries(closes).at(-1) ?? [0, []];
  return {
    symbol: 'A',
    quoteScale: 1,
    history: { kind: 'contracts', quotes: { dates, contracts, closes: prices } },
    series: { dates: DATES, held: DATES.map(() => Number(held)), prices: heldPrices },
    doubted: [],
  };
}

const aim = (target, weight, isHeldBack = false, unrounded = weight) => ({
  tradeDate: DATES[0],
  nav: 10_000,
  currency: 'USD',
  orders: [{ market: 'A', contract: 201003, instrument, target, price: 99 }],
  weights: [{ market: 'A', weight, unrounded, isHeldBack }],
});
const said = ({ findings }) => findings.map(({ message }) => message);

const fill = (day, quantity, price = null, more = {}) => ({
  date: DATES[day],
  market: 'A',
  contract: 201003,
  instrument,
  quantity,
  price,
  commission: 0,
  isFill: true,
  ...more,
});

const statement = (request) =>
  drawUpStatement({
    currency: 'USD',
    until: Infinity,
    markets: [market({ 201003: [100, 102, 101, 104] })],
    aims: [],
    from: -Infinity,
    typedRates: [],
    rates: new Map(),
    capital: { follows: false, events: [{ date: 0, nav: 10_000 }] },
    model: new Map(),
    ...request,
  });
const daily = ({ days }) => days.map(({ pnl }) => pnl);

test('each part of the gap, worked by hand', () => {
  const model = [
    [DATES[0], { tradedOn: 0, weight: 0.4, change: 0.5, cost: 0.5, rate: 3e-4 }],
    [DATES[1], { tradedOn: DATES[0], weight: 0.43, change: 0.02, cost: 1e-4, rate: 3e-4 }],
    [DATES[2], { tradedOn: DATES[1], weight: 0.6, change: -0.01, cost: 0, rate: 3e-4 }],
  ];
  const { days, trading } = statement({
    until: DATES[2],
    aims: [aim(4, 0.42, false, 0.41)],
    movements: [fill(0, 3, 100.1, { commission: 6 })],
    model: new Map([['A', new Map(model)]]),
  });
  expectClose(
    days,
    [
      { pnl: -9, model: 0, rounding: 0, unfilled: 0, slippage: -3, costs: -6 },
      // Four contracts sized at 99 are 39.6% of NAV, and they are worth 40% at the close of 100.
      // In fractions the orders would have stopped at 41%, since the rest was not worth its cost.
      {
        pnl: 60,
        model: 83,
        untraded: -2,
        rounding: -2.8,
        drift: 0.8,
        unfilled: -20,
        slippage: 0,
        costs: 1,
      },
      // No orders were made for this day, so the model's change of weight went unfilled too.
      {
        pnl: -30,
        model: -60,
        untraded: 1,
        rounding: 1.4,
        drift: -0.4,
        unfilled: 28,
        slippage: 0,
        costs: 0,
      },
    ],
    0,
    1e-9,
  );
  expectClose(trading, { traded: 3000, slippageBps: 10, commissionBps: 20, assumedBps: 3 }, 1e-9);
});

test('another month than the series holds, and a restriction, are parts of their own', () => {
  const day = { tradedOn: DATES[0], weight: 0.42, change: 0.01, cost: 0, rate: 0 };
  const { parts } = statement({
    until: DATES[1],
    markets: [market({ 201003: [100, 102, 0, 0], 201005: [100, 101, 0, 0] })],
    aims: [aim(1, 0.42, true)],
    movements: [fill(0, 1)],
    model: new Map([['A', new Map([[DATES[1], day]])]]),
  });
  const expected = { pnl: 20, model: 42, rounding: 0, heldBack: -32.1, months: 10, drift: 0.1 };
  expectClose(parts, expected, 0, 1e-9);
});

test('a roll with no prices, on a day with no close of the old month, gains as the new month does', () => {
  const result = statement({
    markets: [
      market({ 201003: [100, 102, NaN, NaN], 201004: [80, 81, 84, 85], 201005: [1, 1, 1, 1] }),
    ],
    movements: [fill(0, 2), fill(2, -2), fill(2, 2, null, { contract: 201004 })],
  });
  expect(daily(result)).toEqual([0, 40, 60, 20]);
  expect(said(result)).toContainEqual(
    expect.stringContaining('A 201003 has no close on 2010-01-06'),
  );
});

test('quotes that are imported again in another unit, or an edited scale, change nothing', () => {
  const movements = [fill(0, 1, 99)];
  const inTens = { ...market({ 201003: [1, 1.02, 1.01, 1.04] }), quoteScale: 100 };
  const edited = { ...market({ 201003: [100, 102, 101, 104] }), quoteScale: 0.01 };
  for (const own of [inTens, edited])
    expectClose(daily(statement({ markets: [own], movements })), [10, 20, -10, 30], 1e-12);
});

test('a fill with no price is booked at its close and marked so, and a stated position is no fill', () => {
  const result = statement({ movements: [fill(0, 1, null, { isFill: false }), fill(1, 2)] });
  expect(daily(result)).toEqual([0, 20, -30, 90]);
  expect(result.bookedAtClose).toEqual([
    { date: '2010-01-05', market: 'A', contract: 201003, quantity: 2 },
  ]);
});

test('a contract with no close moves as the held month, says so, and is exact once it is sold', () => {
  const result = statement({
    markets: [market({ 201003: [100, NaN, NaN, NaN], 201005: [90, 91, 91, 91] })],
    movements: [fill(0, 2, 100), fill(2, -2, 97)],
  });
  expect(daily(result)).toEqual([0, 20, -80, 0]);
  expect(result.parts.slippage).toBe(0);
  expect(said(result)).toEqual([expect.stringContaining('A 201003 has no close on 2010-01-05')]);
});

test("each day is converted at that day's rate, and a missing rate is refused", () => {
  const request = {
    movements: [fill(0, 1, null, { instrument: instrumentIn('CAD') })],
  };
  const typedRates = [0.5, 0.75].map((CAD, at) => ({
    date: DATES[2 * at],
    fx: { CAD },
    fxDates: {},
  }));
  expect(daily(statement({ ...request, typedRates }))).toEqual([0, 10, -7.5, 22.5]);
  expect(() => statement(request)).toThrow('Give the price of one CAD in USD');
});

test("in an adjusted series a roll's gap is no gain, and no slippage", () => {
  const series = {
    dates: DATES,
    returns: [NaN, 0.01, 0, 0.02],
    prices: [100, 101, 150, 153],
    held: [0, 0, 0, 0],
  };
  const result = statement({
    markets: [{ ...market({}), history: { kind: 'adjusted' }, series }],
    movements: [fill(0, 1, 100), fill(2, -1, 101), fill(2, 1, 150, { contract: 201005 })],
  });
  expectClose(daily(result), [0, 10, 0, 30], 1e-12);
  expect(said(result)[0]).toContain('one series for all months of A');
});

test('a fill from after the last prices waits, and says so', () => {
  const result = statement({
    movements: [fill(0, 1, 100), fill(3, 1, 90, { date: DATES[3] + 1 })],
  });
  expect(result.total).toBe(40);
  expect(said(result)).toEqual([expect.stringContaining('Not counted yet: 1 fill')]);
});

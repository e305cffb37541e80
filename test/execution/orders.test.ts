import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { seededRandom } from '../../src-main/common/random';
import { CATALOGUE } from '../../src-main/futures/catalogue';
import { sum } from '../support/markets';
import { CORN, holding, plan } from '../support/plans';
import { csvRows } from '../support/scratch';

test('5% of 10 million in corn at 450 cents is 22 contracts, and the same at 4.50 in dollars', () => {
  expect(plan([CORN]).file('ib-basket')).toBe(
    'Action,Quantity,Symbol,SecType,LastTradingDayOrContractMonth,Exchange,Currency,Multiplier,TimeInForce,OrderType,BasketTag\nBUY,22,ZC,FUT,202503,CBOT,USD,5000,DAY,MKT,BALLAST20250115\n',
  );
  expect(plan([{ ...CORN, price: 4.5 }]).refusals).toMatch(/^ZC: .* its unit looks wrong/);
  expect(plan([{ ...CORN, price: 4.5, quoteScale: 1 }]).rows).toEqual([['ZC', 202503, 0, 22, 22]]);
});

test('a long at a negative price is refused, and is never a sale', () => {
  const { refusals, rows } = plan([{ id: 'CL', weight: 0.05, price: -37.63 }], {
    positions: [holding('CL', 202503, 4)],
  });
  expect([refusals, rows]).toEqual([
    expect.stringContaining('CL: Its price is -37.63'),
    [['CL', 202503, 4, 4, 0]],
  ]);
});

test('silver carries its multiplier, and August crude is 201908 though it expires in July', () => {
  const rows = csvRows(
    plan(
      [
        { id: 'SI', weight: -0.05, price: 15, held: 201909 },
        { id: 'CL', weight: 0.05, price: 58, held: 201908 },
      ],
      { date: '2019-07-01' },
    ).file('ib-basket'),
  );
  expect(rows.slice(1).map((row) => [row[0], row[2], row[4], row[7]])).toEqual([
    ['SELL', 'SI', '201909', '5000'],
    ['BUY', 'CL', '201908', '1000'],
  ]);
});

test('at its deadline a position rolls, sized on the next price, or is refused without one', () => {
  const options = { date: '2025-02-25', positions: [holding('ZC', 202503, 22)] };
  expect(plan([{ ...CORN, forwardPrice: 500 }], options).rows).toEqual([
    ['ZC', 202503, 22, 0, -22],
    ['ZC', 202505, 0, 20, 20],
  ]);
  expect(plan([CORN], options).refusals).toContain('The month to hold, 202505, has no price');
  expect(plan([CORN], { ...options, date: '2025-02-24' }).rollsDue).toEqual([
    { market: 'ZC', contract: 202503, deadline: '2025-02-26' },
  ]);
  expect(plan([{ ...CORN, forwardPrice: 500 }], { pins: { zc: 202505 } }).rows).toEqual([
    ['ZC', 202505, 0, 20, 20],
  ]);
});

test('only prices that are long out of date suggest rehearsing on an earlier date', () => {
  expect(plan([CORN], { asOf: '2025-01-20' }).refusals).not.toContain('rehearse');
  expect(plan([CORN], { asOf: '2025-02-20' }).refusals).toContain('rehearse on an earlier date');
});

test('allowing stale data never allows a contract past its deadline', () => {
  expect(plan([CORN], { asOf: '2025-01-20' }).refusals).toContain(
    'The newest prices are from 2025-01-14',
  );
  expect(plan([CORN], { asOf: '2025-01-20', permissions: { allowStale: true } })).toMatchObject({
    refusals: '',
    warnings: [expect.stringContaining('Stale data allowed'), expect.stringContaining('holiday')],
  });
  expect(
    plan([{ ...CORN, forwardPrice: 500 }], {
      asOf: '2025-06-02',
      permissions: { allowStale: true },
    }).refusals,
  ).toContain('cannot be held on 2025-06-02');
});

test.each([
  [[{ id: 'XX', weight: 0.1, price: 5 }], 'XX: It has no contract specification'],
  [[{ id: 'RS', weight: 0.1, price: 700 }], 'RS: It trades in CAD'],
  [[{ id: 'ZC', weight: 0.1 }], 'ZC: Its data has no real price'],
  [[CORN, { ...CORN, symbol: 'CORN' }], 'ZC and CORN are the same exchange contract'],
  [
    [CORN, { id: 'GC', weight: 0.1, price: 2000, age: 1 }],
    'No price on 2025-01-14 for GC (last price 2025-01-13)',
  ],
  [[{ id: 'LE', weight: 13, price: 180, held: 202504 }], '--override weight:LE'],
])('%j is refused by name', (markets, message) => {
  expect(plan(markets).refusals).toContain(message);
});

test('each pre-trade breach needs its own override', () => {
  const left = (overrides) =>
    plan([{ ...CORN, weight: 13 }], { permissions: { overrides } }).blockers.map(
      ({ lift }) => lift.name,
    );
  expect([left(['weight:ZC']), left(['weight:ZC', 'order:ZC', 'gross'])]).toEqual([
    ['order:ZC', 'gross'],
    [],
  ]);
});

test('what left the universe is closed, the unknown is left alone, and the dormant needs a choice', () => {
  const markets = [
    CORN,
    { id: 'CT', weight: 0, price: 80, dormant: true, age: 20 },
    { id: 'GC', price: 2000 },
  ];
  const positions = [holding('CT', 202503, -3), holding('GC', 202504, 2), holding('ES', 202503, 7)];
  const trades = (dormant) => plan(markets, { positions, permissions: { dormant } });
  expect(trades({}).refusals).toContain('--dormant CT=hold or close');
  expect(trades({ CT: 'hold' })).toMatchObject({
    refusals: '',
    rows: [expect.anything(), ['CT', 202503, -3, -3, 0], ['GC', 202504, 2, 0, -2]],
    leftAlone: [positions[2]],
  });
  expect(trades({ CT: 'close' }).rows[1]).toEqual(['CT', 202503, -3, 0, 3]);
});

test('a roll is no part of the turnover, whatever the gap between its months', () => {
  const turnover = (held) =>
    plan([{ ...CORN, forwardPrice: 500 }], {
      date: '2025-02-25',
      positions: [holding('ZC', 202503, held)],
    }).turnover.actual;
  expect(turnover(20)).toBe(0);
  expect(turnover(10)).toBeCloseTo((10 * 5000 * 5) / 1e7, 12);
});

test('the band drops a tiny trade, but not a roll', () => {
  expect(plan([CORN], { band: 0.005, positions: [holding('ZC', 202503, 21)] }).rows).toEqual([
    ['ZC', 202503, 21, 21, 0],
  ]);
  expect(
    plan([CORN], { band: 0.5, positions: [holding('ZC', 202505, 1)] }).rows.map((row) => row[4]),
  ).toEqual([22, -1]);
});

test("a template's text stays text, and its negative numbers stay numbers", () => {
  const file = (template) =>
    plan([{ ...CORN, symbol: '=1+1', weight: -0.05 }], { template }).file('template');
  expect(file('Who,Lots,Ticker\n{market},{trade},{bloomberg} x')).toBe(
    `Who,Lots,Ticker\n"'=1+1",-22,C H5 Comdty x\n`,
  );
  expect(() => file('A\n{quantitty}')).toThrow('Did you mean "quantity"?');
});

test('orders step over a holiday, and name a market that alone is shut', () => {
  const may = { held: 202507, forward: 202509, weight: 0.05 };
  const markets = [
    { ...CORN, ...may },
    { id: 'GC', price: 2000, ...may, held: 202508 },
    { id: 'RC', price: 2500, ...may },
  ];
  expect(plan(markets, { date: '2025-04-17' }).tradeDate).toBe('2025-04-21');
  expect(plan(markets, { date: '2025-05-02' }).warnings).toContainEqual(
    expect.stringContaining('2025-05-05 is an exchange holiday for RC.'),
  );
});

function randomBook(seed) {
  const { normal, below } = seededRandom(seed);
  const entries = CATALOGUE.filter(({ currency }) => currency === 'USD').slice(0, 12);
  const raw = entries.map(() => Math.max(-0.04, Math.min(0.04, 0.04 * normal())));
  const markets = entries.map(({ id, typicalPrice }, at) => ({
    id,
    weight: at % 2 ? -raw[at - 1] : raw[at],
    price: typicalPrice * Math.exp(0.2 * normal()),
  }));
  const positions = Array.from({ length: 15 }, () =>
    holding(entries[below(12)].id, [202502, 202503, 202507][below(3)], below(41) - 20),
  );
  return { markets, positions };
}

test('held plus orders equals target, and a basket has only whole, non-zero quantities', async () => {
  await fc.assert(
    fc.property(
      fc.nat(),
      fc.constantFrom(1e6, 1e7, 1e9),
      fc.constantFrom(0, 0.01),
      (seed, nav, band) => {
        const { markets, positions } = randomBook(seed);
        const { lines, file } = plan(markets, { nav, band, positions });
        const after = new Map();
        const add = (key, quantity) => after.set(key, (after.get(key) ?? 0) + quantity);
        for (const { market, contract, quantity } of positions)
          add(`${CATALOGUE.find(({ id }) => id === market).ibSymbol} ${contract}`, quantity);
        for (const [action, quantity, symbol, , contract] of csvRows(file('ib-basket')).slice(1)) {
          expect(quantity).toMatch(/^[1-9]\d*$/);
          add(`${symbol} ${contract}`, action === 'BUY' ? Number(quantity) : -quantity);
        }
        const targets = lines
          .filter(({ target }) => target !== 0)
          .map(({ specification, contract, target }) => [
            `${specification.ibSymbol} ${contract}`,
            target,
          ]);
        expect(Object.fromEntries([...after].filter(([, quantity]) => quantity !== 0))).toEqual(
          Object.fromEntries(targets),
        );
      },
    ),
  );
});

test('the search beats plain rounding, keeps the inequalities, and shows the miss on an equality', () => {
  const free = Array.from(
    { length: 40 },
    (_, seed) => plan(randomBook(seed).markets, { nav: 5e6 }).rounding,
  );
  expect(
    free.every(
      ({ trackingError, plainTrackingError }) => trackingError <= plainTrackingError + 1e-15,
    ),
  ).toBe(true);
  expect(sum(free.map(({ trackingError }) => trackingError))).toBeLessThan(
    0.9 * sum(free.map(({ plainTrackingError }) => plainTrackingError)),
  );
  for (let seed = 0; seed < 40; seed++) {
    const { markets, rounding } = plan(randomBook(seed).markets, {
      nav: 2e7,
      constraints: { net: 0, box: 0.04 },
    });
    expect(
      Math.max(...markets.map(({ roundedWeight }) => Math.abs(roundedWeight))),
    ).toBeLessThanOrEqual(0.04);
    expect(rounding.misses).toEqual([
      expect.stringMatching(/^In whole contracts net exposure is .* against a limit of 0%/),
    ]);
  }
});

test('an expired month and an impossible rate stop the orders, and an unusual month is a warning', () => {
  const corn = [{ id: 'ZC', weight: 0.1, price: 450 }];
  const holding = (contract) =>
    plan(corn, { nav: 1e7, positions: [{ market: 'ZC', contract, quantity: 7 }] });
  expect(holding(202412).blockers).toMatchObject([
    { message: expect.stringContaining('202412, which has expired') },
  ]);
  expect(holding(202511).warnings.join()).toContain(
    '202511, which is not one of its liquid months',
  );
  expect(holding(202512)).toMatchObject({
    blockers: [],
    warnings: ['ZC 202512: It has no price of its own, so it is valued at that of 202503.'],
  });
  expect(holding(204203).refusals).toContain('204203, which has no price and is over 6 years away');
  const inEuros = (rate) => plan(corn, { nav: 1e7, currency: 'EUR', fx: { USD: rate } }).blockers;
  expect([inEuros(0.92), inEuros(92)[0].message]).toEqual([
    [],
    expect.stringContaining('cannot be worth 92 EUR'),
  ]);
});

test('the minimum NAV is where rounding adds a fifth of the volatility, whatever the NAV is', () => {
  // Contracts worth 22,500 and 200,000 each miss evenly within half of one, a variance of 1/12:
  // sqrt(252 x 0.0002 x (22,500^2 + 200,000^2) / 12) = 13,043.245 a year, or 20% of 5% of the NAV.
  const at = (nav) => plan([CORN, { id: 'GC', weight: -0.1, price: 2000, held: 202504 }], { nav });
  const [enough, short] = [at(1.31e6), at(1.3e6)];
  for (const { rounding } of [enough, short, at(1e9)])
    expect(rounding.minimumNav).toBeCloseTo(1_304_324.5, 0);
  const warning = expect.stringContaining(
    'Below a NAV of about 1,300,000, plain rounding to whole contracts would add tracking error of over 20%',
  );
  expect(short.warnings).toContainEqual(warning);
  expect(enough.warnings).not.toContainEqual(warning);
});

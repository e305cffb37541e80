import { describe, expect, test } from 'vitest';
import { CORN, holding, plan } from '../support/plans';
import { csvRows } from '../support/scratch';

const CANOLA = { id: 'RS', weight: -0.15, price: 700 };
const fx = { CAD: 0.75 };

const UNMEASURED = { entry: { volume: undefined } };

test('an order is measured against volume and open interest, and a large one without them is remarked on', () => {
  expect(plan([{ ...CANOLA, ...UNMEASURED }], { nav: 2e9, fx }).warnings).toEqual([
    expect.stringContaining('RS: Selling 28,571 contracts of 202503 is a large order'),
  ]);
  expect(plan([CANOLA], { nav: 2e9, fx }).warnings).toEqual([
    'RS: Selling 28,571 contracts of 202503 is 168.1% of its daily volume.',
  ]);
  expect(plan([CANOLA], { fx }).warnings).toEqual([]);
  expect(plan([{ ...CORN, liquidity: { volume: 110, openInterest: 1100 } }])).toMatchObject({
    refusals: '',
    lines: [{ ofVolume: 0.2, ofOpenInterest: 0.02 }],
    warnings: ['ZC: Buying 22 contracts of 202503 is 20% of its daily volume.'],
  });
  const preTrade = { volume: 0.15 };
  expect(plan([{ ...CORN, ...UNMEASURED }], { preTrade }).warnings).toEqual([
    expect.stringContaining('No daily volume is known for ZC'),
  ]);
});

describe("a limit on an order's size", () => {
  const corn = { ...CORN, forwardPrice: 450, liquidity: { volume: 110, openInterest: 1100 } };
  const limited = (held, rest, market = corn) =>
    plan([market], {
      preTrade: { volume: 0.1 },
      positions: [holding('ZC', 202503, held)],
      ...rest,
    });
  const steps = ({ lines }) => lines.map(({ trade, later }) => [trade, later ?? 0]);

  test('shapes the order, and the list says what is left for later', () => {
    const first = limited(-5);
    expect(first).toMatchObject({
      refusals: '',
      warnings: ["ZC: The limit on an order's size leaves 16 contracts to buy on later days."],
    });
    const [header, row] = csvRows(first.file('list'));
    expect(['trade', 'later', 'note'].map((name) => row[header.indexOf(name)])).toEqual([
      '11',
      '16',
      'Leaves 16 to buy later.',
    ]);
    expect([6, 17, 40].map((held) => steps(limited(held)))).toEqual([
      [[11, 5]],
      [[5, 0]],
      [[-11, -7]],
    ]);
  });

  test('takes the stricter of volume and open interest, and each can be overridden', () => {
    const preTrade = { volume: 0.15, openInterest: 0.01 };
    const under = (...overrides) => steps(limited(0, { preTrade, permissions: { overrides } }));
    expect([under(), under('interest:ZC'), under('interest:ZC', 'volume:ZC')]).toEqual([
      [[11, 11]],
      [[16, 6]],
      [[22, 0]],
    ]);
  });

  test('slows a closing too, and outranks a limit in contracts', () => {
    expect(steps(limited(30, {}, { ...corn, weight: 0 }))).toEqual([[-11, -19]]);
    expect(steps(limited(30, { permissions: { restrict: { ZC: 'close' } } }))).toEqual([
      [-11, -19],
    ]);
    expect(steps(limited(30, { maxContracts: { ZC: 5 } }))).toEqual([[-11, -14]]);
  });

  test('never holds up a roll, or a closing at its deadline', () => {
    const date = '2025-02-25';
    const slow = { date, preTrade: { volume: 0.0001 } };
    expect(limited(40, slow).rows).toEqual([
      ['ZC', 202503, 40, 0, -40],
      ['ZC', 202505, 0, 32, 32],
    ]);
    expect(steps(limited(40, slow, { ...corn, weight: 0 }))).toEqual([[-40, 0]]);
  });
});

test('a limit in contracts shapes the position, and can be overridden', () => {
  const from = (held, most = 20, overrides = []) =>
    plan([CORN], {
      maxContracts: { zc: most },
      positions: [holding('ZC', 202503, held)],
      permissions: { overrides },
    });
  for (const held of [0, 21, 30, -30])
    expect(from(held)).toMatchObject({
      refusals: '',
      lines: [{ target: 20 }],
      warnings: ['ZC: The model wants more than its limit of 20 contracts.'],
    });
  expect(from(0, 22)).toMatchObject({ refusals: '', lines: [{ target: 22 }], warnings: [] });
  expect(from(0, 20, ['contracts:ZC'])).toMatchObject({
    lines: [{ target: 22 }],
    warnings: [expect.stringMatching(/^Overridden: .*22 contracts, above its limit of 20/)],
  });
  expect(plan([CORN], { maxContracts: { CRON: 1 } }).refusals).toContain('CRON has a limit');
});

test('orders start from what is held, and leave a trade that would not pay for itself', () => {
  // The zone is 0.03 x 0.003 / (50 x 0.0002) = 0.9% of NAV, or four contracts, around 22.2.
  const target = (held) =>
    plan([CORN], { rate: 0.003, positions: [holding('ZC', 202503, held)] }).lines[0].target;
  expect([0, 20, 25, 40].map(target)).toEqual([18, 20, 25, 26]);
});

test('a smaller contract is suggested where the weight is less than one', () => {
  const gold = {
    id: 'GC',
    weight: 0.08,
    price: 2000,
    held: 202504,
    smaller: { entry: 'MGC', share: 0.1 },
  };
  const suggested = (nav) => plan([gold], { nav }).warnings.filter((own) => own.includes('MGC'));
  expect(suggested(1e6)).toEqual([
    'GC: One contract is 20% of NAV, and its weight is 8%. MGC is 2%, so consider trading that.',
  ]);
  expect(suggested(1e7)).toEqual([]);
  // A fund has no use for it, though a weight happens to be near 0.
  expect(plan([{ ...gold, weight: 0.001 }], { nav: 1e8 }).warnings.join()).not.toContain('MGC');
});

test('opening orders that stop well short of the model say so', () => {
  const gold = { id: 'GC', weight: 0.08, price: 2000, held: 202504 };
  const said = (nav) => plan([gold], { nav }).warnings.filter((own) => own.includes('opening'));
  expect(said(1e6)).toEqual([expect.stringMatching(/of 0%, against the model's 8%.* in GC\./)]);
  expect(said(1e8)).toEqual([]);
});

test("margin to equity converts each market's margin, and names those that have none", () => {
  const markets = [CORN, CANOLA, { id: 'GC', weight: 0.1, price: 2000, held: 202504 }];
  const account = { fx, margins: { ZC: 1500, RS: 1000 } };
  const { margin, rows, warnings } = plan(markets, account);
  expect(rows.map((row) => row[3])).toEqual([22, -143, 5]);
  // 22 x 1,500 + 143 x 1,000 x 0.75
  expect(margin).toEqual({ total: 140_250, toEquity: 0.014025, missing: ['GC'] });
  expect(warnings).toEqual([expect.stringContaining('leaves out GC')]);
  expect(plan(markets, { ...account, preTrade: { margin: 0.01 } }).refusals).toContain(
    'Margin would be 1.4% of NAV, above the pre-trade limit of 1%',
  );
});

test.each([
  [22, ['-22,202503 to 202505,-20,-2', '20,202503 to 202505,20,0']],
  [15, ['-15,202503 to 202505,-15,0', '20,202503 to 202505,15,5']],
  [-15, ['15,,0,15', '20,,0,20']],
])('from %i contracts, the list has the spread and the remainder apart', (held, expected) => {
  const [header, ...rows] = csvRows(
    plan([{ ...CORN, forwardPrice: 500 }], {
      date: '2025-02-25',
      positions: [holding('ZC', 202503, held)],
    }).file('list'),
  );
  const columns = ['trade', 'roll', 'spread', 'outright'].map((name) => header.indexOf(name));
  expect(rows.map((row) => columns.map((at) => row[at]).join())).toEqual(expected);
});

test('the rounding figures tell the band from the rounding', () => {
  const [plain, banded] = [0, 0.02].map(
    (band) => plan([CORN], { band, positions: [holding('ZC', 202503, 17)] }).rounding,
  );
  expect([plain.alone.dropped, banded.alone.dropped]).toEqual([0, 1]);
  expect(banded.alone.trackingError).toBeCloseTo(plain.trackingError, 12);
  expect(banded.trackingError).toBeCloseTo((0.05 - 17 * 0.00225) * Math.sqrt(252 * 2e-4), 12);
});

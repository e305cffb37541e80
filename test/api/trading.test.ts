import { expect, test } from 'vitest';
import { parseDay } from '../../src-main/common/dates';
import { readPositions } from '../../src-main/importing/positions-file';
import { expectClose } from '../support/close';
import { said } from '../support/desk';
import { adoptLive, LIVE_STUDY, writeFutures } from '../support/futures-files';
import { sum } from '../support/markets';
import { csvRows, scratch } from '../support/scratch';

const account = { nav: 2e7, fx: { CAD: 0.75 } };

const adopted = (study = LIVE_STUDY) => adoptLive(scratch(), '2017-10-02', study);

const SLOWLY = {
  covariance: { correlationDecay: 0.99 },
  trading: { speed: 0.3, costAversion: 0.1 },
  volatilityTarget: 0.1,
  costs: { ticks: 0.1, commission: 0.5 },
};
const AFTER_COSTS = { models: [{ method: 'ols' }, { name: 'ipo', method: 'ipo-net' }] };

test.each([
  {},
  { constraints: { net: 0, gross: 0.4, turnover: 0.02 }, rebalance: 'weekly' },
  SLOWLY,
  { ...SLOWLY, ...AFTER_COSTS },
  { ...SLOWLY, ...AFTER_COSTS, constraints: { net: 0.1, box: 0.3 }, rebalance: 'weekly' },
])(
  'a live portfolio gets exactly the weights of a full backtest at its size, and past a refit once approved, under %j',
  async (settings) => {
    const study = { ...LIVE_STUDY, ...settings };
    const place = await adopted(study);
    const ticket = (date) => place.call('orders.plan', { from: { portfolio: 'main' }, date });
    const live = async (date) => (await ticket(date)).markets.map(({ weight }) => weight);
    const onTheDay = new Map();
    for (const date of ['2017-10-03', '2017-10-04', '2017-11-15']) {
      await place.import([writeFutures(place, date)]);
      onTheDay.set(date, await live(date));
    }
    await place.import([writeFutures(place, '2018-06-29')]);
    const { evidence } = await place.call('runs.open', {
      id: (await place.call('runs.create', { ...study, account })).id,
    });
    const backtested = (date) => [
      ...evidence.models[1].weights
        .subarray(4 * evidence.decisionDates.indexOf(parseDay(date)))
        .slice(0, 4),
    ];

    for (const [date, weights] of onTheDay) {
      expect(weights.some(Boolean)).toBe(true);
      expect(weights).toEqual(backtested(date));
    }
    for (const date of ['2017-10-03', '2017-11-15', '2017-12-29'])
      expect(await live(date)).toEqual(backtested(date));
    expect((await place.call('portfolios.refit', { name: 'main' })).coefficients).toHaveLength(8);
    expect((await ticket('2018-06-29')).refitDue).toBe('2018-01-02');
    expect(await live('2018-06-29')).not.toEqual(backtested('2018-06-29'));
    await place.call('portfolios.refit', { name: 'main', approve: true });
    for (const date of ['2018-01-02', '2018-06-29'])
      expect(await live(date)).toEqual(backtested(date));
  },
);

test("the reasons add up, and match the solver's own risk", async () => {
  const place = await adopted({ ...LIVE_STUDY, constraints: {} });
  const { markets, predictedVolatility } = await place.call('orders.plan', {
    from: { portfolio: 'main' },
    date: '2017-10-02',
  });
  expectClose(sum(markets.map(({ risk }) => risk)), predictedVolatility, 1e-12);
  // With no limits, forecast x weight = risk aversion x the weight's share of variance.
  expectClose(
    markets.map(({ forecast, weight }) => weight * sum(forecast.map(({ value }) => value))),
    markets.map(({ risk }) => 50 * risk * predictedVolatility),
    1e-8,
  );
});

test("a scheduler's day: refresh, check, export, confirm", async () => {
  const place = await adopted();
  const orders = (date, ...flags) =>
    place.ballast('orders', '--portfolio', 'main', '--date', date, ...flags);
  const check = (date) =>
    place.ballast('portfolio', 'status', 'main', '--check', '--date', date).status;
  expect(orders('2017-10-02')).toMatchObject({
    status: 2,
    stdout: '',
    stderr: expect.stringContaining('--positions FILE or --flat'),
  });
  place.ballast('portfolio', 'set', 'main', '--flat');
  const first = csvRows(orders('2017-10-02').stdout);
  expect(orders('2017-10-02', '--format', 'ib-basket')).toMatchObject({
    status: 0,
    stderr: expect.not.stringContaining('already exported'),
  });
  expect(orders('2017-10-02', '--format', 'ib-basket')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('--again'),
  });

  writeFutures(place, '2018-01-05');
  place.ballast('refresh');
  expect(orders('2017-10-03').stderr).toContain('have not been confirmed');
  place.ballast('portfolio', 'confirm', 'main');
  place.ballast('market', 'GOLD', '--rename', 'GOLDEN');
  expect(check('2017-10-03')).toBe(0);
  expect(orders('2018-01-05').stderr).toContain('which has expired');
  expect(
    csvRows(orders('2017-10-03').stdout)
      .slice(1)
      .map((row) => row[2]),
  ).toEqual(first.slice(1).map((row) => row[3]));
  expect(
    place.json('portfolio', 'log', 'main').map(({ status, account: used }) => [status, used.nav]),
  ).toEqual([
    ['open', 2e7],
    ['filled', 2e7],
    ['replaced', 2e7],
  ]);
  place.ballast('portfolio', 'set', 'main', '--flat');
  expect([check('2018-01-05'), check('2018-02-01')]).toEqual([3, 2]);
});

test("IB's positions are matched by its own symbols and multipliers", async () => {
  const place = await adopted();
  place.write(
    'ib.csv',
    'AssetClass,Symbol,Description,UnderlyingSymbol,Multiplier,Expiry,Quantity\nFUT,CLX7,CL 20OCT17,CL,1000,20171020,3\nFUT,ZC   DEC 17,ZC 14DEC17,ZC,50,20171214,-2\nFUT,GCZ7,mini,GC,10,20171227,1\nFUT,CZ17,cocoa,C,10,20171212,5\nSTK,GLD,fund,,1,,10.5\n',
  );
  const { stdout, stderr } = place.ballast(
    'orders',
    '1',
    '--model',
    'ipo',
    '--nav',
    '2e7',
    '--fx',
    'CAD=0.75',
    '--date',
    '2017-10-02',
    '--positions',
    'ib.csv',
  );
  expect(
    csvRows(stdout)
      .filter((row) => row[2] !== '0')
      .slice(1)
      .map((row) => row.slice(0, 3).join(' ')),
  ).toEqual([
    'CORN 201712 -2',
    'CRUDE_W 201711 3',
    'C (AT THE BROKER) 201712 5',
    'GC (AT THE BROKER) 201712 1',
  ]);
  expect(stderr).toContain('Not a future, so left alone: 10.5 of GLD');
});

test.each([
  ['market,contract,quantity\nCORN,202412,1.5\n', 'line 2: "1.5" is not a whole number'],
  ['market,contract,quantity\nCORN,202412,\n', 'line 2: "" is not a whole number'],
  ['market,contract,quantity\nCORN,soon,1\n', 'line 2: The market or delivery month'],
  ['a,b\n1,2\n', 'No header was found'],
])('the positions %j are refused', async (contents, message) => {
  await expect(
    readPositions({ name: 'p.csv', path: scratch().write('p.csv', contents) }, 20_000),
  ).rejects.toThrow(message);
});

test("synthetic orders are marked, and never go into a broker's format", async () => {
  const place = scratch();
  const request = {
    from: {
      run: (
        await place.call('runs.create', {
          synthetic: true,
          start: '2012-01-01',
          constraints: { box: 0.1 },
        })
      ).id,
      model: 'ols',
    },
    account,
    positions: [],
  };
  expect(Buffer.from((await place.call('orders.export', request)).bytes).toString()).toContain(
    'Synthetic data: not for trading.',
  );
  await expect(place.call('orders.export', { ...request, layout: 'ib-basket' })).rejects.toThrow(
    "never go into a broker's format",
  );
});

test('orders whose file could not be written are withdrawn, and the earlier ones await fills again', async () => {
  const place = await adopted();
  const orders = (...flags) =>
    place.ballast('orders', '--portfolio', 'main', '--date', '2017-10-02', '--flat', ...flags);
  orders();
  expect(orders('--format', 'ib-basket', '-o', 'missing/basket.csv').status).toBe(2);
  const log = await place.call('orders.log', { name: 'main' });
  expect(log.map(({ status }) => status)).toEqual(['unsaved', 'open']);
  expect(orders('--format', 'ib-basket', '-o', 'basket.csv').status).toBe(0);
});

test('positions given for one day do not bring the stored ones back on the next', async () => {
  const place = await adopted();
  await place.call('portfolios.edit', { name: 'main', positions: [] });
  const request = (date, rest = {}) => ({ from: { portfolio: 'main' }, date, ...rest });
  const { lines } = await place.call('orders.plan', request('2017-09-28'));
  await place.call('orders.export', request('2017-09-28'));
  const positions = lines.map(({ market, contract, target }) => ({
    market,
    contract,
    quantity: target,
  }));
  await place.call('orders.export', request('2017-09-29', { positions }));
  for (const date of ['2017-09-29', '2017-10-02'])
    await expect(place.call('orders.export', request(date))).rejects.toThrow('not been confirmed');
});

test('a second basket for the same date and positions is a repeat, whatever its sizes', async () => {
  const place = await adopted();
  const request = {
    from: { portfolio: 'main' },
    date: '2017-10-02',
    positions: [],
    layout: 'ib-basket',
  };
  await place.call('orders.export', request);
  await expect(
    place.call('orders.export', { ...request, account: { ...account, nav: 3e7 } }),
  ).rejects.toThrow('Sending both would double them');
});

test.runIf(process.platform === 'linux')(
  'orders that stdout could not take are withdrawn',
  async () => {
    const place = Object.assign(await adopted(), {
      wrapper: ['sh', '-c', '"$@" >/dev/full', 'sh'],
    });
    expect(
      place.ballast('orders', '--portfolio', 'main', '--date', '2017-10-02', '--flat').status,
    ).toBe(2);
    expect(await place.call('orders.log', { name: 'main' })).toMatchObject([{ status: 'unsaved' }]);
  },
);

test("a look at other sizes does not displace the broker's file", async () => {
  const place = await adopted();
  const request = { from: { portfolio: 'main' }, date: '2017-10-02', positions: [] };
  const { lines } = await place.call('orders.plan', request);
  await place.call('orders.export', { ...request, layout: 'ib-basket' });
  const look = await place.call('orders.export', { ...request, account: { ...account, nav: 4e7 } });
  expect(said(look)).toContain('will book those');
  await place.call('portfolios.confirm', { name: 'main' });
  const [{ positions }] = await place.call('portfolios.list');
  expect(positions.map(({ quantity }) => quantity)).toEqual(lines.map(({ target }) => target));
});

test('a new base currency clears the rates, and slips are named', async () => {
  const place = await adopted();
  place.ballast('portfolio', 'set', 'main', ...'--currency EUR --nav 18m --fx USD=0.92'.split(' '));
  expect((await place.call('portfolios.list'))[0].account.fx).toEqual({ USD: 0.92 });
  const positions = [{ market: 'GOLD', contract: 12, quantity: 1 }];
  await expect(place.call('portfolios.edit', { name: 'main', positions })).rejects.toThrow(
    'Row 1: Enter a delivery month',
  );
  await place.call('markets.delete', { symbol: 'GOLD' });
  await expect(place.call('orders.plan', { from: { portfolio: 'main' } })).rejects.toThrow(
    'trades GOLD, which the workspace no longer has',
  );
});

test('exported weights say which contracts are past their deadline', async () => {
  const place = await adopted();
  const notes = async (date) =>
    (await place.call('exports.weights', { id: 1, model: 'ipo', date })).warnings.join();
  expect(await notes('2017-10-02')).not.toContain('deadline');
  const { origin, ...gold } = (await place.call('catalogue.list')).find(({ id }) => id === 'GC');
  expect(origin).toBe('built-in');
  await place.call('catalogue.save', { ...gold, deadline: { ...gold.deadline, monthsBefore: 3 } });
  expect(await notes('2017-10-02')).toMatch(/GOLD \d+ is past its deadline/);
});

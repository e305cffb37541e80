// A backtest at an account's size, on invented files of single contracts that have volumes.

import { copyFileSync } from 'node:fs';
import * as fc from 'fast-check';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { formatDay } from '../../src-main/common/dates';
import { messagesOf } from '../../src-main/common/findings';
import { modelReturns } from '../../src-main/engine/reporting/result';
import { expectClose } from '../support/close';
import { contractRows, writeContracts, writeFutures } from '../support/futures-files';
import { randomReturns, returnsCsv, sum } from '../support/markets';
import { expectRehearsal, runIn } from '../support/rehearsal';
import { csvRows, Scratch, scratch } from '../support/scratch';

const UNTIL = '2017-12-15';
const STUDY = {
  features: [{ kind: 'trend', window: 60 }, { kind: 'carry' }],
  covariance: { decay: 0.97, shrinkage: 0.2 },
  constraints: { box: 0.4 },
  volatilityTarget: 0.1,
  trading: { costAversion: 0.03 },
  walkForward: { firstTest: '2016-06-01' },
  models: ['ols', 'ipo', 'ipo-net'].map((method) => ({ method, pooled: true })),
};
const at = (nav, rest = {}, account = {}) => ({
  ...STUDY,
  ...rest,
  account: { nav, fx: { CAD: 0.75 }, ...account },
});

const original = new Scratch();
beforeAll(async () => {
  await original.import([writeContracts(original, contractRows(UNTIL))]);
  await original.backends.pop().close();
});
afterAll(() => original.remove());
function workspace() {
  const place = scratch();
  copyFileSync(original.workspace, place.workspace);
  return place;
}
const ran = async (place, study) => runIn(place, (await place.call('runs.create', study)).id);

describe("each market's own costs", () => {
  test('are the default, and any one named cost replaces them', async () => {
    const place = workspace();
    const usd = { ...STUDY, markets: ['CORN', 'GOLD'] };
    const net = async (costs) =>
      (await place.call('runs.create', { ...usd, costs })).models[1].netMetrics;
    const plain = await place.call('runs.create', usd);
    expect(plain.study.costs).toMatchObject({ ticks: 'typical', commission: 'typical' });
    expect(await net({ ticks: 'typical', commission: 2.5 })).toEqual(plain.models[1].netMetrics);
    expect(await net(plain.study.costs)).toEqual(plain.models[1].netMetrics);

    const swept = async (path, value) =>
      (await place.call('studies.sweep', { study: usd, axes: [{ path, values: [value] }] })).runs[0]
        .models[1].netMetrics;
    expect(await swept('costs.bps', 5)).toEqual(await net({ bps: 5 }));
    expect(await swept('costs.commission', 9)).toEqual(
      await net({ ticks: 'typical', commission: 9 }),
    );
  });

  test('take the commission at its worth in another currency, and one tick where no spread is known', async () => {
    const place = workspace();
    const net = async (costs) =>
      (await place.call('runs.create', { ...STUDY, markets: ['CANOLA'], costs })).models[1]
        .netMetrics;
    expectClose(await net({}), await net({ ticks: 20, commission: 2.5 * 1.3 }), 1e-9);
    expect(place.ballast('catalogue', 'RS', '--set', 'spread=none').status).toBe(0);
    expectClose(await net({}), await net({ ticks: 1, commission: 2.5 * 1.3 }), 1e-9);
  });
});

test("the account's returns, worked out from the file and the exported contracts", async () => {
  const place = workspace();
  const nav = 1e8;
  const bold = { markets: ['CORN'], volatilityTarget: undefined, trading: {} };
  const { id, models } = await place.call('runs.create', at(nav, bold));
  const run = runIn(place, id);
  const dates = Array.from(run.panel.dates, formatDay);
  const rows = contractRows(UNTIL).filter(({ market }) => market === 'CORN');
  const closes = new Map(rows.map(({ date, contract, close }) => [`${date} ${contract}`, close]));
  const busiest = Map.groupBy(rows, ({ date }) => date);
  const volumes = dates.map((date) => Math.max(...busiest.get(date).map(({ volume }) => volume)));
  const [, ...history] = csvRows(
    place.ballast('weights', String(id), '--model', 'ipo', '--contracts', '--history').stdout,
  );

  let squares = 0;
  const sigmas = Array.from(run.panel.returns, (change, row) => {
    squares = 0.98 * squares + 0.02 * change ** 2;
    return Math.sqrt(squares / (1 - 0.98 ** (row + 1)));
  });
  const days = history.slice(0, -2).map(([date, text], day) => {
    const row = dates.indexOf(date);
    const [count, before] = [Number(text), day > 0 ? Number(history[day - 1][1]) : 0];
    const month = run.panel.marks.months[row];
    const closeOn = (later) => closes.get(`${dates[row + later]} ${month}`);
    const trade = Math.abs(count - before);
    const legs =
      month === run.panel.marks.months[row - 1] ? trade : Math.abs(count) + Math.abs(before);
    const value = trade * closeOn(0) * 50;
    const depth = (sum(volumes.slice(row - 62, row + 1)) / 63) * run.panel.quoting.prices[row] * 50;
    return {
      gross: count * 50 * (closeOn(2) - closeOn(1)),
      spread: legs * (12.5 + 2.5),
      roll: (legs - trade) * (12.5 + 2.5),
      impact: value * 0.5 * sigmas[row] * Math.sqrt(value / depth),
      orders: Number(trade > 0),
      ofCap: (Math.abs(count) * closeOn(0) * 50) / (0.25 * depth),
      modelOfCap: (Math.abs(run.backtest.models[1].path.weights[day]) * nav) / (0.25 * depth),
    };
  });
  const aYear = (key) => (252 * sum(days.map((day) => day[key]))) / days.length / nav;
  const { account, metrics, netMetrics } = models[1];
  expectClose(
    [
      metrics.annualReturn,
      account.spreadCost,
      account.rollCost,
      account.impactCost,
      account.ordersPerDay,
    ],
    [...['gross', 'spread', 'roll', 'impact'].map(aYear), (aYear('orders') * nav) / 252],
    1e-9,
  );
  expect(Math.min(account.rollCost, account.impactCost)).toBeGreaterThan(0);
  expectClose(
    account.modelReturn + account.wholeContracts - account.spreadCost - account.impactCost,
    netMetrics.annualReturn,
    1e-9,
  );
  const fullest = Math.max(...days.map(({ ofCap }) => ofCap));
  expect(fullest).toBeLessThanOrEqual(1 + 1e-9);
  // The account stops short of the cap, since the last contracts do not pay for their trade.
  expect(Math.max(...days.map(({ modelOfCap }) => modelOfCap))).toBeCloseTo(1, 9);
});

describe('rehearsing the orders day by day gives the backtest, to the contract and the cent', () => {
  test.each([
    ['a fund that the cap holds back', at(1e8)],
    ['a small account in micros', at(5e5, {}, { contracts: { GOLD: 'MGC', CRUDE_W: 'MCL' } })],
    [
      'weekly, under joint limits and with no lag',
      at(2e7, {
        rebalance: 'weekly',
        executionLag: 0,
        constraints: { net: 0, gross: 0.5, marketRisk: 0.04 },
      }),
    ],
  ])('%s', async (_, study) => {
    const place = workspace();
    const { id } = await place.call('runs.create', { ...study, models: [STUDY.models[1]] });
    expect(await expectRehearsal(place, id, 'ipo', ['2017-10-31', '2017-11-30'])).toBeGreaterThan(
      0,
    );
  });

  test('where the file names the month to hold', async () => {
    const place = scratch();
    await place.import([writeFutures(place, UNTIL)]);
    const { id } = await place.call('runs.create', at(2e7, { models: [STUDY.models[1]] }));
    expect(await expectRehearsal(place, id, 'ipo', ['2017-09-29', '2017-10-31'])).toBeGreaterThan(
      0,
    );
  });
});

test('changing the prices and volumes after a date, or removing them, changes nothing up to it', async () => {
  const rows = contractRows(UNTIL);
  const dates = [...new Set(rows.map(({ date }) => date))].filter((date) => date > '2016-07');
  const settings = fc.record({
    rebalance: fc.constantFrom('daily', 'weekly'),
    executionLag: fc.nat(2),
    constraints: fc.constantFrom({ box: 0.4 }, { net: 0, gross: 0.6 }),
  });
  await fc.assert(
    fc.asyncProperty(
      fc.constantFrom(...dates),
      fc.constantFrom(1e6, 1e8),
      settings,
      async (cut, nav, chosen) => {
        const upToCut = async (own) => {
          const place = own ? scratch() : workspace();
          if (own) await place.import([writeContracts(place, own)]);
          const run = await ran(place, at(nav, chosen));
          const days =
            Array.from(run.panel.dates, formatDay).indexOf(cut) + 1 - run.backtest.folds[0].start;
          return run.backtest.models.map(({ path }, model) => [
            [...path.weights.subarray(0, 4 * days)],
            [...path.account.contracts.subarray(0, 4 * days)],
            [...modelReturns(run)[model].net.subarray(0, days - 1 - chosen.executionLag)],
          ]);
        };
        const known = await upToCut();
        expect(known[1][1].some(Boolean)).toBe(true);
        const spoilt = (row, index) => ({
          ...row,
          close: row.close * (1 + (index % 7) / 50),
          volume: 1 + ((index * 37) % 5000),
        });
        expect(
          await upToCut(rows.map((row, index) => (row.date > cut ? spoilt(row, index) : row))),
        ).toEqual(known);
        expect(await upToCut(rows.filter(({ date }) => date <= cut))).toEqual(known);
      },
    ),
    { numRuns: 4 },
  );
});

test('any number of workers gives the same bits', async () => {
  const study = at(2e7, {
    constraints: { net: 0, box: 0.3 },
    trading: {},
    walkForward: { firstTest: '2015-01-01' },
  });
  const paths = [];
  for (const workers of [1, 2, 3]) {
    const place = workspace();
    place.open({ workers });
    const { backtest, result } = await ran(place, study);
    paths.push([
      backtest.models.map(({ path }) => path),
      result.models.map(({ account }) => account),
    ]);
  }
  expect(paths.slice(1)).toEqual([paths[0], paths[0]]);
});

test('a sized run says what the account made, and which markets do not fit it', async () => {
  const place = workspace();
  const misfits = async (study) => {
    const { id, verdict } = await place.call('runs.create', study);
    return { id, verdict, ...(await place.call('runs.review', { id })).models[1].misfits };
  };
  const small = await misfits(at(2e5));
  expect(small.verdict).toMatch(
    /^An account of 200,000 USD trading the best model, .* \([\d,]+ USD\) after them/,
  );
  expect(small.capped).toEqual([]);
  expect(small.coarse.find(({ market }) => market === 'GOLD').smaller.entry).toBe('MGC');
  expect(place.ballast('show', String(small.id)).stdout).toMatch(
    /Whole contracts[^]*GOLD +GC .* MGC/,
  );
  const micro = await misfits(at(2e5, {}, { contracts: { GOLD: 'MGC' } }));
  expect(micro.coarse.map(({ market }) => market)).not.toContain('GOLD');
  const large = await misfits(at(1e9));
  expect([large.coarse, large.capped.length]).toEqual([[], 4]);
});

test('what a sized run has to assume is named, and what cannot be traded is refused', async () => {
  const place = workspace();
  const returns = returnsCsv(randomReturns(1, 1, 2070), ['INDEX']);
  await place.import([place.write('index.csv', returns)], { as: 'returns' });
  await place.import(
    [writeFutures(place, UNTIL)].map((folder) => `${folder}/GOLD.csv`),
    { symbol: 'SILVER' },
  );
  place.ballast('catalogue', 'SI', '--set', 'volume=none');
  place.ballast('market', 'SILVER', '--quote-scale', '1');
  const { id, findings } = await place.call('runs.create', {
    ...STUDY,
    markets: (await place.call('markets.list')).map(({ symbol }) => symbol),
    end: '2017-12-01',
    account: { nav: 1e7 },
  });
  expect(messagesOf(findings).join('\n')).toMatch(
    /3 bp is charged instead for INDEX[^]*as fractional contracts.*: INDEX\.[^]*gives a volume for SILVER[^]*0\.769 for one CAD/,
  );
  const { stdout, stderr } = place.ballast('weights', String(id), '--model', 'ipo', '--contracts');
  expect(csvRows(stdout).find((row) => row[1] === 'INDEX')[2]).toBe('');
  expect(stderr).toContain('Blank where contracts are fractional: INDEX');

  const refusal = (account, rest) =>
    expect(place.call('runs.create', at(1e7, rest, account))).rejects;
  await refusal({ fx: { CAD: 7.4 } }).toThrow('One CAD cannot be worth 7.4 USD');
  const inverted = await place.call('runs.create', at(1e7, {}, { fx: { CAD: 1.35 } }));
  expect(messagesOf(inverted.findings).join()).toContain('other way round it is 0.74074');
  await refusal({ contracts: { GOLD: 'MCL' } }).toThrow(
    'MCL is not a contract on the prices of GOLD',
  );
  await refusal({ contracts: { GOLF: 'MGC' } }).toThrow('Did you mean "GOLD"');
  await refusal({ currency: 'XYZ' }).toThrow('no typical price in XYZ for USD');
  await refusal({ nav: 1e11 }, { markets: ['CORN'], constraints: { lower: 0.1 } }).toThrow(
    "the liquidity cap of 25% of a day's volume in CORN",
  );
  const unsized = await place.call('runs.create', STUDY);
  expect(
    place.ballast('weights', String(unsized.id), '--model', 'ipo', '--contracts').stderr,
  ).toContain('has no account size');
});

test("one model trades each account's own contract, at that account's own size", async () => {
  const place = workspace();
  const { id } = await place.call('runs.create', STUDY);
  const [before, date] = ['2017-11-01', '2017-11-02'];
  const adopt = (name, nav, ...flags) =>
    place.ballast(
      'portfolio',
      'adopt',
      name,
      '--run',
      String(id),
      '--model',
      'ipo',
      '--nav',
      nav,
      '--fx',
      'CAD=0.75',
      '--flat',
      '--date',
      before,
      ...flags,
    );
  const plan = (portfolio, rest) =>
    place.call('orders.plan', { from: { portfolio }, date, ...rest });
  const gold = ({ lines }) =>
    lines
      .filter(({ market }) => market === 'GOLD')
      .map(({ instrument, held, target }) => [instrument.specification.id, held, target]);

  expect(adopt('fund', '100m').status).toBe(0);
  const { latest } = (await place.call('runs.create', at(1e8, { end: date }))).models[1];
  const { markets } = await plan('fund');
  expect(Object.fromEntries(markets.map(({ symbol, weight }) => [symbol, weight]))).toEqual(
    latest.weights,
  );
  expect(markets.some(({ isCapped }) => isCapped)).toBe(true);

  expect(adopt('small', '2m', '--contract', 'GOLD=MCL').stderr).toContain(
    'MCL is not a contract on',
  );
  expect(adopt('small', '2m', '--contract', 'GLD=MGC').stderr).toContain('Did you mean "GOLD"');
  expect(adopt('small', '2m', '--contract', 'gold=mgc').status).toBe(0);
  const [[symbol, , target]] = gold(await plan('small'));
  expect([symbol, gold(await plan('fund'))[0][0]]).toEqual(['MGC', 'GC']);

  // The full contract is the account's too, when its statement names it, and is closed for the micro.
  const stated = (market) =>
    plan('small', { positions: [{ market, contract: 201712, quantity: 3 }] });
  expect(gold(await stated('GC'))).toEqual([
    ['MGC', 0, target],
    ['GC', 3, 0],
  ]);
  expect(gold(await stated('GOLD'))).toMatchObject([['MGC', 3, expect.any(Number)]]);

  await place.call('orders.export', { from: { portfolio: 'small' }, date: before });
  await place.call('portfolios.confirm', { name: 'small' });
  const [[, held]] = gold(await plan('small'));
  expect(place.ballast('portfolio', 'set', 'small', '--contract', 'GOLD=none').status).toBe(0);
  expect(gold(await plan('small'))).toEqual([
    ['GC', 0, expect.any(Number)],
    ['MGC', held, 0],
  ]);
  expect(held).not.toBe(0);
});

test('capacity is the sized run at each of eleven sizes, and says which keep the result', async () => {
  const place = workspace();
  const { id } = await place.call('runs.create', at(1e7));
  const { sizes, verdict, ranges } = place.json('capacity', String(id));
  expect(sizes.map(({ nav }) => nav / 1e5)).toEqual([
    1, 3, 10, 30, 100, 300, 1e3, 3e3, 1e4, 3e4, 1e5,
  ]);
  for (const { nav, models } of [sizes[1], sizes[7]]) {
    const run = await place.call('runs.create', at(nav));
    const expected = run.models.map(({ name, netMetrics, account }) => ({
      name,
      netMetrics,
      account,
      netProfit: nav * netMetrics.annualReturn,
    }));
    expect(models).toMatchObject(JSON.parse(JSON.stringify(expected)));
  }
  expect(ranges.map(({ sentence }) => sentence)).toContain(verdict);
  expect(place.ballast('capacity', String(id)).stdout).toMatch(/fractional[^]*10 billion/);
});

test("a sweep's sized cell, followed alone, is that account", async () => {
  const place = workspace();
  const study = at(1e7, {
    walkForward: { firstTest: '2013-06-01', refitMonths: 1 },
    models: [STUDY.models[1]],
  });
  const axes = [{ path: 'account.nav', values: [3e7, 1e8] }];
  const { runs, withoutHindsight } = await place.call('studies.sweep', { study, axes });
  const [{ first, best }] = withoutHindsight;
  const { index, netMetrics } = best;
  const { id, models } = await place.call('runs.create', runs[index].study);
  expect(runs[index].models[0].account).toEqual(models[0].account);
  const [period] = (await place.call('runs.review', { id, from: first })).models;
  // It starts flat, and so pays for one more entry.
  const entry =
    ((period.netMetrics.annualReturn - netMetrics.annualReturn) * netMetrics.days) / 252;
  expect(entry).toBeGreaterThan(0);
  expect(entry).toBeLessThan(0.003);
});

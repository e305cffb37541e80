// An account that lives on: its NAV, money in and out, imported rates, and another model.

import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { formatDay } from '../../../src-main/common/dates';
import { accountFile, firstOrders, routineAt, withAccount } from '../../support/account';
import { contractRows, LIVE_STUDY, writeContracts } from '../../support/futures-files';
import { sum, weekdays } from '../../support/markets';
import { expectRehearsal } from '../../support/rehearsal';
import { csvRows, scratch } from '../../support/scratch';

async function trading() {
  const desk = await firstOrders();
  desk.run('portfolio confirm p');
  return Object.assign(desk, {
    nav: (date) => desk.json('portfolio', 'status', 'p', '--date', date).nav,
  });
}
const ratesCsv = (header, dates, rate) =>
  `date,${header}\n${dates.map((date, row) => `${date},${rate(row, date)}\n`).join('')}`;
const MARCH = weekdays(110, '2023-11-01').map(formatDay);

describe('the NAV', () => {
  test('is the last stated plus the P&L since, and sizes the orders', async () => {
    const desk = await trading();
    const made = (date) => desk.pnl(date).total;
    expect(made('2024-03-15')).not.toBe(0);
    expect(desk.nav('2024-03-15')).toBeCloseTo(1e7 + made('2024-03-15'), 6);
    desk.run('portfolio set p --nav 10m --date 2024-03-14');
    desk.run('portfolio set p --fx CAD=0.75 --date 2024-03-15');
    expect(desk.nav('2024-03-18')).toBeCloseTo(1e7 + made('2024-03-18') - made('2024-03-14'), 6);
    expect(desk.nav('2024-03-13')).toBeCloseTo(1e7 + made('2024-03-13'), 6);
    expect(desk.pnl('2024-03-18').period).toMatchObject({
      nav: expect.closeTo(desk.nav('2024-03-18'), 6),
      restated: expect.closeTo(-made('2024-03-14'), 6),
    });

    desk.run(desk.orders('2024-03-18'));
    expect(desk.json('portfolio', 'log', 'p')[0]).toMatchObject({
      status: 'open',
      account: { nav: desk.nav('2024-03-18') },
    });
  });

  test('stays put as a trading level, and says so', async () => {
    const desk = await trading();
    desk.run('portfolio set p --fixed-nav');
    expect(desk.nav('2024-03-18')).toBe(1e7);
    expect(desk.run('portfolio status p --date 2024-03-18').stdout).toContain(
      'a fixed trading level',
    );
    expect(desk.pnl('2024-03-18').period.return).toBeCloseTo(
      desk.pnl('2024-03-18').total / 1e7,
      12,
    );
  });

  test("blocks the orders after a day's P&L that cannot be right", async () => {
    const desk = await firstOrders();
    desk.fill(desk.own('f.csv', 'GC,202404,10,21.8,0'), '--doubtful book');
    desk.run('portfolio set p --nav 7.6m --date 2024-03-11');
    expect(desk.refused(desk.orders('2024-03-13'))).toContain('over a quarter of the NAV');
  });

  test('takes money in and out, which changes no return', async () => {
    const desk = await trading();
    const before = desk.pnl('2024-03-19');
    expect(desk.refused('portfolio subscribe p 5m --date 2024-03-14')).toContain('--confirm');
    expect(desk.refused('portfolio redeem p 12m --date 2024-03-14 --confirm')).toContain(
      'The NAV is only',
    );
    desk.run('portfolio subscribe p 5m --date 2024-03-14 --confirm');
    desk.run('portfolio redeem p 1m --date 2024-03-16');
    expect(desk.refused('portfolio redeem p 1m --date 2024-03-16')).toContain('already');

    const { days, period, total } = desk.pnl('2024-03-19');
    let [nav, growth] = [1e7, 1];
    for (const { date, pnl } of before.days) {
      if (date === '2024-03-18') nav -= 1e6;
      growth *= 1 + pnl / nav;
      nav += pnl + (date === '2024-03-14' ? 5e6 : 0);
    }
    expect([total, period.flow]).toEqual([before.total, 4e6]);
    expect([period.return, days.at(-1).nav / nav, desk.nav('2024-03-19') / nav]).toEqual(
      [growth - 1, 1, 1].map((own) => expect.closeTo(own, 12)),
    );
    const [redemption] = desk.book().entries;
    expect(redemption.summary).toBe('Redemption of 1,000,000 USD');
    desk.run(`portfolio reverse p ${redemption.id}`);
    expect(desk.nav('2024-03-19')).toBeCloseTo(nav + 1e6, 6);
  });
});

describe('imported rates', () => {
  const moving = (row) => 0.74 + 0.001 * (row % 7);

  test('are known by their name or header, the right way round, and crossed', async () => {
    const desk = routineAt(await withAccount());
    desk.write(
      'fx/USDCAD.csv',
      ratesCsv('close', MARCH, (row) => 1 / moving(row)),
    );
    desk.write(
      'fx/wide.csv',
      ratesCsv('EURUSD Curncy,GBP/USD', MARCH, () => '1.1,1.25'),
    );
    expect(desk.json('import', 'fx').series.map(({ symbol, kind }) => `${kind} ${symbol}`)).toEqual(
      ['fx USDCAD', 'fx EURUSD', 'fx GBPUSD'],
    );
    expect([desk.json('markets').length, desk.json('features')]).toEqual([5, []]);
    desk.write(
      'rate.csv',
      ratesCsv('close', MARCH, () => 150),
    );
    expect(desk.tried('import rate.csv --as fx').stderr).toContain('which pair');
    expect(desk.tried('import rate.csv --as fx --symbol JPYUSD').stderr).toContain(
      'Name it USDJPY',
    );

    const fx = () => desk.json('portfolio', 'status', 'p', '--date', '2024-03-11').fx;
    const cad = moving(MARCH.indexOf('2024-03-11'));
    expect(fx().CAD).toBeCloseTo(cad, 12);
    desk.run('portfolio set p --currency EUR --nav 9m');
    expect(fx()).toMatchObject({
      CAD: expect.closeTo(cad / 1.1, 12),
      USD: expect.closeTo(1 / 1.1, 12),
    });
    desk.run('undo-import');
    expect(desk.json('rates')).toEqual([]);
  });

  test('block the orders when they are late or leap, and a later typed rate stands in', async () => {
    const desk = routineAt(await withAccount());
    desk.run(
      `import ${desk.write(
        'CADUSD.csv',
        ratesCsv(
          'close',
          MARCH.filter((date) => date <= '2024-03-06'),
          moving,
        ),
      )}`,
    );
    expect(desk.refused(desk.orders('2024-03-11'))).toContain('rates of CAD end on 2024-03-06');
    desk.run('portfolio set p --fx CAD=0.73 --date 2024-03-11');
    expect(desk.json('portfolio', 'status', 'p', '--date', '2024-03-11')).toMatchObject({
      fx: { CAD: 0.73 },
      blockers: [],
    });
    desk.run(
      `import ${desk.write(
        'CADUSD.csv',
        ratesCsv('close', MARCH, (row, date) => (date === '2024-03-11' ? 0.84 : moving(row))),
      )}`,
    );
    expect(desk.refused(desk.orders('2024-03-11'))).toMatch(/rate of CAD went from 0.7\d* to 0.84/);
  });

  test('size and mark a backtest as they do the orders', async () => {
    const place = scratch();
    const dates = weekdays(1600, '2012-01-02').map(formatDay);
    await place.import([
      writeContracts(place, contractRows('2017-12-15')),
      place.write(
        'EURUSD.csv',
        ratesCsv('close', dates, (row) => 1.15 + 0.1 * Math.sin(row / 30)),
      ),
    ]);
    const study = {
      ...LIVE_STUDY,
      markets: ['CORN', 'GOLD'],
      models: [{ method: 'ipo' }],
      account: { nav: 5e6, currency: 'EUR' },
    };
    const run = await place.call('runs.create', study);
    expect(run.findings.map(({ code }) => code)).not.toContain('typical-rate');
    await expectRehearsal(place, run.id, 'ipo', ['2017-10-02', '2017-10-31']);
    const stated = await place.call('runs.create', {
      ...study,
      account: { ...study.account, fx: { USD: 0.87 } },
    });
    expect(stated.models[0].netMetrics.annualReturn).not.toBe(
      run.models[0].netMetrics.annualReturn,
    );
  });
});

test("another model is previewed, takes over the same book and the model's line, and can be undone", async () => {
  const desk = await trading();
  const study = JSON.parse(readFileSync(accountFile('study.json'), 'utf8'));
  const { CL, GC, ZC } = study.constraints.bounds;
  await desk.call('runs.create', {
    ...study,
    markets: ['CL', 'GC', 'ZC'],
    constraints: { bounds: { CL, GC, ZC } },
    features: [{ kind: 'trend', window: 20 }],
  });
  const [before, held] = [desk.pnl('2024-03-19'), desk.held()];
  const earlier = () => [
    desk.json('risk', '--portfolio', 'p', '--date', '2024-03-13'),
    desk.json('portfolio', 'status', 'p', '--date', '2024-03-13'),
  ];
  const ofOldModel = earlier();
  const change = { name: 'p', run: 2, date: '2024-03-14' };
  const preview = await desk.call('portfolios.previewModel', change);
  expect(desk.run('portfolio set p --run 2 --date 2024-03-14 --dry-run').stdout).toContain(
    preview.verdict,
  );
  expect(preview.verdict).toMatch(/It drops HE and RS\.$/);
  expect(desk.json('portfolio', 'status')[0].runId).toBe(1);
  const hogs = preview.orders.find(({ market }) => market === 'HE');
  expect([hogs.trade, hogs.cost > 11 * 12.5, hogs.cost < 11 * 25]).toEqual([-11, true, true]);

  desk.run('portfolio set p --run 2 --date 2024-03-14');
  const { lines } = desk.json('portfolio', 'status', 'p', '--date', '2024-03-14');
  expect(lines.filter(({ trade }) => trade)).toMatchObject(
    preview.orders.map(({ market, trade }) => ({ market, trade })),
  );
  desk.run('portfolio adopt fresh --run 2 --nav 10m --fixed-nav --date 2024-03-11');
  await desk.call('portfolios.edit', {
    name: 'fresh',
    positions: [{ market: 'GC', contract: 202404, quantity: 1 }],
    date: '2024-03-11',
  });
  const [after, fresh] = [
    desk.pnl('2024-03-19'),
    desk.json('portfolio', 'pnl', 'fresh', '--date', '2024-03-19'),
  ];
  const modelOn = ({ days }, wanted) =>
    days
      .filter(({ date }) => wanted(date))
      .map(({ model, opening }) => Number((model / opening).toFixed(10)));
  expect([after.total, desk.held()]).toEqual([before.total, held]);
  expect(modelOn(after, (date) => date <= '2024-03-15')).toEqual(
    modelOn(before, (date) => date <= '2024-03-15'),
  );
  expect(modelOn(after, (date) => date > '2024-03-18')).toEqual(
    modelOn(fresh, (date) => date > '2024-03-18'),
  );

  expect(earlier()).toEqual(ofOldModel);

  desk.run(`portfolio reverse p ${desk.book().entries[0].id}`);
  expect(desk.pnl('2024-03-19')).toEqual(before);
});

test('P&L for a period, by month, as a table and as a page', async () => {
  const desk = await trading();
  const whole = desk.pnl('2024-04-10');
  const part = desk.json('portfolio', 'pnl', 'p', '--from', '2024-04-01', '--to', '2024-04-10');
  expect(whole.months.map(({ month }) => month)).toEqual(['2024-03', '2024-04']);
  expect(part.period).toMatchObject({
    pnl: expect.closeTo(whole.months[1].pnl, 6),
    opening: expect.closeTo(whole.months[0].nav, 6),
  });
  expect(sum(part.markets.map(({ pnl }) => pnl))).toBeCloseTo(part.total, 6);
  expect((1 + whole.months[0].return) * (1 + whole.months[1].return)).toBeCloseTo(
    1 + whole.period.return,
    12,
  );

  const { netMetrics } = desk.json('show', '1', '--to', '2024-03-08').models[0];
  const { mean, high, isWithin, result } = whole.expectation;
  const years = whole.days.length / 252;
  expect((high - mean) / (1.96 * netMetrics.volatility * Math.sqrt(years))).toBeCloseTo(1, 1);
  expect([isWithin, whole.verdict.includes('is within')]).toEqual(
    Array(2).fill(Math.abs(result - mean) <= high - mean),
  );

  desk.run('portfolio pnl p --to 2024-04-10 --monthly -o months.csv');
  const [header, march] = csvRows(readFileSync(desk.path('months.csv'), 'utf8'));
  expect(Number(march[header.indexOf('return')])).toBe(whole.months[0].return);
  desk.run('portfolio pnl p --to 2024-03-18 -o page.html');
  expect(readFileSync(desk.path('page.html'), 'utf8')).toMatch(
    /From 2024-03-1\d to 2024-03-18 the account[^]*March 2024[^]*Risk on 2024-03-18/,
  );
});

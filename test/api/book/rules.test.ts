// The rules that guard the orders and the P&L, each on the commands and files that once broke it.

import { afterEach, describe, expect, test, vi } from 'vitest';
import { firstOrders, routineAt, withAccount } from '../../support/account';
import { closeOf, PRICES } from '../../support/account-prices';
import { said } from '../../support/desk';

/** The account, with only the price rows that `keep` returns, as it returns them. */
async function onPrices(keep) {
  const desk = routineAt(await withAccount());
  for (const { symbol } of await desk.call('markets.list'))
    await desk.call('markets.delete', { symbol });
  const rows = PRICES.slice(1).flatMap((row) => keep(...row.split(',')) ?? []);
  await desk.import([desk.write('prices.csv', [PRICES[0], ...rows].join('\n'))]);
  return desk;
}

afterEach(() => {
  vi.useRealTimers();
  vi.unstubAllEnvs();
});

describe('a restriction is stored', () => {
  test('it holds through a rename and a looser flag, shows in the log, and ends when it is lifted', async () => {
    const desk = await firstOrders();
    desk.fill(desk.own('a.csv', 'GC,202404,15,,', 'HE,202404,11,,'), '--doubtful book');
    desk.run('portfolio restrict p gc --freeze --reason committee');
    desk.run('portfolio restrict p HE --close');
    desk.run('portfolio restrict p CL --reduce-only');
    desk.run('market GC --rename AU');
    const traded = (rest) =>
      Object.entries(desk.basket('2024-03-12', rest)).filter(([key]) => /^(GC|HE|CL)/.test(key));
    expect(traded('--reduce-only AU')).toEqual([['HE 202404', -11]]);
    expect(desk.json('portfolio', 'log', 'p')[0].permissions.restrict).toEqual({
      AU: 'freeze',
      HE: 'close',
      CL: 'reduce',
    });
    expect(desk.run('portfolio book p').stdout).toMatch(/2024-03-12 +AU is frozen: committee/);
    desk.run('portfolio restrict p AU --lift');
    expect(traded('--again')).toEqual([
      ['GC 202404', -5],
      ['HE 202404', -11],
    ]);
    expect(desk.refused('portfolio restrict p GOLF --freeze')).toContain('not in this portfolio');
  });

  test.each([
    [-10, 4, { 'GC 202406': 6 }],
    [-4, 10, { 'GC 202404': -6 }],
    [-4, 4, { 'GC 202404': -6, 'GC 202406': 6 }],
  ])(
    'a frozen market whose roll fills %i and %i goes back to its size',
    async (left, entered, rest) => {
      const desk = await firstOrders();
      const gold = (date) =>
        Object.fromEntries(
          Object.entries(desk.basket(date)).filter(([key]) => key.startsWith('GC')),
        );
      desk.fill(desk.own('a.csv', 'GC,202404,10,,'));
      desk.run('portfolio restrict p GC --freeze');
      expect(gold('2024-03-26')).toEqual({ 'GC 202404': -10, 'GC 202406': 10 });
      desk.fill(desk.own('b.csv', `GC,202404,${left},,`, `GC,202406,${entered},,`));
      expect(gold('2024-03-27')).toEqual(rest);
      desk.run('portfolio confirm p');
      expect(gold('2024-03-28')).toEqual({});
    },
  );

  test('the choice for a dormant market switches no check off, and passes no deadline', async () => {
    const desk = await onPrices((date, code, close) =>
      code.startsWith('GC') && date > '2024-03-04' ? null : [date, code, close].join(),
    );
    desk.run(
      `portfolio set p --positions ${desk.write('held.csv', 'market,contract,quantity\nGC,202404,3')}`,
    );
    expect(desk.refused(desk.orders('2024-03-11', '--dormant GC=hold'))).toContain(
      'No price on 2024-03-11 for GC',
    );
    expect(desk.refused(desk.orders('2024-04-02', '--dormant GC=hold'))).toContain(
      'no recent prices to roll on',
    );
    expect(desk.basket('2024-04-02', '--dormant GC=close')['GC 202404']).toBe(-3);
  });
});

describe('deadlines come first', () => {
  test('a missed roll leads the status, the morning check and a refusal, and goes out alone', async () => {
    const desk = await firstOrders();
    desk.run('portfolio confirm p');
    const close = closeOf('2024-03-15', 'HEJ2024');
    desk.run(`quote HE 2024-03-15 --contract 202404 --set ${close / 10}`);
    const missed = /^(error: )?CL: Missed roll: 20 of 202404 had to go by 2024-03-1\d/;
    const status = desk.run('portfolio status p --date 2024-03-18').stdout;
    expect(status).toMatch(missed);
    expect(status).toMatch(/CL +202404 +20\nCL +202405 +0 /);
    expect(desk.tried('morning p --date 2024-03-18')).toMatchObject({
      status: 2,
      stdout: expect.stringMatching(missed),
    });
    expect(desk.refused(desk.orders('2024-03-18'))).toMatch(missed);
    expect(desk.basket('2024-03-18', '--rolls-only')).toEqual({
      'CL 202404': -20,
      'CL 202405': 20,
    });
  });

  test('a roll goes out even when the model cannot be run', async () => {
    const desk = await firstOrders();
    desk.run('portfolio confirm p');
    desk.run('market HE --delete');
    expect(desk.refused(desk.orders('2024-03-18'))).toMatch(
      /Missed roll[^]*no longer has[^]*--rolls-only/,
    );
    expect(desk.basket('2024-03-18', '--rolls-only')).toEqual({
      'CL 202404': -20,
      'CL 202405': 20,
    });
  });

  test('a month that has stopped trading makes nothing more', async () => {
    const desk = await firstOrders();
    desk.fill(desk.own('a.csv', 'HE,202404,11,89.5,'));
    const made = 11 * 400 * (closeOf('2024-04-12', 'HEJ2024') - 89.5);
    expect(desk.pnl('2024-04-30').total).toBeCloseTo(made, 6);
  });

  test('no order names a month that has stopped trading', async () => {
    const desk = await firstOrders();
    desk.run('portfolio confirm p');
    for (const rest of ['', '--freeze CL --freeze HE', '--allow-stale'])
      expect(desk.refused(desk.orders('2024-04-19', rest))).toContain(
        '20 of 202404, which has expired',
      );
    expect(Object.keys(desk.basket('2024-04-19', '--rolls-only'))).toEqual([
      'GC 202404',
      'GC 202406',
    ]);
  });
});

describe('a typed number is set against the last', () => {
  test('a NAV, a date and a commission that look like slips need confirming', async () => {
    const desk = await firstOrders();
    const held = desk.write('held.csv', 'market,contract,quantity\nCL,202404,20');
    expect(desk.refused('portfolio set p --nav 100m')).toMatch(/900% above the last.*--confirm/);
    expect(desk.refused(desk.orders('2024-03-11', '--nav 100m --again'))).toContain('900% above');
    expect(desk.refused(`portfolio reconcile p ${held} --accept --date 2132-03-12`)).toContain(
      'in the future',
    );
    expect(
      desk.refused(`portfolio fill p ${desk.own('a.csv', 'CL,202404,3,74.5,82500')}`),
    ).toContain('commission of 82,500');
    const dated = desk.write('b.csv', 'market,contract,quantity,date\nCL,202404,3,2132-03-12');
    expect(desk.refused(`portfolio fill p ${dated}`)).toContain('in the future');

    desk.run(`portfolio reconcile p ${held} --accept --date 2132-03-12 --confirm`);
    desk.run('portfolio set p --nav 100m --confirm');
    expect(desk.book().entries[0].date < '2025').toBe(true);
    expect(desk.refused(desk.orders('2024-03-12'))).toContain('states the positions of 2132-03-12');
  });

  test('a restore names what it drops, and keeps what went out and what was frozen', async () => {
    const desk = routineAt(await withAccount());
    desk.run('backup old.ballast');
    const basket = desk.basket('2024-03-11');
    desk.run('portfolio confirm p');
    desk.run('portfolio restrict p RS --freeze');
    for (let times = 0; times < 2; times++) {
      const { stderr } = desk.run('restore old.ballast');
      expect(stderr).toMatch(/1 export went out since the backup, for 2024-03-12[^]*RS is frozen/);
      expect(/drops entry 3 \(5 fills\)/.test(stderr)).toBe(times === 0);
      expect(desk.refused(desk.orders('2024-03-11'))).toContain('--again');
      expect(desk.refused(desk.orders('2024-03-12'))).toContain('have not been confirmed');
    }
    desk.run('portfolio confirm p');
    expect([desk.held(), desk.book().restrictions.length]).toEqual([basket, 1]);
  });

  test.each([
    'orders --portfolio p',
    'orders 1 --nav 10m --fx CAD=0.74 --flat',
    'orders 1 --nav 10m --fx CAD=0.74 --flat --format ib-basket',
  ])('"%s" goes out twice only with leave', async (command) => {
    const desk = routineAt(await withAccount());
    const line = `${command} --date 2024-03-11`;
    desk.run(line);
    expect(desk.refused(line)).toMatch(
      /already exported on \d+ \w+ \d{4} at \d\d:\d\d\. .*--again/,
    );
    desk.run(`${line} --again`);
  });

  test("a slow clock is refused, and staleness goes by the exchange's day", async () => {
    const ticket = (desk) => desk.call('orders.plan', { from: { portfolio: 'p' } });
    const [whole, untilThursday] = [
      await withAccount(),
      await onPrices((...row) => (row[0] <= '2024-03-14' ? row.join() : null)),
    ];
    vi.useFakeTimers({ toFake: ['Date'], now: Date.parse('2024-02-15T15:00:00Z') });
    expect(said(await ticket(whole))).toContain(
      'clock says 2024-02-15, but the prices run to 2024-07-31',
    );
    vi.stubEnv('TZ', 'Pacific/Auckland');
    vi.setSystemTime(Date.parse('2024-03-15T17:00:00Z'));
    const { asOf, findings } = await ticket(untilThursday);
    expect([asOf, findings.filter(({ severity }) => severity === 'blocker')]).toEqual([
      '2024-03-15',
      [],
    ]);
  });
});

describe('P&L rests on sound prices', () => {
  test('a bad print makes no P&L, and a freeze is no rounding', async () => {
    const desk = await firstOrders();
    desk.fill(desk.own('a.csv', 'GC,202404,4,,'));
    const gold = (date) => desk.pnl(date).markets.find(({ market }) => market === 'GC');
    desk.run('portfolio restrict p GC --freeze');
    const before = gold('2024-03-13');
    desk.basket('2024-03-12');
    desk.run('portfolio confirm p');
    const frozen = gold('2024-03-14');
    expect(frozen.rounding).toBe(before.rounding);
    expect(frozen.heldBack / frozen.lastDay).toBeCloseTo(-1.5, 0);

    desk.run(
      `quote GC 2024-03-14 --contract 202404 --set ${1.35 * closeOf('2024-03-14', 'GCJ2024')}`,
    );
    expect(gold('2024-03-14')).toMatchObject({ pnl: before.pnl, lastDay: 0 });
    expect(desk.pnl('2024-03-14').warnings.join()).toContain('stays at its last good price');
  });
});

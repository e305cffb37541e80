import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { addWeekdays, formatDay, parseDay } from '../../src-main/common/dates';
import { ticketJson } from '../../src-main/exporting/ticket';
import { ROOT } from '../support/environment';
import { adoptLive, LIVE_STUDY, spoil, writeFutures } from '../support/futures-files';
import { csvRows, scratch } from '../support/scratch';

const TODAY = '2017-10-03';
const ticket = (place, permissions = {}, date = TODAY, positions = []) =>
  place
    .call('orders.plan', { from: { portfolio: 'main' }, date, positions, permissions })
    .then(ticketJson);
const weights = ({ markets }) => markets.map(({ weight }) => weight);
const tenth = (close) => close / 10;

test('a bad print is said on import, blocks every file, and moves no other market once frozen', async () => {
  const place = await adoptLive(scratch(), '2017-10-02');
  const folder = writeFutures(place, TODAY);
  spoil(place, 'GOLD', 'PRICE', tenth, TODAY);
  expect((await place.import([folder])).findings[0].message).toMatch(
    /^GOLD: Its price fell .* on 2017-10-03/,
  );
  const spoilt = await ticket(place, { allowStale: true });
  expect(spoilt.blockers).toMatchObject([{ finding: 'print:GOLD:2017-10-03' }]);
  for (const layout of ['list', 'weights'])
    await expect(
      place.call('orders.export', {
        from: { portfolio: 'main' },
        date: TODAY,
        positions: [],
        layout,
      }),
    ).rejects.toThrow('a factor of about 10');

  const [bad, before] = spoilt.findings[0].quotes;
  const positions = [{ market: 'GOLD', contract: bad.contract, quantity: 3 }];
  const frozen = await ticket(place, { restrict: { GOLD: 'freeze' } }, TODAY, positions);
  expect(frozen.blockers).toEqual([]);
  expect(frozen.lines.filter(({ market }) => market === 'GOLD')).toMatchObject([
    { trade: 0, price: before.close },
  ]);
  expect(weights(frozen)).not.toEqual(weights(spoilt));
  const correct = (close) => place.call('quotes.correct', { symbol: 'GOLD', ...bad, close });
  await correct(bad.close * 500);
  for (const restriction of ['freeze', 'reduce'])
    expect(weights(await ticket(place, { restrict: { GOLD: restriction } }))).toEqual(
      weights(frozen),
    );
  // They are the weights of a day on which gold had no price.
  await correct(null);
  expect(weights(await ticket(place, { allowStale: true }))).toEqual(weights(frozen));
  await correct(bad.close * 10);
  expect(await ticket(place)).toMatchObject({ blockers: [], findings: [] });
});

test('an accepted spike is not asked about tomorrow, or under a new name, but a new value is', async () => {
  const place = await adoptLive(scratch(), '2017-10-02');
  const folder = writeFutures(place, '2017-10-04');
  for (const column of ['PRICE', 'CARRY', 'FORWARD'])
    spoil(place, 'GOLD', column, (close) => close * 1.3, TODAY);
  await place.import([folder]);
  await place.call('portfolios.edit', { name: 'main', positions: [] });
  const orders = (...flags) =>
    place.ballast('orders', '--portfolio', 'main', '--date', TODAY, ...flags);
  expect(orders()).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(
      /ballast quote GOLD 2017-10-03 --contract \d+ --set CLOSE, or --accept print:GOLD:2017-10-03, or --freeze GOLD/,
    ),
  });
  const { status, stdout } = orders('--accept', 'print:GOLD:2017-10-03', '--freeze', 'corn');
  expect([
    status,
    csvRows(stdout)
      .slice(1)
      .map(([market]) => market),
  ]).toEqual([0, ['CANOLA', 'CRUDE_W', 'GOLD']]);

  const { account } = await place.call('portfolios.get', { name: 'main' });
  await place.call('portfolios.edit', {
    name: 'main',
    account: { ...account, margins: { GOLD: 9000 }, maxContracts: { GOLD: 500 } },
  });
  await place.call('markets.edit', { symbol: 'GOLD', rename: 'AU' });
  expect((await place.call('portfolios.get', { name: 'main' })).account).toMatchObject({
    margins: { AU: 9000 },
    maxContracts: { AU: 500 },
  });
  const statuses = async () =>
    (await ticket(place, {}, '2017-10-04')).findings.map((finding) => finding.status);
  expect(await statuses()).toEqual(['accepted']);
  const [quote] = (await ticket(place)).findings[0].quotes;
  await place.call('quotes.correct', { symbol: 'AU', ...quote, close: quote.close * 1.01 });
  expect(await statuses()).toEqual(['open']);
  expect(place.ballast('morning', 'main', '--date', TODAY)).toMatchObject({
    status: 2,
    stdout: expect.stringContaining('print:AU:2017-10-03'),
  });
});

test("a bad or missing price of the carry contract blocks, and doesn't reach the others once frozen", async () => {
  const place = await adoptLive(scratch(), '2017-09-15');
  const folder = writeFutures(place, TODAY);
  for (const column of ['CARRY', 'FORWARD']) {
    spoil(place, 'GOLD', column, tenth, TODAY);
    spoil(place, 'CORN', column, () => '', '2017-09-22');
  }
  expect((await place.import([folder])).findings[0].message).toContain('GOLD: Its carry contract');
  const { findings } = await ticket(place);
  expect(findings.map(({ kind, market, status }) => [kind, market, status])).toEqual([
    ['print', 'GOLD', 'open'],
    ['carry', 'CORN', 'open'],
  ]);
  const frozen = await ticket(place, { allowStale: true, restrict: { GOLD: 'freeze' } });
  await place.call('quotes.correct', { symbol: 'GOLD', ...findings[0].quotes[0], close: null });
  expect([frozen.blockers, weights(frozen)]).toEqual([[], weights(await ticket(place))]);
});

test('an imported signal that stops blocks within days, long before its positions would be closed', async () => {
  const place = scratch();
  const rows = Array.from({ length: 1450 }, (_, row) => [
    formatDay(addWeekdays(parseDay('2017-09-01'), row - 1449)),
    ...[1, 2, 3, 4].map((market) => (1e-3 * Math.sin(row / 9 + market)).toFixed(7)),
  ]);
  await place.import([writeFutures(place, '2017-10-20')]);
  await place.import(
    [place.write('own.csv', ['date,CANOLA,CORN,CRUDE_W,GOLD', ...rows].join('\n'))],
    { as: 'feature:own' },
  );
  await adoptLive(place, '2017-10-20', {
    ...LIVE_STUDY,
    features: [{ kind: 'imported', name: 'own' }],
  });
  expect((await ticket(place, {}, '2017-09-05')).blockers).toEqual([]);
  const { blockers, findings } = await ticket(place, {}, '2017-09-08');
  expect(blockers).toHaveLength(4);
  expect(blockers[0].message).toContain(
    'The signal "own" has no value after 2017-09-01, though one usually comes every day',
  );
  expect((await ticket(place, { allowStale: true }, '2017-09-08')).blockers).toEqual([]);
  await place.call('findings.accept', {
    findings: findings.map(({ market, key }) => ({ market, key })),
  });
  expect((await ticket(place, {}, '2017-09-11')).blockers).toEqual([]);
  expect((await ticket(place, {}, '2017-10-20')).blockers[0].message).toContain(
    'It now counts as 0',
  );
});

test('inverted yen rates are refused with their inverses, and at the right ones cotton is worth -134 contracts', async () => {
  const place = scratch();
  const folder = join(ROOT, 'test/fixtures/inverted-fx');
  await place.import([join(folder, 'prices.csv')]);
  const { id } = await place.call(
    'runs.create',
    JSON.parse(readFileSync(join(folder, 'study.json'), 'utf8')),
  );
  const request = (fx) => ({
    from: { run: id },
    account: { nav: 3e9, currency: 'JPY', fx },
    positions: [],
    date: '2024-05-20',
  });
  await expect(place.call('orders.export', request({ USD: 0.0064, CAD: 0.0087 }))).rejects.toThrow(
    /other way round it is 156\.25[^]*other way round it is 114\.94/,
  );
  const { blockers, lines, markets } = ticketJson(
    await place.call('orders.plan', request({ USD: 156.25, CAD: 114.94 })),
  );
  expect(blockers).toEqual([]);
  const { value, trade, ofVolume } = lines.find(({ market }) => market === 'CT');
  const { weight } = markets.find(({ symbol }) => symbol === 'CT');
  expect(Math.round((weight * 3e9) / value)).toBe(-134);
  // At cotton's spread, the last of them would not pay for themselves.
  expect([trade, ofVolume]).toEqual([-100, 100 / 9000]);
});

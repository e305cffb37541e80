import { expect, test } from 'vitest';
import { parseDay } from '../../../src-main/common/dates';
import { accountSchema, changeAccount } from '../../../src-main/execution/account';
import { CORN, plan } from '../../support/plans';

const inBase = (currency, rate, rest = {}) =>
  plan([CORN], { currency, nav: 1e7 * rate, fx: { USD: rate }, ...rest });

test.each([
  ['JPY', 156.25],
  ['JPY', 105],
  ['CAD', 1.36],
  ['GBP', 0.79],
  ['AUD', 1.52],
  ['SEK', 10.6],
  ['KRW', 1380],
])('in %s a dollar at %d passes, and its inverse is refused with the right rate', (base, rate) => {
  expect(inBase(base, rate)).toMatchObject({ refusals: '', rows: [['ZC', 202503, 0, 22, 22]] });
  expect(inBase(base, 1 / rate)).toMatchObject({
    refusals: expect.stringContaining(`other way round it is ${rate}`),
    rows: [],
  });
});

test('a far rate needs an override or an acceptance, which covers rates near it', () => {
  const { refusals, findings: accepted } = inBase('JPY', 15.6);
  expect(refusals).toMatch(/typically worth about 130\. Correct.*--override fx:USD/);
  expect(inBase('JPY', 15.6, { permissions: { allowStale: true } }).refusals).toBe(refusals);
  expect(inBase('JPY', 15.6, { permissions: { overrides: ['fx:USD'] } }).refusals).toBe('');
  expect(inBase('JPY', 16, { accepted }).refusals).toBe('');
  expect(inBase('JPY', 1.6, { accepted }).refusals).not.toBe('');
});

test('a currency that Ballast does not know is asked about once, and again if its rate turns over', () => {
  const { refusals, findings: accepted } = inBase('TRY', 32);
  expect(refusals).toContain('so one TRY buys 0.03125 USD');
  expect(inBase('TRY', 34, { accepted }).refusals).toBe('');
  expect(inBase('TRY', 1 / 34, { accepted }).refusals).toContain('no typical rate');
});

test('a rate gets a note after a month, and blocks after three', () => {
  const since = (date) => inBase('EUR', 0.9, { fxDates: { USD: date } });
  expect(since('2024-12-20')).toMatchObject({ refusals: '', warnings: [] });
  expect(since('2024-12-01')).toMatchObject({
    refusals: '',
    warnings: [expect.stringContaining('44 days ago')],
  });
  expect(since('2024-10-01').refusals).toContain('--accept fx-age:USD');
});

test('a rate is dated when it is set, and not when something else is', () => {
  const before = accountSchema.parse({ nav: 1, fx: { CAD: 0.7 }, fxDates: { CAD: '2024-01-02' } });
  const dates = (edit) => changeAccount(before, edit, parseDay('2024-06-03')).fxDates;
  expect(dates({ nav: 2 })).toEqual({ CAD: '2024-01-02' });
  for (const edit of [
    { fx: { CAD: 0.71 } },
    { currency: 'EUR', nav: 1, fx: { CAD: 0.7 } },
    { fx: { cad: 0.7 } },
  ])
    expect(dates(edit)).toEqual({ CAD: '2024-06-03' });
});

import Sqlite from 'better-sqlite3';
import { expect, test } from 'vitest';
import { previewTemplate } from '../../src-main/exporting/template';
import { loadPortfolio, savePortfolio } from '../../src-main/store/portfolios';
import { adoptLive } from '../support/futures-files';
import { scratch } from '../support/scratch';

test.each([
  ['A,B\n{ action },{quantity}', 'Write it as {action}'],
  ['A,B\n{trade},{trade date}', 'Write it as {trade_date}'],
  ['A,B\n{Action},{quantity}', 'Write it as {action}'],
  ['A,B\n{trade},{}', 'an unknown field, {}'],
  ['A,B\n{trade},{constructor}', 'an unknown field, {constructor}'],
  ['A;B\n{action};{quantity}', 'semicolons'],
  ['A\tB\n{action}\t{quantity}', 'tabs'],
  ['A,B\n{action}|{quantity},x', 'bars'],
  ['A,B\n{action,{quantity}', 'stray mark'],
  ['A,B\n{{action}},{quantity}', 'stray mark'],
  ['A,B\n${action},{quantity}', 'stray mark'],
  ['A,B\n[action],{trade}', 'Write it as {action}'],
  ['A,B\n{action},quantity', 'Write it as {quantity}'],
  ['A,B\n"{action},{quantity}', 'quotation mark'],
  ['{action},{quantity}\nA,B', 'Put the headers first'],
  ['A,B\n{trade}', 'as many columns'],
  ['A,B\nBUY,1', 'names no field'],
  ['A,B\n{bloomberg},{quantity}', 'cannot tell a sale from a purchase'],
])('the template %j is refused', (template, message) => {
  expect(() => previewTemplate(template)).toThrow(message);
});

test('a preview is the file itself, with what it leaves unsaid', () => {
  expect(
    previewTemplate('\ufeffWhat, Lots,Type,Note\r\n{symbol}, {trade},MARKET,"a, b; c"\r\n'),
  ).toEqual({
    sample: 'What,Lots,Type,Note\nZC,-22,MARKET,"a, b; c"\n',
    warnings: [expect.stringContaining('no delivery month')],
  });
});

test('a bad template is refused when saved, and one saved earlier stops only its own export', async () => {
  const place = await adoptLive(scratch(), '2017-10-02');
  const account = { nav: 2e7, fx: { CAD: 0.75 }, template: 'A,B\n{ action },{quantity}' };
  const refusal = { problems: [{ path: 'account.template' }] };
  const save = (nav) =>
    place.call('portfolios.edit', { name: 'main', account: { ...account, nav } });
  await expect(save(2e7)).rejects.toMatchObject(refusal);
  await expect(
    place.call('portfolios.adopt', { name: 'new', run: 1, model: 'ipo', account }),
  ).rejects.toMatchObject(refusal);

  const database = new Sqlite(place.workspace);
  const stored = loadPortfolio(database, 'main').portfolio;
  savePortfolio(database, { ...stored, account: { ...stored.account, ...account } });
  database.close();
  await save(2.2e7);
  const request = { from: { portfolio: 'main' }, date: '2017-10-02', positions: [] };
  const exported = (layout) => place.call('orders.export', { ...request, layout });
  await expect(exported('template')).rejects.toThrow('Write it as {action}');
  expect((await exported('ib-basket')).name).toContain('ib-basket');

  place.write('t.csv', 'Ticker,Lots\n{bloomberg},{trade}\n');
  const flags = ['--template', 't.csv', '--nav', '25m', '--pin', 'corn=2018-05'];
  expect(place.ballast('portfolio', 'set', 'main', ...flags).stderr).toContain('C H5 Comdty,-22');
  expect((await place.call('portfolios.get', { name: 'main' })).account).toMatchObject({
    nav: 2.5e7,
    pins: { CORN: 201805 },
  });
});

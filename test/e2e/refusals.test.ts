import { describe, expect, test } from 'vitest';
import { presetStudy } from '../../src-main/engine/study/presets';
import { scratch } from '../support/scratch';
import { withLiveRun } from '../support/seeds';
import { BacktestPage } from './pages/backtest';
import { DataPage } from './pages/data';
import { hasBrowser, openTwin } from './twin';

const FLAG = /--[a-z]|\bballast [a-z]/;
const PATH = /\b[a-z]{2,}\.(?!csv|json)[a-z*\d]|\b[a-z]+[A-Z][a-z]|^[a-z]+: /m;
const ZOD = /Invalid (input|option|key)|Too (big|small)/;

/** Waits for a message, and then reads every message on the screen. */
async function expectSaid(twin, message) {
  await twin.text(message).waitFor();
  const shown = await twin.page
    .locator('.error, .caution, [role=alert], [role=status]')
    .filter({ visible: true })
    .evaluateAll((notices) =>
      notices.flatMap((notice) => {
        const walker = document.createTreeWalker(notice, NodeFilter.SHOW_TEXT);
        const texts = [];
        while (walker.nextNode()) texts.push(walker.currentNode.data.trim());
        return texts;
      }),
    );
  expect(shown.join('\n')).toContain(message);
  for (const pattern of [FLAG, PATH, ZOD]) expect(shown.join('\n')).not.toMatch(pattern);
}

describe.skipIf(!hasBrowser)('the window words refusals in its own labels and units', () => {
  test('of a study: typed, opened, swept and calibrated', async () => {
    const place = scratch();
    const few = { synthetic: true, markets: ['SYN_CL', 'SYN_GC', 'SYN_C'], end: '2004-12-31' };
    await place.call('runs.create', { ...presetStudy('paper-6'), ...few });
    const twin = await openTwin(place.workspace);
    const backtest = new BacktestPage(twin);
    await backtest.shows(1);
    await backtest.usePreset('paper-6');
    await twin.choose('Exposure');
    await twin.field('Realised volatility to aim for').fill('150');
    await twin.button('Find the risk aversion').click();
    await expectSaid(twin, 'Enter a number above 0%, up to 100%.');

    await backtest.openSection('Costs');
    await twin.field('Trading cost').fill('2000');
    await expectSaid(twin, 'Enter a number from 0 bp to 1,000 bp.');
    await backtest.openSection('Risk');
    await twin.field('Correlation shrinkage').fill('150');
    await expectSaid(twin, 'Enter a number from 0% to 100%.');
    await twin.button('Run backtest').click();
    await expectSaid(twin, 'Correlation shrinkage: Enter a number from 0% to 100%, not 150%.');

    const open = (study) =>
      twin.pick('Open a study file', place.write('study.json', JSON.stringify(study)));
    await open({ constraints: { volatility: 12 }, rebalance: 'hourly', walkForward: 3 });
    await expectSaid(twin, 'Volatility cap: Enter a number above 0%, up to 1,000%, not 1,200%.');
    await twin.screenshot('refused-study');
    await open({ synthetic: true, costs: { markets: { NOPE: 1 } } });
    await expectSaid(twin, '"NOPE" is not among');
    await twin.button('Run backtest').click();
    await expectSaid(twin, ': "NOPE" is not among');

    await twin.go('Compare');
    await twin.choose('Sweep');
    await twin.button('Run sweep').click();
    await expectSaid(twin, 'No cell of the sweep could run.');
    await twin.field('Vary').selectOption('Correlation shrinkage');
    await twin.page.getByLabel(/^Values of correlation shrinkage/).fill('50 120');
    await twin.button('Run sweep').click();
    await expectSaid(twin, 'Correlation shrinkage: Enter a number from 0% to 100%, not 120%.');
    await twin.field('Vary').selectOption('Risk aversion');
    await twin.button('Run sweep').click();
    await expectSaid(twin, 'Risk aversion: This is varied twice.');
  });

  test('of files, the catalogue and the Lab', async () => {
    const twin = await openTwin(scratch().workspace);
    await twin.go('Lab');
    await twin.field('Experiment').selectOption('Box limits');
    await twin.field('Trials a cell').fill('1');
    await twin.button('Run experiment').click();
    await expectSaid(twin, 'Enter a whole number from 2 to 1,000.');

    await twin.go('Data');
    await twin.choose('Contract catalogue');
    await twin.field('Day of the month').fill('31');
    await twin.field('Unit').fill('x'.repeat(61));
    await twin.button('Save entry').click();
    await expectSaid(twin, 'Enter a whole number from 1 to 28.');
    await expectSaid(twin, 'Use at most 60 characters.');

    await twin.choose('My markets');
    const data = new DataPage(twin);
    const gold = 'date,close\n03/04/2021,100\n04/05/2021,101\n';
    await data.drop('gold.csv', gold);
    await expectSaid(twin, 'can be read day first or month first. Say which.');
    await twin.field('Dates').selectOption('Day first');
    await expectSaid(twin, 'an unadjusted front month or a feature.');
    await twin.field('It holds').selectOption({ index: 2 });
    await data.confirm();
    await data.drop('gold.csv', gold);
    await expectSaid(twin, 'Read with the choices made last time: it holds prices, day first.');
  });

  test('of an account and its orders', async () => {
    const place = await withLiveRun();
    const twin = await openTwin(place.workspace);
    await twin.go('Trade');
    await twin.field('NAV').fill('20,000,000');
    await twin.button('Adopt as a live portfolio').click();
    await twin.field('As of').fill('2018-01-10');
    await expectSaid(
      twin,
      'Give the price of one CAD in USD, or freeze it and trade the rest (rates are under Account).',
    );
    await expectSaid(twin, 'Import newer prices, or allow stale data.');

    const account = twin.page.getByRole('form', { name: 'Account' });
    for (const title of ['Orders', 'Pre-trade limits'])
      await account.locator('summary', { hasText: title }).click();
    await twin.field('No-trade band').fill('101');
    await twin.button('Save account').click();
    await expectSaid(twin, 'Enter a number from 0% to 100%.');
    await twin.field('No-trade band').fill('0');
    await twin.field('Gross exposure').fill('0.01');
    await twin.button('Save account').click();
    await expectSaid(twin, 'Change the limit, or override it.');
    await twin.screenshot('refused-orders');
  });
});

import { describe, expect, test } from 'vitest';
import { LIVE_STUDY, writeFutures } from '../support/futures-files';
import { csvRows, scratch } from '../support/scratch';
import { withLiveRun } from '../support/seeds';
import { hasBrowser, openTwin } from './twin';

describe.skipIf(!hasBrowser)('the Trade page', () => {
  test('a missing FX rate is one problem, and old orders are dimmed until the next arrive', async () => {
    const twin = await openTwin((await withLiveRun()).workspace);
    await twin.go('Trade');
    await twin.field('NAV').fill('20,000,000');
    await twin.field('Base currency').fill('EUR');
    await twin.button('Adopt as a live portfolio').click();
    await twin.field('As of').fill('2017-12-29');
    await twin.button('Nothing is held').click();
    await twin.text('2 problems block').waitFor();
    await twin.text(/^\w+, \w+ and \w+ trade in USD. Give the price of one USD in EUR/).waitFor();
    await twin.field('One USD is worth').fill('0.9');
    await twin.field('One CAD is worth').fill('0.67');
    await twin.button('Save account').click();
    await twin.text('4 orders from the prices of 2017-12-29').waitFor();

    const released = Promise.withResolvers();
    await twin.page.route('**/call', (route) => released.promise.then(() => route.continue()));
    const opacity = () =>
      twin.page.getByTestId('ticket').evaluate((own) => Number(getComputedStyle(own).opacity));
    await twin.field('As of').fill('2017-12-28');
    await expect.poll(opacity).toBeLessThan(0.5);
    expect(await twin.button('Export').isDisabled()).toBe(true);
    released.resolve();
    await twin.text('from the prices of 2017-12-28').waitFor();
    await expect.poll(opacity).toBe(1);
  });

  test('the daily routine: adopt, export, add prices, confirm, refit and export again', async () => {
    const place = scratch();
    await place.import([writeFutures(place, '2017-12-29')]);
    await place.call('runs.create', LIVE_STUDY);
    const twin = await openTwin(place.workspace);
    await twin.go('Trade');
    await twin.field('NAV').fill('20,000,000');
    await twin.button('Adopt as a live portfolio').click();
    await twin.field('As of').fill('2017-12-29');
    await twin.button('Nothing is held').click();
    await twin.text('It trades in CAD').waitFor();
    await twin.choose('Positions');
    await twin.button('Add a row').click();
    await twin.choose('Orders');
    await twin.text('These rows are not saved').waitFor();
    await twin.button('Remove').click();
    expect(await twin.button('Export').isDisabled()).toBe(true);
    await twin.field('One CAD is worth').fill('0.75');
    await twin.button('Save account').click();
    await twin.text('4 orders from the prices of 2017-12-29').waitFor();
    await twin.field('File').selectOption('IB BasketTrader');
    const basket = csvRows((await twin.download(twin.button('Export'))).text).slice(1);
    expect(basket.map(([action, quantity]) => `${action} ${quantity}`)).toEqual(
      (await twin.table('Orders')).slice(1).map((row) => row[4].toUpperCase()),
    );
    await twin.text('Export them again').waitFor();

    writeFutures(place, '2018-01-02');
    await twin.go('Data');
    await twin.button('Re-read folders').click();
    await twin.text(/Imported 4 series/).waitFor();
    await twin.go('Trade');
    await twin.field('As of').fill('2018-01-04');
    await twin.button('They were filled in full').click();
    await twin.choose('Model (refit due)');
    await twin.button('Approve the refit').click();
    await twin.text('No refit is due').waitFor();
    await twin.button('Allow stale data').click();
    await twin.choose('Why these weights');
    expect(await twin.table('Reasons')).toHaveLength(5);
    await twin.choose('Orders');
    await twin.field('File').selectOption('Order list');
    const list = csvRows((await twin.download(twin.button('Export'))).text).slice(1);
    expect(list.map((row) => Number(row[2])).filter(Boolean)).toEqual(
      basket.map(([action, quantity]) => (action === 'BUY' ? 1 : -1) * quantity),
    );
  });
});

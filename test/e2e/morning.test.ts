import { describe, expect, test } from 'vitest';
import { readyToTrade, spoil, writeFutures } from '../support/futures-files';
import { csvRows, scratch } from '../support/scratch';
import { hasBrowser, openTwin } from './twin';

describe.skipIf(!hasBrowser)('the morning check', () => {
  test('each finding is settled for its own market: frozen, reduced, accepted or corrected', async () => {
    const place = await readyToTrade(scratch(), '2017-10-02');
    const folder = writeFutures(place, '2017-10-03');
    spoil(place, 'GOLD', 'PRICE', (close) => close / 10, '2017-10-03');
    spoil(place, 'CORN', 'PRICE', (close) => close * 1.3, '2017-10-03');
    await place.import([folder]);
    const { findings } = await place.call('orders.plan', {
      from: { portfolio: 'main' },
      date: '2017-10-03',
    });
    const [{ close }] = findings.find(({ market }) => market === 'GOLD').quotes;

    const twin = await openTwin(place.workspace);
    await twin.go('Trade');
    await twin.field('As of').fill('2017-10-03');
    await twin.text('2 problems block').waitFor();
    expect(await twin.button('Export').isDisabled()).toBe(true);
    await twin.button('Freeze GOLD').click();
    await twin.text('1 problem blocks').waitFor();
    await twin.button('Only reduce CORN').click();
    await twin.text('2 orders from the prices of 2017-10-03').waitFor();

    await twin.button('Trade CORN freely').click();
    await twin.button('Accept as real').click();
    await twin.text('3 orders from the prices').waitFor();
    await twin.button('Trade GOLD freely').click();
    await twin.button('Correct the quote').filter({ visible: true }).first().click();
    await twin.page.getByRole('textbox', { name: /on 2017-10-03$/ }).fill((close * 10).toFixed(2));
    await twin.button('Save correction').first().click();
    await twin.text('Morning check: 1 finding, none blocking').waitFor();

    await twin.text('Size limits').click();
    await twin.button('Limit the contracts of').click();
    await twin.field('Most held of CANOLA').fill('0');
    await twin.button('Save account').click();
    await twin.text('3 orders from the prices').waitFor();
    await twin.settle();
    const list = csvRows((await twin.download(twin.button('Export'))).text).slice(1);
    const traded = list.filter(([, , , , trade]) => trade !== '0');
    expect(traded.map(([market]) => market)).toEqual(['CORN', 'CRUDE_W', 'GOLD']);
  });
});

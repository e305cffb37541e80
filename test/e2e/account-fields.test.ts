import { expect, test } from 'vitest';
import { adoptLive } from '../support/futures-files';
import { scratch } from '../support/scratch';
import { hasBrowser, openTwin } from './twin';

test.skipIf(!hasBrowser)('the account takes 50m and 2018-05, and previews a template', async () => {
  const place = await adoptLive(scratch(), '2017-10-02');
  const twin = await openTwin(place.workspace);
  const type = async (label, text) => {
    await twin.field(label).clear();
    await twin.field(label).pressSequentially(text);
    expect(await twin.field(label).inputValue()).toBe(text);
  };
  await twin.go('Trade');
  await type('NAV', '50m');
  await twin.text('Read as 50,000,000.').waitFor();
  await twin.text('These orders do not include your changes to the account.').waitFor();
  expect(await twin.button('Export').isDisabled()).toBe(true);
  await twin.text('Pinned months').click();
  await twin.field('Pin a month for').selectOption('CORN');
  await twin.button('Pin a month for').click();
  await type('Month of CORN', '2018-05');
  await twin.text('Column template').click();
  await twin.field('Headers, then their fields').fill('Ticker,Lots\n{bloomberg},{ trade }');
  await twin.text(/Write it as \{trade\}/).waitFor();
  await twin.field('Headers, then their fields').fill('Ticker,Lots\n{bloomberg},{trade}');
  await twin.text(/C H5 Comdty,-22/).waitFor();
  await twin.button('Save account').click();
  await twin.text('150% above the last').waitFor();
  await type('NAV', '500m');
  expect(await twin.button('Keep what I typed').count()).toBe(0);
  await type('NAV', '50m');
  await twin.button('Keep what I typed').click();
  await expect
    .poll(async () => (await place.call('portfolios.get', { name: 'main' })).account)
    .toMatchObject({ nav: 5e7, pins: { CORN: 201805 } });
  await twin.settle();
  await type('One CAD is worth', '7.4');
  await twin.button('Save account').click();
  await twin.text('cannot be worth 7.4 USD').waitFor();
  await type('One CAD is worth', '1.35');
  await twin.button('Save account').click();
  await twin.text('It looks inverted').waitFor();
  await twin.button('Keep what I typed').click();
  await expect
    .poll(async () => (await place.call('portfolios.get', { name: 'main' })).account.fx)
    .toEqual({ CAD: 1.35 });
  await twin.settle();
  await type('NAV', '50x');
  await twin.button('Save account').click();
  await twin.text('Nothing was saved').waitFor();
});

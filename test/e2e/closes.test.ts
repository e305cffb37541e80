import { expect, test } from 'vitest';
import { tamper } from '../store/fixture';
import { hourlyFile } from '../support/intraday';
import { scratch } from '../support/scratch';
import { DataPage } from './pages/data';
import { violations } from './tour';
import { hasBrowser, openTwin } from './twin';

test.skipIf(!hasBrowser)(
  'a late market leads to its quotes and its remedy, and an upgrade is told',
  async () => {
    const place = scratch();
    await place.import([place.write('WHEAT.csv', hourlyFile(() => 'settlement').text)]);
    tamper(place, (database) => database.exec("UPDATE markets SET notice = 'Its series changed.'"));
    const twin = await openTwin(place.workspace);
    await twin.text('WHEAT: Its series changed.').waitFor();
    await twin.go('Data');
    await twin.pick(
      'Choose files',
      place.write('REDWHEAT.csv', hourlyFile(() => 'copy', { seed: 2 }).text),
    );
    await twin.page.getByLabel("The day's close").selectOption('Always the last row');
    await new DataPage(twin).confirm();

    await twin.button('Checks of REDWHEAT').click();
    await twin.text('It lags its sector by a day in 2021').waitFor();
    expect((await twin.table('Quotes'))[1][3]).toMatch(/\d%$/);
    expect(await violations(twin)).toEqual([]);
    await twin.button('Use the automatic close').first().click();
    await twin.text('Nothing was found that could change a result').waitFor();
    await twin.text(/^Stale: \d/).waitFor();

    await twin.choose('Market settings');
    await twin.text(/skips 25\d stale last rows/).waitFor();
    await twin.field("The day's close").selectOption('Always the last row');
    await twin.button('Save market').click();
    await twin.button('1 finding on REDWHEAT').waitFor();
    await twin.button('Dismiss').click();
    await expect.poll(() => place.call('markets.notices')).toEqual([]);
  },
);

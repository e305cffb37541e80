import { describe, expect, test } from 'vitest';
import { scratch } from '../support/scratch';
import { DataPage } from './pages/data';
import { hasBrowser, openTwin } from './twin';

describe.skipIf(!hasBrowser)('the Data page', () => {
  test('previews a folder, takes a correction, and edits and undoes what came in', async () => {
    const place = scratch();
    place.write(
      'files/gold.csv',
      'date,mid,close\n2021-03-15,100,1\n2021-03-16,101,1\n2021-03-17,10200,1\n2021-03-18,103,1\n',
    );
    place.write('files/empty.csv', '');
    const twin = await openTwin(place.workspace);
    await twin.go('Data');
    await twin.pick('Choose a folder', place.path('files'));
    await twin.button('gold.csv').click();
    await twin.field('It holds').selectOption({ index: 2 });
    await twin.text('1 of 2 files ready').waitFor();
    await twin.field('Role of column 2').selectOption('Close or value');
    await expect.poll(() => twin.chartData('GOLD as read')).toContain('2021-03-17,10200');
    await new DataPage(twin).confirm('Import 1 and leave out 1');

    await twin.choose('Checks (1)');
    await twin.button('2021-03-17').click();
    await twin.button('Exclude', twin.page.getByRole('row', { name: /10,200/ })).click();
    await twin.text('No gaps, frozen prices').waitFor();
    await twin.button('Undo').click();
    await twin.text('jumps about 100-fold').waitFor();

    await twin.choose('Market settings');
    await twin.text('one contract is worth 10,300 USD').waitFor();
    await twin.field('Symbol').fill('Bullion');
    await twin.button('Save market').click();
    await twin.text('Settings of BULLION').waitFor();

    await twin.choose('Contract catalogue');
    await twin.field('Typical price').fill('75');
    await twin.button('Save entry').click();
    await twin.button('Restore the original').waitFor();

    await twin.choose('My markets');
    await twin.button('Undo last import').click();
    await twin.button('Undo last import', twin.page.getByRole('dialog')).click();
    await expect.poll(() => place.call('markets.list')).toEqual([]);
  });
});

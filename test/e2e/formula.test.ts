import { expect, test } from 'vitest';
import { csvRows } from '../support/scratch';
import { withFutures } from '../support/seeds';
import { BacktestPage } from './pages/backtest';
import { violations } from './tour';
import { hasBrowser, openTwin } from './twin';

test.skipIf(!hasBrowser)('a formula is typed with help, drawn, saved, run and judged', async () => {
  const place = await withFutures();
  const twin = await openTwin(place.workspace);
  const backtest = new BacktestPage(twin);
  await twin.go('Backtest');
  await backtest.openSection('Features');
  await twin.page.getByRole('combobox', { name: 'Add a feature' }).selectOption('Formula');
  await twin.button('Add a feature').click();
  await twin.field('Start from').selectOption('Basis momentum');
  await twin.text('held month has beaten the next').waitFor();

  const box = twin.page.getByRole('textbox', { name: 'Formula', exact: true });
  await box.fill('2 * meen(ret, 5)');
  await twin.text('Did you mean "mean"').waitFor();
  expect(await twin.page.locator('mark').innerText()).toBe('meen');
  await box.fill('');
  await box.pressSequentially('me');
  await twin.page.getByRole('option', { name: /^mean\(x, days\)/ }).waitFor();
  expect(await violations(twin)).toEqual([]);
  for (const typed of ['\n', 'of', '\n', 'go', '\n', 'ret), 20)'])
    await box.pressSequentially(typed);
  const formula = 'mean(of("GOLD", ret), 20)';
  expect(await box.inputValue()).toBe(formula);

  await twin.field('Draw it for').selectOption('CORN');
  const { signals } = await place.call('markets.signals', {
    symbol: 'GOLD',
    features: [{ kind: 'trend', window: 20 }],
  });
  await expect
    .poll(async () => Number(csvRows(await twin.chartData('In CORN')).at(-1)[1]))
    .toBeCloseTo(signals[0].values.at(-1), 12);

  await twin.settle();
  expect(await place.call('runs.list', {})).toEqual([]);

  await twin.text('Keep it in the workspace').click();
  await twin.field('Save the formula as').fill('Gold leads');
  await twin.button('Save formula').click();
  await twin.button('Delete the saved one').waitFor();
  expect(place.json('formulas').saved).toEqual([{ name: 'Gold leads', formula }]);

  await backtest.run(1);
  await twin.choose('Attribution');
  expect((await twin.table('Shares by signal')).map(([name]) => name)).toContain('Gold leads');
  await twin.button('Run without each').click();
  expect((await twin.table('Which signals to keep')).map(([name]) => name)).toContain('Gold leads');
  expect((await twin.table('How alike the signals are')).at(-1).at(-1)).toBe('1.00');
});

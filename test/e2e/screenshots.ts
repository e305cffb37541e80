// `npm run screenshots`: the pictures in docs/, and a tour of the real data in test/output/.

import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { hasSharedData, ROOT, SHARED } from '../support/environment';
import { scratch } from '../support/scratch';
import { BacktestPage } from './pages/backtest';
import { tour, useTheme, violations } from './tour';
import { openTwin } from './twin';

test('docs', async () => {
  const workspace = scratch().path('workspace.ballast');
  const twin = await openTwin(workspace, { viewport: { width: 1440, height: 900 } });
  const shoot = (name) => twin.screenshot(name, join(ROOT, 'docs/images'));
  const backtest = new BacktestPage(twin);
  await twin.button('Try it on synthetic data').click();
  await backtest.shows(1);
  await shoot('backtest');
  await twin.choose('Coefficients');
  await shoot('coefficients');
  await twin.go('Markets');
  await twin.choose('Correlation');
  await shoot('markets');
  await twin.go('Compare');
  await twin.choose('Sweep');
  await twin.button('Run sweep').click();
  await twin.text('Is the best cell luck?').waitFor();
  await shoot('sweep');
  await twin.go('Trade');
  await twin.field('NAV').fill('50,000,000');
  await twin.button('Adopt as a live portfolio').click();
  await twin.button('Nothing is held').click();
  await twin.text('The positions are booked').waitFor();
  await twin.button('Dismiss').click();
  await twin.field('One CAD is worth').fill('0.74');
  await twin.button('Save account').click();
  await twin.text('orders from the prices of').waitFor();
  await shoot('trade');
});

test.skipIf(!hasSharedData).each([
  [1280, 800],
  [1920, 1600],
])('real %i', async (width, height) => {
  const twin = await openTwin(scratch().workspace, { viewport: { width, height } });
  const prices = { folder: join(SHARED, 'data/multiple-prices'), date: '2023-08-22' };
  await tour(twin, prices, async (screen) => {
    for (const theme of ['dark', 'light']) {
      await useTheme(twin, theme);
      await twin.screenshot(screen, join(ROOT, `test/output/${theme}-${width}`));
      expect.soft(await violations(twin), `${screen}, ${theme}`).toEqual([]);
    }
    if (screen !== 'pinned') return;
    const { bytes } = await twin.download(twin.button('Save report'));
    writeFileSync(join(ROOT, 'test/output/report.html'), bytes);
  });
});

// `npm run screenshots`: the pictures in docs/, and a tour of the real data in test/output/.

import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'vitest';
import { hasSharedData, ROOT, SHARED } from '../support/environment';
import { scratch } from '../support/scratch';
import { BacktestPage } from './pages/backtest';
import { DataPage } from './pages/data';
import { openTwin } from './twin';

test('docs', async () => {
  const twin = await openTwin(scratch().workspace, { viewport: { width: 1440, height: 900 } });
  await twin.screenshot('welcome');
  await twin.button('Try it on synthetic data').click();
  await new BacktestPage(twin).shows(1);
  await twin.screenshot('backtest', join(ROOT, 'docs/images'));
});

test.skipIf(!hasSharedData).each(['light', 'dark'])('real %s', async (colorScheme) => {
  const twin = await openTwin(scratch().workspace, {
    colorScheme,
    viewport: { width: 1280, height: Number(process.env.HEIGHT ?? 800) },
  });
  const shoot = (name) => twin.screenshot(`${name}-${colorScheme}`);
  await twin.go('Data');
  await twin.pick('Choose a folder', join(SHARED, 'data/multiple-prices'));
  await twin.text('21 of 21 files ready').waitFor();
  await shoot('preview');
  await new DataPage(twin).confirm();
  await shoot('data');
  await twin.choose(/^Checks/);
  await shoot('checks');
  await twin.choose('Contract catalogue');
  await shoot('catalogue');
  await twin.go('Backtest');
  const backtest = new BacktestPage(twin);
  await backtest.run(1);
  for (const tab of ['Performance', 'Coefficients', 'Luck', 'Attribution', 'Exposure', 'Weights']) {
    await twin.choose(tab);
    await shoot(tab.toLowerCase());
  }
  await twin.go('Compare');
  await twin.button("Compare the paper's three limit sets").click();
  await twin.chart('Equity side by side').waitFor();
  await shoot('pinned');
  writeFileSync(
    join(ROOT, 'test/output/report.html'),
    (await twin.download(twin.button('Save report'))).bytes,
  );
  await twin.choose('Sweep');
  await twin.button('Run sweep').click();
  await twin.text('Is the best cell luck?').waitFor();
  await shoot('sweep');
  await twin.choose('Sliders');
  await twin.chart('Equity at these settings').waitFor();
  await shoot('sliders');
});

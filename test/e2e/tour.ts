// Every screen, in the order of a user's work, for the screenshots and the accessibility check.

import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { formatDay, parseDay } from '../../src-main/common/dates';
import { BacktestPage } from './pages/backtest';
import { DataPage } from './pages/data';

const AXE = readFileSync(createRequire(import.meta.url).resolve('axe-core/axe.min.js'), 'utf8');

/** What axe finds on the screen under all its default rules, or `only` some, a line an element. */
export async function violations({ page }, only = undefined) {
  await page.evaluate(`if (!window.axe) { ${AXE} \n}; 0`);
  const found = await page.evaluate(
    async (runOnly) => (await window.axe.run({ runOnly, resultTypes: ['violations'] })).violations,
    only,
  );
  return found.flatMap(({ id, nodes }) =>
    nodes.map(({ html, failureSummary }) => `${id}: ${html.slice(0, 120)} ${failureSummary}`),
  );
}

export async function useTheme({ page }, colorScheme) {
  await page.emulateMedia({ colorScheme });
  await page.waitForFunction(
    (wanted) => getComputedStyle(document.documentElement).colorScheme === wanted,
    colorScheme,
  );
}

async function tabs(twin, visit, names) {
  for (const name of names) {
    await twin.choose(new RegExp(`^${name}`));
    await visit(name.toLowerCase().replaceAll(' ', '-'));
  }
}

async function data(twin, visit, { folder }) {
  await visit('welcome');
  await twin.go('Data');
  await visit('no-data');
  await twin.pick('Choose a folder', folder);
  await twin.text(/\d+ files ready/).waitFor({ timeout: 120_000 });
  await visit('preview');
  await new DataPage(twin).confirm();
  await visit('data');
  await twin.field('Show a signal').selectOption('Crossover');
  await twin.button('Export the signal').waitFor();
  await visit('signal');
  await tabs(twin, visit, ['Checks', 'Market settings', 'Contract catalogue']);
}

async function markets(twin, visit) {
  await twin.go('Markets');
  await twin.field('Choose GOLD').check();
  await visit('markets');
  await twin.field('Choose GOLD').uncheck();
  await tabs(twin, visit, ['Signals', 'Correlation', 'Independent bets', 'Curve and seasons']);
}

async function backtest(twin, visit) {
  await twin.go('Backtest');
  const page = new BacktestPage(twin);
  await page.run(1);
  await tabs(twin, visit, ['Performance', 'Coefficients', 'Luck', 'Attribution', 'Exposure']);
  await twin.button(/^tested /).click();
  await visit('period');
  await twin.page.keyboard.press('Escape');
  await tabs(twin, visit, ['Risk', 'Weights', 'Saved runs', 'Settings']);
  await page.openSection('Features');
  await twin.page
    .getByRole('group', { name: 'Carry', exact: true })
    .locator('summary')
    .first()
    .click();
  await visit('features');
  for (const section of [
    'Markets and dates',
    'Features',
    'Limits',
    'Risk',
    'Trading',
    'Costs',
    'Walk',
    'Models',
  ])
    await page.openSection(section);
  await visit('all-settings');
  await page.usePreset('paper-6');
  await page.run(2);
  for (const tab of ['Coefficients', 'Exposure']) {
    await twin.choose(tab);
    await visit(`paper-${tab.toLowerCase()}`);
  }
  await twin.choose('Attribution');
  await twin.button('Run without each').click();
  await twin.text('The figures, after costs').click();
  await visit('leave-out');
}

async function compare(twin, visit) {
  await twin.go('Compare');
  await twin.button("Compare the paper's three limit sets").click();
  await twin.chart('Equity side by side').waitFor();
  await visit('pinned');
  await twin.choose('Sweep');
  await twin.button('Run sweep').click();
  await twin.text('Is the best cell luck?').waitFor({ timeout: 120_000 });
  await twin.text('Saved sweeps (1)').click();
  await visit('sweep');
  await twin.choose('Frontier');
  await visit('frontier');
  await twin.choose('Sliders');
  await twin.chart('Equity at these settings').waitFor();
  await visit('sliders');
  await twin.choose('Capacity');
  await twin.button('Measure capacity').click();
  await twin.text('Net profit by size').waitFor({ timeout: 120_000 });
  await visit('capacity');
}

async function trade(twin, visit, { date }) {
  await twin.go('Backtest');
  await new BacktestPage(twin).usePreset('steady');
  await new BacktestPage(twin).run(5);
  await twin.go('Trade');
  await visit('adopt');
  await twin.field('NAV').fill('50,000,000');
  await twin.button('Adopt as a live portfolio').click();
  await twin.field('As of').fill(date);
  await twin.text('It trades in CAD').waitFor();
  await visit('blockers');
  await twin.button('Nothing is held').click();
  await twin.text('The positions are booked').waitFor();
  await twin.field('One CAD is worth').fill('0.74');
  await twin.button('Save account').click();
  await twin.text(`orders from the prices of ${date}`).waitFor();
  await visit('orders');
  await twin.button('Restrict a market').click();
  await visit('restrict');
  await twin.button('Restrict CANOLA').click();
  await twin.text('CANOLA is frozen').waitFor();
  await twin.settle();
  await twin.download(twin.button('Export'));
  await twin.button('Enter the fills').click();
  await visit('fills');
  await twin.button('Book the fills').click();
  await twin.text('The fills are booked').waitFor();
  await twin.field('As of').fill(formatDay(parseDay(date) + 7));
  await twin.choose('P&L');
  await twin.table('P&L by month');
  await visit('pnl');
  await twin.field('As of').fill(date);
  await twin.choose('Risk');
  await visit('book-risk');
  await tabs(twin, visit, ['Why these weights', 'Positions', 'Book', 'Model', 'Log']);
}

async function lab(twin, visit) {
  await twin.go('Lab');
  await twin.button('Run experiment').click();
  await twin.page.getByRole('table', { name: 'The six experiments' }).waitFor();
  await visit('paper');
  await twin.field('Experiment').selectOption('Error in the covariance');
  await twin.field('Trials a cell').fill('5');
  await twin.button('Run experiment').click();
  await twin.page.locator('figure:visible canvas').first().waitFor({ timeout: 120_000 });
  await visit('simulation');
}

async function workspace(twin, visit) {
  await twin.page
    .getByRole('banner')
    .getByRole('button', { name: /\.ballast/ })
    .click();
  await visit('workspace');
  await twin.button('Close').click();
}

/** `prices` has a `folder` of futures files, and a tradable `date` a week or more before their end. */
export async function tour(twin, prices, visit) {
  const settled = async (name) => {
    await twin.settle();
    await visit(name);
  };
  for (const place of [data, markets, backtest, compare, trade, lab, workspace])
    await place(twin, settled, prices);
}

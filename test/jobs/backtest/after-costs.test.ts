import { expect, test } from 'vitest';
import { tradesOf } from '../../../src-main/jobs/backtest/after-costs';
import { backtestOf, inline, panelOf, randomReturns } from '../../support/markets';

test.each([
  { rebalance: 'daily' },
  { rebalance: 'monthly', constraints: { net: 1 } },
  { rebalance: 'weekly', trading: { speed: 0.3 } },
])('under %j the table of trades is the same however many workers share it', async (settings) => {
  const returns = randomReturns(5, 4, 1300);
  returns[3].fill(NaN, 0, 500);
  const run = await backtestOf(panelOf(returns), { ...settings, models: [{ method: 'ipo-net' }] });
  const [alone, ...shared] = await Promise.all(
    [1, 2, 8].map((workers) => {
      const compute = inline();
      const runner = { ...compute.runner, workers };
      return tradesOf({ ...compute, runner }, run, run.study.models[0]);
    }),
  );
  expect(alone.rows.filter(Boolean).length).toBeGreaterThan(100);
  for (const trades of shared) expect(trades).toEqual(alone);
});

import { afterAll, expect, test } from 'vitest';
import { WorkerPool } from '../../src-main/jobs/runtime/pool';
import { WORKER_FILE } from '../support/environment';
import { backtestOf, inline, panelOf, randomReturns } from '../support/markets';

const runner = new WorkerPool(WORKER_FILE, 3);
afterAll(() => runner.close());

test('of many blocks that fail, the earliest is reported, whoever claimed it', async () => {
  const panel = panelOf(randomReturns(1, 6, 3000));
  const settings = { constraints: { net: 1, volatility: 0.001 } };
  const alone = await backtestOf(panel, settings).catch((error) => error);
  expect(alone.message).toMatch(/ on 2012-/);
  for (let repeat = 0; repeat < 5; repeat++)
    await expect(backtestOf(panel, settings, { ...inline(), runner })).rejects.toThrow(
      alone.message,
    );
});

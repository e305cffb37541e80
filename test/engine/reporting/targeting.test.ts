import { expect, test } from 'vitest';
import { messagesOf } from '../../../src-main/common/findings';
import { describeOutcome } from '../../../src-main/engine/reporting/outcome';
import { compareModels } from '../../../src-main/engine/reporting/result';
import { foldErrors } from '../../../src-main/jobs/backtest/standard-errors';
import { backtestOf, inline, panelOf, randomReturns } from '../../support/markets';

async function outcomeOf(settings) {
  const run = await backtestOf(panelOf(randomReturns(1, 6, 2000)), {
    volatilityTarget: 0.1,
    models: [{ method: 'ols', pooled: true }],
    ...settings,
  });
  const errors = await foldErrors(inline(), run, run.backtest, run.folds.length - 1);
  return describeOutcome(run, errors, compareModels(run), []);
}

test('with nothing in its way a model comes near its target, and no warning is given', async () => {
  const { models, findings } = await outcomeOf({});
  const { realised, aimed, sentence } = models[0].targeting;
  expect(realised).toBe(models[0].metrics.volatility);
  expect(realised).toBeCloseTo(0.1, 2);
  expect(aimed).toBeCloseTo(realised, 12);
  expect(sentence).toMatch(/^OLS realised [\d.]+% volatility against its target of 10%\.$/);
  expect(messagesOf(findings)).not.toContain(sentence);
});

test.each([
  [
    { constraints: { box: 0.02 } },
    /without the bounds on single markets \(binding on 100% of days\)\.$/,
  ],
  [{ constraints: { box: 5, gross: 0.2 } }, /without the gross cap \(binding on 100% of days\)\.$/],
  [{ trading: { speed: 0.01 } }, /without the trading speed of 1%\.$/],
  [{ trading: { costAversion: 3 } }, /without the no-trade zone\.$/],
  [{ constraints: { net: 2 } }, /without the exposure that the limits require\.$/],
])('a miss under %j is a warning that names the cause', async (settings, cause) => {
  const { models, findings } = await outcomeOf(settings);
  expect(models[0].targeting.sentence).toMatch(cause);
  expect(messagesOf(findings)).toContain(models[0].targeting.sentence);
});

test('when no signal pays, the run says so, and blames no limit', async () => {
  const { models, findings } = await outcomeOf({
    models: [{ method: 'ipo-net', pooled: true }],
    costs: { bps: 500 },
  });
  expect(models[0].targeting).toMatchObject({
    realised: 0,
    sentence: expect.stringMatching(/no forecast to act on for 100% of the days\.$/),
  });
  expect(findings[0].message).toBe(
    'IPO after costs found no signal that paid for its trading in any fold, so it forecast 0 there.',
  );
  expect(messagesOf(findings).join()).not.toContain('limits');
});

test('a study without a target has no such report', async () => {
  expect((await outcomeOf({ volatilityTarget: undefined })).models[0].targeting).toBeUndefined();
});

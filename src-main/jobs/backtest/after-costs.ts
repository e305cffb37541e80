// IPO after costs in a backtest: one table of trades a model, then its folds side by side.

import { costModel } from '../../engine/accounting/cost-model';
import { rebalanceDays } from '../../engine/deciding/policy';
import { separateTrades, type Trades } from '../../engine/fitting/after-costs/trades';
import type { Fit } from '../../engine/fitting/closed-form';
import type { Fold } from '../../engine/fitting/folds';
import type { Model } from '../../engine/study/schema';
import { inOrder } from '../runtime/job';
import { shareOut } from '../runtime/pieces';
import { type Compute, during } from '../runtime/services';
import { type StageKey, stageKey } from '../runtime/stage-cache';
import { cachedBlocks, sumsKey, type Trained, trainingOf } from './training';

/** The share of the work that goes on the table of trades. */
const TRADES_SHARE = 0.3;
const STAGE = 'Fitting after costs';

function scaledEqualities({ plan, study }: Trained) {
  const { rows, targets } = plan.equalities;
  return { rows, targets: targets.map((target) => study.riskAversion * target) };
}

/** They depend on no inequality, no-trade zone or volatility target, so those sliders reuse the fit. */
function tradesKey(trained: Trained, { pooled }: Model): StageKey<Trades> {
  const { study, folds, plan } = trained;
  const costs = { ...study.costs, drift: false, impact: undefined };
  return stageKey('trades', sumsKey(trained, plan).text, costs, [
    pooled,
    study.trading.speed,
    study.rebalance,
    scaledEqualities(trained).targets,
    folds,
  ]);
}

export function tradesOf(
  { runner, cache, job }: Compute,
  trained: Trained,
  model: Model,
): Promise<Trades> {
  const { panel, study, design, folds } = trained;
  return cache.obtain(tradesKey(trained, model), async () => {
    const plan = {
      ahead: trained.plan.ahead,
      equalities: scaledEqualities(trained),
      pooled: model.pooled,
      speed: study.trading.speed,
      rebalances: rebalanceDays(panel.dates, 0, study.rebalance),
      costs: costModel(panel, study.costs),
      days: folds[folds.length - 1].trainTo,
    };
    const inverses = cachedBlocks(cache, trained, 0, plan.days).map((block) => block.inverses);
    const trades = await runner.run(job, 'blankTrades', [design, plan]);
    // The latest first, since they have the most markets.
    const stretches = separateTrades(plan, runner.workers).reverse();
    const shares = stretches.map(() => 0);
    await inOrder(
      stretches.map((stretch, at) =>
        runner.run(job, 'writeTrades', [design, plan, inverses, trades, stretch], (share) => {
          shares[at] = share;
          job.report({
            stage: STAGE,
            done: shares.reduce((sum, own) => sum + own) / shares.length,
          });
        }),
      ),
    );
    return trades;
  });
}

/** The table of trades is started before the closed form is waited for. */
export function fitModelAfterCosts(
  compute: Compute,
  trained: Trained,
  model: Model,
  closedForms: () => Promise<Fit[]>,
): Promise<Fit[]> {
  const key = stageKey<Fit[]>('after costs', tradesKey(trained, model).text, {
    ...model,
    name: '',
  });
  return compute.cache.obtain(key, async () => {
    const trades = await tradesOf(during(compute, 0, TRADES_SHARE), trained, model);
    const training = { ...trainingOf(trained, model), segments: [] };
    const pieces = (await closedForms()).map((fit, fold): [Fold, Fit] => [
      trained.folds[fold],
      fit,
    ]);
    // The longest first, so that the workers finish together.
    const fitting = during(compute, TRADES_SHARE, 1);
    return (
      await shareOut(fitting, 'fitAfterCosts', [trades, training], pieces.reverse(), STAGE)
    ).reverse();
  });
}

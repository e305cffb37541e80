// Standard errors take one more pass over a fold's training days.

import { blocksBetween } from '../../engine/data/blocks';
import type { StandardErrors } from '../../engine/fitting/standard-errors';
import { lossOf } from '../../engine/fitting/sums';
import type { Backtest } from '../../engine/reporting/result';
import { shareOut } from '../runtime/pieces';
import { type Compute, silently } from '../runtime/services';
import { tradesOf } from './after-costs';
import { gradientJob } from './gradient';
import { withinMemory } from './memory';
import { shapeOf, type Trained, trainingOf } from './training';

/** One set for each model, for the fold at `index`. IPO-GRAD has none unless bootstrap `draws` are asked for. */
export function foldErrors(
  given: Compute,
  trained: Trained,
  backtest: Backtest,
  index: number,
  draws = 0,
): Promise<StandardErrors[]> {
  const compute = withinMemory(given, trained.study, shapeOf(trained));
  const { runner, job } = compute;
  const { design, study, plan } = trained;
  const fold = backtest.folds[index];
  const passes = study.models.map(async (model, modelIndex) => {
    const fit = backtest.models[modelIndex].fits[index];
    if (model.method === 'ipo-net') {
      const trades = await tradesOf(silently(compute), trained, model);
      const errors = await runner.run(job, 'afterCostsErrors', [
        trades,
        { ...trainingOf(trained, model), segments: [] },
        fold,
        fit,
      ]);
      return { paper: errors, robust: errors };
    }
    if (model.method === 'ipo-grad') {
      const report = (done: number) => job.report({ stage: 'Bootstrapping', done });
      const errors =
        draws > 0
          ? await runner.run(
              job,
              'bootstrapErrors',
              [gradientJob(trained, model), fold, fit, draws],
              report,
            )
          : fit.theta.map(() => NaN);
      return { paper: errors, robust: errors };
    }
    const residualCovariance = await runner.run(job, 'residualCovariance', [
      design,
      fold,
      plan.ahead,
      fit.theta,
    ]);
    const settings = {
      ...plan,
      fold,
      loss: lossOf(model),
      pooled: model.pooled,
      riskAversion: study.riskAversion,
      theta: fit.theta,
      residualCovariance,
    };
    const blocks = blocksBetween(fold.trainFrom, fold.trainTo);
    const middles = await shareOut(compute, 'sandwichBlock', [design, settings], blocks);
    return runner.run(job, 'standardErrors', [trainingOf(trained, model), fold, fit, middles]);
  });
  return (draws > 0 ? job.silent() : job).all('Standard errors', passes);
}

// Standard errors take one more pass over a fold's training days.

import { blocksBetween } from '../engine/design';
import { lossOf } from '../engine/moments';
import type { Backtest } from '../engine/result';
import type { StandardErrors } from '../engine/standard-errors';
import type { Compute } from './services';
import { type Trained, trainingOf } from './training';

/** One set for each model, for the fold at `index`. */
export async function foldErrors(
  { runner, job }: Compute,
  trained: Trained,
  backtest: Backtest,
  index: number,
): Promise<StandardErrors[]> {
  const { design, study, plan } = trained;
  const fold = backtest.folds[index];
  const blocks = blocksBetween(fold.trainFrom, fold.trainTo);
  const passes = study.models.map((model, modelIndex) => {
    const fit = backtest.models[modelIndex].fits[index];
    const covariance = runner.run(job, 'residualCovariance', [design, fold, plan.ahead, fit.theta]);
    const middles = blocks.map(async (block) => {
      const settings = {
        ...plan,
        fold,
        loss: lossOf(model),
        riskAversion: study.riskAversion,
        theta: fit.theta,
        residualCovariance: await covariance,
      };
      return runner.run(job, 'sandwichBlock', [design, block, settings]);
    });
    return { model, fit, work: [covariance, ...middles], middles };
  });
  await job.all(
    'Standard errors',
    passes.flatMap(({ work }) => work),
  );
  return Promise.all(
    passes.map(async ({ model, fit, middles }) =>
      runner.run(job, 'standardErrors', [
        trainingOf(trained, model),
        fold,
        fit,
        await Promise.all(middles),
      ]),
    ),
  );
}

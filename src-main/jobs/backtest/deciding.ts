// From each fold's coefficients to each day's weights, for a backtest and a live portfolio alike.

import { endToEnd } from '../../../native/rows';
import { share, sharedDoubles } from '../../common/shared-arrays';
import { inBatches } from '../../engine/data/blocks';
import { equalities } from '../../engine/limits/limits';
import { isPathDependent, tradingRule } from '../../engine/deciding/policy';
import { type Aim, aimAtTarget, type Judged } from '../../engine/deciding/volatility-target';
import { type BlockDecisions, emptyPath, type ModelDecisions } from '../../engine/deciding/weights';
import { warmUpDays } from '../../engine/features/signals';
import type { Design } from '../../engine/fitting/design';
import type { CachedBlock } from '../../engine/risk/estimates';
import { rowsAhead } from '../../engine/study/schema';
import { digestOf } from '../../store/digest';
import { inOrder } from '../runtime/job';
import { shareOut } from '../runtime/pieces';
import type { Compute } from '../runtime/services';
import { stageKey } from '../runtime/stage-cache';
import { cachedBlocks, type Setup } from './training';

const STAGE = 'Deciding weights';

export interface Decided extends BlockDecisions {
  models: ModelDecisions[];
}

export type Designed = Setup & { design: Design };

/** One model's coefficients in each fold. They may still be being fitted. */
type Thetas = Float64Array[] | Promise<Float64Array[]>;

/** Q y on every date. It depends on no feature, coefficient or inequality. */
function responsesOf(compute: Compute, designed: Designed): Promise<Float64Array> {
  const { key, study, design, limits } = designed;
  const settings = { ahead: rowsAhead(study), equalities: equalities(limits) };
  const depends = [key, warmUpDays(study.features), study.covariance, settings];
  return compute.cache.obtain(stageKey<Float64Array>('responses', depends), async () => {
    const responses = sharedDoubles(design.days * design.markets);
    const blocks = cachedBlocks(compute.cache, designed, 0, design.days);
    await shareOut(compute, 'writeResponses', [design, settings, responses], blocks);
    return responses;
  });
}

/** For each model, or none without a volatility target. */
async function aimsOf(compute: Compute, designed: Designed, fitted: Thetas[]): Promise<Aim[]> {
  const { key, study, design, limits, folds } = designed;
  const { volatilityTarget: target, riskAversion } = study;
  if (target === undefined) return [];
  const { runner, cache, job } = compute;
  const responses = await responsesOf(compute, designed);
  const ahead = rowsAhead(study);
  const depends = [key, study.features, study.covariance, equalities(limits), ahead];
  const scores = study.models.some(({ pooled }) => pooled)
    ? await cache.obtain(stageKey<Float64Array>('scores', depends), () =>
        runner.run(job, 'pooledScores', [design, responses]),
      )
    : undefined;
  return inOrder(
    study.models.map(async ({ pooled }, model) => {
      const thetas = await fitted[model];
      const earned = { responses, scores: pooled ? scores : undefined };
      const judged = await cache.obtain(
        stageKey<Judged>(
          'judged',
          depends,
          folds,
          pooled,
          digestOf(Buffer.from(endToEnd(thetas).buffer)),
        ),
        () => runner.run(job, 'judgeForecast', [design, earned, folds, thetas, ahead]),
      );
      return aimAtTarget(judged, target, riskAversion);
    }),
  );
}

/** Where each day follows from the one before, only the models can run side by side. */
export function modelsSideBySide<Model, Result>(
  { cache, job }: Compute,
  designed: Designed,
  stage: string,
  models: Model[],
  work: (model: Model, blocks: CachedBlock[]) => Promise<Result>,
): Promise<Result[]> {
  const { design, folds } = designed;
  const blocks = cachedBlocks(cache, designed, folds[0].start, design.days);
  const batches = models.flatMap((model) => {
    let before: Promise<unknown> = Promise.resolve();
    return inBatches(blocks, design.markets).map((batch) => {
      const done = before.then(() => work(model, batch));
      before = done;
      return done;
    });
  });
  return job.all(stage, batches);
}

/** `given` has each model's aim at a volatility target, where that is not to be worked out from its forecast. */
export async function decide(
  compute: Compute,
  designed: Designed,
  fitted: Thetas[],
  given?: Aim[],
): Promise<Decided> {
  const { panel, study, design, limits, folds } = designed;
  const firstRow = folds[0].start;
  const [thetas, aims] = await inOrder([
    inOrder(fitted),
    Promise.resolve(given ?? aimsOf(compute, designed, fitted)),
  ]);
  const rule = tradingRule(study, limits, panel, firstRow);
  const days = design.days - firstRow;
  const models = thetas.map((own, model) => {
    const aim = aims.at(model);
    const riskAversions = aim?.riskAversions ?? sharedDoubles(days).fill(study.riskAversion);
    return {
      policy: { thetas: share(endToEnd(own)), riskAversions, rule },
      path: { ...emptyPath(days, design.markets), aim },
    };
  });

  const plan = { dates: panel.dates, folds };
  const decideBatch = (model: ModelDecisions, blocks: CachedBlock[]) =>
    compute.runner.run(compute.job, 'decideBlocks', [design, plan, [model], blocks]);
  const decisions = isPathDependent(rule)
    ? (await modelsSideBySide(compute, designed, STAGE, models, decideBatch)).flat()
    : await shareOut(
        compute,
        'decideBlock',
        [design, plan, models],
        cachedBlocks(compute.cache, designed, firstRow, design.days),
        STAGE,
      );
  return {
    models,
    repairs: decisions.flatMap(({ repairs }) => repairs),
    iterations: decisions.reduce((sum, { iterations }) => sum + iterations, 0),
  };
}

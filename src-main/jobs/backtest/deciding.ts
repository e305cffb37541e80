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

/** For each model. They have none without a volatility target. */
function aimsOf(compute: Compute, designed: Designed, fitted: Thetas[]): Promise<Aim>[] {
  const { key, study, design, limits, folds } = designed;
  const { volatilityTarget: target, riskAversion } = study;
  if (target === undefined) return [];
  const { runner, cache, job } = compute;
  const ahead = rowsAhead(study);
  const depends = [key, study.features, study.covariance, equalities(limits), ahead];
  const earned = responsesOf(compute, designed).then(async (responses) => ({
    responses,
    scores: study.models.some(({ pooled }) => pooled)
      ? await cache.obtain(stageKey<Float64Array>('scores', depends), () =>
          runner.run(job, 'pooledScores', [design, responses]),
        )
      : undefined,
  }));
  return fitted.map(async (own, model) => {
    const [thetas, { responses, scores }] = await inOrder([Promise.resolve(own), earned]);
    const { pooled } = study.models[model];
    const digest = digestOf(Buffer.from(endToEnd(thetas).buffer));
    const tables = { responses, scores: pooled ? scores : undefined };
    const judged = await cache.obtain(
      stageKey<Judged>('judged', depends, folds, pooled, digest),
      () => runner.run(job, 'judgeForecast', [design, tables, folds, thetas, ahead]),
    );
    return aimAtTarget(judged, target, riskAversion);
  });
}

/** A model, once each batch of its days is ready. A short list's last entry stands for all later batches. */
export type Readiness = Promise<ModelDecisions>[];

/**
 * Where each day follows from the one before, only the models can run side by side. A batch starts as
 * soon as it is ready, and progress is shown once they all are.
 */
export function modelsSideBySide<Result>(
  { cache, job }: Compute,
  designed: Designed,
  stage: string,
  models: Readiness[],
  work: (model: ModelDecisions, blocks: CachedBlock[], place: number) => Promise<Result>,
): { finished: Readiness[]; results: Promise<Result[]> } {
  const { design, folds } = designed;
  const blocks = cachedBlocks(cache, designed, folds[0].start, design.days);
  const results: Promise<Result>[] = [];
  const finished = models.map((ready, place) => {
    let before: Promise<unknown> = Promise.resolve();
    return inBatches(blocks, design.markets).map((batch, at) => {
      const model = ready[Math.min(at, ready.length - 1)];
      const done = before.then(async () => work(await model, batch, place));
      results.push(done);
      before = done;
      return done.then(() => model);
    });
  });
  // A failure is thrown with the results.
  void Promise.allSettled(finished.flat());
  return {
    finished,
    results: Promise.allSettled(models.flat()).then(() => job.all(stage, results)),
  };
}

/**
 * Gives each model's days as soon as they are decided. `given` has each one's aim at a volatility target, where
 * that is not to be worked out from its forecast.
 */
export function startDeciding(
  compute: Compute,
  designed: Designed,
  fitted: Thetas[],
  given?: Aim[],
): { each: Readiness[]; all: Promise<Decided> } {
  const { panel, study, design, limits, folds } = designed;
  const firstRow = folds[0].start;
  const rule = tradingRule(study, limits, panel, firstRow);
  const days = design.days - firstRow;
  const aims = given ?? aimsOf(compute, designed, fitted);
  const models = fitted.map(async (own, model): Promise<ModelDecisions> => {
    const [thetas, aim] = await inOrder([Promise.resolve(own), Promise.resolve(aims.at(model))]);
    const riskAversions = aim?.riskAversions ?? sharedDoubles(days).fill(study.riskAversion);
    return {
      policy: { thetas: share(endToEnd(thetas)), riskAversions, rule },
      path: { ...emptyPath(days, design.markets), aim },
    };
  });

  const plan = { dates: panel.dates, folds };
  const summed = async (work: Promise<BlockDecisions[]>): Promise<Decided> => {
    const [ready, decisions] = await inOrder([inOrder(models), work]);
    return {
      models: ready,
      repairs: decisions.flatMap(({ repairs }) => repairs),
      iterations: decisions.reduce((sum, { iterations }) => sum + iterations, 0),
    };
  };
  if (isPathDependent(rule)) {
    const { finished, results } = modelsSideBySide(
      compute,
      designed,
      STAGE,
      models.map((model) => [model]),
      (model, blocks) =>
        compute.runner.run(compute.job, 'decideBlocks', [design, plan, [model], blocks]),
    );
    return { each: finished, all: summed(results.then((batches) => batches.flat())) };
  }
  const blocks = cachedBlocks(compute.cache, designed, firstRow, design.days);
  const all = summed(
    inOrder(models).then((ready) =>
      shareOut(compute, 'decideBlock', [design, plan, ready], blocks, STAGE),
    ),
  );
  const each = models.map(async (_, model) => (await all).models[model]);
  void Promise.allSettled(each);
  return { each: each.map((model) => [model]), all };
}

export function decide(...parameters: Parameters<typeof startDeciding>): Promise<Decided> {
  return startDeciding(...parameters).all;
}

// The first half of a backtest: everything up to the sums from which the models are fitted.

import type { Repair } from '../../../native/moments';
import { type Finding, withSeverity } from '../../common/findings';
import { Refusal } from '../../common/refusal';
import { BLOCK_DAYS, blocksBetween } from '../../engine/data/blocks';
import { symbolsOf } from '../../engine/data/panel';
import { compileLimits, grossCaps, type Limits } from '../../engine/limits/limits';
import {
  coefficientsOf,
  separateSignals,
  type Signals,
  warmUpDays,
} from '../../engine/features/signals';
import type { Training } from '../../engine/fitting/closed-form';
import { coefficientRows } from '../../engine/fitting/coefficient-limits';
import type { Design } from '../../engine/fitting/design';
import {
  type Fold,
  planFolds,
  requireLongEnoughWindow,
  trainingCuts,
  withFirstTest,
} from '../../engine/fitting/folds';
import { lossOf, planTraining, type Segment, type TrainingPlan } from '../../engine/fitting/sums';
import type { TestedStudy } from '../../engine/reporting/result';
import type { BlockInverses, CachedBlock } from '../../engine/risk/estimates';
import type { RiskModel } from '../../engine/risk/model';
import { requireKnownMarkets } from '../../engine/study/names';
import type { Model, Study } from '../../engine/study/schema';
import { requireWithinLimits } from '../../engine/study/size';
import { type KeyedPanel, markedPanel } from '../data/study-panel';
import { inOrder } from '../runtime/job';
import { shareOut } from '../runtime/pieces';
import type { Compute, Services } from '../runtime/services';
import { StageCache, type StageKey, stageKey } from '../runtime/stage-cache';
import { requireMemory, type Shape } from './memory';

/** Of the cache: what the test's inverses may take, and what they may with the earlier ones, which no slider reads. */
const INVERSES_SHARE = { tested: 0.75, all: 0.4 };

/** A study checked against its panel, with every default filled in. */
export interface Setup extends KeyedPanel {
  study: Study;
  limits: Limits;
  folds: Fold[];
}

export interface Trained extends Setup {
  design: Design;
  plan: TrainingPlan;
  segments: Segment[];
  repairs: Repair[];
}

export function shapeOf({ panel, study }: Pick<Setup, 'panel' | 'study'>): Shape {
  const coefficients = coefficientsOf(panel.markets, study.features).owners.length;
  return { markets: panel.markets.length, coefficients, days: panel.dates.length };
}

function requireSoundData(findings: Finding[]): void {
  const problems = withSeverity(findings, 'blocker').map(({ code, message, remedies }) => ({
    path: code === 'lag' ? 'features' : 'markets',
    message,
    remedies,
  }));
  if (problems.length > 0)
    throw new Refusal(
      'data',
      problems.map(({ message, remedies }) => ({ message, remedies })),
      problems,
    );
}

/** Makes every refusal that can be made before the work starts. */
export async function setUp(
  { runner, job }: Compute,
  keyed: KeyedPanel,
  stated: Study,
): Promise<Setup> {
  const { panel } = keyed;
  const shape = shapeOf({ panel, study: stated });
  requireWithinLimits(shape.markets, shape.coefficients, shape.days);
  requireMemory(stated, shape);
  requireKnownMarkets(stated, symbolsOf(panel));
  requireSoundData(panel.findings);
  const limits = compileLimits(stated.constraints, panel.markets);
  // Bounds that are each in order can always hold together, and leave room unless they are all 0.
  const isShut = limits.bounds.every(({ min, max }) => min === 0 && max === 0);
  if (isShut || limits.rows.length > 0 || grossCaps(limits).length > 0)
    await runner.run(job, 'requireFeasible', [limits]);
  const study = withFirstTest(stated, panel.dates);
  const folds = planFolds(panel.dates, study);
  requireLongEnoughWindow(study, folds, panel.markets.length);
  return { ...keyed, study, limits, folds };
}

/** The same, on the markets as they are now. */
export async function setUpStudy(services: Services, stated: Study): Promise<Setup> {
  // Loading the series of a study that is far too large would itself take gigabytes.
  const judge = (shape: Shape) => requireMemory(stated, shape);
  return setUp(services, await markedPanel(services, stated, judge), stated);
}

/** A saved run's, on its own panel. */
export function setupOfRun({
  panelDigest,
  panel,
  study,
  backtest,
}: TestedStudy & { panelDigest: string }): Setup {
  const limits = compileLimits(study.constraints, panel.markets);
  return { key: panelDigest, panel, study, folds: backtest.folds, limits };
}

/** A day's inverse depends on the data, on who is eligible and on the covariance settings alone. */
export function inversesKey({ key, study }: Setup, block: number): StageKey<BlockInverses> {
  return stageKey('inverses', key, warmUpDays(study.features), study.covariance, block);
}

/** The blocks that hold the rows from..to, each with its inverses if the cache has them. */
export function cachedBlocks(
  cache: StageCache,
  setup: Setup,
  from: number,
  to: number,
): CachedBlock[] {
  return blocksBetween(from, to).map((block) => ({
    block,
    inverses: cache.get(inversesKey(setup, block)),
  }));
}

export function sumsKey(
  { key, study }: Setup,
  plan: TrainingPlan,
): StageKey<Pick<Trained, 'segments' | 'repairs'>> {
  return stageKey('sums', key, study.features, study.covariance, plan);
}

/** Features do not depend on the risk model, nor it on them, so each is a stage of its own. */
export async function designOf(compute: Compute, setup: Setup): Promise<Design> {
  const { runner, cache, job } = compute;
  const { key, panel, study } = setup;
  const { features, covariance } = study;
  const { shrinkage, ...decays } = covariance;
  const signalsKey = stageKey<Signals>('signals', key, features);
  const cached = cache.get(signalsKey);
  const signals = cached ?? (await runner.run(job, 'blankSignals', [panel, features]));
  const lots = cached ? [] : separateSignals(panel, features);
  const [risk] = await inOrder([
    cache.obtain(stageKey<RiskModel>('risk', key, decays), () =>
      runner.run(job, 'riskModelOf', [signals, covariance]),
    ),
    shareOut(compute, 'writeSignals', [panel, features, signals], lots),
  ]);
  if (!cached) cache.set(signalsKey, signals);
  return { ...signals, risk: { ...risk, shrinkage } };
}

export async function train(compute: Compute, setup: Setup): Promise<Trained> {
  const { cache } = compute;
  const { panel, study, folds } = setup;
  const design = await designOf(compute, setup);
  const plan = planTraining(study, setup.limits, trainingCuts(panel.dates, study, folds));

  const sums = await cache.obtain(sumsKey(setup, plan), async () => {
    const blockBytes = 4 * BLOCK_DAYS * design.markets * (design.markets + 1);
    // Decisions need the test blocks. A volatility target and the fit after costs need the earlier ones too.
    const looksBack =
      study.volatilityTarget !== undefined ||
      study.models.some(({ method }) => method === 'ipo-net');
    const within = (share: number, blocks: number[]) =>
      blocks.slice(0, Math.floor((share * cache.budget) / blockBytes));
    const tested = blocksBetween(folds[0].start, design.days);
    const earlier = blocksBetween(0, looksBack ? folds[0].start : 0);
    const keptBlocks = [
      ...within(INVERSES_SHARE.tested, tested),
      ...within(INVERSES_SHARE.all, [...tested, ...earlier]),
    ];
    const blocks = blocksBetween(plan.cuts[0], design.days);
    const pieces = blocks.map((block) => ({
      block,
      keepInverses: keptBlocks.includes(block) && !cache.get(inversesKey(setup, block)),
    }));
    const summed = await shareOut(compute, 'sumBlock', [design, plan], pieces, 'Fitting');
    summed.forEach(({ inverses }, at) => {
      if (inverses) cache.set(inversesKey(setup, blocks[at]), inverses);
    });
    return {
      segments: summed.flatMap(({ segments }) => segments),
      repairs: summed.flatMap(({ repairs }) => repairs),
    };
  });
  return { ...setup, design, plan, ...sums };
}

export function trainingOf(
  { design, segments, plan, study, limits }: Trained,
  model: Model,
): Training {
  return {
    featureOf: design.featureOf,
    segments,
    lossIndex: plan.losses.findIndex(
      ({ loss, pooled }) => loss === lossOf(model) && pooled === model.pooled,
    ),
    pooled: model.pooled,
    ridge: model.ridge,
    ridgeTarget: model.ridgeTarget,
    rows: coefficientRows(model, study, limits.symbols, design),
    riskAversion: study.riskAversion,
  };
}

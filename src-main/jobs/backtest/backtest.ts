// A backtest from end to end: the sums, each fold's fit, and each day's weights.

import type { Finding } from '../../common/findings';
import { refuseField } from '../../common/refusal';
import type { Fit } from '../../engine/fitting/closed-form';
import { nothingEstimated } from '../../engine/fitting/folds';
import type { Backtest } from '../../engine/reporting/result';
import { repairFindings } from '../../engine/risk/estimates';
import { isSized, type Model } from '../../engine/study/schema';
import { inOrder, Job, type Progress } from '../runtime/job';
import { type Compute, during } from '../runtime/services';
import { stageKey } from '../runtime/stage-cache';
import { fitModelAfterCosts } from './after-costs';
import { startDeciding } from './deciding';
import { descendModel, requireRoomForGradient } from './gradient';
import { withAccounts } from './holding';
import { withinMemory } from './memory';
import { type Setup, shapeOf, sumsKey, train, type Trained, trainingOf } from './training';

export interface Backtested extends Trained {
  backtest: Backtest;
  findings: Finding[];
  /** Changes to the solver's working set, over all models and days. */
  iterations: number;
}

type Refinement = (
  compute: Compute,
  trained: Trained,
  model: Model,
  closedForms: () => Promise<Fit[]>,
) => Promise<Fit[]>;

/** The methods that go on from the closed form's fits. */
const REFINEMENTS: Partial<Record<Model['method'], Refinement>> = {
  'ipo-grad': descendModel,
  'ipo-net': fitModelAfterCosts,
};

/** Models run side by side, and the progress shown is that of the slowest. */
function refineFits(
  compute: Compute,
  trained: Trained,
  closedForms: Promise<Fit[][]>,
): Promise<Fit[]>[] {
  const { job } = compute;
  const progress = new Map<Model, Progress>();
  return trained.study.models.map(async (model, index) => {
    const refine = REFINEMENTS[model.method];
    const closedForm = async () => (await closedForms)[index];
    if (!refine) return closedForm();
    progress.set(model, { stage: 'Fitting', done: 0 });
    const own = new Job((latest) => {
      const all = [...progress.set(model, latest).values()];
      job.report(all.reduce((slowest, other) => (other.done < slowest.done ? other : slowest)));
    }, job.flag);
    return refine({ ...compute, job: own }, trained, model, closedForm);
  });
}

async function fitClosedForms({ runner, cache, job }: Compute, trained: Trained): Promise<Fit[][]> {
  const { study, folds, plan } = trained;
  const fits = await inOrder(
    study.models.map((model) => {
      const training = trainingOf(trained, model);
      const key = stageKey<Fit[]>(
        'fits',
        sumsKey(trained, plan).text,
        { ...training, segments: [] },
        folds,
      );
      return cache.obtain(key, () => runner.run(job, 'fitFolds', [training, folds]));
    }),
  );
  requireEstimates(trained, fits);
  return fits;
}

export async function runBacktest(given: Compute, setup: Setup): Promise<Backtested> {
  const compute = withinMemory(given, setup.study, shapeOf(setup));
  requireRoomForGradient(setup);
  // A fit with no closed form takes most of the time.
  const isIterative = setup.study.models.some(({ method }) => method in REFINEMENTS);
  const [trainedAt, fittedAt] = isIterative ? [0.1, 0.9] : [0.65, 0.7];
  const decidedAt = isSized(setup.study) ? (1 + fittedAt) / 2 : 1;
  const trained = await train(during(compute, 0, trainedAt), setup);
  const { panel, design, folds } = trained;

  // Each stage starts whatever it can before the one above it has ended.
  const closedForms = fitClosedForms(compute, trained);
  const refined = refineFits(during(compute, trainedAt, fittedAt), trained, closedForms);
  const thetas = refined.map(async (modelFits) => (await modelFits).map(({ theta }) => theta));
  const { each, all } = startDeciding(during(compute, fittedAt, decidedAt), trained, thetas);
  const [, fits, decided, paths] = await inOrder([
    closedForms,
    inOrder(refined),
    all,
    withAccounts(during(compute, decidedAt, 1), trained, each),
  ]);
  return {
    ...trained,
    backtest: {
      folds,
      owners: design.owners,
      featureOf: design.featureOf,
      models: paths.map((path, index) => ({ fits: fits[index], path })),
    },
    findings: [
      ...repairFindings([...trained.repairs, ...decided.repairs], panel),
      ...design.findings,
      ...panel.findings,
    ],
    iterations: decided.iterations,
  };
}

/** A run in which a model never forecasts anything would only look like a result. */
function requireEstimates({ panel, study, folds, design }: Trained, fits: Fit[][]): void {
  const isEmpty = ({ parameterOf, redundant }: Fit) =>
    redundant.length === 0 && parameterOf.every((parameter) => parameter < 0);
  if (!fits.some((modelFits) => modelFits.every(isEmpty))) return;
  if (design.eligible.includes(1) && design.features.every((value) => value === 0)) {
    throw refuseField(
      'features',
      'None of the features has a value for these markets and dates. Add a trend feature, or import data with carry.',
      'data',
    );
  }
  const emptyFits = fits.filter((modelFits) => modelFits.every(isEmpty)).flat();
  const most = Math.max(...emptyFits.map(({ present }) => Math.max(...present)));
  throw nothingEstimated(panel.dates, study, folds, most);
}

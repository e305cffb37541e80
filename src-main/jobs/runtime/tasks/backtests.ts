import { buildPanel } from '../../../engine/data/panel';
import { requireFeasible } from '../../../engine/limits/feasibility';
import { judgeForecast, pooledScores } from '../../../engine/deciding/volatility-target';
import { decideBlocks } from '../../../engine/deciding/weights';
import { blankSignals } from '../../../engine/features/signals';
import { afterCostsErrors } from '../../../engine/fitting/after-costs/errors';
import { blankTrades, writeTrades } from '../../../engine/fitting/after-costs/trades';
import { fitFolds } from '../../../engine/fitting/closed-form';
import { bootstrapErrors, descendFolds, trainingObjective } from '../../../engine/fitting/ipo-grad';
import { residualCovariance, standardErrors } from '../../../engine/fitting/standard-errors';
import { describeOutcome } from '../../../engine/reporting/outcome';
import { compareModels } from '../../../engine/reporting/result';
import { reviewRun } from '../../../engine/reporting/review';
import { riskModelOf } from '../../../engine/risk/model';
import { holdBlocks } from '../../../engine/sizing/holding';
import { markHistory } from '../../../execution/pnl/history';
import { deriveSeries } from '../../../futures/series';
import { syntheticUniverse } from '../../../futures/synthetic';
import { saveRun } from '../../../store/runs';
import { reporting } from '../task-context';
import { connected } from './connected';
import { takePieces } from './pieces';

export const tasks = {
  syntheticMarkets: () =>
    syntheticUniverse().map((market) => ({ ...market, series: deriveSeries(market.history) })),
  buildPanel,
  markHistory,
  blankSignals,
  riskModelOf,
  requireFeasible,
  takePieces,
  fitFolds,
  descendFolds: reporting(descendFolds),
  bootstrapErrors: reporting(bootstrapErrors),
  trainingObjective,
  blankTrades,
  writeTrades: reporting(writeTrades),
  afterCostsErrors,
  pooledScores,
  judgeForecast,
  decideBlocks,
  holdBlocks,
  residualCovariance,
  standardErrors,
  reviewRun,
  compareModels,
  describeOutcome,
  saveRun: connected(saveRun),
};

// A model with frozen coefficients on today's data. Its weights come from the backtest's own code.

import { type Day, formatDay, today } from '../../common/dates';
import { type Finding, warning } from '../../common/findings';
import { listed } from '../../common/phrases';
import { Refusal } from '../../common/refusal';
import { symbolsOf } from '../../engine/data/panel';
import type { Targets } from '../../engine/deciding/explanation';
import { coefficientNames } from '../../engine/features/signals';
import type { TestedStudy } from '../../engine/reporting/result';
import { repairFindings } from '../../engine/risk/estimates';
import { type Account, type AccountChanges, ownValue, withChanges } from '../../execution/account';
import { type DataFinding, isAccepted, type Morning } from '../../execution/morning/findings';
import { quarantined } from '../../execution/morning/quarantine';
import {
  type FrozenFold,
  type LiveModel,
  type Permissions,
  renameInModel,
} from '../../execution/portfolio';
import { modelIndex } from '../../exporting/weights';
import { keyOf } from '../../store/digest';
import { loadRun, type Run } from '../../store/runs';
import { runBacktest } from '../backtest/backtest';
import { presentNames } from '../backtest/runs';
import { decide } from '../backtest/deciding';
import { designOf, type Setup, setUp } from '../backtest/training';
import { studyPanel } from '../data/study-panel';
import { withMarkets } from '../data/universe';
import type { Services } from '../runtime/services';
import { checkMorning } from './morning';

function frozenFolds({ panel, study, backtest }: TestedStudy, model: number): FrozenFold[] {
  const names = coefficientNames(symbolsOf(panel), study.features, backtest);
  return backtest.models[model].fits.map(({ theta, parameterOf }, fold) => ({
    from: panel.dates[backtest.folds[fold].start],
    coefficients: names
      .map((name, column) => ({ ...name, value: theta[column] }))
      .filter((_, column) => parameterOf[column] >= 0),
  }));
}

function adoptModel(run: Run, model: number): LiveModel {
  const { result } = run;
  return {
    study: {
      ...result.study,
      markets: result.markets,
      end: undefined,
      models: [result.study.models[model]],
    },
    folds: frozenFolds(run, model),
  };
}

/** A run's model under the markets' present names. */
export function modelOfRun(
  { workspace }: Services,
  id: number,
  name: string | undefined,
): LiveModel & { riskRatio: number } {
  const run = loadRun(workspace.database, id);
  const index = modelIndex(run.result.study, name);
  return {
    ...renameInModel(adoptModel(run, index), presentNames(workspace.database, run)),
    riskRatio: run.result.models[index].riskRatio,
  };
}

/** A new account starts from the currency and the contracts that its run was tested with. */
export function accountOfRun({ study }: LiveModel, changes: AccountChanges): AccountChanges {
  const { currency, contracts } = study.account;
  return withChanges({ currency, contracts }, changes);
}

/** Synthetic data never grows, so its own last date stands for today. */
export async function orderDate(
  services: Services,
  { study }: LiveModel,
  stated: Day | undefined,
): Promise<Day> {
  return (
    stated ??
    (study.synthetic ? withMarkets(services, true, ([market]) => market.summary.last) : today())
  );
}

/** The model as an account trades it: at that account's size, whatever size its run had. */
export function atSize(
  { study, folds }: LiveModel,
  { nav, currency, fx, contracts }: Account,
): LiveModel {
  const traded = Object.entries(contracts).filter(([symbol]) => study.markets?.includes(symbol));
  const account = { nav, currency, fx, contracts: Object.fromEntries(traded) };
  return { study: { ...study, account }, folds };
}

export async function setUpTo(services: Services, { study }: LiveModel, asOf: Day): Promise<Setup> {
  const missing = await withMarkets(services, study.synthetic, (markets) =>
    (study.markets ?? []).filter((wanted) => markets.every(({ symbol }) => symbol !== wanted)),
  );
  if (missing.length > 0)
    throw new Refusal(
      'data',
      `This model trades ${listed(missing)}, which the workspace no longer has. Import those prices again, or adopt a run without them.`,
    );
  const dated = { ...study, end: formatDay(asOf) };
  const { key, panel } = await studyPanel(services, dated);
  // Today's orders cannot see the future, and the morning check judges their prices market by market.
  const findings = panel.findings.filter(({ code }) => code === 'twins');
  return setUp(services, { key, panel: { ...panel, findings } }, dated);
}

function lastFrozen({ folds }: LiveModel): FrozenFold {
  return folds[folds.length - 1];
}

/** The model's weights on every test date, from its approved coefficients. */
export async function livePath(services: Services, model: LiveModel, setup: Setup) {
  const { panel, study, folds } = setup;
  const design = await designOf(services, setup);
  const names = coefficientNames(symbolsOf(panel), study.features, design);
  const latest = lastFrozen(model);
  const thetas = folds.map(({ start }, index) => {
    // The current fold always takes the last approved coefficients, even if a refit is overdue.
    const approved =
      index === folds.length - 1
        ? latest
        : (model.folds.findLast(({ from }) => from <= panel.dates[start]) ?? model.folds[0]);
    const values = new Map(
      approved.coefficients.map(({ market, feature, value }) => [`${market}\n${feature}`, value]),
    );
    return Float64Array.from(
      names,
      ({ market, feature }) => values.get(`${market}\n${feature}`) ?? 0,
    );
  });

  const { models, repairs } = await decide(services, { ...setup, design }, [thetas]);
  return { design, thetas, repairs, ...models[0] };
}

export interface Live {
  targets: Targets;
  /** The date from which a refit has been due, if one is. */
  refitDue: string | null;
  morning: Morning;
  findings: Finding[];
}

/** The same, but for the data that is in doubt. */
export function withoutDoubts(setup: Setup, doubts: DataFinding[]): Setup {
  if (doubts.length === 0) return setup;
  const key = keyOf([setup.key, doubts]);
  return { ...setup, key, panel: quarantined(setup.panel, doubts) };
}

export async function liveTargets(
  services: Services,
  model: LiveModel,
  asOf: Day,
  permissions: Permissions,
): Promise<Live> {
  const whole = await setUpTo(services, model, asOf);
  const morning = services.workspace.read((database) => checkMorning(database, model, whole.panel));
  const doubts = morning.findings.filter(
    (own) => ownValue(permissions.restrict, own.market) && !isAccepted(own, morning.accepted),
  );
  const setup = withoutDoubts(whole, doubts);
  const { panel, study, folds } = setup;
  const { design, thetas, policy, path, repairs } = await livePath(services, model, setup);
  const latest = lastFrozen(model);
  const row = policy.rule.rebalances.lastIndexOf(1);
  const fold = folds.findLastIndex(({ start }) => start <= row);
  const targets = await services.runner.run(services.job, 'explainLatest', [
    panel,
    study,
    design,
    { policy, path },
    thetas[fold],
  ]);

  const due = folds.map(({ start }) => panel.dates[start]).find((date) => date > latest.from);
  const findings = repairFindings(
    repairs.filter(({ day }) => day === row),
    panel,
  );
  const warn = (code: string, message: string) => findings.push(warning(code, null, message));
  if (due !== undefined)
    warn(
      'refit-due',
      `A refit has been due since ${formatDay(due)}. These weights still use the coefficients of ${formatDay(latest.from)}.`,
    );
  if (latest.from > targets.date)
    warn(
      'hindsight',
      `The coefficients were fitted on data up to ${formatDay(latest.from)}, which is after this date.`,
    );
  if (path.relaxed[row - folds[0].start])
    warn('turnover', 'The turnover cap was exceeded to meet the other limits.');
  return { targets, refitDue: due === undefined ? null : formatDay(due), morning, findings };
}

/** The folds that have come due since the last approved one, fitted as a backtest would fit them. */
export async function pendingFolds(
  services: Services,
  model: LiveModel,
  asOf: Day,
): Promise<FrozenFold[]> {
  const finished = await runBacktest(services, await setUpTo(services, model, asOf));
  return frozenFolds(finished, 0).filter(({ from }) => from > lastFrozen(model).from);
}

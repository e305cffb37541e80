// What a reader of a run must know about each of its models.

import { formatDay, YEAR } from '../../common/dates';
import { type Finding, Findings, warning } from '../../common/findings';
import { listed, onDays, percent, spokenName } from '../../common/phrases';
import type { DailyReturns } from '../accounting/daily-returns';
import { RISK_RATIO_WARNING } from '../accounting/metrics';
import { symbolsOf } from '../data/panel';
import { coefficientNames } from '../features/signals';
import type { Fit } from '../fitting/closed-form';
import type { Study } from '../study/schema';
import type { Backtest, Performance, TestedStudy } from './result';

/** The settings that IPO-GRAD keeps only when deciding. */
function untrainedSettings({ constraints, trading, volatilityTarget }: Study): string[] {
  return [
    constraints.turnover !== undefined && 'the turnover cap',
    constraints.volatility !== undefined && 'the volatility cap',
    constraints.marketRisk !== undefined && 'the limit on risk in one market',
    trading.speed < 1 && 'the trading speed',
    trading.costAversion > 0 && 'the no-trade zone',
    volatilityTarget !== undefined && 'the volatility target',
  ].filter((name) => name !== false);
}

function fitFindings({ panel, study, backtest }: TestedStudy, index: number): Finding[] {
  const { fits } = backtest.models[index];
  const name = spokenName(study.models[index].name);
  const foldsWhere = (holds: (fit: Fit) => boolean) =>
    backtest.folds
      .filter((_, fold) => holds(fits[fold]))
      .map(({ start }) => formatDay(panel.dates[start]));
  const found = new Findings();

  const idle = foldsWhere(({ parameterOf }) => parameterOf.every((parameter) => parameter < 0));
  if (idle.length > 0)
    found.warn(
      'short-history',
      `${name} had too little history to estimate anything in the folds from ${listed(idle)}, so it forecast 0 there.${study.walkForward.trainYears === undefined ? '' : ` A coefficient needs ${YEAR} days within the training window.`}`,
    );
  const unpaid = foldsWhere(({ afterCosts }) => afterCosts?.unpaid === true);
  if (unpaid.length > 0) {
    const where = unpaid.length === fits.length ? 'any fold' : `the folds from ${listed(unpaid)}`;
    found.warn(
      'unpaid',
      `${name} found no signal that paid for its trading in ${where}, so it forecast 0 there.`,
    );
  }
  const names = coefficientNames(symbolsOf(panel), study.features, backtest);
  const redundant = [...new Set(fits.flatMap((fit) => fit.redundant))].map(
    (column) => `${names[column].feature} of ${names[column].market}`,
  );
  if (redundant.length > 0)
    found.note(
      'redundant',
      `${name} held these coefficients at 0, because other features or the equality limits leave them no effect of their own: ${listed(redundant)}.`,
    );

  const untrained = study.models[index].method === 'ipo-grad' ? untrainedSettings(study) : [];
  if (untrained.length > 0)
    found.warn(
      'untrained',
      `${name} was trained without ${listed(untrained)}, which it applies only when setting weights.`,
    );
  const skipped = Math.max(...fits.map(({ descent }) => descent?.skippedDays ?? 0));
  if (skipped > 0)
    found.warn(
      'skipped-days',
      `${name} was trained without ${skipped} days on which the limits could not hold.`,
    );
  return found.all;
}

function pathFindings(
  study: Study,
  { fits, path }: Backtest['models'][number],
  name: string,
  testDates: Int32Array,
  { net }: DailyReturns,
): Finding[] {
  const found = new Findings();
  if (
    path.weights.every((weight) => weight === 0) &&
    !fits.every(({ afterCosts }) => afterCosts?.unpaid)
  ) {
    const zone =
      study.trading.costAversion > 0
        ? ' A wide no-trade zone can also keep it from ever trading.'
        : '';
    found.warn('idle', `${name} never held anything. Check that the limits leave room.${zone}`);
  } else if (
    path.account?.variances.every((variance) => variance === 0) &&
    path.variances.some(Boolean)
  )
    found.warn(
      'too-small',
      `${name} never held a whole contract. Test a larger account, or smaller contracts.`,
    );
  const relaxed = [...testDates].filter((_, day) => path.relaxed[day]);
  if (relaxed.length > 0)
    found.warn(
      'turnover',
      `${name} had to exceed the turnover cap to meet the other limits ${onDays(relaxed)}.`,
    );
  const ruin = net.findIndex((change) => change <= -1);
  if (ruin >= 0) {
    const remedy =
      study.volatilityTarget === undefined
        ? 'Raise the risk aversion'
        : 'Lower the volatility target';
    found.warn(
      'ruin',
      `${name} lost all its capital on the weights of ${formatDay(testDates[ruin])}. Its equity stays at 0 from there. ${remedy} or add limits.`,
    );
  }
  return found.all;
}

export function modelFindings(run: TestedStudy, earned: DailyReturns[]): Finding[] {
  const { panel, study, backtest } = run;
  const testDates = panel.dates.subarray(backtest.folds[0].start);
  const found = new Findings();
  const ofModels = backtest.models.flatMap((model, index) => [
    ...fitFindings(run, index),
    ...pathFindings(study, model, spokenName(study.models[index].name), testDates, earned[index]),
  ]);
  if (study.models.length > 1 && earned[0].gross.length <= YEAR)
    found.note(
      'short-test',
      `Dominance ratios draw ${YEAR} days at a time, and this test has only ${earned[0].gross.length}, so none are given.`,
    );
  return [...ofModels, ...found.all];
}

export function riskFindings(models: Performance[]): Finding[] {
  return models
    .filter(({ riskRatio }) => riskRatio > RISK_RATIO_WARNING)
    .map(({ name, riskRatio, metrics, predictedVolatility }) =>
      warning(
        'risk-ratio',
        null,
        `${spokenName(name)} realised ${riskRatio.toFixed(2)} times its predicted volatility (${percent(metrics.volatility, 1)} against ${percent(predictedVolatility, 1)}). A slower decay or more shrinkage usually narrows the gap.`,
      ),
    );
}

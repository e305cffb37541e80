// The sentences that open a result: whether the best model made money, how surely and how lately,
// and then how the models differ. They rest on the net Sharpe ratio, never on the MVO cost.
// They say "net of costs", because "after costs" is part of a model's name.

import { counted, inMoney, listed, monthName, percent, spokenName } from '../../common/phrases';
import { type Difference, FEWEST_DAYS } from '../inference/bootstrap';
import type { Study } from '../study/schema';
import type { Comparison, Performance } from './result';
import type { Standing } from './standing';

/** A model with less than this share of the other's volatility "took less risk". */
const LESS_RISK = 0.9;
/** Beyond the paper's two models and the one after costs, picking the best earns a caveat. */
const FEW_MODELS = 3;

export function ratio(value: number): string {
  return value
    .toFixed(2)
    .replace(/^-(?=0\.00)/, '')
    .replace('-', '−');
}

/** The highest net Sharpe ratio. One that held nothing comes last, and the first wins a tie. */
export function bestIndex(models: Pick<Performance, 'netMetrics'>[]): number {
  const sharpes = models.map(({ netMetrics: { sharpe } }) =>
    Number.isNaN(sharpe) ? -Infinity : sharpe,
  );
  return sharpes.indexOf(Math.max(...sharpes));
}

/** `standing` is that of the model at `bestIndex`. */
export function verdict(
  study: Study,
  models: Performance[],
  comparisons: Comparison[],
  standing: Standing,
  breadth: string[] = [],
): string {
  const best = models[bestIndex(models)];
  if (best.metrics.days < FEWEST_DAYS) return tooShort(best.metrics.days);
  const name = spokenName(best.name);
  if (Number.isNaN(best.netMetrics.sharpe))
    return models.length > 1 ? 'No model held anything.' : `${name} held nothing.`;
  const { nav, currency } = study.account;
  const subject =
    nav === undefined
      ? models.length > 1
        ? `The best model, ${name},`
        : name
      : `An account of ${inMoney(nav)} ${currency} trading ${models.length > 1 ? `the best model, ${name},` : name}`;
  return [
    ...describeStanding(subject, standing, best.metrics.annualReturn, study.account),
    ...breadth,
    ...describeModels(models, comparisons, standing.recent ? 'Overall, ' : ''),
    // Under a volatility target the MVO cost at the stated risk aversion says little.
    ...(study.volatilityTarget === undefined ? describeLessRisk(models, comparisons) : []),
    ...(models.length > FEW_MODELS ? [pickingCaveat(models.length)] : []),
  ].join(' ');
}

export function tooShort(days: number): string {
  return `A test of ${counted(days, 'day')} is too short to judge: it needs at least ${FEWEST_DAYS}.`;
}

export function pickingCaveat(count: number): string {
  return `None of this allows for picking the best of ${count}.`;
}

/** Two digits at least, so that a small return is not rounded to none. */
function aYear(annualReturn: number): string {
  const size = Math.abs(annualReturn);
  return `${percent(size, size < 0.001 ? 3 : size < 0.01 ? 2 : 1)} a year`;
}

/** `grossReturn` is the annual return before costs. */
export function describeStanding(
  subject: string,
  standing: Standing,
  grossReturn: number,
  account?: Study['account'],
): string[] {
  const { annualReturn, compoundReturn, sharpe, sharpeInterval } = standing.whole;
  const { low, high } = sharpeInterval;
  const figures = `Sharpe ratio ${ratio(sharpe)} (95% interval ${ratio(low)} to ${ratio(high)})`;
  const money =
    account?.nav && ` (${inMoney(Math.abs(annualReturn) * account.nav)} ${account.currency})`;
  const amount = `${aYear(annualReturn)}${money ?? ''} net of costs`;
  let outcome = `made ${amount}, ${low > 0 ? 'more than luck is likely to explain' : 'but that could be luck'}`;
  if (annualReturn <= 0)
    outcome =
      grossReturn > 0
        ? `made money before costs, and lost ${aYear(annualReturn)}${money ?? ''} after them`
        : `lost ${amount}, and lost money before costs too`;
  else if (compoundReturn <= 0)
    outcome = `averaged ${amount}, but volatility turned that into a compounded loss`;
  return [`${subject} ${outcome}: ${figures}.`, ...describeLately(standing)];
}

function describeLately({ recent, flatSince, peak }: Standing): string[] {
  if (!recent) return [];
  const when = `the last ${recent.years === 1 ? 'year' : 'five years'}`;
  if (Number.isNaN(recent.sharpe)) return [`It held nothing in ${when}.`];
  const before = Number.isNaN(recent.sharpeBefore)
    ? ''
    : `, against ${ratio(recent.sharpeBefore)} before`;
  const lately = `${when} its ratio was ${ratio(recent.sharpe)}${before}`;
  const below = `It ends ${percent(-peak.drawdown, 1)} below its last peak, in ${monthName(peak.date)}.`;
  return [`Over ${lately}.`, ...(flatSince ? [below] : [])];
}

/** Which side of 0 the interval of a gap lies on, or 0 if it spans it. */
export function sideOf({ low, high }: Difference): number {
  return Number(low > 0) - Number(high < 0);
}

function modelNamed(models: Performance[], name: string): Performance {
  return models.find((model) => model.name === name) ?? models[0];
}

/** `lead` turns back from the last years to the whole. */
function describeModels(models: Performance[], comparisons: Comparison[], lead: string): string[] {
  if (comparisons.length === 0) return [];
  const isIdle = (name: string) => Number.isNaN(modelNamed(models, name).netMetrics.sharpe);
  const idle = models.map(({ name }) => name).filter(isIdle);
  const rated = (name: string) =>
    `${spokenName(name)} (${ratio(modelNamed(models, name).netMetrics.sharpe)})`;
  const base = rated(comparisons[0].against);
  const bySide = Map.groupBy(
    comparisons.filter(({ model, against }) => !isIdle(model) && !isIdle(against)),
    ({ netSharpeDifference }) => sideOf(netSharpeDifference),
  );
  const clauses = (
    [
      [1, 'reliably beat'],
      [0, 'cannot be told apart from'],
      [-1, 'reliably trailed'],
    ] as const
  )
    .filter(([side]) => bySide.has(side))
    .map(([side, verb], index) => {
      const names = (bySide.get(side) ?? []).map(({ model }) => rated(model));
      return `${listed(names)} ${verb} ${index === 0 ? base : spokenName(comparisons[0].against)}`;
    });
  return [
    ...(clauses.length > 0 ? [`${lead}${clauses.join(', while ')}.`] : []),
    ...(idle.length > 0 ? [`${listed(idle.map(spokenName))} held nothing.`] : []),
  ];
}

function describeLessRisk(models: Performance[], comparisons: Comparison[]): string[] {
  return comparisons.slice(0, 1).flatMap((pair) => {
    const [risk, otherRisk] = [pair.model, pair.against].map(
      (name) => modelNamed(models, name).netMetrics.volatility,
    );
    const isCheaper = pair.netMvoCostDifference.high < 0 && sideOf(pair.netSharpeDifference) <= 0;
    return isCheaper && risk > 0 && risk < LESS_RISK * otherRisk
      ? `The MVO cost of ${spokenName(pair.model)} is lower because it took less risk: ${percent(risk, 1)} volatility against ${percent(otherRisk, 1)}.`
      : [];
  });
}

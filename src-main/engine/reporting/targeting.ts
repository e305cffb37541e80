// How near a model came to its volatility target, and what held it back.

import { listed, percent, spokenName } from '../../common/phrases';
import { limitedBy, readBindings } from '../deciding/bindings';
import { annualMoments } from '../accounting/metrics';
import type { Span } from '../accounting/period';
import { equalities } from '../limits/limits';
import type { WeightPath } from '../deciding/weights';
import type { TestedStudy } from './result';

/** Within this share of a volatility is near it: a long test measures one no better. */
const NEAR = 0.1;
/** A cause that applies on fewer of the dates than this is not worth naming. */
const OFTEN = 0.02;

/** Annual volatilities, before costs. */
export interface Targeting {
  target: number;
  realised: number;
  /** What the weights would have realised under the equalities alone, traded at once. */
  aimed: number;
  sentence: string;
}

export function missesTarget({
  target,
  realised,
}: Pick<Targeting, 'target' | 'realised'>): boolean {
  return Math.abs(realised / target - 1) > NEAR;
}

/** Whatever stands between the aim and the weights, with how often each limit bound. */
function hindrances(
  { panel, study, backtest }: TestedStudy,
  path: WeightPath,
  span: Span,
): string[] {
  const firstRow = backtest.folds[0].start;
  const limited = limitedBy(panel, study, firstRow);
  const rebalances = limited.rebalances.subarray(firstRow).subarray(...span);
  const { bindings, sides } = readBindings(limited, path);
  const byLimit = Map.groupBy(bindings.keys(), (at) =>
    bindings[at].isMarket ? 'the bounds on single markets' : `the ${bindings[at].limit}`,
  );
  const binding = [...byLimit]
    .map(([name, columns]) => {
      const binds = (_: number, day: number) =>
        columns.some((at) => sides[(span[0] + day) * bindings.length + at] !== 0);
      return { name, share: rebalances.filter(binds).length / rebalances.length };
    })
    .filter(({ share }) => share >= OFTEN)
    .sort((a, b) => b.share - a.share);
  const { speed, costAversion } = study.trading;
  return [
    ...binding.map(({ name, share }) => `${name} (binding on ${percent(share, 0)} of days)`),
    ...(equalities(limited.limits).targets.some(Boolean)
      ? ['the exposure that the limits require']
      : []),
    ...(costAversion > 0 ? ['the no-trade zone'] : []),
    ...(path.account ? ['whole contracts'] : []),
    ...(speed < 1 ? [`the trading speed of ${percent(speed)}`] : []),
    ...(study.rebalance === 'daily' ? [] : [`${study.rebalance} rebalancing`]),
  ];
}

/** Undefined without a target. `gross` is the model's daily returns, from its day `start` on. */
export function describeTargeting(
  run: TestedStudy,
  model: number,
  gross: Float64Array,
  start = 0,
): Targeting | undefined {
  const [{ name }, { path }] = [run.study.models[model], run.backtest.models[model]];
  const target = run.study.volatilityTarget;
  if (target === undefined || !path.aim) return undefined;
  const span: Span = [start, start + gross.length];
  const aimedReturns = path.aim.aimedReturns.subarray(...span);
  const [realised, aimed] = [gross, aimedReturns].map((daily) => annualMoments(daily).volatility);
  const sentences = [
    `${spokenName(name)} realised ${percent(realised, 1)} volatility against its target of ${percent(target)}.`,
  ];
  if (missesTarget({ target, realised })) {
    const idle = aimedReturns.filter((value) => value === 0).length / gross.length;
    if (missesTarget({ target, realised: aimed })) {
      sentences.push(
        idle > NEAR
          ? `It had no forecast to act on for ${percent(idle, 0)} of the days.`
          : `The target sizes positions by past returns, and later ones were ${aimed > target ? 'more' : 'less'} volatile.`,
      );
    }
    const causes =
      Math.abs(realised - aimed) > (NEAR / 2) * target ? hindrances(run, path, span) : [];
    if (causes.length > 0)
      sentences.push(`It would have been ${percent(aimed, 1)} without ${listed(causes, 5)}.`);
  }
  return { target, realised, aimed, sentence: sentences.join(' ') };
}

// Why the last date's weights are what they are.

import { type Day, YEAR } from '../../common/dates';
import { STALE_ROWS } from '../../futures/liveliness';
import { decisionRates, isAtCap } from '../accounting/liquidity';
import { readBindings } from './bindings';
import { ceilingsInForce } from './ceilings';
import type { Panel } from '../data/panel';
import { featureLabel } from '../features/table';
import type { Design } from '../fitting/design';
import { estimateOn } from '../risk/estimates';
import type { Study } from '../study/schema';
import type { Limits } from '../limits/limits';
import type { ModelDecisions } from './weights';
import { featureAt } from '../features/feature-table';

export interface Target {
  symbol: string;
  weight: number;
  /** The model's weight on the date before. */
  previous: number;
  /** Each feature's share of the return forecast, annualised. */
  forecast: { feature: string; value: number }[];
  /** Its share of the predicted annual volatility. The shares add up to it. */
  risk: number;
  /** -1 at its lower bound, 1 at its upper, else 0. */
  bound: number;
  /** The liquidity cap holds it back. */
  isCapped: boolean;
  eligible: boolean;
  /** It has had no price change lately, and is ineligible for that alone. */
  dormant: boolean;
}

export interface Targets {
  /** The data's last date, and the rebalance on which its weights were decided. */
  date: Day;
  decidedOn: Day;
  markets: Target[];
  /** Limits on several markets that bind. */
  binding: string[];
  predictedVolatility: number;
  /** W on the last date, in full. */
  covariance: Float64Array;
  /** These two are the last date's too: what a unit of weight costs to trade in each market, and delta. */
  rates: Float64Array;
  riskAversion: number;
  /** Each market's bounds include its limits on risk and liquidity. */
  limits: Limits;
}

/** `theta` is that of the last rebalance's fold. */
export function explainLatest(
  panel: Panel,
  study: Study,
  design: Design,
  { policy: { rule, riskAversions }, path }: ModelDecisions,
  theta: Float64Array,
): Targets {
  const { markets, days, owners } = design;
  const firstRow = days - path.variances.length;
  const { limits, rebalances, liquidity } = rule;
  const row = rebalances.lastIndexOf(1);
  const weightsOn = (at: number) =>
    at < firstRow
      ? new Float64Array(markets)
      : path.weights.subarray((at - firstRow) * markets, (at - firstRow + 1) * markets);
  const [weights, previous] = [weightsOn(days - 1), weightsOn(days - 2)];
  const covariance = estimateOn(design, days - 1);
  const parts = weights.map(
    (weight, i) =>
      YEAR *
      weight *
      weights.reduce((sum, other, j) => sum + covariance[i * markets + j] * other, 0),
  );
  const predictedVolatility = Math.sqrt(parts.reduce((sum, part) => sum + part, 0));

  const { decay } = study.covariance;
  const { bindings, sides } = readBindings({ ...rule, aged: design, decay }, path);
  const bound = bindings
    .map((binding, column) => ({
      ...binding,
      side: sides[sides.length - bindings.length + column],
    }))
    .filter(({ side }) => side !== 0);
  const ceilings = ceilingsInForce(design, rule, row);
  const bounds = limits.bounds.map(({ min, max }, market) => {
    const ceiling = ceilings?.[market] ?? Infinity;
    return { min: Math.max(min, -ceiling), max: Math.min(max, ceiling) };
  });
  const recent = design.returns.subarray((days - STALE_ROWS) * markets);
  return {
    date: panel.dates[days - 1],
    decidedOn: panel.dates[row],
    markets: panel.markets.map(({ symbol }, market) => ({
      symbol,
      weight: weights[market],
      previous: previous[market],
      forecast: [...owners.keys()]
        .filter((column) => owners[column] === market)
        .map((column) => ({
          feature: featureLabel(study.features[design.featureOf[column]]),
          value: YEAR * theta[column] * featureAt(design, row, column),
        })),
      risk: parts[market] / predictedVolatility || 0,
      bound: bound.find(({ limit, isMarket }) => isMarket && limit === symbol)?.side ?? 0,
      isCapped:
        liquidity !== undefined &&
        isAtCap(liquidity, row * markets + market, market, weights[market]),
      eligible: design.eligible[(days - 1) * markets + market] === 1,
      dormant: recent.every((change, cell) => cell % markets !== market || change === 0),
    })),
    binding: [
      ...limits.rows
        .filter(({ min, max }) => min === max)
        .map(({ name }) => name.replace(/^the /, '')),
      ...bound.filter(({ isMarket }) => !isMarket).map(({ limit }) => limit),
    ],
    predictedVolatility,
    covariance,
    rates: decisionRates(rule, days - 1, days),
    riskAversion: riskAversions[riskAversions.length - 1],
    limits: { ...limits, bounds },
  };
}

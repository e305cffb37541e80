// A study's settings in plain words.

import {
  type Constraints,
  counted,
  type Feature,
  featureLabel,
  type Model,
  type RunResult,
  spokenName,
  type Study,
} from '../src-main/api/contract';
import { compact, compactPercent } from './format';

export function featureText(feature: Feature): string {
  const name = feature.kind === 'trend' ? `trend ${feature.window}` : featureLabel(feature);
  return feature.markets ? `${name} (${counted(feature.markets.length, 'market')})` : name;
}

export function modelText({
  name,
  method,
  realised,
  pooled,
  ridge,
  ridgeTarget,
  coefficientLimits = [],
  steps,
  batch,
}: Model): string {
  const details = [
    name !== method && spokenName(method),
    method !== 'ols' && realised,
    pooled && 'pooled',
    ridge > 0 && `ridge ${compact(ridge)} towards ${ridgeTarget}`,
    coefficientLimits.length > 0 && counted(coefficientLimits.length, 'coefficient limit'),
    method === 'ipo-grad' && `${counted(steps, 'step')} of ${batch ?? 'all'} days`,
  ].filter(Boolean);
  return details.length > 0 ? `${spokenName(name)} (${details.join(', ')})` : spokenName(name);
}

function rangeText(name: string, min?: number, max?: number): string {
  if (min !== undefined && max !== undefined)
    return min === max
      ? `${name} ${compactPercent(min)}`
      : `${name} ${compactPercent(min)} to ${compactPercent(max)}`;
  if (min !== undefined) return `${name} ≥ ${compactPercent(min)}`;
  return max === undefined ? '' : `${name} ≤ ${compactPercent(max)}`;
}

export function limitsText(limits: Constraints): string {
  const parts = [
    rangeText('net', limits.net, limits.net),
    limits.box === undefined || (limits.lower !== undefined && limits.upper !== undefined)
      ? ''
      : `box ±${compactPercent(limits.box)}`,
    limits.lower === 0 && limits.upper === undefined
      ? 'long only'
      : rangeText('each market', limits.lower, limits.upper),
    ...Object.entries(limits.bounds ?? {}).map(([symbol, { lower, upper }]) =>
      rangeText(`but ${symbol}`, lower, upper),
    ),
    ...[...(limits.groups ?? []), ...(limits.sectors ?? []), ...(limits.linear ?? [])].map(
      ({ name, min, max }) => rangeText(name, min, max),
    ),
    limits.sectorNeutral ? 'sector-neutral' : '',
    rangeText('gross', undefined, limits.gross),
    rangeText('turnover a rebalance', undefined, limits.turnover),
    rangeText('volatility', undefined, limits.volatility),
  ];
  return parts.filter(Boolean).join(', ') || 'none';
}

export function costsText({ bps, markets = {} }: Study['costs']): string {
  return [
    `${compact(bps)} bp`,
    ...Object.entries(markets).map(([symbol, own]) => `${symbol} ${compact(own)} bp`),
  ].join(', ');
}

export function refitText({ refitMonths, trainYears }: Study['walkForward']): string {
  return `every ${counted(refitMonths, 'month')}, on ${trainYears === undefined ? 'all history' : `the last ${counted(trainYears, 'year')}`}`;
}

/** Every setting of a run, as a label and its value. */
export function settingRows({
  study,
  markets,
  first,
  last,
  testStart,
}: RunResult): [label: string, value: string][] {
  return [
    ['Markets', `${markets.length}: ${markets.join(', ')}`],
    ['Data', `${first} to ${last}`],
    ['Tested from', testStart],
    ['Features', study.features.map(featureText).join(', ')],
    ['Models', study.models.map(modelText).join(', ')],
    ['Limits', limitsText(study.constraints)],
    ['Risk aversion', compact(study.riskAversion)],
    [
      'Covariance',
      `decay ${compact(study.covariance.decay)}, shrinkage ${compactPercent(study.covariance.shrinkage)}`,
    ],
    [
      'Costs',
      `${costsText(study.costs)}; ${counted(study.costs.rollsPerYear, 'roll')} a year where the data names no contracts`,
    ],
    ['Rebalancing', `${study.rebalance}, traded ${counted(study.executionLag, 'close')} later`],
    ['Refits', refitText(study.walkForward)],
    ['Resampling', `${counted(study.resamples, 'draw')}, seed ${study.seed}`],
  ];
}

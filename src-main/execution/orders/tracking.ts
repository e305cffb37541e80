// How closely whole contracts follow the model's weights, and which of the study's limits they miss.

import { YEAR } from '../../common/dates';
import { grossCaps, type Limits } from '../../engine/limits/limits';
import { type Sizing, varianceOf } from '../../engine/sizing/problem';

export interface Miss {
  name: string;
  value: number;
  limit: number;
}

/** Annual. */
export function trackingError(
  covariance: Float64Array,
  aim: ArrayLike<number>,
  held: ArrayLike<number>,
): number {
  const gaps = Array.from(held, (weight, market) => weight - aim[market]);
  return Math.sqrt(YEAR * varianceOf(covariance, gaps));
}

/** The expected tracking error of plain rounding: each market misses evenly within half a contract. */
export function typicalRoundingError({ lots, covariance }: Sizing): number {
  const parts = Array.from(lots, (lot, at) => lot ** 2 * covariance[at * (lots.length + 1)]);
  return Math.sqrt((YEAR * parts.reduce((sum, part) => sum + part, 0)) / 12);
}

function outside(value: number, min: number, max: number): number {
  return Math.max(min - value, value - max, 0);
}

function total(entries: number[], weights: number[]): number {
  return entries.reduce((sum, entry, market) => sum + entry * weights[market], 0);
}

/** The limits on several markets, each moved just far enough for `weights` to meet it. */
export function widenedTo(
  weights: number[],
  { limits, covariance }: Pick<Sizing, 'limits' | 'covariance'>,
): Limits {
  const sizes = weights.map(Math.abs);
  return {
    ...limits,
    rows: limits.rows.map((row) => {
      const value = total(row.entries, weights);
      if (row.min === row.max) return { ...row, min: value, max: value };
      return { ...row, min: Math.min(row.min, value), max: Math.max(row.max, value) };
    }),
    grossGroups: limits.grossGroups.map((cap) => ({
      ...cap,
      max: Math.max(cap.max, total(cap.entries, sizes)),
    })),
    gross: Math.max(
      limits.gross,
      sizes.reduce((sum, size) => sum + size, 0),
    ),
    volatility: Math.max(limits.volatility, Math.sqrt(YEAR * varianceOf(covariance, weights))),
  };
}

/** The limits that the weights `held` do not meet. */
export function limitMisses({ limits, lots, covariance }: Sizing, held: number[]): Miss[] {
  const gauges = [
    ...limits.bounds.flatMap((bound, market) =>
      lots[market] > 0 || held[market] !== 0
        ? { ...bound, name: `the weight of ${limits.symbols[market]}`, value: held[market] }
        : [],
    ),
    ...limits.rows.map((row) => ({ ...row, value: total(row.entries, held) })),
    ...grossCaps(limits).map((cap) => ({
      ...cap,
      min: 0,
      value: total(cap.entries, held.map(Math.abs)),
    })),
    {
      name: 'predicted volatility',
      min: 0,
      max: limits.volatility,
      value: Math.sqrt(YEAR * varianceOf(covariance, held)),
    },
  ];
  return gauges
    .filter(({ value, min, max }) => outside(value, min, max) > 1e-9)
    .map(({ name, value, min, max }) => ({ name, value, limit: value < min ? min : max }));
}

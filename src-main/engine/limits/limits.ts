// A study's constraints, as the bounds and rows that the solver takes.

import type { MomentSettings } from '../../../native/moments';
import type { SolverLimits } from '../../../native/solver';
import { YEAR } from '../../common/dates';
import { percent, suggestion } from '../../common/phrases';
import { refuseField } from '../../common/refusal';
import type { PanelMarket } from '../data/panel';
import type { Constraints } from '../study/schema';

/** min <= sum of entries x weights <= max. An absent side is infinite. */
export interface LimitRow {
  name: string;
  entries: number[];
  min: number;
  max: number;
}

export interface Limits {
  symbols: string[];
  bounds: { min: number; max: number }[];
  rows: LimitRow[];
  gross: number;
  /** Caps on the absolute weights of the markets whose entry is 1. */
  grossGroups: Omit<LimitRow, 'min'>[];
  turnover: number;
  /** These two are annual. */
  volatility: number;
  marketRisk: number;
}

/** The markets that the limits name must be among `markets`. */
export function compileLimits(constraints: Constraints, markets: PanelMarket[]): Limits {
  const symbols = markets.map(({ symbol }) => symbol);
  const own = new Map(Object.entries(constraints.bounds ?? {}));

  const box = constraints.box ?? Infinity;
  const bounds = symbols.map((symbol) => {
    const min = own.get(symbol)?.lower ?? constraints.lower ?? -box;
    const max = own.get(symbol)?.upper ?? constraints.upper ?? box;
    requireOrdered(
      own.has(symbol) ? 'constraints.bounds' : 'constraints.lower',
      `the weight of ${symbol}`,
      min,
      max,
    );
    return { min, max };
  });
  return {
    symbols,
    bounds,
    ...limitRows(constraints, markets),
    gross: constraints.gross ?? Infinity,
    turnover: constraints.turnover ?? Infinity,
    volatility: constraints.volatility ?? Infinity,
    marketRisk: constraints.marketRisk ?? Infinity,
  };
}

function limitRows(
  constraints: Constraints,
  markets: PanelMarket[],
): Pick<Limits, 'rows' | 'grossGroups'> {
  const rows: LimitRow[] = [];
  const grossGroups: Limits['grossGroups'] = [];
  const add = (
    path: string,
    name: string,
    entryOf: (market: PanelMarket) => boolean | number,
    { min = -Infinity, max = Infinity, gross }: { min?: number; max?: number; gross?: number },
  ) => {
    requireOrdered(path, name, min, max);
    const entries = markets.map((market) => Number(entryOf(market)));
    if (gross !== undefined)
      grossGroups.push({ name: `the gross of ${name}`, entries, max: gross });
    if (min > -Infinity || max < Infinity) rows.push({ name, entries, min, max });
    else if (gross === undefined) throw refuseField(path, `Give ${name} a limit, or remove it.`);
  };

  if (constraints.net !== undefined)
    add('constraints.net', 'net exposure', () => true, {
      min: constraints.net,
      max: constraints.net,
    });
  constraints.groups?.forEach((group, index) => {
    const path = `constraints.groups.${index}`;
    add(path, `the group "${group.name}"`, ({ symbol }) => group.markets.includes(symbol), group);
  });
  constraints.linear?.forEach(({ name, weights, min, max }, index) => {
    const [path, entries] = [`constraints.linear.${index}`, new Map(Object.entries(weights))];
    if (![...entries.values()].some(Boolean))
      throw refuseField(
        path,
        `Give "${name}" a market with a multiple other than 0, or remove it.`,
      );
    add(path, `the row "${name}"`, ({ symbol }) => entries.get(symbol) ?? 0, { min, max });
  });
  const sectors = [...new Set(markets.map(({ sector }) => sector))];
  const isIn = (name: string) => (market: PanelMarket) => market.sector === name;
  constraints.sectors?.forEach(({ name, ...range }, index) => {
    const path = `constraints.sectors.${index}`;
    const sector = sectors.find((known) => known.toLowerCase() === name.toLowerCase());
    if (!sector)
      throw refuseField(
        path,
        `No market of the study is in the sector "${name}". ${suggestion(name, sectors)}`,
      );
    add(path, `the sector ${sector}`, isIn(sector), range);
  });
  if (constraints.sectorNeutral)
    for (const sector of sectors)
      add('constraints.sectorNeutral', `the sector ${sector}`, isIn(sector), { min: 0, max: 0 });
  return { rows, grossGroups };
}

function requireOrdered(path: string, name: string, min: number, max: number): void {
  if (min > max) {
    throw refuseField(
      path,
      `The minimum for ${name}, ${percent(min)}, is above its maximum, ${percent(max)}. Change one of them.`,
      'infeasible',
    );
  }
}

export function solverLimits(limits: Limits): SolverLimits {
  const all = [...limits.bounds, ...limits.rows];
  return {
    rows: Float64Array.from(limits.rows.flatMap(({ entries }) => entries)),
    lower: Float64Array.from(all, ({ min }) => min),
    upper: Float64Array.from(all, ({ max }) => max),
    gross: limits.gross,
    grossGroups: limits.grossGroups,
    turnover: limits.turnover,
    variance: limits.volatility ** 2 / YEAR,
  };
}

/** The groups', and then the whole book's if it has one. */
export function grossCaps({ symbols, gross, grossGroups }: Limits): Limits['grossGroups'] {
  const whole = { name: 'gross exposure', entries: symbols.map(() => 1), max: gross };
  return gross < Infinity ? [...grossGroups, whole] : grossGroups;
}

/** The largest absolute weight that the limit on one market's risk allows, at a daily variance. */
export function riskCeiling({ marketRisk }: Limits, variance: number): number {
  return marketRisk / Math.sqrt(YEAR * variance);
}

/** The limits that IPO keeps while fitting. A market whose bounds meet is one of them. */
export function equalities(limits: Limits): MomentSettings['equalities'] {
  const pinned = limits.bounds.flatMap((bound, market) =>
    bound.min === bound.max
      ? [{ ...bound, entries: limits.symbols.map((_, other) => Number(other === market)) }]
      : [],
  );
  const rows = [...limits.rows.filter(({ min, max }) => min === max), ...pinned];
  return {
    rows: Float64Array.from(rows.flatMap(({ entries }) => entries)),
    targets: Float64Array.from(rows, ({ min }) => min),
  };
}

export const OVERRIDDEN_BOX =
  'The box has no effect, because the lowest and highest weights replace both of its sides.';

export function isBoxOverridden({ box, lower, upper }: Constraints): boolean {
  return box !== undefined && lower !== undefined && upper !== undefined;
}

// The panel's tables, which have a row a date, as the columns of single markets that signals work on.

import type { Aged } from '../data/eligibility';
import type { Panel } from '../data/panel';
import { readingName } from '../data/readings';
import { SIGNAL_DECAY, volatilities } from '../data/volatility';
import type { Past, Universe } from './kind';

/** Memory is fetched eight numbers at a time, so a market's neighbours are copied out with it, a few days of each in turn. */
export const NEIGHBOURS = 8;
const DAYS_IN_TURN = 128;

function inTurn(days: number, count: number, copy: (at: number, from: number, to: number) => void) {
  for (let from = 0; from < days; from += DAYS_IN_TURN)
    for (let at = 0; at < count; at++) copy(at, from, Math.min(from + DAYS_IN_TURN, days));
}

function copyValues(
  column: Float64Array,
  table: Float64Array,
  markets: number,
  market: number,
  from: number,
  to: number,
): void {
  for (let row = from; row < to; row++) column[row] = table[row * markets + market];
}

type Columns = Pick<Past, 'returns' | 'ages' | 'eligible'>;

function copyAged(own: Columns, aged: Aged, market: number, from: number, to: number): void {
  const { returns, ages, eligible } = own;
  const { markets, returns: allReturns, ages: allAges, eligible: allEligible } = aged;
  for (let row = from, cell = from * markets + market; row < to; row++, cell += markets) {
    returns[row] = allReturns[cell];
    ages[row] = allAges[cell];
    eligible[row] = allEligible[cell];
  }
}

function runningTotals(returns: Float64Array): Float64Array {
  const totals = new Float64Array(returns.length + 1);
  for (let row = 0, total = 0; row < returns.length; row++) totals[row + 1] = total += returns[row];
  return totals;
}

const NO_INPUT = new Float64Array();

function marketOf(own: Columns, index: number): Past {
  const days = own.ages.length;
  let [totals, sigmas]: (Float64Array | undefined)[] = [];
  return {
    ...own,
    index,
    input: NO_INPUT,
    totals: () => (totals ??= runningTotals(own.returns)),
    volatilities: () =>
      (sigmas ??= volatilities({ ...own, days, markets: 1 }, SIGNAL_DECAY, new Float64Array(days))),
  };
}

/** A market's columns are copied out when it, or a neighbour, is first asked for. */
export function universeOf(panel: Panel, aged: Aged): Universe {
  const { days, markets } = aged;
  const firstOf = (market: number) => market - (market % NEIGHBOURS);
  const countFrom = (first: number) => Math.min(NEIGHBOURS, markets - first);

  const known: (Past[] | undefined)[] = [];
  function neighboursFrom(first: number): Past[] {
    const columns = Array.from({ length: countFrom(first) }, () => ({
      returns: new Float64Array(days),
      ages: new Int32Array(days),
      eligible: new Uint8Array(days),
    }));
    inTurn(days, columns.length, (at, from, to) =>
      copyAged(columns[at], aged, first + at, from, to),
    );
    return columns.map((own, at) => marketOf(own, first + at));
  }
  const at = (market: number) =>
    (known[firstOf(market)] ??= neighboursFrom(firstOf(market)))[market % NEIGHBOURS];

  /** By label: the neighbours that were last asked for. */
  const latest = new Map<string, { first: number; columns: Float64Array[] }>();
  function stored(label: string, { index }: Past, column: Float64Array): Float64Array {
    const first = firstOf(index);
    let kept = latest.get(label);
    if (kept?.first !== first) {
      const table = panel.features.find((own) => own.label === label)?.values;
      if (!table) throw new Error(`The panel lacks the ${readingName(label)}`);
      const columns =
        kept?.columns ?? Array.from({ length: countFrom(0) }, () => new Float64Array(days));
      inTurn(days, countFrom(first), (own, from, to) =>
        copyValues(columns[own], table, markets, first + own, from, to),
      );
      latest.set(label, (kept = { first, columns }));
    }
    column.set(kept.columns[index - first]);
    return column;
  }

  return {
    at,
    stored,
    days,
    size: markets,
    markets: () => panel.markets.map((_, index) => at(index)),
    named: (symbol) => at(panel.markets.findIndex((own) => own.symbol === symbol)),
  };
}

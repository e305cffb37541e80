// What a sweep would have earned without hindsight, beside its best and its median cell.

import { formatDay, lastOnOrBefore } from '../../common/dates';
import { listed, spokenName } from '../../common/phrases';
import { equityCurve, measure, type Metrics } from '../accounting/metrics';
import { type Leg, splice } from '../accounting/splice';
import { FEWEST_DAYS } from '../inference/bootstrap';
import { type Tenure, type Selection, YEARS_BEFORE_CHOOSING } from '../inference/selection';
import type { Axis, Settings } from './sweep';
import type { Curve } from './chart-series';
import { ratio } from './verdict';

export type CellPath = Omit<Leg, 'after' | 'until'>;

interface NamedCell {
  /** Its place in the grid. */
  index: number;
  settings: Settings;
}

export interface WithoutHindsight {
  model: string;
  /** One for each refit, with the cell's net Sharpe ratio by then. The last is in force today. */
  choices: (NamedCell & { from: string; netSharpe: number })[];
  /** The dates of the first and the last return. */
  first: string;
  last: string;
  netMetrics: Metrics;
  /** Each held alone over the same dates. */
  best: NamedCell & { netMetrics: Metrics };
  median: NamedCell & { netMetrics: Metrics };
  curves: { dates: Int32Array; chosen: Curve; best: Curve; median: Curve };
}

/** The cells whose weights `followSelection` needs. */
export function cellsHeld({ tenures, best, median }: Selection): number[] {
  return [...new Set([...tenures, best, median].map(({ index }) => index))];
}

/** `settings` and `paths` are by place in the grid. */
export function followSelection(
  { model, choices, tenures, best, median }: Selection,
  settings: Settings[],
  paths: Record<number, CellPath>,
  riskAversion: number,
): WithoutHindsight {
  const follow = (held: Tenure[]) => {
    const { dates, net, traded } = splice(held.map((leg) => ({ ...paths[leg.index], ...leg })));
    return { dates, curve: equityCurve(net), netMetrics: measure(net, traded, riskAversion) };
  };
  const { dates, curve, netMetrics } = follow(tenures);
  const alone = (tenure: Tenure) => {
    const own = follow([tenure]);
    // Its calendar may be another, so each date takes its latest level.
    const rows = dates.map((day) => lastOnOrBefore(own.dates, day));
    const onDates = (levels: Float64Array, atFirst: number) =>
      Float64Array.from(rows, (row) => (row < 0 ? atFirst : levels[row]));
    return {
      cell: { index: tenure.index, settings: settings[tenure.index], netMetrics: own.netMetrics },
      curve: { equity: onDates(own.curve.equity, 1), drawdown: onDates(own.curve.drawdown, 0) },
    };
  };
  const [top, middle] = [alone(best), alone(median)];
  return {
    model,
    choices: choices.map(({ from, index, netSharpe }) => ({
      from: formatDay(from),
      settings: settings[index],
      index,
      netSharpe,
    })),
    first: formatDay(dates[0]),
    last: formatDay(dates[dates.length - 1]),
    netMetrics,
    best: top.cell,
    median: middle.cell,
    curves: { dates, chosen: curve, best: top.curve, median: middle.curve },
  };
}

export const TOO_SHORT_TO_CHOOSE = `There is no result without hindsight: that needs ${YEARS_BEFORE_CHOOSING} test years, then a refit, then some days of returns.`;

/** These are assumptions about the world, so "choosing" the kindest earns nothing real. */
const ASSUMPTIONS = { costs: 'costs', executionLag: 'execution lags' };

export function hindsightVerdict(results: WithoutHindsight[], axes: Axis[]): string {
  if (results.length === 0) return TOO_SHORT_TO_CHOOSE;
  const figure = ({ netMetrics: { sharpe } }: { netMetrics: Metrics }) =>
    Number.isNaN(sharpe) ? 'none' : ratio(sharpe);
  const [{ first, last, netMetrics }] = results;
  const own = results.map((result) => `${figure(result)} for ${spokenName(result.model)}`);
  const sentences = [
    `Without hindsight, choosing at each refit the best cell so far gave a net Sharpe ratio of ${listed(own)}, from ${first.slice(0, 4)} to ${last.slice(0, 4)}.`,
    `On those dates the best single cell, picked with hindsight, had ${listed(results.map(({ best }) => figure(best)))}, and the median cell ${listed(results.map(({ median }) => figure(median)))}.`,
  ];
  if (results.some((result) => result.netMetrics.sharpe > result.best.netMetrics.sharpe + 0.01))
    sentences.push('Switching between cells can beat any one cell held throughout, often by luck.');
  if (netMetrics.days < FEWEST_DAYS)
    sentences.push(`That is fewer than ${FEWEST_DAYS} days, and too short to judge.`);
  const assumed = Object.entries(ASSUMPTIONS).flatMap(([key, noun]) =>
    axes.some(({ path, values }) => path.split('.')[0] === key && values.length > 1) ? noun : [],
  );
  if (assumed.length > 0)
    sentences.push(
      `The cells assume different ${listed(assumed)}, which nobody gets to choose, so the choice looks better than it is.`,
    );
  return sentences.join(' ');
}

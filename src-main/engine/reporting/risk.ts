// The risk of one set of weights: predicted, replayed over history, and under the user's own shocks.
// Every figure is a share of NAV, and a loss is negative.

import { formatDay } from '../../common/dates';
import { percent, suggestion } from '../../common/phrases';
import { refuseField } from '../../common/refusal';
import { mean, quantile } from '../accounting/metrics';
import { positionsOn } from '../accounting/positions';
import type { Panel } from '../data/panel';
import { buildRiskModel } from '../risk/model';
import type { Study } from '../study/schema';

/** Value at risk is this quantile of so many latest days. */
export const TAIL = { probability: 0.01, days: 756 };
const SPELLS = [1, 5, 20];
const CAUSES = 3;
/** Of a day's volume, which is what a position can be closed at without hurry. */
const CLOSING_SHARE = 0.1;

/** Moves by market or sector, such as -0.2. A market's own wins over its sector's. */
export type Shocks = Record<string, number>;

/** An entry a market of the panel. */
export interface RiskBook {
  weights: Float64Array;
  /** Net, and the contracts to close over a day's volume. NaN where either is not known. */
  contracts?: ArrayLike<number>;
  ofVolume?: ArrayLike<number>;
}

function movesOf({ markets }: Panel, shocks: Shocks): number[] {
  const given = new Map(Object.entries(shocks).map(([name, move]) => [name.toUpperCase(), move]));
  const known = [...new Set(markets.flatMap(({ symbol, sector }) => [symbol, sector]))];
  const stray = Object.keys(shocks).find((name) =>
    known.every((own) => own.toUpperCase() !== name.toUpperCase()),
  );
  if (stray !== undefined)
    throw refuseField(
      'shocks',
      `"${stray}" is not a market or sector in this book. ${suggestion(stray, known)}`,
    );
  return markets.map(
    ({ symbol, sector }) => given.get(symbol) ?? given.get(sector.toUpperCase()) ?? 0,
  );
}

/** Each day's return of the weights, and the share of their gross that had no data yet. */
function replay({ returns }: Panel, rows: number, weights: Float64Array) {
  const gross = weights.reduce((sum, weight) => sum + Math.abs(weight), 0);
  const [history, leftOut] = [new Float64Array(rows), new Float64Array(rows)];
  for (let row = 0, cell = 0; row < rows; row++)
    for (let market = 0; market < weights.length; market++, cell++) {
      if (weights[market] === 0) continue;
      if (Number.isNaN(returns[cell])) leftOut[row] += Math.abs(weights[market]) / gross;
      else history[row] += weights[market] * returns[cell];
    }
  return { history, leftOut };
}

function worstSpell(
  panel: Panel,
  weights: Float64Array,
  { history, leftOut }: ReturnType<typeof replay>,
  days: number,
) {
  let [start, lowest] = [0, Infinity];
  for (let from = 0; from + days <= history.length; from++) {
    let sum = 0;
    for (let row = from; row < from + days; row++) sum += history[row];
    if (sum < lowest) [start, lowest] = [from, sum];
  }
  const markets = panel.markets.map(({ symbol }, market) => {
    let sum = 0;
    for (let row = start; row < start + days; row++)
      sum += panel.returns[row * weights.length + market] || 0;
    return { market: symbol, return: weights[market] * sum };
  });
  return {
    days,
    from: formatDay(panel.dates[start]),
    to: formatDay(panel.dates[start + days - 1]),
    return: lowest,
    /** Those that lost most, and at least a fiftieth of it. */
    markets: markets
      .filter((own) => own.return < Math.min(0.02 * lowest, 0))
      .sort((a, b) => a.return - b.return)
      .slice(0, CAUSES),
    leftOut: mean(leftOut.subarray(start, start + days)),
  };
}

function describe({
  volatility,
  valueAtRisk,
  worst,
}: Pick<Risk, 'volatility' | 'valueAtRisk' | 'worst'>): string {
  const spell = worst.at(-1);
  if (!spell) return 'Nothing is held, so nothing is at risk.';
  const loss = (share: number) => percent(-share, 1);
  return `These positions have a predicted volatility of ${percent(volatility, 1)} a year, lose ${loss(valueAtRisk)} of NAV or more on one day in a hundred, and would have lost ${loss(spell.return)} in their worst ${spell.days} days, from ${spell.from} to ${spell.to}.`;
}

export type Risk = ReturnType<typeof figuresOf> & { verdict: string };

function figuresOf(
  panel: Panel,
  stakes: ReturnType<typeof positionsOn>,
  row: number,
  book: RiskBook,
  moves: number[],
) {
  const { weights, contracts, ofVolume } = book;
  const replayed = replay(panel, row + 1, weights);
  const recent = replayed.history.subarray(-TAIL.days);
  const valueAtRisk = quantile(recent, TAIL.probability);
  const places = new Map(panel.markets.map(({ symbol }, at) => [symbol, at]));
  const markets = stakes.markets.map(({ name, net, risk }) => {
    const at = places.get(name) ?? NaN;
    return {
      market: name,
      sector: panel.markets[at].sector,
      weight: net,
      /** Of the predicted variance. */
      share: risk,
      shock: net * moves[at] + 0,
      contracts: contracts?.[at] ?? NaN,
      daysToClose: (ofVolume?.[at] ?? NaN) / CLOSING_SHARE,
    };
  });
  return {
    date: stakes.date,
    volatility: stakes.predictedVolatility,
    valueAtRisk,
    expectedShortfall: mean(recent.filter((change) => change <= valueAtRisk)),
    /** The days that those two rest on, and the share of today's gross that had no data on them. */
    tail: { days: recent.length, leftOut: mean(replayed.leftOut.subarray(-TAIL.days)) },
    worst: SPELLS.filter((days) => days <= row + 1 && markets.length > 0).map((days) =>
      worstSpell(panel, weights, replayed, days),
    ),
    shock: markets.reduce((sum, own) => sum + own.shock, 0),
    gross: stakes.total.gross,
    net: stakes.total.net,
    markets,
    sectors: stakes.sectors.map(({ name, net, gross, risk }) => ({
      sector: name,
      net,
      gross,
      share: risk,
    })),
    history: {
      dates: panel.dates.slice(0, row + 1),
      returns: replayed.history,
      leftOut: replayed.leftOut,
    },
  };
}

/** For each book, as held at the close of a row. Nothing after that row counts. */
export function measureRisk(
  panel: Panel,
  covariance: Study['covariance'],
  row: number,
  books: RiskBook[],
  shocks: Shocks,
): Risk[] {
  const [model, moves] = [buildRiskModel(panel, covariance), movesOf(panel, shocks)];
  return books.map((book) => {
    const figures = figuresOf(
      panel,
      positionsOn(panel, model, row, book.weights),
      row,
      book,
      moves,
    );
    return { ...figures, verdict: describe(figures) };
  });
}

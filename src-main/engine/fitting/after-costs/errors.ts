// Standard errors of IPO after costs: the robust sandwich, with trading costs in each day's score.

import { triangle } from '../../../../native/arena';
import type { Rows } from '../../../../native/rows';
import { type Fit, groupsOf, type Training } from '../closed-form';
import type { Fold } from '../folds';
import { sandwich } from '../standard-errors';
import { addOuter, sideOf } from './charges';
import { chargedIn, normalEquations } from './fold';
import type { Trades } from './trades';

function dotRow(table: Float64Array, start: number, x: Float64Array): number {
  let sum = 0;
  for (let k = 0, width = x.length; k < width; k++) sum += table[start + k] * x[k];
  return sum;
}

function addRow(
  totals: Float64Array,
  to: number,
  table: Float64Array,
  from: number,
  width: number,
  scale: number,
): void {
  for (let k = 0; scale !== 0 && k < width; k++) totals[to + k] += scale * table[from + k];
}

/** The sum of s s', packed, where s is the slope of one day's objective, trading costs included. */
function scoreProducts(
  trades: Trades,
  rows: Rows,
  { trainFrom, trainTo }: Fold,
  x: Float64Array,
): Float64Array {
  const { width, earned, ownRates, nextRates } = trades;
  const firstDay = Math.max(trainFrom - 1, 0);
  const first = trades.starts[firstDay];
  const starts = trades.starts.slice(firstDay, trainTo + 1).map((start) => start - first);
  const { table } = rows;
  const values = rows.times(x);
  const scores = new Float64Array(starts.length * width);
  for (let day = 0; day < starts.length - 1; day++) {
    for (let row = starts[day]; row < starts[day + 1]; row++) {
      const side = sideOf(values[row], 0);
      addRow(scores, day * width, table, row * width, width, side * ownRates[first + row]);
      addRow(scores, (day + 1) * width, table, row * width, width, side * nextRates[first + row]);
    }
  }
  const products = new Float64Array(triangle(width - 1));
  for (let day = trainFrom; day < trainTo; day++) {
    const at = (day - firstDay) * width;
    const shortfall = dotRow(earned, day * width, x) - 1;
    for (let k = 0; k < width; k++) scores[at + k] += shortfall * earned[day * width + k];
    addOuter(products, scores, at, width - 1, 1);
  }
  return products;
}

/** An entry a coefficient, NaN where it was not estimated. */
export function afterCostsErrors(
  trades: Trades,
  training: Training,
  fold: Fold,
  fit: Fit,
): Float64Array {
  const x = new Float64Array(trades.width).fill(1, -1);
  groupsOf(training, training.pooled).forEach((group, column) => (x[group] = fit.theta[column]));
  const products = scoreProducts(trades, chargedIn(trades, fold).rows, fold, x);
  return sandwich(training, fit, normalEquations(trades, fold), [products])[0];
}

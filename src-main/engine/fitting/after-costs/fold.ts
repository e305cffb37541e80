// One fold's part of the table of trades.

import { triangle } from '../../../../native/arena';
import { Rows } from '../../../../native/rows';
import { addInto } from '../closed-form';
import type { Fold } from '../folds';
import { addOuter, type Charged } from './charges';
import type { Trades } from './trades';

function addDay(sums: Float64Array, earned: Float64Array, start: number, groups: number): void {
  addOuter(sums, earned, start, groups, 1);
  const rest = 1 - earned[start + groups];
  for (let k = 0, gain = triangle(groups); k < groups; k++)
    sums[gain + k] += earned[start + k] * rest;
}

/** H packed and d, laid out as the closed form's sums are. With p = u'theta + u0, d = sum u (1 - u0). */
export function normalEquations(
  { width, earned }: Trades,
  { trainFrom, trainTo }: Fold,
): Float64Array {
  const groups = width - 1;
  const sums = new Float64Array(triangle(groups) + 2 * groups);
  for (let day = trainFrom; day < trainTo; day++) addDay(sums, earned, day * width, groups);
  return sums;
}

/** The fold's trades. Those of the day before it count, for the roll that sells them. */
export function chargedIn(trades: Trades, { trainFrom, trainTo }: Fold): Charged {
  const { width, rows, starts, ownRates, nextRates } = trades;
  const [first, end] = [starts[Math.max(trainFrom - 1, 0)], starts[trainTo]];
  const rates = ownRates.slice(first, end).fill(0, 0, starts[trainFrom] - first);
  addInto(rates.subarray(0, starts[trainTo - 1] - first), nextRates.subarray(first));
  return { rows: new Rows(rows.subarray(first * width, end * width), width), rates };
}

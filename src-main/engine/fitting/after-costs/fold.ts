// One fold's part of the table of trades.

import { sumsLength } from '../../../../native/moments';
import { Rows } from '../../../../native/rows';
import { BLOCK_DAYS } from '../../data/blocks';
import { addInto } from '../closed-form';
import type { Fold } from '../folds';
import type { Charged } from './charges';
import { addDay, type Trades } from './trades';

/** H packed and d, laid out as the closed form's sums are. */
export function normalEquations(
  { width, earned, blockSums }: Trades,
  { trainFrom, trainTo }: Fold,
): Float64Array {
  const sums = new Float64Array(sumsLength(width - 1, true));
  for (let day = trainFrom; day < trainTo;) {
    if (day % BLOCK_DAYS === 0 && day + BLOCK_DAYS <= trainTo) {
      addInto(sums, blockSums.subarray((day / BLOCK_DAYS) * sums.length));
      day += BLOCK_DAYS;
    } else addDay(sums, earned, width * day++, width - 1);
  }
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

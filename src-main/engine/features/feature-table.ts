// Where each coefficient's values lie. A block's days are together, since fits and decisions read a block
// at a time. Within it each column's are, since signals are worked out a column at a time.

import { sharedDoubles, sharedIntegers } from '../../common/shared-arrays';
import { isAbsent } from '../data/absent';
import { BLOCK_DAYS } from '../data/blocks';
import type { Column } from './transforms';

export interface FeatureValues {
  /** 0 where a feature is absent, or its market is not eligible. */
  features: Float64Array;
  /** Each column is 0 before its row here. Most markets start late, and many lack some signal altogether. */
  firstRows: Int32Array;
}

export function blankFeatures(days: number, columns: number): FeatureValues {
  return {
    features: sharedDoubles(Math.ceil(days / BLOCK_DAYS) * BLOCK_DAYS * columns),
    firstRows: sharedIntegers(columns),
  };
}

/** The place among the `features`. The next column's is `BLOCK_DAYS` further. */
export function cellOf({ firstRows }: FeatureValues, row: number, column: number): number {
  const day = row % BLOCK_DAYS;
  return (row - day) * firstRows.length + column * BLOCK_DAYS + day;
}

export function featureAt(table: FeatureValues, row: number, column: number): number {
  return table.features[cellOf(table, row, column)];
}

/** A copy, with an entry a date. */
export function featureColumn(
  table: FeatureValues & { days: number },
  column: number,
): Float64Array {
  const values = new Float64Array(table.days);
  for (let row = 0; row < table.days; row += BLOCK_DAYS) {
    const start = cellOf(table, row, column);
    values.set(table.features.subarray(start, start + Math.min(BLOCK_DAYS, table.days - row)), row);
  }
  return values;
}

/** Returns whether any of the rows from..to had a value. */
function writeRows(
  features: Float64Array,
  shift: number,
  { values, eligible }: Column,
  from: number,
  to: number,
): boolean {
  let isWritten = false;
  for (let row = from; row < to; row++) {
    if (eligible[row] === 0 || isAbsent(values[row])) continue;
    features[shift + row] = values[row];
    isWritten = true;
  }
  return isWritten;
}

export function writeColumn(table: FeatureValues, column: number, own: Column): void {
  const days = own.values.length;
  let first = days;
  for (let row = 0; row < days; row += BLOCK_DAYS) {
    const shift = cellOf(table, row, column) - row;
    if (writeRows(table.features, shift, own, row, Math.min(row + BLOCK_DAYS, days)))
      first = Math.min(first, row);
  }
  table.firstRows[column] = first;
}

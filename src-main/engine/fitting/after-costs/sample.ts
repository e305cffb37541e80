// A few of a fold's trades, from which its search gets a first guess.

import { Rows } from '../../../../native/rows';
import type { Charged } from './charges';

/** A first guess comes from this many trades a coefficient, if that is a small enough part of them. */
const SAMPLE_ROWS = 600;
const LEAST_STRIDE = 4;
/** Its multiples never fall into step with the markets, as every n-th row could. */
const GOLDEN = (Math.sqrt(5) - 1) / 2;

function pickRows(
  picked: Float64Array,
  table: Float64Array,
  rows: Int32Array,
  width: number,
): void {
  for (let pick = 0, to = 0; pick < rows.length; pick++)
    for (let at = rows[pick] * width, end = at + width; at < end;) picked[to++] = table[at++];
}

function oneInEach(stride: number, size: number): Int32Array {
  const rows = new Int32Array(size);
  for (let pick = 0; pick < size; pick++) {
    const turns = pick * GOLDEN;
    rows[pick] = pick * stride + Math.floor((turns - Math.floor(turns)) * stride);
  }
  return rows;
}

/** One row in so many stands for them all. Nothing where that would save little. */
export function sampleOf({ rows: { table, count, width }, rates }: Charged): Charged | undefined {
  const stride = Math.floor(count / (SAMPLE_ROWS * width));
  if (stride < LEAST_STRIDE) return undefined;
  const rows = oneInEach(stride, Math.floor(count / stride));
  const [picked, own] = [new Float64Array(rows.length * width), new Float64Array(rows.length)];
  pickRows(picked, table, rows, width);
  pickRows(own, rates, rows, 1);
  for (let pick = 0; pick < own.length; pick++) own[pick] *= stride;
  return { rows: new Rows(picked, width), rates: own };
}

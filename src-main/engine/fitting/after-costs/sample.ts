// A few of a fold's trades, from which its search gets a first guess.

import type { Charged } from './charges';

/** A first guess comes from this many trades a coefficient, if that is a small enough part of them. */
const SAMPLE_ROWS = 600;
const LEAST_STRIDE = 4;
/** Its multiples never fall into step with the markets, as every n-th row could. */
const GOLDEN = (Math.sqrt(5) - 1) / 2;

function oneInEach(stride: number, size: number): Int32Array {
  const rows = new Int32Array(size);
  for (let pick = 0; pick < size; pick++) {
    const turns = pick * GOLDEN;
    rows[pick] = pick * stride + Math.floor((turns - Math.floor(turns)) * stride);
  }
  return rows;
}

function ratesOf(picks: Int32Array, rates: Float64Array, scale: number): Float64Array {
  const own = new Float64Array(picks.length);
  for (let pick = 0; pick < picks.length; pick++) own[pick] = scale * rates[picks[pick]];
  return own;
}

/** One row in so many stands for them all. Nothing where that would save little. */
export function sampleOf({ rows, rates }: Charged): Charged | undefined {
  const { count, width } = rows;
  const stride = Math.floor(count / (SAMPLE_ROWS * width));
  if (stride < LEAST_STRIDE) return undefined;
  const picks = oneInEach(stride, Math.floor(count / stride));
  return { rows: rows.pick(picks), rates: ratesOf(picks, rates, stride) };
}

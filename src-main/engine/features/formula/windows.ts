// One column over time, written into `result`. A window with an absent value in it is absent, and no
// row sees a later one.
//
// Running totals would let an old value swamp a window. So each window is the tail of one block of
// rows joined to the head of the next, which takes the same time whatever its length.

import { isAbsent } from '../../data/absent';
import { finite } from './arithmetic';

export function lagged(result: Float64Array, values: Float64Array, days: number): Float64Array {
  result.fill(NaN, 0, days);
  if (days < values.length) result.set(values.subarray(0, values.length - days), days);
  return result;
}

export function sums(
  result: Float64Array,
  values: Float64Array,
  days: number,
  divisor: number,
): Float64Array {
  const tails = new Float64Array(days + 1).fill(NaN, 0, days);
  for (let start = 0; start < values.length; start += days) {
    const stop = Math.min(start + days, values.length);
    for (let row = start, head = 0; row < stop; row++)
      result[row] = finite(((head += values[row]) + tails[row - start + 1]) / divisor);
    for (let row = stop - 1, tail = 0; row > start; row--) tails[row - start] = tail += values[row];
  }
  return result;
}

/** The highest for a `side` of 1, and the lowest for -1. */
export function extremes(
  result: Float64Array,
  values: Float64Array,
  days: number,
  side: number,
): Float64Array {
  const tails = new Float64Array(days + 1).fill(NaN);
  tails[days] = -Infinity;
  for (let start = 0; start < values.length; start += days) {
    const stop = Math.min(start + days, values.length);
    for (let row = start, head = -Infinity; row < stop; row++) {
      head = Math.max(head, side * values[row]);
      result[row] = side * Math.max(head, tails[row - start + 1]);
    }
    for (let row = stop - 1, tail = -Infinity; row > start; row--)
      tails[row - start] = tail = Math.max(tail, side * values[row]);
  }
  return result;
}

/** The standard deviation, dividing by `days`, or else today's gap from the mean in units of it. */
export function spreads(
  result: Float64Array,
  values: Float64Array,
  days: number,
  asScore: boolean,
): Float64Array {
  const tails = new Float64Array(days + 1).fill(NaN, 0, days);
  const tailSquares = new Float64Array(days + 1);
  for (let start = 0; start < values.length; start += days) {
    // Every window that ends in this block holds its first value, so gaps from that lose no digits.
    const anchor = values[start];
    for (let at = days - 1; start > 0 && at > 0; at--) {
      const gap = values[start - days + at] - anchor;
      tails[at] = tails[at + 1] + gap;
      tailSquares[at] = tailSquares[at + 1] + gap * gap;
    }
    const stop = Math.min(start + days, values.length);
    for (let row = start, head = 0, squares = 0; row < stop; row++) {
      const gap = values[row] - anchor;
      const mean = ((head += gap) + tails[row - start + 1]) / days;
      const variance = ((squares += gap * gap) + tailSquares[row - start + 1]) / days - mean * mean;
      const deviation = Math.sqrt(Math.max(variance, 0));
      result[row] = finite(asScore ? (gap - mean) / deviation : deviation);
    }
  }
  return result;
}

/** From the first value, and absent until it has seen `span` of them. It waits through a gap. */
export function exponentialMeans(
  result: Float64Array,
  values: Float64Array,
  span: number,
): Float64Array {
  result.fill(NaN);
  for (let row = 0, seen = 0, average = 0; row < values.length; row++) {
    if (isAbsent(values[row])) continue;
    average = seen++ === 0 ? values[row] : average + (2 / (span + 1)) * (values[row] - average);
    if (seen >= span) result[row] = average;
  }
  return result;
}

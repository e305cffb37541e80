// Each day's markets against each other, in place. Only the eligible ones that have a value take part.

import { sortAgain } from '../../../common/ordering';
import { type Column, SAME_VALUE } from '../transforms';
import { finite } from './arithmetic';

/** A market that takes no part on a day. It sorts last. */
const OUT = Infinity;

function readDay(day: Float64Array, columns: Column[], row: number): number {
  let count = 0;
  for (let market = 0; market < day.length; market++) {
    const { values, eligible } = columns[market];
    const takesPart = eligible[row] !== 0 && !Number.isNaN(values[row]);
    day[market] = takesPart ? values[row] : OUT;
    if (takesPart) count++;
  }
  return count;
}

function writeDay(day: Float64Array, columns: Column[], row: number): void {
  for (let market = 0; market < day.length; market++)
    columns[market].values[row] = finite(day[market]);
}

/** `place` turns the values of the `count` markets that take part into their results. */
function eachDay(columns: Column[], place: (day: Float64Array, count: number) => void) {
  const day = new Float64Array(columns.length);
  for (let row = 0, days = columns[0].values.length; row < days; row++) {
    place(day, readDay(day, columns, row));
    writeDay(day, columns, row);
  }
  return columns.map(({ values }) => values);
}

function demeanDay(day: Float64Array, count: number): void {
  let sum = 0;
  for (let at = 0; at < day.length; at++) if (day[at] !== OUT) sum += day[at];
  const mean = sum / count;
  for (let at = 0; count > 0 && at < day.length; at++) {
    const gap = day[at] - mean;
    day[at] = Math.abs(gap) > SAME_VALUE * Math.abs(mean) ? gap : 0;
  }
}

export function demeaned(columns: Column[]): Float64Array[] {
  return eachDay(columns, demeanDay);
}

function rankDay(day: Float64Array, count: number, order: Int32Array): void {
  sortAgain(order, day, 0);
  for (let below = 0, end = 0; below < count; below = end) {
    const value = day[order[below]];
    while (end < count && day[order[end]] === value) end++;
    const rank = (below - (count - end)) / Math.max(count - 1, 1);
    for (let at = below; at < end; at++) day[order[at]] = rank;
  }
}

/** The markets below less those above, over all the others. So ties share a rank, and a lone market has 0. */
export function ranked(columns: Column[]): Float64Array[] {
  const order = Int32Array.from(columns.keys());
  return eachDay(columns, (day, count) => rankDay(day, count, order));
}

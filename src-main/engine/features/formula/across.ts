// Each day's markets against each other, in place. Only the eligible ones that have a value take part.

import { sortAgain } from '../../../common/ordering';
import { ABSENT, isAbsent } from '../../data/absent';
import { type Column, SAME_VALUE } from '../transforms';
import { finite } from './arithmetic';

/** A market that takes no part on a day. It sorts last. */
const OUT = Infinity;
/** Days that are ranked at a time, so that their table stays in the processor's cache. */
const RANKED_DAYS = 64;

function addColumn(sums: Float64Array, counts: Int32Array, { values, eligible }: Column): void {
  for (let row = 0, days = values.length; row < days; row++) {
    if (eligible[row] === 0) values[row] = ABSENT;
    else if (!isAbsent(values[row])) {
      sums[row] += values[row];
      counts[row]++;
    }
  }
}

function subtractMeans(values: Float64Array, means: Float64Array): Float64Array {
  for (let row = 0, days = values.length; row < days; row++) {
    const gap = values[row] - means[row];
    values[row] = Math.abs(gap) <= SAME_VALUE * Math.abs(means[row]) ? 0 : finite(gap);
  }
  return values;
}

export function demeaned(columns: Column[]): Float64Array[] {
  const days = columns[0].values.length;
  const [means, counts] = [new Float64Array(days), new Int32Array(days)];
  for (const column of columns) addColumn(means, counts, column);
  for (let row = 0; row < days; row++) means[row] /= counts[row];
  return columns.map(({ values }) => subtractMeans(values, means));
}

/** Between the rows from..to of one market's column, and a `table` with a row for each of those days. */
function readDays(
  table: Float64Array,
  markets: number,
  market: number,
  { values, eligible }: Column,
  from: number,
  to: number,
): void {
  for (let row = from, at = market; row < to; row++, at += markets)
    table[at] = eligible[row] === 0 || isAbsent(values[row]) ? OUT : values[row];
}

function writeDays(
  table: Float64Array,
  markets: number,
  market: number,
  { values }: Column,
  from: number,
  to: number,
): void {
  for (let row = from, at = market; row < to; row++, at += markets) values[row] = finite(table[at]);
}

function rankDay(table: Float64Array, start: number, order: Int32Array): void {
  sortAgain(order, table, start);
  let count = order.length;
  while (count > 0 && table[start + order[count - 1]] === OUT) count--;
  for (let below = 0, end = 0; below < count; below = end) {
    const value = table[start + order[below]];
    while (end < count && table[start + order[end]] === value) end++;
    const rank = (below - (count - end)) / Math.max(count - 1, 1);
    for (let at = below; at < end; at++) table[start + order[at]] = rank;
  }
}

/** The markets below less those above, over all the others. So ties share a rank, and a lone market has 0. */
export function ranked(columns: Column[]): Float64Array[] {
  const [markets, days] = [columns.length, columns[0].values.length];
  const order = Int32Array.from(columns.keys());
  const table = new Float64Array(RANKED_DAYS * markets);
  for (let from = 0; from < days; from += RANKED_DAYS) {
    const to = Math.min(from + RANKED_DAYS, days);
    for (let at = 0; at < markets; at++) readDays(table, markets, at, columns[at], from, to);
    for (let day = 0; day < to - from; day++) rankDay(table, day * markets, order);
    for (let at = 0; at < markets; at++) writeDays(table, markets, at, columns[at], from, to);
  }
  return columns.map(({ values }) => values);
}

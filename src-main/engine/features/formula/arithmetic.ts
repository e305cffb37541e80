// Steps that take each row by itself. Each writes into `result`, and returns it.

import { ABSENT, isAbsent } from '../../data/absent';
import type { Operator } from './vocabulary';

/** Beyond this the squares that a fit needs would overflow, so it counts as no finite answer. */
const LARGEST = 1e100;

export function finite(value: number): number {
  return Math.abs(value) > LARGEST ? ABSENT : value;
}

export function finiteValues(result: Float64Array, values: Float64Array): Float64Array {
  for (let row = 0, days = result.length; row < days; row++) result[row] = finite(values[row]);
  return result;
}

type Step = (result: Float64Array, a: Float64Array, b: Float64Array, operator: Operator) => void;

/** A loop each, since one loop over a table of functions takes five times as long. */
const STEPS: Partial<Record<Operator, Step>> = {
  '+'(result, a, b) {
    for (let row = result.length - 1; row >= 0; row--) result[row] = finite(a[row] + b[row]);
  },
  '-'(result, a, b) {
    for (let row = result.length - 1; row >= 0; row--) result[row] = finite(a[row] - b[row]);
  },
  '*'(result, a, b) {
    for (let row = result.length - 1; row >= 0; row--) result[row] = finite(a[row] * b[row]);
  },
  '/'(result, a, b) {
    for (let row = result.length - 1; row >= 0; row--) result[row] = finite(a[row] / b[row]);
  },
};

function compare(result: Float64Array, a: Float64Array, b: Float64Array, operator: Operator): void {
  const less = Number(operator.startsWith('<') || operator === '!=');
  const more = Number(operator.startsWith('>') || operator === '!=');
  const equal = Number(operator.endsWith('=') && operator !== '!=');
  for (let row = 0, days = result.length; row < days; row++)
    result[row] =
      a[row] < b[row] ? less : a[row] > b[row] ? more : a[row] === b[row] ? equal : ABSENT;
}

export function combined(
  result: Float64Array,
  operator: Operator,
  a: Float64Array,
  b: Float64Array,
): Float64Array {
  (STEPS[operator] ?? compare)(result, a, b, operator);
  return result;
}

export function chosen(result: Float64Array, [test, yes, no]: Float64Array[]): Float64Array {
  for (let row = 0, days = result.length; row < days; row++)
    result[row] = isAbsent(test[row]) ? ABSENT : test[row] === 0 ? no[row] : yes[row];
  return result;
}

export function clipped(result: Float64Array, [values, low, high]: Float64Array[]): Float64Array {
  for (let row = 0, days = result.length; row < days; row++)
    result[row] =
      low[row] <= high[row] ? Math.min(Math.max(values[row], low[row]), high[row]) : ABSENT;
  return result;
}

export function filled(result: Float64Array, [values, other]: Float64Array[]): Float64Array {
  for (let row = 0, days = result.length; row < days; row++)
    result[row] = isAbsent(values[row]) ? other[row] : values[row];
  return result;
}

export function mapped(
  result: Float64Array,
  values: Float64Array,
  map: (value: number) => number,
): Float64Array {
  for (let row = 0, days = result.length; row < days; row++)
    result[row] = isAbsent(values[row]) ? ABSENT : finite(map(values[row]));
  return result;
}

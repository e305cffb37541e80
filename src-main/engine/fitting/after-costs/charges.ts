// The trading costs of one fold, sum of rate x |row'x|, with each absolute value rounded off near 0.
//
// Within a band of half-width blur x size about 0 the absolute value becomes a parabola (Huber's
// function). So for given sides the sum is quadratic in x, and only the few rows in a band bend it.

import { triangle } from '../../../../native/arena';
import type { Rows } from '../../../../native/rows';

/** totals += scale x the outer product of one row of a table, as a packed triangle. */
export function addOuter(
  totals: Float64Array,
  table: Float64Array,
  start: number,
  width: number,
  scale: number,
): void {
  for (let i = 0, at = 0; i < width; i++) {
    const entry = scale * table[start + i];
    for (let j = 0; j <= i; j++) totals[at++] += entry * table[start + j];
  }
}

export function dotRow(table: Float64Array, start: number, x: Float64Array): number {
  let sum = 0;
  for (let k = 0, width = x.length; k < width; k++) sum += table[start + k] * x[k];
  return sum;
}

/** totals += scale x one row of a table. */
function addRow(totals: Float64Array, table: Float64Array, start: number, scale: number): void {
  for (let k = 0, width = totals.length; k < width; k++) totals[k] += scale * table[start + k];
}

/** With no branch, since a trade's side is as good as a coin toss to the processor. */
export function sideOf(value: number, band: number): number {
  return Number(value > band) - Number(value < -band);
}

/** Above this share of the rows, the kernel takes them all sooner than they can be picked out. */
const WHOLE_PASS = 0.3;

/** Some trades, and what a unit of each costs. */
export interface Charged {
  rows: Rows;
  rates: Float64Array;
}

/** A point x has an entry for each column of the trades, and so ends in a 1. */
export interface Charges extends Charged, Pick<Rows, 'table' | 'width'> {
  /** The sum of rate x side x row outside the bands, and of rate / size x row row' inside them. */
  slope: Float64Array;
  bend: Float64Array;
  /** How far a row's value moves for a unit move of the coefficients. */
  sizes: Float64Array;
  values: Float64Array;
  moves: Float64Array;
  /** -1 or +1 outside a row's band, and 0 inside. */
  sides: Int8Array;
  /** The rows whose side is still in doubt, and those of them that the planned step takes across. */
  open: Int32Array;
  opened: number;
  crossing: Int32Array;
  crossed: number;
}

/** `units` is a natural size for each coefficient, and 0 for one that is held. */
export function chargesOf({ rows, rates }: Charged, units: Float64Array): Charges {
  const { table, count, width } = rows;
  return {
    rows,
    rates,
    table,
    width,
    slope: new Float64Array(width),
    bend: new Float64Array(triangle(width)),
    sizes: rows.sizes(units),
    values: new Float64Array(count),
    moves: new Float64Array(count),
    sides: new Int8Array(count),
    open: new Int32Array(count),
    opened: 0,
    crossing: new Int32Array(count),
    crossed: 0,
  };
}

/** Adds a row to the sums under its side, or with a `sign` of -1 takes it out. */
function tally(charges: Charges, row: number, sign: number): void {
  const { table, width } = charges;
  const rate = sign * charges.rates[row];
  const side = charges.sides[row];
  if (side === 0) addOuter(charges.bend, table, row * width, width, rate / charges.sizes[row]);
  else addRow(charges.slope, table, row * width, side * rate);
}

/**
 * Stands at x, in doubt about every row that costs anything and that the coefficients move.
 * Returns the mean of |value| / size there, by cost.
 */
export function startAt(charges: Charges, x: Float64Array): number {
  const { open, rates, sizes } = charges;
  const values = charges.rows.times(x, charges.values);
  let cost = 0;
  let reach = 0;
  let opened = 0;
  for (let row = 0, count = values.length; row < count; row++) {
    if (!(rates[row] * sizes[row] > 0)) continue;
    open[opened++] = row;
    cost += rates[row] * Math.abs(values[row]);
    reach += rates[row] * sizes[row];
  }
  charges.opened = opened;
  return cost / reach || 0;
}

/** After `startAt`. */
export function takeSides(charges: Charges, blur: number): void {
  const { open, opened, values, rates, sizes, sides } = charges;
  const pulls = charges.moves.fill(0);
  charges.bend.fill(0);
  for (let at = 0; at < opened; at++) {
    const row = open[at];
    const side = (sides[row] = sideOf(values[row], blur * sizes[row]));
    pulls[row] = side * rates[row];
    if (side === 0) tally(charges, row, 1);
  }
  charges.slope.set(charges.rows.sums(pulls));
}

/** Plans a step to x. False if no row changes its side on the way, so that the sums hold throughout. */
export function aimAt(charges: Charges, x: Float64Array, blur: number): boolean {
  const { table, width, open, opened, values, moves, sizes, sides, crossing } = charges;
  const isWhole = opened > WHOLE_PASS * values.length;
  if (isWhole) charges.rows.times(x, moves);
  let crossed = 0;
  for (let at = 0; at < opened; at++) {
    const row = open[at];
    const value = isWhole ? moves[row] : dotRow(table, row * width, x);
    const band = blur * sizes[row];
    moves[row] = value - values[row];
    crossing[crossed] = row;
    crossed +=
      Number(sideOf(value, band) !== sides[row]) | Number(sideOf(values[row], band) !== sides[row]);
  }
  charges.crossed = crossed;
  return crossed > 0;
}

/** What the sums miss of the slope along the planned step, at a share of it. */
export function missedSlope(charges: Charges, share: number, blur: number): number {
  const { crossing, crossed, values, moves, sides, rates, sizes } = charges;
  let missed = 0;
  for (let at = 0; at < crossed; at++) {
    const row = crossing[at];
    const scaled = (values[row] + share * moves[row]) / (blur * sizes[row]);
    missed +=
      rates[row] * moves[row] * (Math.max(Math.min(scaled, 1), -1) - (sides[row] || scaled));
  }
  return missed;
}

/** Takes a share of the planned step. Returns the most that any row moved, over its size. */
export function takeStep(
  charges: Charges,
  share: number,
  blur: number,
  isNewBlur: boolean,
): number {
  const { open, opened, crossing, crossed, values, moves, sides, sizes } = charges;
  let furthest = 0;
  for (let at = 0; at < opened; at++) {
    const row = open[at];
    const move = share * moves[row];
    values[row] += move;
    if (Math.abs(move) > furthest * sizes[row]) furthest = Math.abs(move) / sizes[row];
  }
  for (let at = 0; at < crossed; at++) {
    const row = crossing[at];
    const side = sideOf(values[row], blur * sizes[row]);
    if (side === sides[row]) continue;
    if (sides[row] !== 0 || !isNewBlur) tally(charges, row, -1);
    sides[row] = side;
    if (side !== 0 || !isNewBlur) tally(charges, row, 1);
  }
  // Most rows leave a narrowed band. Summing the rest afresh is quicker, and leaves no rounding behind.
  if (isNewBlur) {
    charges.bend.fill(0);
    for (let at = 0; at < opened; at++) if (sides[open[at]] === 0) tally(charges, open[at], 1);
  }
  return furthest;
}

/** Stops watching the rows that are further from 0 than `reach` times their size. */
export function settle(charges: Charges, reach: number): void {
  const { open, opened, values, sizes, sides } = charges;
  let kept = 0;
  for (let at = 0; at < opened; at++) {
    const row = open[at];
    open[kept] = row;
    kept += Number(sides[row] === 0) | Number(Math.abs(values[row]) <= reach * sizes[row]);
  }
  charges.opened = kept;
}

/** The cost at x less that at the origin, and how far any row is from the side that it was given. */
export function audit(
  charges: Charges,
  x: Float64Array,
): { extraCost: number; furthestWrong: number } {
  const { rates, sizes, sides } = charges;
  const { table, width } = charges;
  const values = charges.rows.times(x, charges.moves);
  let extraCost = 0;
  let furthestWrong = 0;
  for (let row = 0, count = values.length; row < count; row++) {
    const value = values[row];
    extraCost += rates[row] * (Math.abs(value) - Math.abs(table[(row + 1) * width - 1]));
    const wrong = -sides[row] * value;
    if (wrong > furthestWrong * sizes[row]) furthestWrong = wrong / sizes[row];
  }
  return { extraCost, furthestWrong };
}

// The trading costs of one fold, sum of rate x |row'x|, with each absolute value rounded off near 0.
//
// Within a band of half-width blur x size about 0 the absolute value becomes a parabola (Huber's
// function). So for given sides the sum is quadratic in x, and only the few rows in a band bend it.

import { triangle } from '../../../../native/arena';
import type { Rows } from '../../../../native/rows';
import { addInto } from '../closed-form';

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

/** With no branch, since a trade's side is as good as a coin toss to the processor. */
export function sideOf(value: number, band: number): number {
  return Number(value > band) - Number(value < -band);
}

/** Some trades, and what a unit of each costs. */
export interface Charged {
  rows: Rows;
  rates: Float64Array;
}

/** A point x has an entry for each column of the trades, and so ends in a 1. */
export interface Charges extends Charged {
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
  /** For the rows in hand in one pass, and two figures for each. */
  picks: Int32Array;
  figures: Float64Array;
  bendings: Float64Array;
}

/** `units` is a natural size for each coefficient, and 0 for one that is held. */
export function chargesOf({ rows, rates }: Charged, units: Float64Array): Charges {
  const { count, width } = rows;
  return {
    rows,
    rates,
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
    picks: new Int32Array(count),
    figures: new Float64Array(count),
    bendings: new Float64Array(count),
  };
}

/** Afresh, from the open rows that are in their bands. */
function sumBend(charges: Charges): void {
  const { open, opened, rates, sizes, sides, picks, bendings } = charges;
  let count = 0;
  for (let at = 0; at < opened; at++) {
    const row = (picks[count] = open[at]);
    bendings[count] = rates[row] / sizes[row];
    count += Number(sides[row] === 0);
  }
  charges.bend = charges.rows.outerSum(bendings, picks.subarray(0, count));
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
  for (let at = 0; at < opened; at++) {
    const row = open[at];
    const side = (sides[row] = sideOf(values[row], blur * sizes[row]));
    pulls[row] = side * rates[row];
  }
  charges.slope = charges.rows.sum(pulls);
  sumBend(charges);
}

/** Plans a step to x. False if no row changes its side on the way, so that the sums hold throughout. */
export function aimAt(charges: Charges, x: Float64Array, blur: number): boolean {
  const { open, opened, values, moves, sizes, sides, crossing } = charges;
  const aims = charges.rows.times(x, charges.figures, open.subarray(0, opened));
  let crossed = 0;
  for (let at = 0; at < opened; at++) {
    const row = open[at];
    const value = aims[at];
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

/** Lists the rows that have changed their sides, with what that does to their weights in the two sums. */
function changeSides(charges: Charges, blur: number): number {
  const { crossing, crossed, values, rates, sizes, sides, picks, figures, bendings } = charges;
  let count = 0;
  for (let at = 0; at < crossed; at++) {
    const row = (picks[count] = crossing[at]);
    const before = sides[row];
    const side = (sides[row] = sideOf(values[row], blur * sizes[row]));
    figures[count] = (side - before) * rates[row];
    bendings[count] = ((before * before - side * side) * rates[row]) / sizes[row];
    count += Number(side !== before);
  }
  return count;
}

/** Takes a share of the planned step. Returns the most that any row moved, over its size. */
export function takeStep(
  charges: Charges,
  share: number,
  blur: number,
  isNewBlur: boolean,
): number {
  const { open, opened, values, moves, sizes } = charges;
  let furthest = 0;
  for (let at = 0; at < opened; at++) {
    const row = open[at];
    const move = share * moves[row];
    values[row] += move;
    if (Math.abs(move) > furthest * sizes[row]) furthest = Math.abs(move) / sizes[row];
  }
  const changed = changeSides(charges, blur);
  const picks = charges.picks.subarray(0, changed);
  addInto(charges.slope, charges.rows.sum(charges.figures, picks));
  // Most rows leave a narrowed band. Summing the rest afresh is quicker, and leaves no rounding behind.
  if (isNewBlur) sumBend(charges);
  else addInto(charges.bend, charges.rows.outerSum(charges.bendings, picks));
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
  const origins = charges.rows.times(new Float64Array(x.length).fill(1, -1), charges.figures);
  const values = charges.rows.times(x, charges.moves);
  let extraCost = 0;
  let furthestWrong = 0;
  for (let row = 0, count = values.length; row < count; row++) {
    const value = values[row];
    extraCost += rates[row] * (Math.abs(value) - Math.abs(origins[row]));
    const wrong = -sides[row] * value;
    if (wrong > furthestWrong * sizes[row]) furthestWrong = wrong / sizes[row];
  }
  return { extraCost, furthestWrong };
}

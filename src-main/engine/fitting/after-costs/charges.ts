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
export class Charges {
  /** The sum of rate x side x row outside the bands, and of rate / size x row row' inside them. */
  readonly slope: Float64Array;
  readonly bend: Float64Array;
  private readonly rows: Rows;
  private readonly rates: Float64Array;
  /** How far a row's value moves for a unit move of the coefficients. */
  private readonly sizes: Float64Array;
  private readonly values: Float64Array;
  private readonly moves: Float64Array;
  /** -1 or +1 outside a row's band, and 0 inside. */
  private readonly sides: Int8Array;
  /** The rows whose side is still in doubt, and those of them that the planned step takes across. */
  private readonly open: Int32Array;
  private readonly crossing: Int32Array;
  private opened = 0;
  private crossed = 0;

  /** `units` is a natural size for each coefficient, and 0 for one that is held. */
  constructor({ rows, rates }: Charged, units: Float64Array) {
    const { count, width } = rows;
    [this.rows, this.rates, this.sizes] = [rows, rates, rows.sizes(units)];
    [this.values, this.moves] = [new Float64Array(count), new Float64Array(count)];
    [this.open, this.crossing] = [new Int32Array(count), new Int32Array(count)];
    this.sides = new Int8Array(count);
    [this.slope, this.bend] = [new Float64Array(width), new Float64Array(triangle(width))];
  }

  /** Adds a row to the sums under its side, or with a `sign` of -1 takes it out. */
  private count(row: number, sign: number): void {
    const { table, width } = this.rows;
    const rate = sign * this.rates[row];
    const side = this.sides[row];
    if (side === 0) addOuter(this.bend, table, row * width, width, rate / this.sizes[row]);
    else addRow(this.slope, table, row * width, side * rate);
  }

  /**
   * Stands at x, in doubt about every row that costs anything and that the coefficients move.
   * Returns the mean of |value| / size there, by cost.
   */
  startAt(x: Float64Array): number {
    const { open, rates, sizes } = this;
    const values = this.rows.times(x, this.values);
    let cost = 0;
    let reach = 0;
    let opened = 0;
    for (let row = 0, count = values.length; row < count; row++) {
      if (!(rates[row] * sizes[row] > 0)) continue;
      open[opened++] = row;
      cost += rates[row] * Math.abs(values[row]);
      reach += rates[row] * sizes[row];
    }
    this.opened = opened;
    return cost / reach || 0;
  }

  /** After `startAt`. */
  takeSides(blur: number): void {
    const { open, opened, values, rates, sizes, sides } = this;
    const pulls = this.moves.fill(0);
    this.bend.fill(0);
    for (let at = 0; at < opened; at++) {
      const row = open[at];
      const side = (sides[row] = sideOf(values[row], blur * sizes[row]));
      pulls[row] = side * rates[row];
      if (side === 0) this.count(row, 1);
    }
    this.slope.set(this.rows.sums(pulls));
  }

  /** Plans a step to x. False if no row changes its side on the way, so that the sums hold throughout. */
  aimAt(x: Float64Array, blur: number): boolean {
    const { rows, open, opened, values, moves, sizes, sides, crossing } = this;
    const isWhole = opened > WHOLE_PASS * rows.count;
    if (isWhole) rows.times(x, moves);
    let crossed = 0;
    for (let at = 0; at < opened; at++) {
      const row = open[at];
      const value = isWhole ? moves[row] : dotRow(rows.table, row * rows.width, x);
      const band = blur * sizes[row];
      moves[row] = value - values[row];
      crossing[crossed] = row;
      crossed +=
        Number(sideOf(value, band) !== sides[row]) |
        Number(sideOf(values[row], band) !== sides[row]);
    }
    this.crossed = crossed;
    return crossed > 0;
  }

  /** What the sums miss of the slope along the planned step, at a share of it. */
  missedSlope(share: number, blur: number): number {
    const { crossing, crossed, values, moves, sides, rates, sizes } = this;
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
  step(share: number, blur: number, isNewBlur: boolean): number {
    const { open, opened, crossing, crossed, values, moves, sides, sizes } = this;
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
      if (sides[row] !== 0 || !isNewBlur) this.count(row, -1);
      sides[row] = side;
      if (side !== 0 || !isNewBlur) this.count(row, 1);
    }
    // Most rows leave a narrowed band. Summing the rest afresh is quicker, and leaves no rounding behind.
    if (isNewBlur) {
      this.bend.fill(0);
      for (let at = 0; at < opened; at++) if (sides[open[at]] === 0) this.count(open[at], 1);
    }
    return furthest;
  }

  /** Stops watching the rows that are further from 0 than `reach` times their size. */
  settle(reach: number): void {
    const { open, opened, values, sizes, sides } = this;
    let kept = 0;
    for (let at = 0; at < opened; at++) {
      const row = open[at];
      open[kept] = row;
      kept += Number(sides[row] === 0) | Number(Math.abs(values[row]) <= reach * sizes[row]);
    }
    this.opened = kept;
  }

  /** The cost at x less that at the origin, and how far any row is from the side that it was given. */
  audit(x: Float64Array): { extraCost: number; furthestWrong: number } {
    const { rates, sizes, sides } = this;
    const { table, width } = this.rows;
    const values = this.rows.times(x, this.moves);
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
}

// The least point after costs, without running Newton's method over every trade.
//
// A sample gives a guess. A trade that is far from 0 there keeps its side nearby, so its cost is linear,
// and all such trades add up to one. Only the few near 0 stay apart. If the others keep
// their sides at the point that is found, it is the least of all. Portnoy and Koenker (1997) shorten
// quantile regressions in the same way.

import type { Quadratic } from '../closed-form';
import { type Charged, dotRow } from './charges';
import { distance, exactMinimum, expand, type Found, roughMinimum, unitsOf } from './newton';
import { sampleOf } from './sample';

/** As shares of a typical trade: the error of a guess in one trade, and the most that it is likely to have in any. */
const GUESSED_BLUR = 0.03;
const REACH = 0.15;

function sizeOf(table: Float64Array, start: number, units: Float64Array): number {
  return Math.hypot(...units.map((unit, k) => unit * table[start + k]));
}

/**
 * Of the trades that were taken to keep their side, the furthest that any has crossed at x, over its size.
 * No margin has changed by more than `moved`.
 */
function furthestCrossed(
  table: Float64Array,
  margins: Float64Array,
  reach: number,
  moved: number,
  x: Float64Array,
  units: Float64Array,
): number {
  let furthest = 0;
  for (let row = 0, count = margins.length, width = x.length; row < count; row++) {
    const margin = margins[row];
    if (!(Number(Math.abs(margin) <= moved) & Number(Math.abs(margin) > reach))) continue;
    const value = dotRow(table, row * width, x);
    if (value * margin >= 0) continue;
    furthest = Math.max(furthest, Math.abs(value) / sizeOf(table, row * width, units));
  }
  return furthest;
}

/** `onStep` may throw, to cancel. */
export function leastAfterCosts(quadratic: Quadratic, charged: Charged, onStep: () => void): Found {
  const sample = sampleOf(charged);
  const rough = sample && roughMinimum(quadratic, sample, onStep);
  if (!rough?.typical) return exactMinimum(quadratic, charged, onStep);

  const units = unitsOf(quadratic);
  let { minimum } = rough;
  let reach = REACH * rough.typical;
  // The least reach of a second try. It doubles, so that in the end no trade is left out.
  for (let least = reach / 8; ; least *= 2) {
    const near = charged.rows.near(expand(quadratic, minimum.point), units, reach, charged.rates);
    const blur = (GUESSED_BLUR / REACH) * reach;
    const found = exactMinimum(quadratic, near, onStep, { minimum, blur });
    const moved = distance(quadratic, found.point, minimum.point);
    const x = expand(quadratic, found.point);
    const crossed = furthestCrossed(charged.rows.table, near.margins, reach, moved, x, units);
    if (crossed === 0) return found;
    [minimum, reach] = [found, Math.max(2 * crossed, least)];
  }
}

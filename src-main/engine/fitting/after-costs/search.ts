// The least point after costs, without running Newton's method over every trade.
//
// A sample gives a guess. A trade that is far from 0 there keeps its side nearby, so its cost is linear,
// and all such trades add up to one. Only the few near 0 stay apart. If the others keep
// their sides at the point that is found, it is the least of all. Portnoy and Koenker (1997) shorten
// quantile regressions in the same way.

import type { Screened } from '../../../../native/rows';
import type { Quadratic } from '../closed-form';
import type { Charged } from './charges';
import { distance, exactMinimum, expand, type Found, roughMinimum, unitsOf } from './newton';
import { sampleOf } from './sample';

/** As shares of a typical trade: the error of a guess in one trade, and the most that it is likely to have in any. */
const GUESSED_BLUR = 0.03;
const REACH = 0.15;
/** In reaches. A trade that is further from 0 than the point has moved cannot have crossed. */
const WATCH = 3;

function within(margins: Float64Array, most: number): Int32Array {
  const picks = new Int32Array(margins.length);
  let count = 0;
  for (let row = 0; row < margins.length; row++) {
    picks[count] = row;
    count += Number(Math.abs(margins[row]) <= most);
  }
  return picks.subarray(0, count);
}

/** The furthest that any of those trades has crossed 0 at x, over its size. No margin has changed by more than `moved`. */
function furthestCrossed(
  { rows, margins }: Screened['watched'],
  x: Float64Array,
  units: Float64Array,
  moved: number,
): number {
  const picks = within(margins, moved);
  const values = rows.times(x, new Float64Array(picks.length), picks);
  let sizes: Float64Array | undefined;
  let furthest = 0;
  for (let at = 0; at < picks.length; at++) {
    if (values[at] * margins[picks[at]] >= 0) continue;
    sizes ??= rows.sizes(units);
    furthest = Math.max(furthest, Math.abs(values[at]) / sizes[picks[at]]);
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
    const [from, watch] = [expand(quadratic, minimum.point), WATCH * reach];
    const { near, watched } = charged.rows.screen(from, units, charged.rates, reach, watch);
    const blur = (GUESSED_BLUR / REACH) * reach;
    const found = exactMinimum(quadratic, near, onStep, { minimum, blur });
    const moved = distance(quadratic, found.point, minimum.point);
    const crossed = furthestCrossed(watched, expand(quadratic, found.point), units, moved);
    if (crossed === 0 && moved <= watch) return found;
    [minimum, reach] = [found, Math.max(2 * crossed, least)];
  }
}

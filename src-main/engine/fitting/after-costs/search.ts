// The least point after costs, without running Newton's method over every trade.
//
// A sample gives a guess. A trade that is far from 0 there keeps its side nearby, so its cost is linear,
// and all such trades add up to one. Only the few near 0 stay apart. Portnoy and Koenker (1997) shorten
// quantile regressions in the same way.

import type { Quadratic } from '../closed-form';
import type { Charged } from './charges';
import { distance, exactMinimum, expand, type Found, roughMinimum, unitsOf } from './newton';
import { sampleOf } from './sample';

/** As shares of a typical trade: the error of a guess in one trade, and the most that it is likely to have in any. */
const GUESSED_BLUR = 0.03;
const REACH = 0.15;

/** `onStep` may throw, to cancel. */
export function leastAfterCosts(quadratic: Quadratic, charged: Charged, onStep: () => void): Found {
  const sample = sampleOf(charged);
  const rough = sample && roughMinimum(quadratic, sample, onStep);
  if (!rough?.typical) return exactMinimum(quadratic, charged, onStep);

  const units = unitsOf(quadratic);
  let guess = { minimum: rough.minimum, blur: GUESSED_BLUR * rough.typical };
  for (let reach = REACH * rough.typical; ;) {
    const { point } = guess.minimum;
    const near = charged.rows.near(expand(quadratic, point), units, reach, charged.rates);
    const found = exactMinimum(quadratic, near, onStep, guess);
    const moved = distance(quadratic, found.point, point);
    if (moved < reach || near.rows.count > charged.rows.count) return found;
    reach = 2 * moved;
    guess = { minimum: found, blur: (GUESSED_BLUR / REACH) * reach };
  }
}

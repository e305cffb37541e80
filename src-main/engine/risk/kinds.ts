// The kinds of risk model, each as the shocks that it averages and the scales that it applies.

import { sharedDoubles } from '../../common/shared-arrays';
import type { Aged } from '../data/eligibility';
import { ageCorrections, fadingSizes, volatilities } from '../data/volatility';
import type { Study } from '../study/schema';

/** Tables have a row a date and a column a market. A scale of 0 clears that market's past. */
export interface Recipe {
  decay: number;
  shocks: Float64Array;
  scales: Float64Array;
}

/** The paper's: one decay for everything, corrected for each market's age. */
function oneDecay(aged: Aged, decay: number): Recipe {
  return { decay, shocks: aged.returns, scales: ageCorrections(aged, decay) };
}

/**
 * Volatilities at one decay, and correlations at another, of the returns over those volatilities.
 * The scales take the average to a unit diagonal, and then back to the volatilities.
 */
function twoDecays(aged: Aged, decay: number, correlationDecay: number): Recipe {
  const { returns } = aged;
  const scales = volatilities(aged, decay);
  const cells = returns.length;
  const shocks = sharedDoubles(cells);
  for (let cell = 0; cell < cells; cell++)
    if (scales[cell] > 0) shocks[cell] = returns[cell] / scales[cell];
  const sizes = fadingSizes(aged, shocks, correlationDecay);
  for (let cell = 0; cell < cells; cell++)
    scales[cell] = sizes[cell] > 0 ? scales[cell] / sizes[cell] : 0;
  return { decay: correlationDecay, shocks, scales };
}

export function recipeOf(aged: Aged, { decay, correlationDecay }: Study['covariance']): Recipe {
  return correlationDecay === undefined
    ? oneDecay(aged, decay)
    : twoDecays(aged, decay, correlationDecay);
}

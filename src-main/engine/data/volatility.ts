// Each market's own exponentially weighted volatility. Row t uses rows up to t.

import { sharedDoubles } from '../../common/shared-arrays';
import type { Aged } from './eligibility';

type Ages = Pick<Aged, 'days' | 'markets' | 'ages'>;

/** Of the volatility that caps signals and scales a trade's impact. */
export const SIGNAL_DECAY = 0.98;

/** Too small to change a 1. */
const FORGOTTEN = Number.EPSILON / 8;

/** 1 / sqrt(1 - decay^age) for the ages up to `oldest`. */
function correctionsByAge(decay: number, oldest: number): Float64Array {
  const byAge = new Float64Array(oldest + 1).fill(1, 1);
  for (let age = 1, left = decay; age <= oldest && left > FORGOTTEN; age++, left *= decay)
    byAge[age] = 1 / Math.sqrt(1 - left);
  return byAge;
}

/** What undoes an average's start from 0. It is 0 at age 0. */
export function ageCorrections({ days, ages }: Ages, decay: number): Float64Array {
  const byAge = correctionsByAge(decay, days);
  const corrections = sharedDoubles(ages.length);
  for (let cell = 0, cells = ages.length; cell < cells; cell++)
    corrections[cell] = byAge[ages[cell]];
  return corrections;
}

/** The root of the weighted mean square of `values`, from 0, and from 0 again where a market restarts. */
export function fadingSizes(
  { markets, ages }: Ages,
  values: Float64Array,
  decay: number,
  sizes: Float64Array = new Float64Array(ages.length),
): Float64Array {
  const sums = new Float64Array(markets);
  for (let cell = 0, cells = ages.length; cell < cells;) {
    for (let market = 0; market < markets; market++, cell++) {
      const value = values[cell];
      sums[market] = ages[cell] === 0 ? 0 : decay * sums[market] + (1 - decay) * (value * value);
      sizes[cell] = Math.sqrt(sums[market]);
    }
  }
  return sizes;
}

/** Daily. */
export function volatilities(
  aged: Ages & Pick<Aged, 'returns'>,
  decay: number,
  sigmas = sharedDoubles(aged.ages.length),
): Float64Array {
  const { ages } = aged;
  const byAge = correctionsByAge(decay, aged.days);
  fadingSizes(aged, aged.returns, decay, sigmas);
  for (let cell = 0, cells = sigmas.length; cell < cells; cell++) sigmas[cell] *= byAge[ages[cell]];
  return sigmas;
}

// Minimises a quadratic plus trading costs: Newton's method on an ever sharper absolute value.
// The objective is convex, so the point that it ends on is the global minimum.

import { triangle } from '../../../../native/arena';
import { Cholesky, timesPacked } from '../../../../native/dense';
import { Refusal } from '../../../common/refusal';
import { leastPoint, type Minimum, type Quadratic, reduce } from '../closed-form';
import {
  aimAt,
  audit,
  type Charged,
  type Charges,
  chargesOf,
  missedSlope,
  settle,
  startAt,
  takeSides,
  takeStep,
} from './charges';

/** The first blur, as a share of a typical trade. Each later one is a tenth of the last. */
const FIRST_BLUR = 0.3;
const SHARPER = 0.1;
/** The last blur, as a share of the coefficients' size, is about their relative error. */
const LAST_BLUR = 1e-8;
/** Coefficients under this share of their size without costs are on their way to exactly 0. */
const VANISHED = 1e-6;
/** Before the last blur, a step that moves no trade by this share of it is near enough. */
const NEAR = 0.3;
const SETTLED = 1e-4;
const HALVINGS = 40;
const ATTEMPTS = 20;

const dot = (a: number[], b: number[]) => a.reduce((sum, value, k) => sum + value * b[k], 0);

export interface Found extends Minimum {
  /** Nothing beat holding no forecast at all. */
  isZero: boolean;
}

/** For each column of the trades: the coefficient that has a curvature of 1, or 0 for one that is held. */
export function unitsOf({ parameterOf, hessian }: Quadratic): Float64Array {
  return Float64Array.from(parameterOf, (k) =>
    k < 0 ? 0 : 1 / Math.sqrt(hessian[triangle(k) + k]),
  );
}

/** A point as the trades take it. */
export function expand({ parameterOf }: Quadratic, point: number[]): Float64Array {
  const x = new Float64Array(parameterOf.length + 1).fill(1, -1);
  parameterOf.forEach((k, column) => {
    if (k >= 0) x[column] = point[k];
  });
  return x;
}

/** In units where each parameter's own curvature is 1. No trade moves further, over its size. */
export function distance({ hessian }: Quadratic, point: number[], from?: number[]): number {
  return Math.hypot(
    ...point.map((value, k) => (value - (from?.[k] ?? 0)) * Math.sqrt(hessian[triangle(k) + k])),
  );
}

class Search {
  readonly charges: Charges;

  constructor(
    public minimum: Minimum,
    private readonly quadratic: Quadratic,
    charged: Charged,
    private readonly onStep: () => void,
  ) {
    this.charges = chargesOf(charged, unitsOf(quadratic));
  }

  size(): number {
    return distance(this.quadratic, this.minimum.point);
  }

  /** Stands the charges at the present point. Returns the size of a typical trade there. */
  start(): number {
    return startAt(this.charges, expand(this.quadratic, this.minimum.point));
  }

  /** The objective, as long as every trade keeps its side. */
  private model(blur: number): Quadratic {
    const { parameterOf, limits } = this.quadratic;
    const { slope, bend } = this.charges;
    const hessian = reduce(bend, parameterOf).map(
      (entry, at) => entry / blur + this.quadratic.hessian[at],
    );
    const gain = [...this.quadratic.gain];
    parameterOf.forEach((k, column) => {
      if (k >= 0) gain[k] -= slope[column] + bend[triangle(parameterOf.length) + column] / blur;
    });
    return {
      parameterOf,
      limits,
      hessian,
      gain,
      cholesky: new Cholesky(hessian, new Float64Array(gain.length)),
    };
  }

  /** The slope along a step rises with its share, so halving finds where it is 0. */
  private bestShare(model: Quadratic, step: number[], blur: number): number {
    const start = dot(step, timesPacked(model.hessian, this.minimum.point)) - dot(step, model.gain);
    const curvature = dot(step, timesPacked(model.hessian, step));
    const slopeAt = (share: number) =>
      start + share * curvature + missedSlope(this.charges, share, blur);
    if (slopeAt(1) <= 0) return 1;
    let [low, high] = [0, 1];
    for (let halving = 0; halving < HALVINGS && high - low > 0.02 * high; halving++) {
      const middle = (low + high) / 2;
      if (slopeAt(middle) > 0) high = middle;
      else low = middle;
    }
    // Just past the least point, so that the trade which stopped the step is in its band for the next.
    return high;
  }

  /**
   * Returns how far the trades moved. The first step keeps the sides of the last blur, and so follows
   * the straight line on which the minimum moves as the blur shrinks.
   */
  descend(blur: number, tolerance: number, isNewBlur: boolean): number {
    let travelled = 0;
    for (let steps = 0; steps < 200 + 20 * this.minimum.point.length; steps++) {
      this.onStep();
      const { point } = this.minimum;
      const model = this.model(blur);
      const aim = leastPoint(model);
      const step = aim.point.map((value, k) => value - point[k]);
      const crosses = aimAt(this.charges, expand(this.quadratic, aim.point), blur);
      const share = crosses ? this.bestShare(model, step, blur) : 1;
      const moved = takeStep(this.charges, share, blur, isNewBlur && steps === 0);
      this.minimum =
        share === 1 ? aim : { ...aim, point: point.map((value, k) => value + share * step[k]) };
      travelled += moved;
      if (!crosses || (steps > 0 && moved <= share * tolerance * blur)) break;
    }
    return travelled;
  }
}

/** Two blurs come about as near as a sample of the trades can. Also gives a typical trade's size there. */
export function roughMinimum(
  quadratic: Quadratic,
  sample: Charged,
  onStep: () => void,
): { minimum: Minimum; typical: number } {
  const search = new Search(leastPoint(quadratic), quadratic, sample, onStep);
  const blur = FIRST_BLUR * search.start();
  if (blur > 0) {
    takeSides(search.charges, blur);
    search.descend(blur, NEAR, false);
    search.descend(blur * SHARPER, NEAR, true);
  }
  return { minimum: search.minimum, typical: search.start() };
}

/** A `guess` comes with a first blur of about its own error. `onStep` may throw, to cancel. */
export function exactMinimum(
  quadratic: Quadratic,
  charged: Charged,
  onStep: () => void,
  guess?: { minimum: Minimum; blur: number },
): Found {
  const { hessian, gain, limits } = quadratic;
  const search = new Search(guess?.minimum ?? leastPoint(quadratic), quadratic, charged, onStep);
  const { charges } = search;
  const least =
    VANISHED * Math.hypot(...gain.map((value, k) => value / Math.sqrt(hessian[triangle(k) + k])));
  const typical = search.start();
  let blur = guess?.blur ?? FIRST_BLUR * typical;

  for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
    if (blur > 0) takeSides(charges, blur);

    for (let isFirst = true; blur > 0; isFirst = false, blur *= SHARPER) {
      const isLast = blur <= LAST_BLUR * Math.max(search.size(), least);
      const travelled = search.descend(blur, isLast ? SETTLED : NEAR, !isFirst);
      if (isLast || (search.size() < least && blur < least)) break;
      // The next move is about a tenth of this one. The audit finds any row that goes further.
      settle(charges, blur + travelled * 3 ** attempt);
    }

    const { point } = search.minimum;
    const { extraCost, furthestWrong } = audit(charges, expand(quadratic, point));
    if (furthestWrong > blur) {
      search.start();
      blur = furthestWrong;
      continue;
    }
    const beatsZero =
      search.size() > least &&
      dot(point, timesPacked(hessian, point)) / 2 - dot(gain, point) + extraCost < 0;
    return beatsZero || limits.some(({ min, max }) => min > 0 || max < 0)
      ? { ...search.minimum, isZero: false }
      : { point: point.map(() => 0), active: [], isZero: true };
  }
  throw new Refusal(
    'numerical',
    'The fit after costs did not converge. Add a ridge, pool the coefficients, or remove features that nearly repeat each other.',
  );
}

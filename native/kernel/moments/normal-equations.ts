// H = sum X'K X and d = sum X'g over a range of days, for several losses at once.

import { doubleAt, getInteger, setInteger, triangle } from '../memory';
import { eligibleDays, isIdle, markets, order } from './block';
import { Days, days, Loss } from './days';

import { allocatePairs } from './lanes';
import { OuterSum } from './outer-sum';
import { multiplyVector } from './products';

let kernel: usize = 0;
let image: usize = 0;
let scratch: usize = 0;
let outer: OuterSum | null = null;

/**
 * One loss's sums lie end to end: H packed, sum X'Q y, and sum X'Q V o. The last two stay apart
 * because d = first - delta x second, and so one pass serves every risk aversion.
 */
function sumsLength(coefficients: i32): i32 {
  return triangle(coefficients) + 2 * coefficients;
}

export function openNormalEquations(): void {
  kernel = allocatePairs(order * order);
  image = allocatePairs(markets);
  scratch = allocatePairs(markets);
  outer = new OuterSum(changetype<Days>(days).features);
}

/**
 * Sums the days from..to into `totals`, one set of sums a loss. Ranges must come in rising order.
 * If `inverses` is not 0, each day's W^-1 is saved there too, so that it is factored only once.
 * Its first entry is that of the day `firstKept`.
 */
export function sumNormalEquations(
  from: i32,
  to: i32,
  lossCount: i32,
  losses: usize,
  totals: usize,
  inverses: usize,
  firstKept: i32,
): void {
  const pair = changetype<Days>(days);
  const length = sumsLength(pair.features.count);
  memory.fill(totals, 0, 8 * lossCount * length);
  let needsQ = false;
  for (let k = 0; k < lossCount; k++) if (getInteger(losses, k) != Loss.Squares) needsQ = true;

  for (let day = from; day < to; day += 2) {
    const saved = doubleAt(inverses, (day - firstKept) * triangle(markets));
    if (isIdle(day)) {
      if (inverses != 0) memory.fill(saved, 0, 8 * min(to - day, 2) * triangle(markets));
      continue;
    }
    if (needsQ || inverses != 0) pair.precision.update(day);
    if (inverses != 0) pair.precision.save(saved, day + 1 < to);
    if (needsQ) pair.projection.apply(pair.q);
    if (lossCount > 0) pair.loadTarget(day, to);
    for (let k = 0; k < lossCount; k++) {
      addTerms(pair, day, getInteger(losses, k), doubleAt(totals, k * length));
    }
  }
  changetype<OuterSum>(outer).flush();
}

/** For each coefficient, the days with a feature other than 0, and those with its market eligible. */
export function countDays(from: i32, to: i32, present: usize, eligible: usize): void {
  const features = changetype<Days>(days).features;
  for (let c = 0, open = 0; c < features.count; c++) {
    const owner = features.ownerOf(c);
    if (c == 0 || owner != features.ownerOf(c - 1)) open = eligibleDays(owner, from, to);
    setInteger(present, c, features.presentDays(c, from, to));
    setInteger(eligible, c, open);
  }
}

function addTerms(pair: Days, day: i32, loss: Loss, hessian: usize): void {
  const features = pair.features;
  const gain = doubleAt(hessian, triangle(features.count));
  if (loss == Loss.Squares) {
    features.addPlainGram(hessian);
    features.addProjection(gain, pair.target);
    return;
  }
  multiplyVector(image, pair.q, pair.target);
  features.addProjection(gain, image);
  if (loss == Loss.Estimate) {
    // Q W Q = Q and Q W o = 0.
    features.addGram(hessian, pair.q);
    return;
  }
  if (loss == Loss.Outer) {
    changetype<OuterSum>(outer).add(hessian, image);
  } else {
    pair.sandwichRealised(kernel, day);
    features.addGram(hessian, kernel);
  }
  if (pair.projection.hasOffset) {
    if (loss == Loss.Ewma) pair.loadRealised(day);
    pair.multiplyRealised(scratch, pair.projection.offset, loss);
    multiplyVector(image, pair.q, scratch);
    features.addProjection(doubleAt(gain, features.count), image);
  }
}

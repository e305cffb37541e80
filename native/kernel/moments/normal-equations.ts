// H = sum X'K X and d = sum X'g over a range of days, for several losses at once.

import { doubleAt, getFlag, getInteger, setInteger, triangle } from '../memory';
import { eligibleDays, isIdle, markets, order } from './block';
import { Days, days, Loss } from './days';
import { allocatePairs, getPair, setPair } from './lanes';
import { OuterSum } from './outer-sum';
import { Pool, pool } from './pool';
import { mirror, multiplyVector } from './products';

let kernel: usize = 0;
let image: usize = 0;
let scratch: usize = 0;
let outer: OuterSum | null = null;

/**
 * One loss's sums lie end to end: H packed, sum X'Q y, and sum X'Q V o. The last two stay apart
 * because d = first - delta x second, and so one pass serves every risk aversion. Pooled sums end
 * with what the diagonal of H would be if no market offset another, or with 0 where none can.
 */
function sumsLength(isPooled: bool): i32 {
  const count = isPooled ? changetype<Pool>(pool).count : changetype<Days>(days).features.count;
  return triangle(count) + (isPooled ? 3 : 2) * count;
}

export function openNormalEquations(): void {
  kernel = allocatePairs(order * order);
  image = allocatePairs(markets);
  scratch = allocatePairs(markets);
  outer = new OuterSum(changetype<Days>(days).features);
}

/**
 * Sums the days from..to into `totals`, one set of sums a loss, pooled where its flag says so.
 * Ranges must come in rising order.
 * If `inverses` is not 0, each day's W^-1 is saved there too, so that it is factored only once.
 * Its first entry is that of the day `firstKept`.
 */
export function sumNormalEquations(
  from: i32,
  to: i32,
  lossCount: i32,
  losses: usize,
  pooled: usize,
  totals: usize,
  inverses: usize,
  firstKept: i32,
): void {
  const pair = changetype<Days>(days);
  let length = 0;
  let needsQ = false;
  let needsPool = false;
  for (let k = 0; k < lossCount; k++) {
    length += sumsLength(getFlag(pooled, k));
    if (getInteger(losses, k) != Loss.Squares) needsQ = true;
    if (getFlag(pooled, k)) needsPool = true;
  }
  memory.fill(totals, 0, 8 * length);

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
    if (needsPool) changetype<Pool>(pool).load();
    for (let k = 0, sums = totals; k < lossCount; k++) {
      if (getFlag(pooled, k)) addPooledTerms(pair, day, getInteger(losses, k), sums);
      else addTerms(pair, day, getInteger(losses, k), sums);
      sums = doubleAt(sums, sumsLength(getFlag(pooled, k)));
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
  if (loss == Loss.Outer) changetype<OuterSum>(outer).add(hessian, image);
  // Q W Q = Q.
  else if (loss == Loss.Estimate) features.addGram(hessian, pair.q);
  else {
    pair.sandwichRealised(kernel, day);
    features.addGram(hessian, kernel);
  }
  if (writeOffset(pair, day, loss)) features.addProjection(doubleAt(gain, features.count), image);
}

function addPooledTerms(pair: Days, day: i32, loss: Loss, hessian: usize): void {
  const features = changetype<Pool>(pool);
  const gain = doubleAt(hessian, triangle(features.count));
  if (loss == Loss.Squares) {
    features.addPlainGram(hessian);
    features.addProjection(gain, pair.target);
    return;
  }
  multiplyVector(image, pair.q, pair.target);
  features.addProjection(gain, image);
  if (loss == Loss.Outer) {
    features.addOuter(hessian, image);
    for (let i = 0; i < markets; i++)
      setPair(scratch, i, f64x2.mul(getPair(image, i), getPair(image, i)));
  } else {
    const middle = loss == Loss.Estimate ? pair.q : kernel;
    if (loss == Loss.Ewma) {
      pair.sandwichRealised(kernel, day);
      mirror(kernel);
    }
    features.addGram(hessian, middle);
    for (let i = 0; i < markets; i++) setPair(scratch, i, getPair(middle, i * order + i));
  }
  features.addUncancelled(doubleAt(gain, 2 * features.count), scratch);
  if (writeOffset(pair, day, loss)) features.addProjection(doubleAt(gain, features.count), image);
}

/** Writes Q V o as the image. False where it is 0, as it is for V = W. */
function writeOffset(pair: Days, day: i32, loss: Loss): bool {
  if (!pair.projection.hasOffset || loss == Loss.Estimate) return false;
  if (loss == Loss.Ewma) pair.loadRealised(day);
  pair.multiplyRealised(scratch, pair.projection.offset, loss);
  multiplyVector(image, pair.q, scratch);
  return true;
}

// The middles M of Var(theta) = H^-1 M H^-1: the paper's, and the robust one.

import { doubleAt, getDouble, triangle } from '../memory';
import { isIdle, markets, order } from './block';
import { Days, days, Loss } from './days';
import { addProduct, allocatePairs, getPair, setPair } from './lanes';
import { OuterSum } from './outer-sum';
import { Pool, pool } from './pool';
import { mirror, multiplyVector } from './products';

/**
 * Adds to two packed triangles in `totals`: sum X'Q C Q X, then sum s s' with s = X'(g - K X theta).
 * `covariance` is C, markets x markets. Pooled sums are by feature, though `coefficients` are not.
 */
export function sumSandwiches(
  from: i32,
  to: i32,
  loss: Loss,
  isPooled: bool,
  riskAversion: f64,
  coefficients: usize,
  covariance: usize,
  totals: usize,
): void {
  const pair = changetype<Days>(days);
  const features = pair.features;
  const pooled = changetype<Pool>(pool);
  const robust = doubleAt(totals, triangle(isPooled ? pooled.count : features.count));
  const theta = allocatePairs(features.count);
  const outer = new OuterSum(features);
  const residualCovariance = allocatePairs(order * order);
  const kernel = allocatePairs(order * order);
  const residual = allocatePairs(markets);
  const image = allocatePairs(markets);
  for (let c = 0; c < features.count; c++)
    setPair(theta, c, f64x2.splat(getDouble(coefficients, c)));
  for (let i = 0; i < markets; i++) {
    for (let j = 0; j < markets; j++) {
      setPair(
        residualCovariance,
        i * order + j,
        f64x2.splat(getDouble(covariance, i * markets + j)),
      );
    }
  }

  for (let day = from; day < to; day += 2) {
    if (isIdle(day)) continue;
    pair.loadTarget(day, to);
    features.forecast(residual, theta);
    if (loss != Loss.Squares) {
      pair.precision.update(day);
      pair.projection.apply(pair.q);
    }
    if (loss == Loss.Outer || loss == Loss.Ewma) {
      // g - K f = Q (y - V (Q f + delta o)). With V = W the inner term is f itself.
      if (loss == Loss.Ewma) pair.loadRealised(day);
      multiplyVector(image, pair.q, residual);
      for (let i = 0; i < markets; i++) {
        const offset = getPair(pair.projection.offset, i);
        setPair(image, i, addProduct(getPair(image, i), f64x2.splat(riskAversion), offset));
      }
      pair.multiplyRealised(residual, image, loss);
    }
    subtractFromTarget(pair, residual);
    if (loss != Loss.Squares) {
      multiplyVector(image, pair.q, residual);
      pair.sandwich(kernel, residualCovariance);
    }
    const score = loss == Loss.Squares ? residual : image;
    const middle = loss == Loss.Squares ? residualCovariance : kernel;
    if (isPooled) {
      pooled.load();
      if (middle == kernel) mirror(kernel);
      pooled.addOuter(robust, score);
      pooled.addGram(totals, middle);
    } else {
      outer.add(robust, score);
      features.addGram(totals, middle);
    }
  }
  outer.flush();
}

function subtractFromTarget(pair: Days, vector: usize): void {
  for (let i = 0; i < markets; i++) {
    setPair(vector, i, f64x2.sub(getPair(pair.target, i), getPair(vector, i)));
  }
}

// How the weights under the equalities alone answer to returns and to coefficients, day by day.

import { doubleAt } from '../memory';
import { markets, order } from './block';
import { Days, days } from './days';
import { allocatePairs, getPair, pairAt } from './lanes';
import { Pool, pool } from './pool';
import { multiplyVector } from './products';

function project(pair: Days, inverses: usize, day: i32, to: i32): void {
  pair.precision.restore(inverses, day);
  pair.projection.apply(pair.q);
  pair.loadTarget(day, to);
}

/** Writes each lane, times its `scale`, down a column of a day of its own. The table needs room for a day past the last. */
function writeColumn(top: usize, width: i32, pairs: usize, scale: v128): void {
  const next = <usize>(8 * markets * width);
  for (let i = 0; i < markets; i++, top += 8 * width) {
    const pair = f64x2.mul(getPair(pairs, i), scale);
    v128.store_lane<f64>(top, pair, 0);
    v128.store_lane<f64>(top + next, pair, 1);
  }
}

/** Q y for each of the days up to `to`. A forecast f then earns (Q y)'f / delta. */
export function writeResponses(to: i32, inverses: usize, responses: usize): void {
  const pair = changetype<Days>(days);
  const image = allocatePairs(markets);
  for (let day = 0; day < to; day += 2) {
    project(pair, inverses, day, to);
    multiplyVector(image, pair.q, pair.target);
    writeColumn(doubleAt(responses, day * markets), 1, image, f64x2.splat(1));
  }
}

/**
 * For each of the days from..to, a row a market. Its first columns are Q X, one for each feature if
 * `isPooled` and else for each coefficient. Then come o, and each equality's gain.
 */
export function writeLoadings(
  from: i32,
  to: i32,
  inverses: usize,
  isPooled: bool,
  loadings: usize,
): void {
  const pair = changetype<Days>(days);
  const features = pair.features;
  const projection = pair.projection;
  const pooled = changetype<Pool>(pool);
  const groups = isPooled ? pooled.count : features.count;
  const width = groups + 1 + projection.count;
  const one = f64x2.splat(1);

  for (let day = from; day < to; day += 2) {
    const table = doubleAt(loadings, (day - from) * markets * width);
    project(pair, inverses, day, to);
    if (isPooled) pooled.load();
    const product = isPooled ? pooled.times(pair.q) : pair.q;
    for (let k = 0; k < groups; k++) {
      const column = pairAt(product, (isPooled ? k : features.ownerOf(k)) * order);
      writeColumn(doubleAt(table, k), width, column, isPooled ? one : features.valueOf(k));
    }
    writeColumn(doubleAt(table, groups), width, projection.offset, one);
    for (let k = 0; k < projection.count; k++)
      writeColumn(
        doubleAt(table, groups + 1 + k),
        width,
        pairAt(projection.gains, k * markets),
        one,
      );
  }
}

// How the weights under the equalities alone answer to returns and to coefficients, day by day.

import { allocate, doubleAt, getDouble, getInteger, setDouble, setInteger } from '../memory';
import { markets, order, TILE } from './block';
import { Days, days } from './days';
import { addProduct, allocatePairs, getPair, pairAt, setPair } from './lanes';
import { multiplyVector } from './products';

function project(pair: Days, inverses: usize, day: i32, to: i32): void {
  pair.precision.restore(inverses, day);
  pair.projection.apply(pair.q);
  pair.loadTarget(day, to);
}

/** Writes each lane as a row of its own. The table must have room for one row past the last. */
function writeLanes(row: usize, pairs: usize, length: i32): void {
  for (let k = 0; k < length; k++) {
    const pair = getPair(pairs, k);
    setDouble(row, k, f64x2.extract_lane(pair, 0));
    setDouble(row, length + k, f64x2.extract_lane(pair, 1));
  }
}

/** Q y for each of the days up to `to`. A forecast f then earns (Q y)'f / delta. */
export function writeResponses(to: i32, inverses: usize, responses: usize): void {
  const pair = changetype<Days>(days);
  const image = allocatePairs(markets);
  for (let day = 0; day < to; day += 2) {
    project(pair, inverses, day, to);
    multiplyVector(image, pair.q, pair.target);
    writeLanes(doubleAt(responses, day * markets), image, markets);
  }
}

/**
 * For each of the days from..to, a row a market. Its first `groups` columns are Q X, with each
 * coefficient times its entry of `scales` and summed into its group. Then come o, and each equality's gain.
 */
export function writeLoadings(
  from: i32,
  to: i32,
  inverses: usize,
  groups: i32,
  groupOf: usize,
  scales: usize,
  loadings: usize,
): void {
  const pair = changetype<Days>(days);
  const features = pair.features;
  const projection = pair.projection;
  const width = groups + 1 + projection.count;
  const sums = allocatePairs(order * width);
  const values = allocatePairs(features.count);
  // Each group's coefficients are chained, from its first. Links count from 1, so that 0 ends a chain.
  const firsts = allocate(4 * groups);
  const nexts = allocate(4 * features.count);
  for (let c = features.count - 1; c >= 0; c--) {
    setInteger(nexts, c, getInteger(firsts, getInteger(groupOf, c)));
    setInteger(firsts, getInteger(groupOf, c), c + 1);
  }

  for (let day = from; day < to; day += 2) {
    project(pair, inverses, day, to);
    for (let c = 0; c < features.count; c++)
      setPair(values, c, f64x2.mul(features.valueOf(c), f64x2.splat(getDouble(scales, c))));
    for (let group = 0; group < groups; group++)
      sumGroup(pairAt(sums, group), width, pair, values, getInteger(firsts, group), nexts);
    for (let i = 0; i < markets; i++) {
      const rest = pairAt(sums, i * width + groups);
      setPair(rest, 0, getPair(projection.offset, i));
      for (let k = 0; k < projection.count; k++)
        setPair(rest, 1 + k, getPair(projection.gains, k * markets + i));
    }
    writeLanes(doubleAt(loadings, (day - from) * markets * width), sums, markets * width);
  }
}

/** One column of Q X, three markets at a time. */
function sumGroup(
  column: usize,
  width: i32,
  pair: Days,
  values: usize,
  first: i32,
  nexts: usize,
): void {
  const features = pair.features;
  for (let i = 0; i < markets; i += TILE) {
    const q = pairAt(pair.q, i);
    let s0 = f64x2.splat(0);
    let s1 = s0;
    let s2 = s0;
    for (let c = first - 1; c >= 0; c = getInteger(nexts, c) - 1) {
      const line = pairAt(q, features.ownerOf(c) * order);
      const value = getPair(values, c);
      s0 = addProduct(s0, value, v128.load(line));
      s1 = addProduct(s1, value, v128.load(line, 16));
      s2 = addProduct(s2, value, v128.load(line, 32));
    }
    setPair(column, i * width, s0);
    setPair(column, (i + 1) * width, s1);
    setPair(column, (i + 2) * width, s2);
  }
}

// The choice of whole contracts on one day. It minimises
//
//   (1 / 2) (n l - z)' W (n l - z)  +  sum toll |n - h|
//
// for weights z, contracts held h and contracts' values l, within the limits.

import { multiplyRows } from '../dense/rows';
import { allocate, doubleAt, getDouble, setDouble } from '../memory';
import { addScaled, dot } from '../solver/vectors';

/** A bound within this many contracts of a whole number allows it. */
const ROUNDING: f64 = 1e-9;

export let markets: i32 = 0;
/** W, daily and in full. */
export let covariance: usize = 0;
export let held: usize = 0;
/** The day's. A lot of 0 marks a market that is not sized, and that keeps its weight in `unsized`. */
export let weights: usize = 0;
export let lots: usize = 0;
let unsized: usize = 0;
/** The cost of trading one contract, over delta. */
export let tolls: usize = 0;
/** The fewest and the most contracts that each market may end with. */
export let fewest: usize = 0;
export let most: usize = 0;
/** W (n l - z), the slope of the objective's first term. */
export let pull: usize = 0;
/** n l, where `standAt` last stood. */
export let position: usize = 0;
let gaps: usize = 0;
let bounds: usize = 0;
let ranges: usize = 0;

/**
 * `weightBounds` are the study's, and `contractRanges` the account's, which outrank them. Each lists
 * the markets' least and then their greatest. `room` receives `fewest` and `most` likewise.
 */
export function openProblem(
  count: i32,
  estimate: usize,
  contracts: usize,
  weightBounds: usize,
  contractRanges: usize,
  room: usize,
): void {
  markets = count;
  covariance = estimate;
  held = contracts;
  bounds = weightBounds;
  ranges = contractRanges;
  fewest = room;
  most = doubleAt(room, count);
  tolls = allocate(8 * count);
  pull = allocateVector();
  position = allocateVector();
  gaps = allocateVector();
}

/** With the zeros and the room past its end that `multiplyRows` needs. */
export function allocateVector(): usize {
  return allocate(8 * (markets + 4));
}

export function clamp(value: f64, low: f64, high: f64): f64 {
  return value < low ? low : value > high ? high : value;
}

export function round(value: f64): f64 {
  return floor(value + 0.5);
}

export function rowOf(market: i32): usize {
  return doubleAt(covariance, market * markets);
}

export function entryOf(i: i32, j: i32): f64 {
  return getDouble(covariance, i * markets + j);
}

/** Each has an entry a market. `rates` times `scale` is the toll on a unit of weight. `ceilings` may be 0. */
export function loadProblem(
  aim: usize,
  values: usize,
  kept: usize,
  rates: usize,
  scale: f64,
  ceilings: usize,
): void {
  weights = aim;
  lots = values;
  unsized = kept;
  for (let i = 0; i < markets; i++) {
    setDouble(tolls, i, scale * getDouble(rates, i) * getDouble(lots, i));
    loadRoom(i, ceilings != 0 ? getDouble(ceilings, i) : Infinity);
  }
}

/** A market that the model does not hold is closed, and is never opened as a hedge. */
function loadRoom(market: i32, ceiling: f64): void {
  const lot = getDouble(lots, market);
  const weight = getDouble(weights, market);
  let low: f64 = 0;
  let high: f64 = 0;
  if (lot > 0 && weight != 0) {
    low = ceil(max(getDouble(bounds, market), -ceiling) / lot - ROUNDING);
    high = floor(min(getDouble(bounds, markets + market), ceiling) / lot + ROUNDING);
    // With no whole number between its bounds, or no risk to weigh, the nearest will do.
    if (low > high) low = high = round(weight / lot);
    else if (!(entryOf(market, market) > 0)) low = high = clamp(round(weight / lot), low, high);
  }
  const least = lot > 0 ? getDouble(ranges, market) : 0;
  const greatest = lot > 0 ? getDouble(ranges, markets + market) : 0;
  setDouble(fewest, market, clamp(low, least, greatest));
  setDouble(most, market, clamp(high, least, greatest));
}

export function withinRoom(market: i32, count: f64): f64 {
  return clamp(count, getDouble(fewest, market), getDouble(most, market));
}

export function writePosition(contracts: usize): void {
  for (let i = 0; i < markets; i++) {
    const lot = getDouble(lots, i);
    setDouble(position, i, lot > 0 ? getDouble(contracts, i) * lot : getDouble(unsized, i));
  }
}

/** product = W vector. Both must come from `allocateVector`. */
export function multiplyCovariance(product: usize, vector: usize): void {
  multiplyRows(product, covariance, 0, markets, markets, vector);
  setDouble(product, markets, 0);
}

export function standAt(contracts: usize): void {
  writePosition(contracts);
  for (let i = 0; i < markets; i++)
    setDouble(gaps, i, getDouble(position, i) - getDouble(weights, i));
  multiplyCovariance(pull, gaps);
}

/** Changes one market's contracts, and the pull with them. */
export function trade(contracts: usize, market: i32, by: f64): void {
  setDouble(contracts, market, getDouble(contracts, market) + by);
  addScaled(pull, rowOf(market), by * getDouble(lots, market), markets);
}

export function objectiveAt(contracts: usize): f64 {
  standAt(contracts);
  let sum = dot(gaps, pull, markets) / 2;
  for (let i = 0; i < markets; i++)
    sum += getDouble(tolls, i) * abs(getDouble(contracts, i) - getDouble(held, i));
  return sum;
}

/** Daily. */
export function varianceAt(contracts: usize): f64 {
  writePosition(contracts);
  multiplyCovariance(gaps, position);
  return max(dot(gaps, position, markets), 0);
}

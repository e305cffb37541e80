// W = L L', then W^-1 = U U' with U = L'^-1, a tile at a time.

import { order, TILE } from './block';
import { getPair, pairAt, setPair, subtractProduct } from './lanes';
import { multiplyTile, storeTileRow } from './products';

/** A squared pivot under this share of its variance marks the matrix as nearly singular. */
const SMALLEST_PIVOT: f64 = 1e-8;

/**
 * Factors the lower triangle of `matrix`. The diagonal of `factor` holds 1 / L_ii, since every
 * later use divides by it. A weak pivot is stored as 0, which keeps the rest of its lane finite.
 */
export function factorise(factor: usize, matrix: usize): void {
  for (let i = 0; i < order; i += TILE) {
    const rows = pairAt(factor, i * order);
    for (let j = 0; j <= i; j += TILE) {
      const tile = pairAt(rows, j);
      const source = pairAt(matrix, i * order + j);
      multiplyTile(tile, rows, pairAt(factor, j * order), 0, j);
      if (j < i) solveTile(tile, source, pairAt(factor, j * order + j));
      else factoriseTile(tile, source);
    }
  }
}

/** Lower triangle of the inverse. `upper` is scratch, and `identity` is I. */
export function invert(inverse: usize, factor: usize, upper: usize, identity: usize): void {
  for (let i = 0; i < order; i += TILE) {
    const rows = pairAt(upper, i * order);
    for (let j = i; j < order; j += TILE) {
      const tile = pairAt(rows, j);
      multiplyTile(tile, rows, pairAt(factor, j * order), i, j);
      solveTile(tile, pairAt(identity, i * order + j), pairAt(factor, j * order + j));
    }
    for (let j = 0; j <= i; j += TILE) {
      multiplyTile(pairAt(inverse, i * order + j), rows, pairAt(upper, j * order), i, order);
    }
  }
}

function reciprocalPivot(square: v128, variance: v128): v128 {
  const sound = f64x2.gt(square, f64x2.mul(variance, f64x2.splat(SMALLEST_PIVOT)));
  return v128.and(sound, f64x2.div(f64x2.splat(1), f64x2.sqrt(square)));
}

function remainder(source: usize, tile: usize, index: i32): v128 {
  return f64x2.sub(getPair(source, index), getPair(tile, index));
}

/** Replaces a diagonal tile of partial sums with the Cholesky factor of source - sums. */
function factoriseTile(tile: usize, source: usize): void {
  const second = order;
  const third = 2 * order;
  const d0 = reciprocalPivot(remainder(source, tile, 0), getPair(source, 0));
  const l10 = f64x2.mul(remainder(source, tile, second), d0);
  const l20 = f64x2.mul(remainder(source, tile, third), d0);
  const square1 = subtractProduct(remainder(source, tile, second + 1), l10, l10);
  const d1 = reciprocalPivot(square1, getPair(source, second + 1));
  const l21 = f64x2.mul(subtractProduct(remainder(source, tile, third + 1), l20, l10), d1);
  const partial = subtractProduct(remainder(source, tile, third + 2), l20, l20);
  const d2 = reciprocalPivot(subtractProduct(partial, l21, l21), getPair(source, third + 2));
  setPair(tile, 0, d0);
  setPair(tile, second, l10);
  setPair(tile, second + 1, d1);
  storeTileRow(pairAt(tile, third), l20, l21, d2);
}

/** Replaces a tile of partial sums with X, where X diagonal' = source - sums. */
function solveTile(tile: usize, source: usize, diagonal: usize): void {
  const d0 = getPair(diagonal, 0);
  const l10 = getPair(diagonal, order);
  const d1 = getPair(diagonal, order + 1);
  const l20 = getPair(diagonal, 2 * order);
  const l21 = getPair(diagonal, 2 * order + 1);
  const d2 = getPair(diagonal, 2 * order + 2);
  for (let row = 0; row < TILE * order; row += order) {
    const x0 = f64x2.mul(remainder(source, tile, row), d0);
    const x1 = f64x2.mul(subtractProduct(remainder(source, tile, row + 1), x0, l10), d1);
    const partial = subtractProduct(remainder(source, tile, row + 2), x0, l20);
    storeTileRow(pairAt(tile, row), x0, x1, f64x2.mul(subtractProduct(partial, x1, l21), d2));
  }
}

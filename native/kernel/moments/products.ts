// Matrix products on square matrices of pairs, all of the form A B' so that both run along rows.

import { markets, order, TILE } from './block';
import { addProduct, getPair, pairAt, setPair } from './lanes';

/**
 * One tile of A B' over the columns from..to, where `a` and `b` are the starts of three rows each.
 * Six loads feed nine multiply-adds, which is what keeps the arithmetic units busy. The columns come
 * in whole tiles, written out so that each address is worked out once for three loads. The two breaks
 * are never taken. They stop V8 from mixing the three steps, which spills the sums and costs a third.
 */
export function multiplyTile(tile: usize, a: usize, b: usize, from: i32, to: i32): void {
  const stride = (<usize>order) << 4;
  let s00 = f64x2.splat(0);
  let s01 = s00;
  let s02 = s00;
  let s10 = s00;
  let s11 = s00;
  let s12 = s00;
  let s20 = s00;
  let s21 = s00;
  let s22 = s00;
  for (let k = from; k < to; k += TILE) {
    const a0 = pairAt(a, k);
    const a1 = a0 + stride;
    const a2 = a1 + stride;
    const b0 = pairAt(b, k);
    const b1 = b0 + stride;
    const b2 = b1 + stride;
    let y0 = v128.load(b0);
    let y1 = v128.load(b1);
    let y2 = v128.load(b2);
    let x = v128.load(a0);
    s00 = addProduct(s00, x, y0);
    s01 = addProduct(s01, x, y1);
    s02 = addProduct(s02, x, y2);
    x = v128.load(a1);
    s10 = addProduct(s10, x, y0);
    s11 = addProduct(s11, x, y1);
    s12 = addProduct(s12, x, y2);
    x = v128.load(a2);
    s20 = addProduct(s20, x, y0);
    s21 = addProduct(s21, x, y1);
    s22 = addProduct(s22, x, y2);
    if (k + 1 == to) break;

    y0 = v128.load(b0, 16);
    y1 = v128.load(b1, 16);
    y2 = v128.load(b2, 16);
    x = v128.load(a0, 16);
    s00 = addProduct(s00, x, y0);
    s01 = addProduct(s01, x, y1);
    s02 = addProduct(s02, x, y2);
    x = v128.load(a1, 16);
    s10 = addProduct(s10, x, y0);
    s11 = addProduct(s11, x, y1);
    s12 = addProduct(s12, x, y2);
    x = v128.load(a2, 16);
    s20 = addProduct(s20, x, y0);
    s21 = addProduct(s21, x, y1);
    s22 = addProduct(s22, x, y2);
    if (k + 2 == to) break;

    y0 = v128.load(b0, 32);
    y1 = v128.load(b1, 32);
    y2 = v128.load(b2, 32);
    x = v128.load(a0, 32);
    s00 = addProduct(s00, x, y0);
    s01 = addProduct(s01, x, y1);
    s02 = addProduct(s02, x, y2);
    x = v128.load(a1, 32);
    s10 = addProduct(s10, x, y0);
    s11 = addProduct(s11, x, y1);
    s12 = addProduct(s12, x, y2);
    x = v128.load(a2, 32);
    s20 = addProduct(s20, x, y0);
    s21 = addProduct(s21, x, y1);
    s22 = addProduct(s22, x, y2);
  }
  storeTileRow(tile, s00, s01, s02);
  storeTileRow(tile + stride, s10, s11, s12);
  storeTileRow(tile + 2 * stride, s20, s21, s22);
}

export function storeTileRow(row: usize, first: v128, second: v128, third: v128): void {
  v128.store(row, first);
  v128.store(row, second, 16);
  v128.store(row, third, 32);
}

/** A B', whose padding must be 0. With `symmetric`, only the tiles of the lower triangle. */
export function multiply(product: usize, a: usize, b: usize, symmetric: bool): void {
  for (let i = 0; i < order; i += TILE) {
    const end = symmetric ? i + TILE : order;
    for (let j = 0; j < end; j += TILE) {
      const tile = pairAt(product, i * order + j);
      multiplyTile(tile, pairAt(a, i * order), pairAt(b, j * order), 0, order);
    }
  }
}

/** Three rows at once, so that no addition waits for the one before. `matrix` is padded to tiles. */
export function multiplyVector(product: usize, matrix: usize, vector: usize): void {
  for (let i = 0; i < markets; i += TILE) {
    const row0 = pairAt(matrix, i * order);
    const row1 = pairAt(row0, order);
    const row2 = pairAt(row1, order);
    let s0 = f64x2.splat(0);
    let s1 = s0;
    let s2 = s0;
    for (let j = 0; j < markets; j++) {
      const x = getPair(vector, j);
      s0 = addProduct(s0, getPair(row0, j), x);
      s1 = addProduct(s1, getPair(row1, j), x);
      s2 = addProduct(s2, getPair(row2, j), x);
    }
    setPair(product, i, s0);
    if (i + 1 < markets) setPair(product, i + 1, s1);
    if (i + 2 < markets) setPair(product, i + 2, s2);
  }
}

/** Copies the lower triangle onto the upper. */
export function mirror(matrix: usize): void {
  for (let i = 1; i < markets; i++) {
    const row = pairAt(matrix, i * order);
    const column = pairAt(matrix, i);
    for (let j = 0; j < i; j++) setPair(column, j * order, getPair(row, j));
  }
}

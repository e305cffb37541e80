// X(t) for a pooled model, which has one coefficient a feature. Its sums are then tiny, where those
// of a coefficient for each market and feature can be megabytes.

import { getInteger, triangle } from '../memory';
import { markets, order, TILE } from './block';
import { Days, days } from './days';
import { Features } from './features';
import { addDays, addProduct, allocatePairs, dotPairs, getPair, pairAt, setPair } from './lanes';
import { multiplyTile } from './products';

export class Pool {
  /** Both have a row a feature and a column a market, padded to tiles. */
  private values: usize;
  private product: usize;
  private scores: usize;
  private tile: usize = allocatePairs(TILE * order);

  /** `featureOf` gives each coefficient's place among the `count` features. */
  constructor(
    private features: Features,
    public count: i32,
    private featureOf: usize,
  ) {
    this.values = allocatePairs((count + TILE) * order);
    this.product = allocatePairs((count + TILE) * order);
    this.scores = allocatePairs(count);
  }

  /** After the features have loaded their days. */
  load(): void {
    const features = this.features;
    for (let c = 0; c < features.count; c++) {
      const cell = getInteger(this.featureOf, c) * order + features.ownerOf(c);
      setPair(this.values, cell, features.valueOf(c));
    }
  }

  /** X'K, for a symmetric K in full. It has a row a feature, and lasts until the next call. */
  times(kernel: usize): usize {
    for (let k = 0; k < this.count; k += TILE) {
      const rows = pairAt(this.values, k * order);
      for (let i = 0; i < order; i += TILE)
        multiplyTile(
          pairAt(this.product, k * order + i),
          rows,
          pairAt(kernel, i * order),
          0,
          order,
        );
    }
    return this.product;
  }

  private scoreOf(feature: i32, vector: usize): v128 {
    return dotPairs(pairAt(this.values, feature * order), vector, markets);
  }

  /** sums += X'vector. */
  addProjection(sums: usize, vector: usize): void {
    for (let k = 0; k < this.count; k++) addDays(sums, k, this.scoreOf(k, vector));
  }

  /** sums += s s', packed, with s = X'vector. */
  addOuter(sums: usize, vector: usize): void {
    for (let k = 0, at = 0; k < this.count; k++) {
      const score = this.scoreOf(k, vector);
      setPair(this.scores, k, score);
      for (let j = 0; j <= k; j++) addDays(sums, at++, f64x2.mul(score, getPair(this.scores, j)));
    }
  }

  /** sums += X'X, packed. */
  addPlainGram(sums: usize): void {
    this.addProducts(sums, this.values);
  }

  /** sums += X'K X, packed. */
  addGram(sums: usize, kernel: usize): void {
    this.addProducts(sums, this.times(kernel));
  }

  private addProducts(sums: usize, other: usize): void {
    const tile = this.tile;
    for (let k = 0; k < this.count; k += TILE) {
      for (let j = 0; j <= k; j += TILE) {
        multiplyTile(tile, pairAt(this.values, k * order), pairAt(other, j * order), 0, order);
        for (let row = k; row < min(k + TILE, this.count); row++)
          for (let column = j; column < min(j + TILE, row + 1); column++)
            addDays(sums, triangle(row) + column, getPair(tile, (row - k) * order + column - j));
      }
    }
  }

  /** sums += the diagonal of X'K X if no market offset another, given the diagonal of K. */
  addUncancelled(sums: usize, diagonal: usize): void {
    for (let k = 0; k < this.count; k++) {
      const row = pairAt(this.values, k * order);
      let sum = f64x2.splat(0);
      for (let i = 0; i < markets; i++)
        sum = addProduct(sum, f64x2.mul(getPair(row, i), getPair(row, i)), getPair(diagonal, i));
      addDays(sums, k, sum);
    }
  }
}

export let pool: Pool | null = null;

/** After `openDays`. */
export function openPool(count: i32, featureOf: usize): void {
  pool = new Pool(changetype<Days>(days).features, count, featureOf);
}

// S before each block, without the days between: a block's shocks enter as one matrix product.

import { allocate, doubleAt, getDouble, setDouble, triangle } from '../memory';
import { decay, markets, order, scales, shocks, TILE } from './block';
import { addDays, allocatePairs, getPair, pairAt } from './lanes';
import { multiplyTile } from './products';

/** S before each of `blocks` blocks of `length` days, packed. The first is the zeros it is given. */
export function writeCheckpoints(checkpoints: usize, blocks: i32, length: i32): void {
  const roots = allocate(8 * length);
  let faded: f64 = 1;
  for (let day = length - 1; day >= 0; day--, faded *= decay)
    setDouble(roots, day, Math.sqrt((1 - decay) * faded));

  // The days fill square matrices of pairs, a row a market. The last is padded with zeros.
  const squares = (length + 2 * order - 1) / (2 * order);
  const weighted = allocatePairs(squares * order * order);
  const isKept = allocate(8 * markets);
  const tile = allocatePairs(TILE * order);
  for (let block = 1; block < blocks; block++) {
    for (let i = 0; i < markets; i++) {
      const row = pairAt(weighted, i * order);
      setDouble(isKept, i, weighShocks(row, (block - 1) * length * markets + i, roots, length));
    }
    const sums = doubleAt(checkpoints, block * triangle(markets));
    for (let i = 0, k = 0; i < markets; i++) {
      for (let j = 0; j <= i; j++, k++) {
        const kept = faded * getDouble(isKept, i) * getDouble(isKept, j);
        setDouble(sums, k, kept * getDouble(sums, k - triangle(markets)));
      }
    }
    for (let square = 0; square < squares; square++) {
      const pairs = min(order, (length + 1) / 2 - square * order);
      addProducts(sums, pairAt(weighted, square * order * order), pairs, tile);
    }
  }
}

/** One market's shocks from `cell` on, since it last started afresh. Returns 1 if it never did, else 0. */
function weighShocks(row: usize, cell: i32, roots: usize, length: i32): f64 {
  let kept: f64 = 1;
  let square = (length - 1) / (2 * order);
  let place = (length - 1) % (2 * order);
  for (let day = length - 1; day >= 0; day--, place--) {
    if (place < 0) {
      square--;
      place += 2 * order;
    }
    if (getDouble(scales, cell + day * markets) == 0) kept = 0;
    const shock = kept * getDouble(roots, day) * getDouble(shocks, cell + day * markets);
    setDouble(pairAt(row, square * order * order), place, shock);
  }
  return kept;
}

/** sums += both lanes of A A', over the first `pairs` columns. */
function addProducts(sums: usize, a: usize, pairs: i32, tile: usize): void {
  for (let i = 0; i < markets; i += TILE) {
    for (let j = 0; j <= i; j += TILE)
      multiplyTile(pairAt(tile, j), pairAt(a, i * order), pairAt(a, j * order), 0, pairs);
    for (let row = i; row < min(i + TILE, markets); row++) {
      for (let j = 0; j <= row; j++)
        addDays(sums, triangle(row) + j, getPair(tile, (row - i) * order + j));
    }
  }
}

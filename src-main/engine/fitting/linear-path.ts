// The weights under the equalities, the speed and the rebalance dates alone, which are affine in the
// coefficients: [B m](t) = [a Q X, o] + (1 - a) Q W [B m](t - 1), with delta taken as 1.

import { BlockMoments, type MomentSettings } from '../../../native/moments';
import { BLOCK_DAYS } from '../data/blocks';
import { groupCount } from './closed-form';
import { blockTables, type Design } from './design';
import { type BlockInverses, invertBlock } from '../risk/estimates';

/** Days of loadings held at once, so that a wide study needs no more memory than its result. */
const CHUNK_ENTRIES = 2_000_000;

/**
 * Visits the rows from..to in order. `loadings` has a row a market: Q X by group, then o, then each
 * equality's gain. `visit` must not use the kernel.
 */
export function visitLoadings(
  design: Design,
  settings: MomentSettings,
  inverses: (BlockInverses | undefined)[],
  pooled: boolean,
  { from, to }: { from: number; to: number },
  visit: (row: number, loadings: Float64Array) => void,
): void {
  const groups = groupCount({ ...design, pooled });
  const size = design.markets * (groups + 1 + settings.equalities.targets.length);
  const chunk = Math.max(Math.floor(CHUNK_ENTRIES / size), 2);
  for (let start = from; start < to;) {
    const block = Math.floor(start / BLOCK_DAYS);
    const tables = blockTables(design, block);
    const { packed } = inverses.at(block) ?? invertBlock(design, block);
    const end = Math.min(tables.firstRow + tables.days, to);
    const load = new BlockMoments(tables, settings).loadings(packed, pooled, chunk);
    for (; start < end; start = Math.min(start + chunk, end)) {
      const stop = Math.min(start + chunk, end);
      const loadings = load(start - tables.firstRow, stop - tables.firstRow);
      for (let row = start; row < stop; row++)
        visit(row, loadings.subarray((row - start) * size, (row - start + 1) * size));
    }
  }
}

/** Writes a rebalance date's [B m] into `now`, with a row a market, from the last one's in `before`. */
export function stepPath(
  now: Float64Array,
  before: Float64Array,
  loadings: Float64Array,
  eligible: Uint8Array,
  { rows, targets }: MomentSettings['equalities'],
  speed: number,
): void {
  const markets = eligible.length;
  const width = now.length / markets;
  const stride = loadings.length / markets;
  if (speed === 1) {
    if (stride === width) now.set(loadings);
    else
      for (let i = 0, at = 0; i < markets; i++)
        for (let from = i * stride, end = from + width; from < end;) now[at++] = loadings[from++];
    return;
  }
  for (let i = 0; i < markets; i++) {
    const kept = eligible[i] * (1 - speed);
    for (let at = i * width; at < (i + 1) * width; at++) now[at] = kept * before[at];
  }
  // Q W takes away each equality's miss in turn, along its gain. So W itself is never needed.
  for (let k = 0; k < targets.length; k++) {
    for (let column = 0; column < width; column++) {
      let miss = 0;
      for (let i = 0; i < markets; i++) miss += rows[k * markets + i] * now[i * width + column];
      for (let i = 0; i < markets; i++)
        now[i * width + column] -= loadings[i * stride + width + k] * miss;
    }
  }
  for (let i = 0; i < markets; i++) {
    for (let column = 0; column < width - 1; column++)
      now[i * width + column] += speed * loadings[i * stride + column];
    now[(i + 1) * width - 1] += loadings[i * stride + width - 1];
  }
}

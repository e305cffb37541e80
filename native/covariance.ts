// The host's side of kernel/moments/ewma: the one recursion behind every covariance.

import { Arena, triangle } from './arena';
import { NOWHERE } from './routines';

/** E = diag(scales) S diag(scales), where S averages the shocks' outer products. A row a day. */
export interface Shocks {
  decay: number;
  shocks: Float64Array;
  scales: Float64Array;
}

/** Its tables start on a block's first day, and may run past its last. */
export interface BlockRisk extends Shocks {
  shrinkage: number;
  /** S on the day before the block, packed. */
  checkpoint: Float64Array;
}

/** The kernel reads two days at a time, and so up to this many rows past the last it needs. */
export const SPARE_ROWS = 2;

export function loadRisk(arena: Arena, { shocks, scales, decay }: Shocks, cells: number): void {
  arena.kernel.setRisk(arena.put(shocks, cells), arena.put(scales, cells), decay);
}

export function openRisk(risk: Shocks, markets: number, days: number): Arena {
  const arena = new Arena();
  arena.kernel.setBlock(markets, NOWHERE, NOWHERE);
  loadRisk(arena, risk, (days + SPARE_ROWS) * markets);
  return arena;
}

/** S before each block of `blockDays` days, packed, end to end. */
export function ewmaCheckpoints(risk: Shocks, markets: number, blockDays: number): Float64Array {
  const days = risk.shocks.length / markets;
  const arena = openRisk(risk, markets, days);
  const blocks = Math.ceil(days / blockDays);
  const checkpoints = arena.reserve(8 * blocks * triangle(markets));
  arena.kernel.writeCheckpoints(checkpoints, blocks, blockDays);
  return arena.doubles(checkpoints, blocks * triangle(markets)).slice();
}

/** E on each of the days from..to, packed, end to end. */
export function covariances(
  risk: BlockRisk,
  markets: number,
  from: number,
  to: number,
): Float64Array {
  const arena = openRisk(risk, markets, to);
  const length = (to - from) * triangle(markets);
  const packed = arena.reserve(8 * length);
  arena.kernel.writeCovariances(arena.put(risk.checkpoint), from, to, packed);
  return arena.doubles(packed, length).slice();
}

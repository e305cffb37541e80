/**
 * Work is cut into blocks of this many days, counted from the study's first. Sums and warm starts
 * never cross a block's edge, so results do not depend on who computes which block, or when.
 */
export const BLOCK_DAYS = 256;

/** The blocks that hold any of the rows from..to. */
export function blocksBetween(from: number, to: number): number[] {
  const first = Math.floor(from / BLOCK_DAYS);
  const count = to > from ? Math.ceil(to / BLOCK_DAYS) - first : 0;
  return Array.from({ length: count }, (_, index) => first + index);
}

/** Below about this many markets, a block takes little longer than the messages that hand it to a worker. */
const MARKETS_A_TASK = 50;
const LONGEST_BATCH = 4;

/** For blocks that must run in order: the lots that a worker takes at a time. No result depends on the cuts. */
export function inBatches<Block>(blocks: Block[], markets: number): Block[][] {
  const size = Math.min(Math.ceil((MARKETS_A_TASK / markets) ** 2), LONGEST_BATCH);
  return Array.from({ length: Math.ceil(blocks.length / size) }, (_, batch) =>
    blocks.slice(batch * size, (batch + 1) * size),
  );
}

// Whether a market's price still moves as it used to. A feed that freezes or crawls shows almost no
// risk, which would buy a huge position. The backtest, the import and the morning check all go by this.

/** A market is frozen after this many rows with no change, and crawls after as many with no real move. */
export const STALE_ROWS = 10;
/** A change is a real move from this share of the market's usual one, and never below the floor. */
const LEAST = { share: 1 / 16, floor: 1e-6 };
/**
 * It also crawls if its root mean square over these rows is under that share of the usual change,
 * and it takes another small step.
 * The crawl is over once so many of them are real moves, since its risk has then been measured again.
 */
const WATCHED = { rows: 42, share: 0.1, step: 0.2, moves: 20 };
const QUIET = WATCHED.rows * WATCHED.share ** 2;
/** The usual change is a mean over about this many, none of which counts for more than `clip` times it. */
const USUAL = { changes: 1000, clip: 4 };

/**
 * Writes 1 where a market neither is frozen nor crawls, going by that row and earlier ones. Its returns
 * are every `stride`th from `first`, and a blank is no row. Returns the cells at which it crawls.
 */
export function markLively(
  lively: Uint8Array,
  returns: Float64Array,
  first = 0,
  stride = 1,
): number[] {
  const [moved, squares] = [new Uint8Array(WATCHED.rows), new Float64Array(WATCHED.rows)];
  const crawling: number[] = [];
  let rows = 0;
  let moves = 0;
  let sum = 0;
  let zeros = 0;
  let still = 0;
  let usual = 0;
  let changes = 0;
  let isCrawl = false;
  for (let cell = first, slot = 0; cell < returns.length; cell += stride) {
    const size = Math.abs(returns[cell]);
    if (Number.isNaN(size)) continue;
    const isMove = size >= LEAST.floor && size >= LEAST.share * usual ? 1 : 0;
    const counted = changes > 0 && size > USUAL.clip * usual ? USUAL.clip * usual : size;
    moves += isMove - moved[slot];
    sum += counted * counted - squares[slot];
    moved[slot] = isMove;
    squares[slot] = counted * counted;
    if (++slot === WATCHED.rows) slot = 0;
    zeros = size === 0 ? zeros + 1 : 0;
    still = isMove ? 0 : still + 1;
    const isQuiet = ++rows >= WATCHED.rows && sum < QUIET * usual * usual;
    if (
      zeros < STALE_ROWS &&
      (still >= STALE_ROWS || (isQuiet && size > 0 && size < WATCHED.step * usual))
    )
      isCrawl = true;
    else if (moves >= WATCHED.moves && still < STALE_ROWS) isCrawl = false;
    if (size >= LEAST.floor) {
      if (changes < USUAL.changes) changes++;
      // The next row waits for this sum, but not for the division.
      usual += (counted - usual) * (1 / changes);
    }
    lively[cell] = zeros < STALE_ROWS && !isCrawl ? 1 : 0;
    if (isCrawl) crawling.push(cell);
  }
  return crawling;
}

/** The stretches of rows, first to last, in which a price crawls. */
export function crawls(returns: Float64Array): [first: number, last: number][] {
  const found: [number, number][] = [];
  for (const row of markLively(new Uint8Array(returns.length), returns)) {
    const open = found.at(-1);
    if (open && returns.subarray(open[1] + 1, row).every(Number.isNaN)) open[1] = row;
    else found.push([row, row]);
  }
  return found;
}

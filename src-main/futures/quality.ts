// Whether a move looks like a bad print, judged by the market's own recent moves. The import and
// the morning check both go by it. All sizes are of the log price.

import type { PriceKind } from './quotes';

/** The usual move is the median of this many before it, of which it needs the least. */
const USUAL_ROWS = { most: 63, least: 20 };
/** A spike is this many usual moves, and at least its floor. */
const SPIKE_MULTIPLE = 12;
export const FLOORS = {
  held: 0.08,
  /** A thin month's last trade is often hours from the held one's. */
  otherMonth: 0.15,
  /** A series that names no month jumps at each roll. */
  unnamedMonth: 0.3,
};
/** A spike however wild the market has been. */
export const ALWAYS = 0.4;
/** Half or double. */
export const GROSS = Math.LN2;
/** A print has come back if the next move undoes all but this share of it. */
export const LEFT_OVER = 0.35;

/** Infinite where the sign changes. */
export const logOf = (ratio: number) => (ratio <= 0 ? -Infinity : Math.log(ratio));

/** NaN where there are too few moves before the row. */
export function usualMove(returns: Float64Array, row: number): number {
  const moves = returns
    .slice(Math.max(row - USUAL_ROWS.most, 0), row)
    .map(Math.abs)
    .filter(Boolean)
    .sort();
  return moves.length < USUAL_ROWS.least ? NaN : moves[moves.length >> 1];
}

export function isSpike(returns: Float64Array, row: number, size: number, floor: number): boolean {
  return size > ALWAYS || (size > floor && size > SPIKE_MULTIPLE * usualMove(returns, row));
}

/** For the row's own return, which the held contract earns. */
export function isHeldSpike(
  kind: PriceKind,
  { returns, held }: { returns: Float64Array; held: Int32Array },
  row: number,
): boolean {
  const floor = kind === 'nearby' && held[row] === 0 ? FLOORS.unnamedMonth : FLOORS.held;
  return isSpike(returns, row, Math.abs(logOf(1 + returns[row])), floor);
}

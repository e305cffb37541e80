// Moments over a trailing window, for the signals that need more than the returns' own.

/** The sums of the values, their squares and their cubes before each row, and then of them all. */
export function powerTotals(values: Float64Array): Float64Array[] {
  const days = values.length;
  const [sums, squares, cubes] = [1, 2, 3].map(() => new Float64Array(days + 1));
  for (let row = 0; row < days; row++) {
    const value = values[row];
    sums[row + 1] = sums[row] + value;
    squares[row + 1] = squares[row] + value * value;
    cubes[row + 1] = cubes[row] + value * value * value;
  }
  return [sums, squares, cubes];
}

/** A variance under this share of the mean square is what rounding leaves of equal values. */
export const NO_SPREAD = 1e-10;

/** Of some values: how many, their mean, and the sum of their squared gaps from it. */
interface Spread {
  count: number;
  mean: number;
  squares: number;
}

const NO_VALUES: Spread = { count: 0, mean: 0, squares: 0 };

function joined(a: Spread, b: Spread): Spread {
  if (a.count === 0 || b.count === 0) return a.count === 0 ? b : a;
  const [count, gap] = [a.count + b.count, b.mean - a.mean];
  return {
    count,
    mean: a.mean + (gap * b.count) / count,
    squares: a.squares + b.squares + (gap * gap * a.count * b.count) / count,
  };
}

/**
 * Each value's z-score among those of the last `window` rows. NaN where it is, or where all are equal.
 * A user's series can span many magnitudes, so running totals would let an old value swamp the window.
 * Each window is instead the tail of one block of rows joined to the head of the next.
 */
export function trailingScores(values: Float64Array, window: number): Float64Array {
  const own = (row: number) =>
    Number.isNaN(values[row]) ? NO_VALUES : { count: 1, mean: values[row], squares: 0 };
  const tails = new Array<Spread>(window + 1).fill(NO_VALUES);
  let head = NO_VALUES;
  return values.map((value, row) => {
    const place = row % window;
    if (place === 0 && row > 0) {
      for (let at = window - 1; at > 0; at--)
        tails[at] = joined(own(row - window + at), tails[at + 1]);
      head = NO_VALUES;
    }
    head = joined(head, own(row));
    const { count, mean, squares } = joined(tails[place + 1], head);
    return squares > 0 ? (value - mean) / Math.sqrt(squares / count) : NaN;
  });
}

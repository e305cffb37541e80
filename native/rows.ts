// The host's side of kernel/dense/rows. The table stays where it is, since it may be a gigabyte.

import { Arena } from './arena';
import type { Address } from './routines';

/** Small enough to stay in the processor's cache between being copied and being read. */
const PIECE_ENTRIES = 16_384;

export function endToEnd(parts: Float64Array[]): Float64Array {
  const whole = new Float64Array(parts.reduce((length, part) => length + part.length, 0));
  let at = 0;
  for (const part of parts) {
    whole.set(part, at);
    at += part.length;
  }
  return whole;
}

export class Rows {
  readonly count: number;
  private readonly piece: number;

  constructor(
    readonly table: Float64Array,
    readonly width: number,
  ) {
    this.count = table.length / width;
    this.piece = Math.ceil(PIECE_ENTRIES / width);
  }

  private eachPiece(
    arena: Arena,
    visit: (rows: Address, from: number, count: number) => void,
  ): void {
    const { table, width, piece } = this;
    const rows = arena.reserve(8 * (piece + 2) * width);
    for (let from = 0; from < this.count; from += piece) {
      const count = Math.min(piece, this.count - from);
      arena.doubles(rows, count * width).set(table.subarray(from * width, (from + count) * width));
      visit(rows, from, count);
    }
  }

  private map(
    routine: 'multiplyRows' | 'measureRows',
    vector: Float64Array,
    results: Float64Array,
  ): Float64Array {
    const arena = new Arena('aside');
    const [given, output] = [arena.put(vector, this.width), arena.reserve(8 * this.piece)];
    this.eachPiece(arena, (rows, from, count) => {
      arena.kernel[routine](output, rows, count, this.width, given);
      results.set(arena.doubles(output, count), from);
    });
    return results;
  }

  /** Each row times x. */
  times(x: Float64Array, products: Float64Array = new Float64Array(this.count)): Float64Array {
    return this.map('multiplyRows', x, products);
  }

  /** Each row's length in `units`. Columns past the last unit do not count. */
  sizes(units: Float64Array): Float64Array {
    return this.map('measureRows', units, new Float64Array(this.count));
  }

  /**
   * The rows whose margin, which is their product with x over their size, is within `reach`, with their rates.
   * Then comes one at a rate of 1 for all the rest: their sum, each times its rate and the sign of its margin.
   */
  near(
    x: Float64Array,
    units: Float64Array,
    reach: number,
    rates: Float64Array,
  ): { rows: Rows; rates: Float64Array; margins: Float64Array } {
    const { width } = this;
    const arena = new Arena('aside');
    const [point, scales] = [arena.put(x, width + 1), arena.put(units, width + 1)];
    const rest = arena.reserve(8 * width);
    const [weights, own] = [0, 1].map(() => arena.reserve(8 * (this.piece + 1)));
    const margins = new Float64Array(this.count);
    const [tables, keptRates]: Float64Array[][] = [[], []];
    this.eachPiece(arena, (rows, from, count) => {
      arena.doubles(weights, count).set(rates.subarray(from, from + count));
      const kept = arena.kernel.screenRows(
        rest,
        own,
        rows,
        count,
        width,
        weights,
        point,
        scales,
        reach,
      );
      margins.set(arena.doubles(own, count), from);
      tables.push(arena.doubles(rows, kept * width).slice());
      keptRates.push(arena.doubles(weights, kept).slice());
    });
    return {
      rows: new Rows(endToEnd([...tables, arena.doubles(rest, width)]), width),
      rates: endToEnd([...keptRates, Float64Array.of(1)]),
      margins,
    };
  }

  /** The sum of the rows times their weights, for each stretch between neighbouring `cuts`, end to end. */
  sums(weights: Float64Array, cuts = Int32Array.of(0, this.count)): Float64Array {
    const arena = new Arena('aside');
    const length = (cuts.length - 1) * this.width;
    const [totals, scales, targets] = [8 * length, 8 * this.piece, 4 * this.piece].map((bytes) =>
      arena.reserve(bytes),
    );
    let stretch = 0;
    this.eachPiece(arena, (rows, from, count) => {
      arena.doubles(scales, count).set(weights.subarray(from, from + count));
      const stretches = arena.integers(targets, count);
      for (let row = 0; row < count; row++) {
        while (cuts[stretch + 1] <= from + row) stretch++;
        stretches[row] = stretch;
      }
      arena.kernel.sumRows(totals, rows, count, this.width, scales, targets);
    });
    return arena.doubles(totals, length).slice();
  }
}

// The host's side of kernel/dense/rows. A whole table stays where it is, since it may be a gigabyte, and
// is fed through a piece at a time. Rows that are chosen from it are kept in the kernel, until the next choice.

import { Arena, triangle } from './arena';
import { type Address, NOWHERE } from './routines';

/** Small enough to stay in the processor's cache between being copied and being read. */
const PIECE_ENTRIES = 16_384;
/** The kernel takes up to four rows at a time, and two entries, so it reads and writes a little past the last. */
const SPARE = 4;

/** The most that a screen has set aside. While it stays the same, each screen writes over the last one's memory. */
let shelfBytes = 0;

export function endToEnd(parts: Float64Array[]): Float64Array {
  const whole = new Float64Array(parts.reduce((length, part) => length + part.length, 0));
  let at = 0;
  for (const part of parts) {
    whole.set(part, at);
    at += part.length;
  }
  return whole;
}

function gather(target: Float64Array, table: Float64Array, picks: Int32Array, width: number): void {
  for (let pick = 0, to = 0; pick < picks.length; pick++)
    for (let at = picks[pick] * width, end = at + width; at < end;) target[to++] = table[at++];
}

/** The kernel's room for one piece of a pass. */
type Room = { arena: Arena } & Record<'rows' | 'picks' | 'values' | 'vector' | 'totals', Address>;

/** Rows that are kept in the kernel. */
interface Kept {
  room: Room;
  address: Address;
  count: number;
}

export interface Screened {
  /** Those within `reach`. Then comes one at a rate of 1 for all the rest: their sum, each times its rate and its sign. */
  near: { rows: Rows; rates: Float64Array };
  /** Those of the rest that are within `watch`. */
  watched: { rows: Rows; margins: Float64Array };
}

export class Rows {
  readonly count: number;
  private readonly piece: number;
  private room: Room | undefined;

  constructor(
    private readonly source: Float64Array | Kept,
    readonly width: number,
  ) {
    this.count = 'room' in source ? source.count : source.length / width;
    this.piece = Math.ceil(PIECE_ENTRIES / width);
  }

  /** A view, if the rows are kept. */
  get table(): Float64Array {
    const { source, count, width } = this;
    return 'room' in source ? source.room.arena.doubles(source.address, count * width) : source;
  }

  private newRoom(): Room {
    const { piece, width } = this;
    const arena = new Arena('rows');
    return {
      arena,
      rows: arena.reserve(8 * (piece + SPARE) * width),
      picks: arena.reserve(4 * piece),
      values: arena.reserve(8 * (piece + SPARE)),
      vector: arena.reserve(8 * (width + 1)),
      totals: arena.reserve(8 * width * (width + 1)),
    };
  }

  private open(): Room {
    if ('room' in this.source) return this.source.room;
    return this.room?.arena.isCurrent ? this.room : (this.room = this.newRoom());
  }

  /** Visits the rows that are picked, or all. `from` and `count` are among those. */
  private eachPiece(
    room: Room,
    picks: Int32Array | undefined,
    visit: (rows: Address, picked: Address, from: number, count: number) => void,
  ): void {
    const { source, width, piece } = this;
    const total = picks?.length ?? this.count;
    for (let from = 0; from < total; from += piece) {
      const count = Math.min(piece, total - from);
      const own = picks?.subarray(from, from + count);
      if ('room' in source) {
        if (own) room.arena.integers(room.picks, count).set(own);
        const start = (source.address + (own ? 0 : 8 * from * width)) as Address;
        visit(start, own ? room.picks : NOWHERE, from, count);
        continue;
      }
      const rows = room.arena.doubles(room.rows, count * width);
      if (own) gather(rows, source, own, width);
      else rows.set(source.subarray(from * width, (from + count) * width));
      visit(room.rows, NOWHERE, from, count);
    }
  }

  private openWith(vector: Float64Array): Room {
    const room = this.open();
    room.arena
      .doubles(room.vector, this.width + 1)
      .fill(0)
      .set(vector);
    return room;
  }

  /** Each row times x, or each that is picked. */
  times(
    x: Float64Array,
    products: Float64Array = new Float64Array(this.count),
    picks?: Int32Array,
  ): Float64Array {
    const room = this.openWith(x);
    const { arena, values, vector } = room;
    this.eachPiece(room, picks, (rows, picked, from, count) => {
      arena.kernel.multiplyRows(values, rows, picked, count, this.width, vector);
      products.set(arena.doubles(values, count), from);
    });
    return products;
  }

  /** Each row's length in `units`. Columns past the last unit do not count. */
  sizes(units: Float64Array): Float64Array {
    const room = this.openWith(units);
    const { arena, values, vector } = room;
    const sizes = new Float64Array(this.count);
    this.eachPiece(room, undefined, (rows, _, from, count) => {
      arena.kernel.measureRows(values, rows, count, this.width, vector);
      sizes.set(arena.doubles(values, count), from);
    });
    return sizes;
  }

  /** The sum of the rows, or of those picked, each times its weight. */
  sum(weights: Float64Array, picks?: Int32Array): Float64Array {
    const room = this.open();
    const { arena, values, totals } = room;
    arena.doubles(totals, this.width).fill(0);
    this.eachPiece(room, picks, (rows, picked, from, count) => {
      arena.doubles(values, count).set(weights.subarray(from, from + count));
      arena.kernel.sumRows(totals, rows, picked, count, this.width, values);
    });
    return arena.doubles(totals, this.width).slice();
  }

  /** The same of their outer products, packed. */
  outerSum(weights: Float64Array, picks: Int32Array): Float64Array {
    const { width } = this;
    const room = this.open();
    const { arena, values, totals } = room;
    const stride = width + 1;
    const square = arena.doubles(totals, width * stride).fill(0);
    this.eachPiece(room, picks, (rows, picked, from, count) => {
      arena.doubles(values, count).set(weights.subarray(from, from + count));
      arena.kernel.sumOuterRows(totals, stride, rows, picked, count, width, values);
    });
    const packed = new Float64Array(triangle(width));
    for (let i = 0; i < width; i++)
      packed.set(square.subarray(i * stride, i * stride + i + 1), triangle(i));
    return packed;
  }

  /** Those rows, kept. */
  pick(picks: Int32Array): Rows {
    const { width } = this;
    const room = this.newRoom();
    const length = picks.length * width;
    const address = room.arena.reserveUncleared(8 * (length + 1));
    gather(room.arena.doubles(address, length + 1).fill(0, -1), this.table, picks, width);
    return new Rows({ room, address, count: picks.length }, width);
  }

  /** Sorts the rows by their margins: each one's product with x, over its size. */
  screen(
    x: Float64Array,
    units: Float64Array,
    rates: Float64Array,
    reach: number,
    watch: number,
  ): Screened {
    const { width } = this;
    const room = this.newRoom();
    const { arena, values, picks, totals } = room;
    const [point, scales] = [arena.put(x, width + 1), arena.put(units, width + 1)];
    const margins = arena.reserve(8 * (this.piece + SPARE));
    shelfBytes = Math.max(shelfBytes, 8 * ((this.count + 1) * width + 1));
    // Only the part of each that is written takes any memory.
    const shelf = (least: number, most: number, figures: Address) => {
      const address = arena.reserveUncleared(shelfBytes);
      return { least, most, figures, address, count: 0, parts: new Array<Float64Array>() };
    };
    const [near, watched] = [shelf(-1, reach, values), shelf(reach, watch, margins)];
    const endOf = ({ address, count }: typeof near) => (address + 8 * count * width) as Address;
    this.eachPiece(room, undefined, (rows, _, from, count) => {
      arena.doubles(values, count).set(rates.subarray(from, from + count));
      arena.kernel.screenRows(totals, margins, rows, count, width, values, point, scales, reach);
      for (const own of [near, watched]) {
        const kept = arena.kernel.keepRows(
          endOf(own),
          rows,
          count,
          width,
          margins,
          own.figures,
          picks,
          own.least,
          own.most,
        );
        own.parts.push(arena.doubles(own.figures, kept).slice());
        own.count += kept;
      }
    });
    arena.doubles(endOf(near), width).set(arena.doubles(totals, width));
    near.parts.push(Float64Array.of(1));
    near.count++;
    for (const own of [near, watched]) arena.doubles(endOf(own), 1).fill(0);
    return {
      near: { rows: new Rows({ ...near, room }, width), rates: endToEnd(near.parts) },
      watched: { rows: new Rows({ ...watched, room }, width), margins: endToEnd(watched.parts) },
    };
  }
}

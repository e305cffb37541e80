import kernelUrl from './kernel.wasm?inline';
import type { Address, Routines } from './routines';

type Kernel = Routines & { memory: WebAssembly.Memory };
type Numbers = Float64Array | Int32Array | Uint8Array;

export interface FeatureTable {
  /** A column a coefficient, end to end. Each has an entry a day, and starts `stride` entries after the last. */
  features: Float64Array;
  stride: number;
  /** Where known, the row before which each column is 0, and need not be read. */
  firstRows?: Int32Array;
  /** The market of each column, in rising order. */
  owners: Int32Array;
}

/** A small problem may be solved aside while a large one, or a table's rows, stay loaded in another kernel. */
type Slot = 'main' | 'rows' | 'aside';
const slots: Partial<Record<Slot, { kernel: Kernel; tenant: Arena }>> = {};
let compiled: WebAssembly.Module | undefined;
let listener: ((day: number) => void) | undefined;

function instantiate(): Kernel {
  compiled ??= new WebAssembly.Module(
    Buffer.from(kernelUrl.slice(kernelUrl.indexOf(',') + 1), 'base64'),
  );
  const heartbeat = { beat: (day: number) => listener?.(day) };
  return new WebAssembly.Instance(compiled, { heartbeat }).exports as unknown as Kernel;
}

/** While `work` runs, a wide study's kernel tells `onDay` how far into its block it is. That may throw. */
export function listening<Result>(onDay: (day: number) => void, work: () => Result): Result {
  const outer = listener;
  listener = onDay;
  try {
    return work();
  } finally {
    listener = outer;
  }
}

/** This thread's kernel with its memory emptied. Opening an arena ends the slot's last one. */
export class Arena {
  constructor(private readonly slot: Slot = 'main') {
    slots[slot] = { kernel: slots[slot]?.kernel ?? instantiate(), tenant: this };
    this.kernel.resetArena();
  }

  get isCurrent(): boolean {
    return slots[this.slot]?.tenant === this;
  }

  /** An arena that has ended would read another's numbers as its own, so it throws instead. */
  get kernel(): Kernel {
    const current = slots[this.slot];
    if (current?.tenant !== this)
      throw new Error('This arena is stale: a newer one has its memory');
    return current.kernel;
  }

  reserve(bytes: number): Address {
    return (this.kernel.allocate(bytes) >>> 0) as Address;
  }

  /** For a table that will be written in full before it is read. */
  reserveUncleared(bytes: number): Address {
    return (this.kernel.allocateUncleared(bytes) >>> 0) as Address;
  }

  /** Copies an array in, cut or padded with zeros to `length` entries, and returns its address. */
  put(values: Numbers, length = values.length): Address {
    const bytes = length * values.BYTES_PER_ELEMENT;
    const address = this.reserveUncleared(bytes);
    const given = Math.min(values.byteLength, bytes);
    const target = new Uint8Array(this.kernel.memory.buffer, address, bytes);
    target.set(new Uint8Array(values.buffer, values.byteOffset, given));
    if (given < bytes) target.fill(0, given);
    return address;
  }

  /** Copies in the first `rows` of each of a table's columns, with a 0 after each, and returns their address. */
  putColumns({ features, stride, firstRows, owners }: FeatureTable, rows: number): Address {
    const length = owners.length * (rows + 1);
    const address = this.reserveUncleared(8 * length);
    const target = this.doubles(address, length);
    for (let column = 0, to = 0; to < length; column++, to += rows + 1) {
      if (firstRows && firstRows[column] >= rows) target.fill(0, to, to + rows);
      else target.set(features.subarray(column * stride, column * stride + rows), to);
      target[to + rows] = 0;
    }
    return address;
  }

  /** A view, which the next allocation may detach. */
  doubles(address: Address, length: number): Float64Array {
    return new Float64Array(this.kernel.memory.buffer, address, length);
  }

  integers(address: Address, length: number): Int32Array {
    return new Int32Array(this.kernel.memory.buffer, address, length);
  }
}

/** Entries in a packed lower triangle, and so also the start of row `order` in one. */
export function triangle(order: number): number {
  return (order * (order + 1)) / 2;
}

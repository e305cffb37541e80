// Arrays that reach every worker without a copy.

let uncounted = 0;

function allocate(bytes: number): SharedArrayBuffer {
  uncounted += bytes;
  return new SharedArrayBuffer(bytes);
}

/** The shared bytes that this thread has allocated since it was last asked. */
export function takeAllocatedBytes(): number {
  const bytes = uncounted;
  uncounted = 0;
  return bytes;
}

export function sharedDoubles(length: number): Float64Array {
  return new Float64Array(allocate(8 * length));
}

export function sharedIntegers(length: number): Int32Array {
  return new Int32Array(allocate(4 * length));
}

export function sharedFlags(length: number): Uint8Array {
  return new Uint8Array(allocate(length));
}

export function share(values: Float64Array): Float64Array {
  const shared = sharedDoubles(values.length);
  shared.set(values);
  return shared;
}

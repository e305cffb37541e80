// Arrays that reach every worker without a copy.

export function sharedDoubles(length: number): Float64Array {
  return new Float64Array(new SharedArrayBuffer(8 * length));
}

export function sharedIntegers(length: number): Int32Array {
  return new Int32Array(new SharedArrayBuffer(4 * length));
}

export function sharedFlags(length: number): Uint8Array {
  return new Uint8Array(new SharedArrayBuffer(length));
}

export function share(values: Float64Array): Float64Array {
  const shared = sharedDoubles(values.length);
  shared.set(values);
  return shared;
}

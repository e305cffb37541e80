// Raw arrays in linear memory. The host resets the arena before each task, so nothing is freed.

export function resetArena(): void {
  heap.reset();
}

/** Bytes on a 16-byte boundary, as they were left. May grow the memory, which detaches the host's views. */
export function allocateUncleared(bytes: i32): usize {
  return heap.alloc(<usize>bytes);
}

export function allocate(bytes: i32): usize {
  const pointer = allocateUncleared(bytes);
  memory.fill(pointer, 0, <usize>bytes);
  return pointer;
}

/** Address of element `index` in an array of doubles. */
export function doubleAt(array: usize, index: i32): usize {
  return array + ((<usize>index) << 3);
}

export function getDouble(array: usize, index: i32): f64 {
  return load<f64>(array + ((<usize>index) << 3));
}

export function setDouble(array: usize, index: i32, value: f64): void {
  store<f64>(array + ((<usize>index) << 3), value);
}

export function getInteger(array: usize, index: i32): i32 {
  return load<i32>(array + ((<usize>index) << 2));
}

export function setInteger(array: usize, index: i32, value: i32): void {
  store<i32>(array + ((<usize>index) << 2), value);
}

export function getFlag(array: usize, index: i32): bool {
  return load<u8>(array + <usize>index) != 0;
}

/** Entries in the lower triangle of a matrix, and so also the start of row `order` when packed. */
export function triangle(order: i32): i32 {
  return (order * (order + 1)) >> 1;
}

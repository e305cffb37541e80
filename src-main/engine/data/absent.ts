/** A value that is not there. A hot loop that chooses between a number and the global NaN takes V8 three times as long. */
export const ABSENT = NaN;

/** For loops over a column. Until such a loop is fully compiled, `Number.isNaN` puts each value on the heap. */
export function isAbsent(value: number): boolean {
  return value !== value;
}

/** A value that is not there. A hot loop that chooses between a number and the global NaN takes V8 three times as long. */
export const ABSENT = NaN;

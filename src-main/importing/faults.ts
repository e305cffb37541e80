import { Refusal } from '../common/refusal';
import type { ImportOptions } from './options';

/** The reader adds the file's name. */
export function faultAt(line: number, message: string): Refusal {
  return new Refusal('data', `line ${line}: ${message}`);
}

export function fileFault(message: string): Refusal {
  return new Refusal('data', message);
}

/** Something that only the user can settle, through the named option. */
export function question(option: keyof ImportOptions, message: string): Refusal {
  return new Refusal('data', message, [{ path: option, message }]);
}

/** A cell's text, short enough for a message. */
export function quoted(cell: string): string {
  return `"${cell.length > 60 ? `${cell.slice(0, 60)}…` : cell}"`;
}

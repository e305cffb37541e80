import { blocker, type Finding, note, warning } from '../common/findings';
import { counted, listed } from '../common/phrases';
import { Refusal, refuseField } from '../common/refusal';
import { type Advice, advice, type Remedy } from '../common/remedies';
import type { ImportOptions } from './options';

/** The reader adds the file's name. */
export function faultAt(line: number, message: string, ...remedies: Remedy[]): Refusal {
  return new Refusal('data', advice(`line ${line}: ${message}`, ...remedies));
}

export function fileFault(message: string, ...remedies: Remedy[]): Refusal {
  return new Refusal('data', advice(message, ...remedies));
}

/** Something that only the user can settle, through the named option. */
export function question(
  option: keyof ImportOptions,
  message: string,
  ...remedies: Remedy[]
): Refusal {
  return refuseField(option, advice(message, ...remedies), 'data');
}

export function refusalOf(check: () => void): Refusal | undefined {
  try {
    check();
    return undefined;
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    return error;
  }
}

const BAD_FILE = 'bad-file';

/** Why a file cannot go in. The code of a question is the option that settles it. */
export function faultOf(refusal: Refusal, market: string | null = null): Finding {
  const { message, remedies = [] } = refusal.advice;
  return blocker(refusal.problems.at(0)?.path ?? BAD_FILE, market, message, ...remedies);
}

export function isQuestion({ code }: Finding): boolean {
  return code !== BAD_FILE;
}

export function faultOfFile<Said extends Advice>(file: string, fault: Said): Said {
  const { message } = fault;
  return { ...fault, message: `${file}${message.startsWith('line ') ? ',' : ':'} ${message}` };
}

/** More files than this with one cause get one message. */
const MOST_ALIKE = 3;

/** Each under its file's name, but in one line where many files differ only in names and numbers. */
export function byCause(said: { file: string; finding: Finding }[]): Finding[] {
  const causeOf = ({ file, finding: { code, message } }: (typeof said)[number]) =>
    `${code} ${message
      .toUpperCase()
      .replaceAll(file.replace(/\.\w+$/, '').toUpperCase(), '')
      .replace(/"[^"]*"|[\d,]+/g, '')}`;
  return [...Map.groupBy(said, causeOf).values()].flatMap((alike) => {
    const lines = alike.map(({ file, finding }) => faultOfFile(file, finding));
    if (alike.length <= MOST_ALIKE) return lines;
    const others = listed(
      alike.slice(1).map(({ file }) => file),
      3,
    );
    return {
      ...lines[0],
      message: `${counted(alike.length, 'file')} alike (also ${others}). ${lines[0].message}`,
    };
  });
}

/** A part of a file that was not read. */
export const leftOut = (message: string): Finding => note('left-out', null, message);

/** How something was read, where that is not plain. */
export const readAs = (message: string): Finding => note('read-as', null, message);

/** A reading that could be wrong. */
export const unsure = (message: string): Finding => warning('unsure', null, message);

/** A cell's text, short enough for a message. */
export function quoted(cell: string): string {
  return `"${cell.length > 60 ? `${cell.slice(0, 60)}…` : cell}"`;
}

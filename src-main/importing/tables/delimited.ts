// CSV and its relatives, read as a stream.

import Papa from 'papaparse';
import { faultAt, quoted } from '../faults';
import type { Figures } from './figures';
import { HEAD_ROWS, MOST_COLUMNS, type Row, type Table } from './table';
import { firstUnreadable, readLines } from './text';

const PROGRESS_BYTES = 2e6;
const LONGEST_LINE = 200_000;
/** Commas come last, because they also appear as decimal marks in files with another separator. */
const SEPARATORS = ['\t', ';', '|', ','];

export function openDelimited(path: string, size: number): Table {
  let separator = ',';
  for (const { text } of readLines(path, LONGEST_LINE)) {
    separator = detectSeparator(text);
    break;
  }
  const head: Row[] = [];
  // One more shows whether there are more.
  readRows(path, separator, (row) => head.push(row) <= HEAD_ROWS);
  return {
    head: head.slice(0, HEAD_ROWS),
    isShort: head.length <= HEAD_ROWS,
    pointIsDecimal: separator === ',',
    scan(visit, onProgress, figures) {
      let reported = 0;
      const visitAll = (row: Row) => {
        visit(row);
        return true;
      };
      readRows(path, separator, visitAll, figures, (bytesRead) => {
        if (reported > 0 && bytesRead - reported < PROGRESS_BYTES) return;
        onProgress?.((reported = bytesRead) / size);
      });
      return Promise.resolve();
    },
  };
}

/** The first separator that splits nearly as many lines as any does. */
function detectSeparator(text: string): string {
  const lines = text.split('\n', HEAD_ROWS).map((line) => line.replace(/"[^"]*"/g, ''));
  const stated = /^sep=(.)$/i.exec(lines[0].trim());
  if (stated) return stated[1];
  // Among many commas, a stray semicolon is part of a cell, as in IB's times.
  const splits = (line: string, separator: string) => {
    const cells = line.trim().split(separator).length;
    return cells > 1 && (separator !== ';' || line.split(',').length <= 2 * cells + 1);
  };
  const counts = SEPARATORS.map(
    (separator) => lines.filter((line) => splits(line, separator)).length,
  );
  return SEPARATORS[counts.findIndex((count) => count >= 0.8 * Math.max(...counts))];
}

/** Returns false to stop the reading. */
type Visit = (row: Row) => boolean;

function tooWide(line: number) {
  return faultAt(line, `There are more than ${MOST_COLUMNS} columns. Split the file.`);
}

function requireReadable(text: string, firstLine: number): void {
  const at = firstUnreadable(text);
  if (at < 0) return;
  const before = text.slice(0, at + 1).split('\n');
  const cause =
    text[at] === '\0'
      ? 'This is not a text file, or it is UTF-16 with no byte order mark.'
      : `The last character of ${quoted(before[before.length - 1].slice(-40))} cannot be read, as when a file is saved in Windows-1252 or another code page.`;
  throw faultAt(firstLine + before.length - 1, `${cause} Save it as CSV UTF-8, or as xlsx.`);
}

/** Whether a character at the edge of a cell could be white space. */
function mayBeSpace(code: number): boolean {
  return code <= 32 || code > 126;
}

/**
 * Text with no quotation mark needs no parser, and is split faster here. With `figures` it is ASCII.
 * Returns the number of the next line, or 0 if `visit` stopped.
 */
function splitPlain(
  text: string,
  delimiter: string,
  firstLine: number,
  visit: Visit,
  figures?: Figures,
): number {
  const bytes = figures && text.endsWith('\n') ? Buffer.from(text, 'latin1') : undefined;
  const separator = delimiter.charCodeAt(0);
  let line = firstLine;
  let width = 0;
  for (let at = 0; at < text.length; line++) {
    const next = bytes && figures ? figures.read(bytes, at, separator) : 0;
    if (next > 0 && figures?.take(line)) {
      at = next;
      continue;
    }
    const lineEnd = text.indexOf('\n', at);
    const end = lineEnd < 0 ? text.length : lineEnd;
    const cells = new Array<string>(width);
    let count = 0;
    let isFilled = false;
    while (at <= end) {
      let to = at;
      while (to < end && text.charCodeAt(to) !== separator) to++;
      let cell = '';
      if (to > at) {
        cell = text.slice(at, to);
        if (mayBeSpace(text.charCodeAt(at)) || mayBeSpace(text.charCodeAt(to - 1)))
          cell = cell.trim();
        isFilled ||= cell.length > 0;
      }
      cells[count++] = cell;
      at = to + 1;
    }
    if (count > MOST_COLUMNS) throw tooWide(line);
    if (count !== width) cells.length = width = count;
    if (isFilled && !visit({ line, cells })) return 0;
  }
  return line;
}

function readRows(
  path: string,
  delimiter: string,
  visit: Visit,
  figures?: Figures,
  onChunk?: (bytesRead: number) => void,
): void {
  let line = 1;
  let unclosed = '';
  for (const chunk of readLines(path, LONGEST_LINE)) {
    onChunk?.(chunk.bytesRead);
    const text = unclosed + chunk.text;
    requireReadable(text, line);
    if (!text.includes('"')) {
      const isAscii = Buffer.byteLength(text) === text.length;
      line = splitPlain(text, delimiter, line, visit, isAscii ? figures : undefined);
      if (line === 0) return;
      continue;
    }
    const { data, errors } = Papa.parse<string[]>(tightenQuotes(text, delimiter), {
      delimiter,
      newline: '\n',
    });
    const broken = errors.find(({ code }) => code === 'InvalidQuotes' || code === 'MissingQuotes');
    // A quoted cell may run on into the next chunk. Rows before it are kept; it is read again.
    const complete = broken?.row ?? (text.endsWith('\n') ? data.length - 1 : data.length);
    const firstLine = line;
    for (let index = 0; index < complete; index++) {
      const cells = data[index];
      if (cells.length > MOST_COLUMNS) throw tooWide(line);
      const start = line++;
      for (const cell of cells) line += cell.split('\n').length - 1;
      const trimmed = cells.map((cell) => cell.trim());
      if (trimmed.some(Boolean) && !visit({ line: start, cells: trimmed })) return;
    }
    unclosed = broken
      ? text
          .split('\n')
          .slice(line - firstLine)
          .join('\n')
      : '';
    if (broken?.code === 'InvalidQuotes' || unclosed.length > LONGEST_LINE) break;
  }
  if (unclosed)
    throw faultAt(line, 'A quotation mark is misplaced or never closed. Fix or remove it.');
}

/** `a, "b"` is a common spelling of `a,"b"`. */
function tightenQuotes(text: string, delimiter: string): string {
  return text.replace(/(.) +"/g, (spaced, before: string) =>
    before === delimiter ? `${before}"` : spaced,
  );
}

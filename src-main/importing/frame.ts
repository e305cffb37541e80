// Finds the data within a table: below any titles and headers, and above any footer.

import { counted } from '../common/phrases';
import { splitDate } from './cells/dates';
import { isMissing, looksNumeric } from './cells/numbers';
import type { CellReader, Stamp } from './cells/reader';
import { faultAt, fileFault, quoted } from './faults';
import type { Row, Table } from './tables/table';

const DATE_HEADER = /^(date|datetime|time|timestamp|day|dates|trade ?date|datum)$/i;

export interface Frame {
  /** The rows above the data, the last of which names the columns. */
  above: Row[];
  headers: string[];
  firstLine: number;
  dateColumn: number;
}

/** A bare number counts as a date only in the first column or under a header that says so. */
function dateColumnOf({ cells }: Row, headers: string[]): number {
  const named = headers.findIndex((header) => DATE_HEADER.test(header));
  if (named >= 0) return splitDate(cells.at(named) ?? '') ? named : -1;
  return cells.findIndex(
    (cell, column) => splitDate(cell) && (column === 0 || !looksNumeric(cell)),
  );
}

export function findFrame({ head }: Table): Frame {
  for (const [index, row] of head.entries()) {
    const headers = index > 0 ? head[index - 1].cells : [];
    const dateColumn = dateColumnOf(row, headers);
    if (dateColumn < 0) {
      const named = headers.findIndex((header) => DATE_HEADER.test(header));
      if (named >= 0 && headers.length > 1 && row.cells.filter(looksNumeric).length > 0)
        throw notADate(row, named);
      continue;
    }
    // A title such as "Exported,2024-01-31" has a date too, but text beside it and none below it.
    const hasValue = row.cells.some((cell, column) => column !== dateColumn && looksNumeric(cell));
    const isBare = row.cells.every((cell, column) => column === dateColumn || isMissing(cell));
    const next = head.at(index + 1);
    const continues = next ? splitDate(next.cells.at(dateColumn) ?? '') !== null : hasValue;
    if ((hasValue || isBare) && (continues || DATE_HEADER.test(headers.at(dateColumn) ?? ''))) {
      return { above: head.slice(0, index), headers, firstLine: row.line, dateColumn };
    }
    if (hasValue && next?.cells.some(looksNumeric)) throw notADate(next, dateColumn);
  }
  throw fileFault(
    'No rows with a date and a number were found. Ballast reads tables with a date column, such as 2024-01-31.',
  );
}

function notADate({ line, cells }: Row, column: number) {
  const cell = cells.at(column) ?? '';
  return faultAt(
    line,
    `${cell ? `${quoted(cell)} is not a date` : 'The date is missing'}. Write it as 2024-01-31, or remove the row.`,
  );
}

/** Visits each dated row. Returns notes on whatever else the file held. */
export async function scanFrame(
  table: Table,
  frame: Frame,
  reader: CellReader,
  visit: (row: Row, stamp: Stamp) => void,
  onProgress: (done: number) => void,
): Promise<string[]> {
  const width = frame.headers.findLastIndex(Boolean) + 1;
  const footer: Row[] = [];
  const tally = { repeatedHeaders: 0, shortRows: 0, lastShortLine: 0, lastLine: 0 };
  await table.scan((row) => {
    if (row.line < frame.firstLine) return;
    const stamp = reader.stamp(row, frame.dateColumn);
    if (!stamp) {
      if (frame.headers.every((header, column) => header === (row.cells.at(column) ?? '')))
        tally.repeatedHeaders++;
      // A footer opens with words. Figures beside a blank or garbled date are data with a fault.
      else if (!/\p{L}{3}/u.test(row.cells.find(Boolean) ?? '') || footer.length > 50)
        throw notADate(footer.at(0) ?? row, frame.dateColumn);
      else footer.push(row);
      return;
    }
    if (footer.length > 0) throw notADate(footer[0], frame.dateColumn);
    if (row.cells.length > width && row.cells.findLastIndex(Boolean) >= width) {
      throw faultAt(
        row.line,
        `The row has ${row.cells.findLastIndex(Boolean) + 1} cells and the header has ${width}. Look for a stray separator or an unquoted decimal comma.`,
      );
    }
    tally.lastLine = row.line;
    if (row.cells.length < width) {
      tally.shortRows++;
      tally.lastShortLine = row.line;
    }
    visit(row, stamp);
  }, onProgress);
  if (tally.shortRows === 1 && tally.lastShortLine === tally.lastLine) {
    throw faultAt(
      tally.lastLine,
      'The last row is shorter than the others, so the file may have been cut off. Fetch it again, or remove the row.',
    );
  }

  const notes: string[] = [];
  if (frame.above.length > 1)
    notes.push(`${counted(frame.above.length - 1, 'line')} above the header skipped.`);
  if (tally.repeatedHeaders > 0)
    notes.push(`${counted(tally.repeatedHeaders, 'repeated header')} skipped.`);
  if (tally.shortRows > 0)
    notes.push(
      `${counted(tally.shortRows, 'row')} shorter than the header. The missing cells read as blank.`,
    );
  if (footer.length > 0)
    notes.push(
      `Footer skipped from line ${footer[0].line}: ${quoted(footer[0].cells.filter(Boolean).join(' '))}.`,
    );
  return [...notes, ...reader.notes()];
}

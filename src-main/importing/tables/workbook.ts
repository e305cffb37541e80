// One sheet of an xlsx workbook. The format cannot be streamed, so its size is limited instead.

import { readFile } from 'node:fs/promises';
import { listed, suggestion } from '../../common/phrases';
import { splitDate } from '../cells/dates';
import { looksNumeric } from '../cells/numbers';
import { fileFault, question } from '../faults';
import { MOST_COLUMNS, type Row, type Table, tableOf } from './table';

const MOST_UNPACKED_BYTES = 100_000_000;

export interface Sheet {
  name: string;
  rows: Row[];
}

export function cellText(cell: unknown): string {
  if (cell instanceof Date)
    return Number.isNaN(cell.getTime())
      ? '#VALUE!'
      : cell.toISOString().slice(0, 19).replace('T00:00:00', '');
  return typeof cell === 'string' || typeof cell === 'number' || typeof cell === 'boolean'
    ? String(cell).trim()
    : '';
}

/** The sheets that hold anything. */
export async function readSheets(path: string, size: number): Promise<Sheet[]> {
  const [{ unzipSync }, { default: readWorkbook }] = await Promise.all([
    import('fflate'),
    import('read-excel-file/node'),
  ]);
  const tooLarge = fileFault(
    'The workbook unpacks to more than 100 MB. Save the sheet as CSV, which is read as a stream.',
  );
  if (size > MOST_UNPACKED_BYTES) throw tooLarge;
  const bytes = await readFile(path);
  try {
    let unpacked = 0;
    // Only the archive's directory is read: the filter turns every entry down.
    unzipSync(bytes, { filter: ({ originalSize }) => (unpacked += originalSize) < 0 });
    if (unpacked > MOST_UNPACKED_BYTES) throw tooLarge;
    return (await readWorkbook(bytes))
      .map(({ sheet, data }) => ({
        name: sheet,
        rows: data
          .map((row, index) => ({ line: index + 1, cells: row.map(cellText) }))
          .filter(({ cells }) => cells.some(Boolean)),
      }))
      .filter(({ rows }) => rows.length > 0);
  } catch (error) {
    throw error === tooLarge
      ? tooLarge
      : fileFault(
          'This is a damaged workbook, or an archive whose name does not end in .zip. Save it again as xlsx or CSV, or rename it.',
        );
  }
}

/** Words alone, but perhaps for the date on which they were written. */
function isNotes({ rows }: Sheet): boolean {
  const hasFigures = ({ cells }: Row) =>
    cells.filter((cell) => looksNumeric(cell) || splitDate(cell)).length > 1;
  return !rows.some(hasFigures);
}

/** The one sheet that has data, where the others are notes. */
export function onlyData(sheets: Sheet[]): string | undefined {
  const data = sheets.filter((sheet) => !isNotes(sheet));
  return data.length === 1 ? data[0].name : undefined;
}

export function sheetTable(sheets: Sheet[], wanted: string | undefined): Table {
  const names = sheets.map(({ name }) => name);
  if (wanted === undefined && sheets.length > 1) {
    const shown = names.map((name) => `"${name}"`);
    const message = `The workbook has the sheets ${listed(shown, 20)}. Say which to read.`;
    throw question('sheet', message, { kind: 'sheet' });
  }
  const rows = sheets.find(({ name }) => wanted === undefined || name === wanted)?.rows;
  if (!rows)
    throw wanted === undefined
      ? fileFault('The file is empty. Export it again, or leave it out.')
      : question('sheet', `There is no sheet "${wanted}". ${suggestion(wanted, names)}`);
  if (rows[0].cells.length > MOST_COLUMNS)
    throw fileFault(`There are more than ${MOST_COLUMNS} columns. Split the sheet.`);
  return tableOf(rows, true);
}

// Writes a document as CSV, xlsx or JSON. In all three, users' text stays text.

import Papa from 'papaparse';
import { safeFileName } from '../common/phrases';
import type { Cell, Document, ExportedFile, Format, Sheet } from './document';

/** What a spreadsheet would run. Numbers are written as numbers, so a negative one is untouched. */
const FORMULA = /^[=+\-@\t\r\n]/;

function blankIfMissing(cell: Cell): Cell {
  return typeof cell === 'number' && !Number.isFinite(cell) ? null : cell;
}

export function toCsv({ columns, rows }: Sheet): string {
  return `${Papa.unparse([columns, ...rows.map((row) => row.map(blankIfMissing))], { newline: '\n', escapeFormulae: FORMULA })}\n`;
}

function toJson({ sheet, about, warnings }: Document): string {
  const rows = sheet.rows.map((row) =>
    Object.fromEntries(sheet.columns.map((column, index) => [column, row[index]])),
  );
  return `${JSON.stringify({ ...about, warnings, [sheet.name]: rows }, null, 1)}\n`;
}

/** Only Ballast's own code makes formulas. A string is always written as text. */
export interface WorkbookSheet extends Omit<Sheet, 'rows'> {
  rows: (Cell | { formula: string })[][];
}

export async function toWorkbook(
  sheets: WorkbookSheet[],
  { about, warnings }: Pick<Document, 'about' | 'warnings'>,
): Promise<Uint8Array> {
  const { default: writeExcelFile } = await import('write-excel-file/node');
  const facts = [
    ...Object.entries(about).map(([key, value]) => [key, String(value)]),
    ...warnings.map((warning) => ['warning', warning]),
  ];
  const write = (cell: WorkbookSheet['rows'][number][number]) =>
    typeof cell === 'object' && cell !== null
      ? { type: 'Formula' as const, value: cell.formula }
      : blankIfMissing(cell);
  const all = [...sheets, { name: 'about', columns: ['field', 'value'], rows: facts }].map(
    ({ name, columns, rows }) => ({
      sheet: name,
      stickyRowsCount: 1,
      columns: columns.map((column) => ({ width: Math.min(Math.max(column.length + 2, 14), 40) })),
      data: [
        columns.map((value) => ({ value, type: String, fontWeight: 'bold' as const })),
        ...rows.map((row) => row.map(write)),
      ],
    }),
  );
  return writeExcelFile(all).toBuffer();
}

export function fileName(title: string, extension: string): string {
  return `${safeFileName(title)}.${extension}`;
}

export async function renderFile(document: Document, format: Format): Promise<ExportedFile> {
  const bytes =
    format === 'xlsx'
      ? await toWorkbook([document.sheet], document)
      : new TextEncoder().encode(format === 'csv' ? toCsv(document.sheet) : toJson(document));
  return { name: fileName(document.title, format), bytes, warnings: document.warnings };
}

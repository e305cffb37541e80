import { open } from 'node:fs/promises';
import { errorCode } from '../../common/refusal';
import { fileFault } from '../faults';
import { openDelimited } from './delimited';
import { openParquet } from './parquet';
import { MOST_FILE_BYTES, type SourceFile, type Table } from './table';
import { onlyData, readSheets, sheetTable } from './workbook';

const OLD_EXCEL = 'd0cf11e0';
const ZIP = '504b0304';
const PARQUET = '50415231';

/** The format is told by the first bytes, not by the name. `onSheets` hears of a workbook's sheets. */
export async function openTable(
  source: SourceFile,
  sheet?: string,
  onSheets?: (names: string[], read: string | undefined) => void,
): Promise<Table> {
  const { size, signature } = await inspect(source.path);
  if (size > MOST_FILE_BYTES)
    throw fileFault('The file is larger than 1 GB. Split it by market or by date.');
  if (signature === OLD_EXCEL)
    throw fileFault(
      'This is an old .xls workbook, or one with a password. Open it in Excel and save it as xlsx or CSV.',
    );
  if (signature === PARQUET) return openParquet(source.path);
  if (signature === ZIP) {
    const sheets = await readSheets(source.path, size);
    const read = sheet ?? onlyData(sheets);
    onSheets?.(
      sheets.map(({ name }) => name),
      read,
    );
    return sheetTable(sheets, read);
  }
  const table = openDelimited(source.path, size);
  if (table.head.length === 0)
    throw fileFault('The file is empty. Export it again, or leave it out.');
  return table;
}

async function inspect(path: string): Promise<{ size: number; signature: string }> {
  try {
    const file = await open(path);
    try {
      const { buffer } = await file.read(Buffer.alloc(4), 0, 4, 0);
      return { size: (await file.stat()).size, signature: buffer.toString('hex') };
    } finally {
      await file.close();
    }
  } catch (error) {
    throw fileFault(
      `The file cannot be opened (${errorCode(error)}). Check that it exists and that you may read it.`,
    );
  }
}

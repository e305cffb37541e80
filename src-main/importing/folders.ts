import { readdirSync, statSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { basename, extname, join, resolve } from 'node:path';
import { errorCode, Refusal } from '../common/refusal';
import type { SourceFile } from './tables/table';

export const TABLE_EXTENSIONS = ['csv', 'tsv', 'txt', 'xlsx', 'xlsm', 'xls'];
/** Hidden files, and the lock files that Excel leaves beside an open workbook. */
const HOUSEKEEPING = /^(\.|~\$)/;

export interface FoundFile extends SourceFile {
  /** The folder that was asked for, if the file was found by looking in one. */
  origin?: string;
}

function cannotOpen(path: string, error: unknown): Refusal {
  return new Refusal(
    'input',
    `${path} cannot be opened (${errorCode(error)}). Check that it exists and that you may read it.`,
  );
}

export function readInput(path: string): Promise<Uint8Array<ArrayBuffer>> {
  return readFile(path).catch((error: unknown) => Promise.reject(cannotOpen(path, error)));
}

/** The files that paths stand for, folders and their subfolders included, and those passed over. */
export function expandPaths(paths: string[]): { files: FoundFile[]; skipped: string[] } {
  const files: FoundFile[] = [];
  const skipped: string[] = [];
  const walk = (folder: string, origin: string) => {
    for (const entry of readdirSync(folder, { withFileTypes: true }).sort((a, b) =>
      a.name < b.name ? -1 : 1,
    )) {
      const path = join(folder, entry.name);
      if (HOUSEKEEPING.test(entry.name)) continue;
      if (entry.isDirectory()) walk(path, origin);
      else if (TABLE_EXTENSIONS.includes(extname(entry.name).slice(1).toLowerCase()))
        files.push({ name: entry.name, path, origin });
      else skipped.push(entry.name);
    }
  };
  for (const path of paths) {
    try {
      if (statSync(path).isDirectory()) walk(path, resolve(path));
      else files.push({ name: basename(path), path });
    } catch (error) {
      throw cannotOpen(path, error);
    }
  }
  if (files.length === 0)
    throw new Refusal('input', `There are no CSV, TSV, TXT or xlsx files in ${paths.join(', ')}.`);
  return { files, skipped };
}

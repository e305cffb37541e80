import { parse } from 'node:path';
import { Refusal } from '../common/refusal';
import { findFrame } from './frame';
import { isMultiplePrices, readMultiplePrices } from './layouts/multiple-prices';
import { readWide } from './layouts/wide';
import type { ImportOptions } from './options';
import type { Reading } from './reading';
import { openTable } from './tables/open';
import type { SourceFile } from './tables/table';

/** Reads one file whole, and saves nothing. A refusal starts with the file's name. */
export async function readFile(
  source: SourceFile,
  options: ImportOptions,
  onProgress: (done: number) => void,
): Promise<Reading> {
  try {
    const table = await openTable(source);
    const frame = findFrame(table);
    const read = isMultiplePrices(frame.headers) ? readMultiplePrices : readWide;
    return {
      file: source.name,
      ...(await read({ stem: parse(source.name).name, table, frame, options, onProgress })),
    };
  } catch (error) {
    if (!(error instanceof Refusal) || error.kind === 'cancelled') throw error;
    const joint = error.message.startsWith('line ') ? ', ' : ': ';
    throw new Refusal(error.kind, `${source.name}${joint}${error.message}`, error.problems);
  }
}

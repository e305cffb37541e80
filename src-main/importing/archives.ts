// The tables within a zip, unpacked to files of their own.

import { createWriteStream } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import { crc32 } from 'node:zlib';
import { errorCode, Refusal } from '../common/refusal';
import { isHousekeeping, isTableName } from './folders';
import { MOST_FILE_BYTES, type SourceFile } from './tables/table';

const MOST_ENTRIES = 20_000;

export function isArchive({ name }: SourceFile): boolean {
  return /\.zip$/i.test(name);
}

/**
 * `place` gives the file to write for each entry, so no name within the archive is ever used as a
 * path. Returns the names that are no tables. Together the tables may be as large as one file.
 */
export async function unpack(
  archive: SourceFile,
  place: (entry: string) => string,
): Promise<string[]> {
  const { openPromise } = await import('yauzl');
  const refuse = (message: string) => new Refusal('data', `${archive.name} ${message}`);
  const skipped: string[] = [];
  let [bytes, tables] = [0, 0];
  try {
    const zip = await openPromise(archive.path);
    for await (const entry of zip.eachEntry()) {
      const { fileName } = entry;
      if (fileName.endsWith('/') || fileName.split('/').some(isHousekeeping)) continue;
      if (!isTableName(fileName)) {
        skipped.push(fileName);
        continue;
      }
      if (entry.isEncrypted()) throw refuse('has a password. Unpack it, and import the folder.');
      // The library stops an entry that runs past its stated size.
      if ((bytes += entry.uncompressedSize) > MOST_FILE_BYTES || ++tables > MOST_ENTRIES)
        throw refuse(
          `unpacks to more than 1 GB or ${MOST_ENTRIES.toLocaleString('en-US')} files. Unpack it, and import its folders one by one.`,
        );
      let checksum = 0;
      const contents = await zip.openReadStreamPromise(entry);
      const copying = pipeline(contents, createWriteStream(place(fileName)));
      contents.on('data', (chunk: Buffer) => (checksum = crc32(chunk, checksum)));
      await copying;
      if (checksum !== entry.crc32) throw refuse(`is damaged in ${fileName}. Fetch it again.`);
    }
  } catch (error) {
    if (error instanceof Refusal) throw error;
    throw refuse(
      errorCode(error) === 'ENOSPC'
        ? 'could not be unpacked. Free some space in the temporary folder.'
        : 'is damaged, or is not a zip that Ballast can open. Fetch it again, or unpack it and import the folder.',
    );
  }
  if (tables === 0) throw refuse('holds no CSV, TSV, TXT, xlsx or Parquet files.');
  return skipped;
}

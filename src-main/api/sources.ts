import { randomUUID } from 'node:crypto';
import { mkdtempSync, rmSync } from 'node:fs';
import { appendFile, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join, posix } from 'node:path';
import { type Finding, note } from '../common/findings';
import { listed } from '../common/phrases';
import { errorCode, Refusal } from '../common/refusal';
import { isArchive, unpack } from '../importing/archives';
import { expandPaths, type FoundFile } from '../importing/folders';
import { MOST_FILE_BYTES, type SourceFile } from '../importing/tables/table';
import type { ChosenSources } from './desktop';

interface Source extends FoundFile {
  /** Null for a file that is read where it lies. */
  uploadedBytes: number | null;
  /** An archive's tables, once it has been unpacked. */
  unpacked?: Promise<{ tokens: string[]; skipped: string[] }>;
}

function passedOver(names: string[]): Finding[] {
  return names.length > 0
    ? [note('passed-over', null, `Skipped, because they are not tables: ${listed(names)}.`)]
    : [];
}

/**
 * The files that an import may read, by token. A page can only upload bytes. Paths come from a
 * host, which has them from the command line or from a native dialog.
 */
export class Sources {
  private readonly files = new Map<string, Source>();
  private folder: string | undefined;

  addPaths(paths: string[]): ChosenSources {
    const { files, skipped } = expandPaths(paths);
    const tokens = files.map((file) => {
      const token = randomUUID();
      this.files.set(token, { ...file, uploadedBytes: null });
      return token;
    });
    return { tokens, findings: passedOver(skipped) };
  }

  /** The files themselves, with an archive's tables in its place. */
  async tablesOf(
    tokens: string[],
  ): Promise<{ files: (FoundFile & { token: string })[]; findings: Finding[] }> {
    const [tables, skipped]: string[][] = [[], []];
    for (const token of tokens) {
      const source = this.find(token);
      const own = isArchive(source)
        ? await (source.unpacked ??= this.unpack(source))
        : { tokens: [token], skipped: [] };
      tables.push(...own.tokens);
      skipped.push(...own.skipped);
    }
    const files = tables.map((token) => {
      const { name, path, origin, within } = this.find(token);
      return { token, name, path, origin, within };
    });
    return { files, findings: passedOver(skipped) };
  }

  private async unpack(archive: Source) {
    const tokens: string[] = [];
    try {
      const skipped = await unpack(archive, (entry) => {
        const token = this.begin(posix.basename(entry));
        tokens.push(token);
        const within = `${archive.within ?? archive.name}/${entry}`;
        return Object.assign(this.find(token), { origin: archive.origin, within }).path;
      });
      const nameOf = (token: string) => this.find(token).within ?? '';
      return { tokens: tokens.sort((a, b) => (nameOf(a) < nameOf(b) ? -1 : 1)), skipped };
    } catch (error) {
      await Promise.all(tokens.map((token) => this.release(token)));
      throw error;
    }
  }

  begin(name: string, within?: string): string {
    this.folder ??= mkdtempSync(join(tmpdir(), 'ballast-'));
    const token = randomUUID();
    this.files.set(token, { name, within, path: join(this.folder, token), uploadedBytes: 0 });
    return token;
  }

  async append(token: string, bytes: Uint8Array): Promise<void> {
    const source = this.find(token);
    if (source.uploadedBytes === null)
      throw new Refusal('input', `${source.name} is not an upload.`);
    source.uploadedBytes += bytes.length;
    if (source.uploadedBytes > MOST_FILE_BYTES)
      throw new Refusal(
        'data',
        `${source.name} is larger than 1 GB. Split it by market or by date.`,
      );
    try {
      await appendFile(source.path, bytes);
    } catch (error) {
      // What is there could pass for a shorter file.
      await this.release(token);
      throw new Refusal(
        'input',
        `${source.name} could not be taken in (${errorCode(error)}). Free some space in the temporary folder, and choose it again.`,
      );
    }
  }

  get(token: string): SourceFile {
    const { name, path } = this.find(token);
    return { name, path };
  }

  isUpload(token: string): boolean {
    return this.find(token).uploadedBytes !== null;
  }

  async release(token: string): Promise<void> {
    const source = this.files.get(token);
    this.files.delete(token);
    const unpacked = await source?.unpacked?.catch(() => undefined);
    for (const table of unpacked?.tokens ?? []) await this.release(table);
    if (source && source.uploadedBytes !== null) await rm(source.path, { force: true });
  }

  close(): void {
    if (this.folder) rmSync(this.folder, { recursive: true, force: true });
  }

  private find(token: string): Source {
    const source = this.files.get(token);
    if (!source)
      throw new Refusal('not-found', 'That file is no longer available. Choose it again.');
    return source;
  }
}

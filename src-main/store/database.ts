// Opens a workspace file, and brings it up to the current format.

import { closeSync, fsyncSync, mkdirSync, openSync, renameSync, rmSync } from 'node:fs';
import { dirname } from 'node:path';
import Sqlite from 'better-sqlite3';
import { errorCode, Refusal } from '../common/refusal';
import { MIGRATIONS } from './migrations';

export type Database = Sqlite.Database;

/** "BLST", in the file's header, so that Ballast never alters another program's database. */
const APPLICATION_ID = 0x424c5354;
export const BUSY_WAIT_MS = 60_000;

export function openDatabase(path: string, migrations = MIGRATIONS): Database {
  let database: Database | undefined;
  try {
    mkdirSync(dirname(path), { recursive: true });
    database = new Sqlite(path, { timeout: BUSY_WAIT_MS });
    const version = formatVersion(database, path, migrations.length);
    database.pragma('journal_mode = WAL');
    // Under WAL the default may lose the last commits to a power cut, such as an order's log entry.
    database.pragma('synchronous = FULL');
    if (version < migrations.length) migrate(database, path, version, migrations);
    database.pragma('foreign_keys = ON');
    return database;
  } catch (error) {
    database?.close();
    throw explainStoreError(error, path);
  }
}

/** For a worker, whose connection lasts one task. */
export function withDatabase<Result>(path: string, use: (database: Database) => Result): Result {
  const database = openDatabase(path);
  try {
    return use(database);
  } catch (error) {
    throw explainStoreError(error, path);
  } finally {
    database.close();
  }
}

/** 0 for an empty file. Refuses a file that this version must not alter. */
export function formatVersion(database: Database, path: string, latest: number): number {
  // One statement, so that a migration by another process is seen whole or not at all.
  const [id, version, tables] = database
    .prepare<[], number[]>(
      'SELECT application_id, user_version, (SELECT count(*) FROM sqlite_schema) FROM pragma_application_id, pragma_user_version',
    )
    .raw()
    .all()[0];
  if (id !== APPLICATION_ID && id + version + tables !== 0) {
    throw new Refusal(
      'workspace',
      `${path} is another program's database, and was left untouched. Choose a Ballast workspace or a new file name.`,
    );
  }
  if (version > latest) {
    throw new Refusal(
      'workspace',
      `${path} was saved by a newer Ballast (format ${version}; this one reads up to ${latest}), and was left untouched. Update Ballast to open it.`,
    );
  }
  return version;
}

function migrate(database: Database, path: string, version: number, migrations: string[]): void {
  if (version > 0) copyDatabase(database, `${path}.format-${version}.backup`);
  database
    .transaction(() => {
      for (const statements of migrations.slice(formatVersion(database, path, migrations.length)))
        database.exec(statements);
      database.pragma(`application_id = ${APPLICATION_ID}`);
      database.pragma(`user_version = ${migrations.length}`);
    })
    .immediate();
}

/** A consistent copy, which appears whole or not at all. */
export function copyDatabase(database: Database, target: string): void {
  const partial = `${target}.${process.pid}.partial`;
  try {
    // A killed process of the same number may have left one.
    rmSync(partial, { force: true });
    database.prepare('VACUUM INTO ?').run(partial);
    // SQLite does not flush the output of VACUUM INTO in every configuration.
    const file = openSync(partial, 'r+');
    fsyncSync(file);
    closeSync(file);
    renameSync(partial, target);
  } finally {
    rmSync(partial, { force: true });
  }
}

const CAUSES: [codes: RegExp, cause: string][] = [
  [/^SQLITE_NOTADB/, 'is not a Ballast workspace, and was left untouched. Choose another file.'],
  [
    /^SQLITE_CORRUPT/,
    'is damaged, and was left untouched. Restore a backup (ballast restore FILE), or start a new workspace.',
  ],
  [
    /^SQLITE_(FULL|IOERR)|^ENOSPC$/,
    'could not be written, most likely because the disk is full. Nothing was changed. Free some space and try again.',
  ],
  [
    /^SQLITE_(READONLY|CANTOPEN|PERM)|^E(ACCES|PERM|ROFS|EXIST|NOTDIR)$/,
    'cannot be opened for writing. Check that it is a file in a folder that you may write to.',
  ],
  [
    /^SQLITE_BUSY|^EBUSY$/,
    'is being written by another import or program. Nothing was changed. Try again when that has finished.',
  ],
];

/** Turns the failures that a user can mend into refusals, and passes others through. */
export function explainStoreError(error: unknown, path: string): unknown {
  const cause = CAUSES.find(([codes]) => codes.test(errorCode(error)))?.[1];
  return cause ? new Refusal('workspace', `${path} ${cause}`) : error;
}

import { resolve } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { errorCode } from '../common/refusal';
import { BUSY_WAIT_MS, type Database, explainStoreError } from './database';
import { openDatabase } from './open';

const RETRY_MS = 100;

/** The main thread's connection. Under WAL its reads never wait, and its writes wait politely. */
export class Workspace {
  readonly path: string;
  readonly database: Database;

  constructor(path: string) {
    this.path = resolve(path);
    this.database = openDatabase(this.path);
    this.database.pragma(`busy_timeout = ${RETRY_MS / 4}`);
  }

  /** Changes with every write, by this connection or another. */
  get revision(): string {
    const query = 'SELECT data_version, total_changes() FROM pragma_data_version';
    return String(this.database.prepare(query).raw().get());
  }

  /** Several reads that see one state, whatever another connection commits meanwhile. */
  read<Result>(query: (database: Database) => Result): Result {
    return this.database.transaction(query)(this.database);
  }

  /** One transaction. While an import holds the lock it yields, where SQLite's own wait would block. */
  async write<Result>(change: (database: Database) => Result): Promise<Result> {
    for (let waited = 0; ; waited += RETRY_MS) {
      try {
        return this.database.transaction(change).immediate(this.database);
      } catch (error) {
        if (!errorCode(error).startsWith('SQLITE_BUSY') || waited >= BUSY_WAIT_MS)
          throw explainStoreError(error, this.path);
      }
      await setTimeout(RETRY_MS);
    }
  }

  close(): void {
    this.database.close();
  }
}

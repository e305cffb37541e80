// Live portfolios, and the log of the orders that went out.

import { suggestion } from '../common/phrases';
import { Refusal } from '../common/refusal';
import type { OrderPlan } from '../execution/orders';
import type { Account, FrozenFold, Permissions, Portfolio, Position } from '../execution/portfolio';
import { fromBlob, toBlob } from './blobs';
import type { Database } from './database';

export function listPortfolios(database: Database): Portfolio[] {
  return database
    .prepare<[], Buffer>('SELECT portfolio FROM portfolios ORDER BY name')
    .pluck()
    .all()
    .map((blob) => fromBlob(blob) as Portfolio);
}

export function loadPortfolio(database: Database, name: string): Portfolio {
  const all = listPortfolios(database);
  const portfolio = all.find((candidate) => candidate.name === name);
  if (!portfolio)
    throw new Refusal(
      'not-found',
      `There is no portfolio "${name}". ${suggestion(
        name,
        all.map((candidate) => candidate.name),
      )}`,
    );
  return portfolio;
}

export function savePortfolio(database: Database, portfolio: Portfolio): void {
  database
    .prepare('INSERT OR REPLACE INTO portfolios VALUES (?, ?)')
    .run(portfolio.name, toBlob(portfolio));
}

/** Its exports stay in the log. */
export function deletePortfolio(database: Database, name: string): void {
  database.prepare('DELETE FROM portfolios WHERE name = ?').run(loadPortfolio(database, name).name);
  settleExports(database, name, 'replaced');
}

/** An export with all that went into it. */
export interface ExportRecord {
  createdAt: string;
  appVersion: string;
  /** A portfolio's name, or null for orders made straight from a run. */
  portfolio: string | null;
  runId: number;
  file: string;
  layout: string;
  account: Account;
  permissions: Permissions;
  positions: Position[];
  coefficients: FrozenFold['coefficients'];
  plan: OrderPlan;
  /** The export that was awaiting its fills until this one. */
  supersedes?: number;
}

/**
 * `open` until the user confirms its fills, or says what is held instead. `unsaved` if its
 * file was never written.
 */
export type ExportStatus = 'open' | 'filled' | 'replaced' | 'unsaved';
export type LoggedExport = ExportRecord & { id: number; status: ExportStatus };

const LOG_ENTRIES_READ = 200;

/** Newest first. */
export function listExports(database: Database, portfolio: string | null): LoggedExport[] {
  return database
    .prepare<[string | null], { id: number; status: ExportStatus; record: Buffer }>(
      `SELECT id, status, record FROM exports WHERE portfolio IS ? ORDER BY id DESC LIMIT ${LOG_ENTRIES_READ}`,
    )
    .all(portfolio)
    .map(({ id, status, record }) => ({ id, status, ...(fromBlob(record) as ExportRecord) }));
}

export function logExport(database: Database, record: ExportRecord, status: ExportStatus): number {
  const { lastInsertRowid } = database
    .prepare('INSERT INTO exports (portfolio, status, record) VALUES (?, ?, ?)')
    .run(record.portfolio, status, toBlob(record));
  return Number(lastInsertRowid);
}

/** For orders whose file could not be saved. The export that they superseded awaits its fills again. */
export function withdrawExport(database: Database, id: number): void {
  const row = database
    .prepare<[number], { status: ExportStatus; record: Buffer }>(
      "SELECT status, record FROM exports WHERE id = ? AND status != 'filled'",
    )
    .get(id);
  if (!row) throw new Refusal('not-found', `There is no export ${id} that can be withdrawn.`);
  const setStatus = database.prepare('UPDATE exports SET status = ? WHERE id = ?');
  setStatus.run('unsaved', id);
  const { supersedes } = fromBlob(row.record) as ExportRecord;
  if (row.status === 'open' && supersedes !== undefined) setStatus.run('open', supersedes);
}

export function settleExports(database: Database, portfolio: string, status: ExportStatus): void {
  database
    .prepare("UPDATE exports SET status = ? WHERE portfolio = ? AND status = 'open'")
    .run(status, portfolio);
}

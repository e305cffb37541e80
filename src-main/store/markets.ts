import { pack, unpack } from '../common/packing';
import type { PriceKind } from '../futures/quotes';
import type { DailySeries } from '../futures/series';
import { type SeriesSummary, summariseSeries } from '../futures/summary';
import type { Database } from './database';
import { digestOf } from './digest';

export interface MarketRecord {
  id: number;
  symbol: string;
  kind: PriceKind;
  catalogueId: string | null;
  sector: string | null;
}

export interface StoredMarket extends MarketRecord {
  /** Changes whenever the series does. */
  digest: string;
  summary: SeriesSummary;
}

const COLUMNS = 'id, symbol, kind, catalogue_id AS catalogueId, sector';

export function listMarkets(database: Database): StoredMarket[] {
  return database
    .prepare<[], MarketRecord & { digest: string; summary: Buffer }>(
      `SELECT ${COLUMNS}, digest, summary FROM markets JOIN series ON market_id = id ORDER BY symbol`,
    )
    .all()
    .map((row) => ({ ...row, summary: unpack(row.summary) as SeriesSummary }));
}

export function findMarket(database: Database, symbol: string): MarketRecord | undefined {
  return database
    .prepare<[string], MarketRecord>(`SELECT ${COLUMNS} FROM markets WHERE symbol = ?`)
    .get(symbol);
}

export function createMarket(
  database: Database,
  symbol: string,
  kind: PriceKind,
  catalogueId: string | null,
): MarketRecord {
  const { lastInsertRowid } = database
    .prepare('INSERT INTO markets (symbol, kind, catalogue_id) VALUES (?, ?, ?)')
    .run(symbol, kind, catalogueId);
  return { id: Number(lastInsertRowid), symbol, kind, catalogueId, sector: null };
}

export function saveSeries(database: Database, marketId: number, series: DailySeries): void {
  const columns = pack(series);
  database
    .prepare(
      'INSERT OR REPLACE INTO series (market_id, digest, summary, columns) VALUES (?, ?, ?, ?)',
    )
    .run(marketId, digestOf(columns), pack(summariseSeries(series)), columns);
}

export function loadSeries(database: Database, marketId: number): DailySeries {
  const [columns] = database
    .prepare<[number], Buffer>('SELECT columns FROM series WHERE market_id = ?')
    .pluck()
    .all(marketId);
  return unpack(columns) as DailySeries;
}

/** Null goes back to the catalogue's sector. */
export function setSector(database: Database, marketId: number, sector: string | null): void {
  database.prepare('UPDATE markets SET sector = ? WHERE id = ?').run(sector, marketId);
}

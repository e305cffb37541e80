import type { History, Legs, Quotes } from '../futures/quotes';
import type { Database } from './database';
import type { MarketRecord } from './markets';

/** Rows that an import added, and rows whose value it replaced. */
export interface Changes {
  added: number;
  restated: number;
}

export function loadHistory(database: Database, { id, kind }: MarketRecord): History {
  const rows = (sql: string) => database.prepare<[number], number[]>(sql).raw().all(id);
  const integers = (table: number[][], column: number) =>
    Int32Array.from(table, (row) => row[column]);
  const quotes = rows(
    'SELECT date, contract, close FROM quotes WHERE market_id = ? ORDER BY date, contract',
  );
  const legs = rows(
    'SELECT date, held, carry, forward FROM legs WHERE market_id = ? ORDER BY date',
  );
  return {
    kind,
    quotes: {
      dates: integers(quotes, 0),
      contracts: integers(quotes, 1),
      closes: Float64Array.from(quotes, (row) => row[2]),
    },
    legs: {
      dates: integers(legs, 0),
      held: integers(legs, 1),
      carry: integers(legs, 2),
      forward: integers(legs, 3),
    },
  };
}

/** Runs `write` for each row, which returns whether it changed anything, and tells new from restated. */
export function countChanges(
  rows: number,
  countStored: () => number,
  write: (row: number) => number,
): Changes {
  const before = countStored();
  let changed = 0;
  for (let row = 0; row < rows; row++) changed += write(row);
  const added = countStored() - before;
  return { added, restated: changed - added };
}

export function mergeQuotes(
  database: Database,
  marketId: number,
  importId: number,
  { dates, contracts, closes }: Quotes,
): Changes {
  const count = database
    .prepare<[number], number>('SELECT count(*) FROM quotes WHERE market_id = ?')
    .pluck();
  const upsert = database.prepare(
    `INSERT INTO quotes (market_id, date, contract, close, import_id) VALUES (?, ?, ?, ?, ?)
     ON CONFLICT DO UPDATE SET close = excluded.close, import_id = excluded.import_id WHERE close != excluded.close`,
  );
  return countChanges(
    dates.length,
    () => count.all(marketId)[0],
    (row) => upsert.run(marketId, dates[row], contracts[row], closes[row], importId).changes,
  );
}

/** Returns the number of dates whose contracts are new or changed. */
export function mergeLegs(
  database: Database,
  marketId: number,
  importId: number,
  { dates, held, carry, forward }: Legs,
): number {
  const upsert = database.prepare(
    `INSERT INTO legs (market_id, date, held, carry, forward, import_id) VALUES (?, ?, ?, ?, ?, ?)
     ON CONFLICT DO UPDATE SET held = excluded.held, carry = excluded.carry, forward = excluded.forward, import_id = excluded.import_id
     WHERE (held, carry, forward) != (excluded.held, excluded.carry, excluded.forward)`,
  );
  return dates.reduce(
    (changed, date, row) =>
      changed + upsert.run(marketId, date, held[row], carry[row], forward[row], importId).changes,
    0,
  );
}

import type { Day } from '../common/dates';
import type { Contract } from '../futures/contracts';
import { type Correction, emptyQuotes, type Legs, type Quotes } from '../futures/quotes';
import type { Database } from './database';
import { type Changes, countChanges, upsertRows } from './upsert';

const ALL_DATES = [-1e9, 1e9] as const;
const WITHIN = 'WHERE market_id = ? AND date BETWEEN ? AND ?';

function countQuotes(database: Database, marketId: number, from: Day, to: Day): number {
  return database
    .prepare<number[], number>(`SELECT count(*) FROM quotes ${WITHIN}`)
    .pluck()
    .all(marketId, from, to)[0];
}

export function loadQuotes(
  database: Database,
  marketId: number,
  [from, to]: readonly [Day, Day] = ALL_DATES,
): Quotes {
  const quotes = emptyQuotes(countQuotes(database, marketId, from, to));
  const select = database.prepare<number[], [Day, Contract, number, number | null, number | null]>(
    `SELECT date, contract, close, volume, open_interest FROM quotes ${WITHIN} ORDER BY date, contract`,
  );
  let row = 0;
  for (const [date, contract, close, volume, openInterest] of select
    .raw()
    .iterate(marketId, from, to)) {
    quotes.dates[row] = date;
    quotes.contracts[row] = contract;
    quotes.closes[row] = close;
    quotes.volumes[row] = volume ?? NaN;
    quotes.openInterests[row++] = openInterest ?? NaN;
  }
  return quotes;
}

export function loadLegs(database: Database, marketId: number): Legs {
  const rows = database
    .prepare<[number], number[]>(
      'SELECT date, held, carry, forward FROM legs WHERE market_id = ? ORDER BY date',
    )
    .raw()
    .all(marketId);
  const [dates, held, carry, forward] = [0, 1, 2, 3].map((column) =>
    Int32Array.from(rows, (row) => row[column]),
  );
  return { dates, held, carry, forward };
}

/** SQLite stores NaN as null. A file with no volume leaves the stored volume alone. */
export function mergeQuotes(
  database: Database,
  marketId: number,
  importId: number,
  quotes: Quotes,
  onProgress: (done: number) => void,
): Changes {
  const { dates, contracts, closes, volumes, openInterests } = quotes;
  const merged =
    'excluded.close, coalesce(excluded.volume, volume), coalesce(excluded.open_interest, open_interest)';
  const conflict = `(close, volume, open_interest, import_id) = (${merged}, excluded.import_id) WHERE (close, volume, open_interest) IS NOT (${merged})`;
  return countChanges(
    () => countQuotes(database, marketId, dates[0], dates[dates.length - 1]),
    () =>
      upsertRows(
        database,
        'quotes',
        conflict,
        dates.length,
        (row) => [
          marketId,
          dates[row],
          contracts[row],
          closes[row],
          volumes[row],
          openInterests[row],
          importId,
        ],
        onProgress,
      ),
  );
}

/** Returns the number of dates whose contracts are new or changed. */
export function mergeLegs(
  database: Database,
  marketId: number,
  importId: number,
  { dates, held, carry, forward }: Legs,
): number {
  const stated = 'excluded.held, excluded.carry, excluded.forward';
  const conflict = `(held, carry, forward, import_id) = (${stated}, excluded.import_id) WHERE (held, carry, forward) != (${stated})`;
  return upsertRows(database, 'legs', conflict, dates.length, (row) => [
    marketId,
    dates[row],
    held[row],
    carry[row],
    forward[row],
    importId,
  ]);
}

export function listCorrections(
  database: Database,
  marketId: number,
): (Correction & { imported: number | null })[] {
  return database
    .prepare<[number], Correction & { imported: number | null }>(
      `SELECT date, contract, corrections.close, quotes.close AS imported
       FROM corrections LEFT JOIN quotes USING (market_id, date, contract) WHERE market_id = ? ORDER BY date, contract`,
    )
    .all(marketId);
}

/** A close of undefined takes the correction back. */
export function setCorrection(
  database: Database,
  marketId: number,
  date: Day,
  contract: Contract,
  close: number | null | undefined,
): void {
  if (close === undefined)
    database
      .prepare('DELETE FROM corrections WHERE market_id = ? AND date = ? AND contract = ?')
      .run(marketId, date, contract);
  else
    database
      .prepare('INSERT OR REPLACE INTO corrections VALUES (?, ?, ?, ?)')
      .run(marketId, date, contract, close);
}

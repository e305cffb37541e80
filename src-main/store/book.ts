// The book's entries. They are added, and never changed or removed.

import { z } from 'zod';
import { type Entry, monthOf, type NewEntry, plainTrade, type Trade } from '../execution/book/book';
import { type Book, bookOf } from '../execution/book/state';
import { restrictionSchema } from '../execution/portfolio';
import {
  bookMarketIds,
  MONTH_COLUMNS,
  monthReader,
  type MonthRow,
  monthWriter,
} from './book-markets';
import type { Database } from './database';
import { loadOrderLists, valuationSchema } from './order-log';
import { parseStored } from './parsing';

const absent = <Schema extends z.ZodType>(schema: Schema) => schema.nullable().default(null);

/** What an entry has besides its columns and its rows. */
const detailsSchema = z.object({
  source: absent(z.enum(['confirmed', 'own', 'broker'])),
  settles: z.array(z.int()).default([]),
  statement: absent(
    z.object({
      date: z.int().nullable(),
      isAtClose: z.boolean(),
      gaps: z.record(z.string(), z.number()).optional(),
    }),
  ),
  valuation: absent(
    valuationSchema.extend({
      fxDates: z.record(z.string(), z.string()),
      navFollows: z.boolean().optional(),
    }),
  ),
  keepsNav: z.boolean().default(false),
  flow: absent(z.object({ amount: z.number(), currency: z.string() })),
  model: absent(z.object({ runId: z.int(), name: z.string() })),
  restriction: absent(z.object({ kind: restrictionSchema.nullable(), reason: z.string() })),
  origin: absent(z.object({ name: z.string(), digest: z.string(), writtenAt: absent(z.number()) })),
});

const FLAGS = ['isCancel', 'isWhole', 'isExtra'] as const;
/** The fields of a trade that have a column each, of the same name in snake case. */
const FIELDS = [
  'quantity',
  'date',
  'exportId',
  'price',
  'commission',
  'tradeId',
  'execId',
  'time',
  'cancels',
] as const;
type Field = (typeof FIELDS)[number];
type TradeRow = [...MonthRow, flags: number, ...fields: unknown[]];
const FIRST_FIELD = 4;
const PLACES = Object.fromEntries(FIELDS.map((field, at) => [field, FIRST_FIELD + at]));

function cell<Key extends Field>(row: TradeRow, field: Key): Trade[Key] {
  return row[PLACES[field]] as Trade[Key];
}

/** Gives an entry's trades, or the positions that it states. */
function rowsReader(database: Database): (entryId: number, isStated: boolean) => Trade[] {
  const { marketOf, instrumentOf } = monthReader(database);
  const columns = FIELDS.join(', ').replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);
  const rows = database
    .prepare<[number, number], TradeRow>(
      `SELECT ${MONTH_COLUMNS}, is_cancel + 2 * is_whole + 4 * is_extra, ${columns}
       FROM entry_rows WHERE entry_id = ? AND is_stated = ? ORDER BY rowid`,
    )
    .raw();
  // One literal, since years of fills are read at every look at a book.
  const tradeOf = (row: TradeRow): Trade => {
    const [marketId, instrumentId, contract, flags] = row;
    return {
      market: marketOf(marketId),
      contract,
      instrument: instrumentOf(marketId, instrumentId),
      quantity: cell(row, 'quantity'),
      date: cell(row, 'date'),
      exportId: cell(row, 'exportId'),
      price: cell(row, 'price'),
      commission: cell(row, 'commission'),
      tradeId: cell(row, 'tradeId'),
      execId: cell(row, 'execId'),
      time: cell(row, 'time'),
      isCancel: (flags & 1) > 0,
      cancels: cell(row, 'cancels'),
      isWhole: (flags & 2) > 0,
      isExtra: (flags & 4) > 0,
    };
  };
  return (entryId, isStated) => rows.all(entryId, Number(isStated)).map(tradeOf);
}

function loadEntries(database: Database, bookId: number): Entry[] {
  const rowsOf = rowsReader(database);
  return database
    .prepare<
      [number],
      Pick<Entry, 'id' | 'kind' | 'createdAt' | 'date' | 'reverses' | 'replaces'> &
        Record<'market' | 'details', string>
    >(
      `SELECT book_entries.id, kind, created_at AS createdAt, date, reverses, replaces, market, details
       FROM book_entries LEFT JOIN book_market_names AS names ON names.id = restricts
       WHERE book_id = ? ORDER BY book_entries.id`,
    )
    .all(bookId)
    .map(({ market, details, ...entry }) => {
      const { statement, restriction, ...rest } = parseStored(
        detailsSchema,
        JSON.parse(details),
        `Entry ${entry.id}`,
      );
      const stated = statement ? rowsOf(entry.id, true) : [];
      const positions = stated.map((row) => ({ ...monthOf(row), quantity: row.quantity }));
      return {
        ...entry,
        ...rest,
        statement: statement && { ...statement, positions },
        restriction: restriction && { ...restriction, market },
        trades: rowsOf(entry.id, false),
      };
    });
}

/** Read it within a transaction, so that its entries and lists agree. Orders from runs have no entries. */
export function loadBook(database: Database, bookId: number | null): Book {
  const entries = bookId === null ? [] : loadEntries(database, bookId);
  return bookOf({ entries, lists: loadOrderLists(database, bookId) });
}

/** Returns the entry's id. */
export function addEntry(
  database: Database,
  portfolio: { id: number; study: { synthetic: boolean } },
  entry: NewEntry,
): number {
  const { kind, date, reverses, replaces, restriction, trades = [], statement } = entry;
  const { synthetic } = portfolio.study;
  const { lastInsertRowid: entryId } = database
    .prepare(
      `INSERT INTO book_entries (book_id, kind, created_at, date, reverses, replaces, restricts, details)
       VALUES (?, ?, ?, ?, ?, ?, ?, ?)`,
    )
    .run(
      [portfolio.id, kind, new Date().toISOString(), date, reverses ?? null, replaces ?? null],
      restriction ? bookMarketIds(database, synthetic)(restriction.market) : null,
      JSON.stringify(detailsSchema.parse(entry)),
    );
  const stored = monthWriter(database, synthetic);
  const insert = database.prepare(
    `INSERT INTO entry_rows VALUES (:entryId, :isStated, :marketId, :instrumentId, :contract, :quantity,
       :date, :exportId, :price, :commission, :tradeId, :execId, :time, :cancels, :isCancel, :isWhole, :isExtra)`,
  );
  const add = (row: Trade, isStated: boolean) =>
    insert.run({
      ...row,
      ...stored(row),
      ...Object.fromEntries(FLAGS.map((flag) => [flag, Number(row[flag])])),
      ...(isStated && { date: null }),
      entryId,
      isStated: Number(isStated),
    });
  for (const held of statement?.positions ?? []) add(plainTrade(held, 0), true);
  for (const trade of trades) add(trade, false);
  return Number(entryId);
}

// Live portfolios: their settings, beside the book from which their positions are derived.

import type { Day } from '../common/dates';
import { suggestion } from '../common/phrases';
import { Refusal, refuseField } from '../common/refusal';
import type { Account } from '../execution/account';
import type { Entry } from '../execution/book/book';
import { openLists } from '../execution/book/exports';
import { type Book, lastValuation, navFollowsIn } from '../execution/book/state';
import {
  modelsOf,
  type Portfolio,
  portfolioSchema,
  type PortfolioSettings,
  renameInPortfolio,
} from '../execution/portfolio';
import { fromBlob, toBlob } from './blobs';
import { addEntry, loadBook } from './book';
import { entryOfDeletedMarket } from './book-markets';
import type { Database } from './database';
import type { MarketRecord } from './markets';
import { parseStored } from './parsing';

export interface PortfolioState {
  portfolio: Portfolio;
  book: Book;
}

function portfolioNames(database: Database): string[] {
  return database.prepare<[], string>('SELECT name FROM portfolios ORDER BY name').pluck().all();
}

function storedPortfolio(database: Database, name: string): { id: number; portfolio: Buffer } {
  const row = database
    .prepare<[string], { id: number; portfolio: Buffer }>(
      'SELECT book_id AS id, portfolio FROM portfolios WHERE name = ?',
    )
    .get(name);
  if (row) return row;
  throw new Refusal(
    'not-found',
    `There is no portfolio "${name}". ${suggestion(name, portfolioNames(database))}`,
  );
}

/** The account's NAV, base currency and rates are the last that the book states, and so is its model. */
export function loadPortfolio(database: Database, name: string): PortfolioState {
  return database.transaction(() => {
    const { id, portfolio } = storedPortfolio(database, name);
    const settings = parseStored(
      portfolioSchema,
      fromBlob(portfolio),
      `The portfolio "${name}"`,
      'delete it, or restore a backup',
    );
    const book = loadBook(database, id);
    const navFollows = navFollowsIn(book) ?? settings.account.navFollows;
    const account = { ...settings.account, ...lastValuation(book), navFollows };
    const entry = book.standing.findLast(({ model }) => model)?.id ?? null;
    const models = modelsOf(settings);
    const others = models.filter((model) => model.entry !== entry);
    const model = models.find((own) => own.entry === entry);
    return { portfolio: { ...settings, ...model, others, id, account }, book };
  })();
}

export function listPortfolios(database: Database): PortfolioState[] {
  return database.transaction(() =>
    portfolioNames(database).map((name) => loadPortfolio(database, name)),
  )();
}

function settingsBlob(portfolio: PortfolioSettings): Buffer {
  const stored = Object.entries(portfolio).filter(([key]) => key in portfolioSchema.shape);
  return toBlob(Object.fromEntries(stored));
}

/** Its settings alone. The NAV, the rates and the positions change by entries. */
export function savePortfolio(database: Database, portfolio: Portfolio): void {
  database
    .prepare('UPDATE portfolios SET portfolio = ? WHERE book_id = ?')
    .run(settingsBlob(portfolio), portfolio.id);
}

export function valuationOf({
  nav,
  currency,
  fx,
  fxDates,
}: Account): NonNullable<Entry['valuation']> {
  const rates = Object.entries(fx).sort(([a], [b]) => (a < b ? -1 : 1));
  return { nav, currency, fx: Object.fromEntries(rates), fxDates };
}

export function openBook(database: Database, name: string): number {
  return Number(database.prepare('INSERT INTO books (name) VALUES (?)').run(name).lastInsertRowid);
}

export function createPortfolio(
  database: Database,
  settings: PortfolioSettings,
  date: Day | undefined,
): PortfolioState {
  const { name, account } = settings;
  if (portfolioNames(database).includes(name))
    throw refuseField('name', `There is already a portfolio "${name}". Choose another name.`);
  const id = openBook(database, name);
  database
    .prepare('INSERT INTO portfolios (name, portfolio, book_id) VALUES (?, ?, ?)')
    .run(name, settingsBlob(settings), id);
  const valuation = valuationOf(account);
  addEntry(database, { ...settings, id }, { kind: 'nav', date: date ?? null, valuation });
  return loadPortfolio(database, name);
}

/** Its book and its log stay. */
export function deletePortfolio(database: Database, name: string): void {
  const { id } = storedPortfolio(database, name);
  database.prepare('DELETE FROM portfolios WHERE book_id = ?').run(id);
  database
    .prepare("UPDATE exports SET status = 'replaced' WHERE book_id = ? AND status = 'open'")
    .run(id);
}

/** Those of live and deleted portfolios, newest first. */
export function allBooks(database: Database) {
  return database
    .prepare<[], { id: number; name: string; isLive: number; synthetic: number }>(
      `SELECT id, name, id IN (SELECT book_id FROM portfolios) AS isLive, EXISTS (
         SELECT 1 FROM exports JOIN order_weights ON export_id = exports.id
           JOIN book_markets ON book_markets.id = book_market_id
         WHERE book_id = books.id AND synthetic) AS synthetic
       FROM books ORDER BY id DESC`,
    )
    .all()
    .map((own) => ({ ...own, isLive: own.isLive === 1, synthetic: own.synthetic === 1 }));
}

/** The live portfolio's book, or else that of the last one of this name. */
export function bookNamed(database: Database, name: string): number | undefined {
  return database
    .prepare<[string], number>('SELECT id FROM books WHERE name = ? ORDER BY id DESC')
    .pluck()
    .get(name);
}

/** A market may take a deleted one's name, and so its place, only where that cannot mix two up. */
export function renameInPortfolios(database: Database, market: MarketRecord, symbol: string): void {
  const formerEntry = entryOfDeletedMarket(database, symbol) ?? market.catalogueId;
  for (const { portfolio, book } of listPortfolios(database)) {
    if (portfolio.study.synthetic) continue;
    const ordered = openLists(book).flatMap(({ orders }) => orders);
    const names = [
      ...(portfolio.study.markets ?? []),
      ...[...(book.positions ?? []), ...ordered].map((own) => own.market),
    ];
    if (
      names.includes(symbol) &&
      (names.includes(market.symbol) || formerEntry !== market.catalogueId)
    )
      throw new Refusal(
        'input',
        `The portfolio "${portfolio.name}" still has another market named ${symbol}, and would take ${market.symbol} for it. Choose another name.`,
      );
    savePortfolio(
      database,
      renameInPortfolio(portfolio, (name) => (name === market.symbol ? symbol : name)),
    );
  }
}

// A date column and a column a market: returns, prices or one feature.

import { formatDay } from '../../common/dates';
import { listed } from '../../common/phrases';
import { NO_LEGS, type Quotes } from '../../futures/quotes';
import { findConventions } from '../cells/conventions';
import { CellReader } from '../cells/reader';
import { type Clash, QuoteCollector } from '../collector';
import { faultAt, fileFault, question, quoted } from '../faults';
import { scanFrame } from '../frame';
import type { ImportOptions } from '../options';
import { type Contents, toSymbol } from '../reading';
import { ClashNotes, type LayoutInput, requireDaily, requireSymbol } from './layout';

/** No futures market moves this much on a typical day, but many move this many percent. */
const IMPLAUSIBLE_MEDIAN = 0.08;

export async function readWide({
  table,
  frame,
  options,
  onProgress,
}: LayoutInput): Promise<Contents> {
  const kind = options.as;
  if (frame.headers.length === 0)
    throw fileFault('There is no header row. Add one that names the date column and each market.');
  if (!kind) {
    throw question(
      'as',
      'The file does not say whether it holds returns, prices or a feature. Say which (--as returns, prices or feature:NAME).',
    );
  }
  if (kind === 'multiple-prices')
    throw fileFault('There is no PRICE_CONTRACT column, so this is not a multiple-prices file.');

  const clashes = new ClashNotes();
  const columns = [...frame.headers.keys()]
    .filter((column) => column !== frame.dateColumn)
    .map((column) => ({
      column,
      symbol: toSymbol(frame.headers[column]),
      collector: new QuoteCollector(kind === 'returns' ? refuseSecondReturn : clashes.add),
    }));
  const numbers = columns.map(({ column }) => column);
  const reader = new CellReader(
    await findConventions(
      table,
      { firstLine: frame.firstLine, dates: [frame.dateColumn], numbers },
      options,
    ),
    frame.headers,
  );
  const notes = await scanFrame(
    table,
    frame,
    reader,
    (row, stamp) => {
      for (const entry of columns) {
        const value = reader.number(row, entry.column);
        if (Number.isNaN(value)) continue;
        const hasSign = row.cells[entry.column].includes('%');
        if (hasSign && kind === 'prices')
          throw faultAt(
            row.line,
            `${quoted(row.cells[entry.column])} is a percentage, not a price. Import the file as returns.`,
          );
        entry.collector.add(
          stamp,
          0,
          options.units === 'percent' && kind !== 'prices' && !hasSign ? value / 100 : value,
          row.line,
        );
      }
    },
    onProgress,
  );

  const all = columns.map(({ column, symbol, collector }) => ({
    column,
    symbol,
    quotes: collector.finish(),
  }));
  const filled = all.filter(({ quotes }) => quotes.dates.length > 0);
  const empty = all
    .filter(({ symbol, quotes }) => symbol && quotes.dates.length === 0)
    .map(({ symbol }) => symbol);
  if (filled.length === 0) throw fileFault('No column holds any number.');
  if (empty.length > 0) notes.push(`Columns with no values skipped: ${listed(empty)}.`);
  filled.forEach(({ column, symbol }, index) => {
    if (!symbol)
      throw fileFault(`Column ${column + 1} has values but no name. Name it or remove it.`);
    if (filled.findIndex((other) => other.symbol === symbol) < index)
      throw fileFault(`Two columns are named ${quoted(symbol)}. Rename or remove one.`);
    requireSymbol(symbol);
  });
  notes.push(...clashes.notes());

  if (kind !== 'returns' && kind !== 'prices') {
    const name = kind.slice('feature:'.length).trim();
    if (/^(carry|trend\d+)$/.test(name))
      throw question('as', `"${name}" is the name of a built-in feature. Choose another.`);
    return {
      layout: `table of ${name}`,
      markets: [],
      features: filled.map(({ symbol, quotes }) => ({ name, symbol, values: quotes })),
      notes,
    };
  }
  for (const { symbol, quotes } of filled) {
    requireDaily(symbol, quotes.dates);
    if (kind === 'returns') requireReturns(symbol, quotes, options);
    else requirePrices(symbol, quotes);
  }
  const markets = filled.map(
    ({ symbol, quotes }) => ({ symbol, history: { kind, quotes, legs: NO_LEGS } }) as const,
  );
  return { layout: `table of ${kind}`, markets, features: [], notes };
}

function refuseSecondReturn({ date, lines }: Clash): never {
  throw faultAt(
    lines[1],
    `${formatDay(date)} already has a different return on line ${lines[0]}. Keep one row a day.`,
  );
}

function medianSize(values: Float64Array): number {
  const sizes = values.map(Math.abs).filter(Boolean).sort();
  return sizes.at(sizes.length >> 1) ?? 0;
}

function requireReturns(symbol: string, { closes }: Quotes, options: ImportOptions): void {
  if (closes.length >= 20 && closes.every((value) => value > 0)) {
    throw question(
      'as',
      `Every value of ${symbol} is positive, so these are not daily returns. If they are prices, say so (--as prices).`,
    );
  }
  const typical = medianSize(closes);
  if (typical > IMPLAUSIBLE_MEDIAN && !options.units) {
    const size = Number(typical.toPrecision(2));
    throw question(
      'units',
      `A typical return of ${symbol} is written as ${size}. Does that mean ${size}% (--units percent) or ${Number((100 * size).toPrecision(2))}% (--units fraction)?`,
    );
  }
}

/** A real price goes below zero for a day or two at most. An additively adjusted one stays there. */
function requirePrices(symbol: string, { closes }: Quotes): void {
  const nonPositive = closes.filter((close) => close <= 0).length;
  if (nonPositive > 5) {
    throw question(
      'as',
      `${symbol} is zero or negative on ${nonPositive} days, so it holds returns (--as returns), blanks written as 0, or additively adjusted prices, from which no percentage return follows.`,
    );
  }
}

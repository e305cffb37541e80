// pysystemtrade's "multiple prices": the held, carry and forward contracts side by side.

import type { Day } from '../../common/dates';
import { type Contract, deliveryMonth } from '../../futures/contracts';
import { findConventions } from '../cells/conventions';
import { isMissing } from '../cells/numbers';
import { CellReader } from '../cells/reader';
import { QuoteCollector } from '../collector';
import { faultAt, fileFault, quoted } from '../faults';
import { scanFrame } from '../frame';
import { type Contents, toSymbol } from '../reading';
import type { Row } from '../tables/table';
import { ClashNotes, type LayoutInput, requireDaily, requireSymbol } from './layout';

/** Where two legs of a row name one contract, the later one's price counts. */
const LEGS = ['CARRY', 'FORWARD', 'PRICE'];

function normalise(header: string): string {
  return header.toUpperCase().replace(/[\s-]+/g, '_');
}

export function isMultiplePrices(headers: string[]): boolean {
  return headers.some((header) => /^(PRICE|CARRY|FORWARD)_CONTRACT$/.test(normalise(header)));
}

function legColumns(headers: string[]): ({ price: number; contract: number } | null)[] {
  const names = headers.map(normalise);
  const find = (name: string) => {
    if (names.indexOf(name) !== names.lastIndexOf(name))
      throw fileFault(`The column ${name} appears twice. Remove one.`);
    return names.indexOf(name);
  };
  return LEGS.map((leg) => {
    const [price, contract] = [find(leg), find(`${leg}_CONTRACT`)];
    if (price >= 0 && contract >= 0) return { price, contract };
    if (price < 0 && contract < 0 && leg !== 'PRICE') return null;
    throw fileFault(
      `A multiple-prices file needs both ${leg} and ${leg}_CONTRACT. Add the missing column.`,
    );
  });
}

/** YYYYMM00 or YYYYMM, perhaps dressed as a number by a spreadsheet. 0 if blank. */
function readContract(row: Row, column: number, reader: CellReader): Contract {
  const cell = row.cells.at(column) ?? '';
  const digits = /^\d{8}$/.test(cell)
    ? cell
    : cell.replace(/[.,]0{1,2}$/, '').replace(/[.,'\s]/g, '');
  if (/^(18|19|20|21)\d{4}(\d\d)?$/.test(digits)) {
    const contract = Number(digits.slice(0, 6));
    if (deliveryMonth(contract) >= 1 && deliveryMonth(contract) <= 12) return contract;
  }
  if (isMissing(cell)) return 0;
  throw faultAt(
    row.line,
    `${quoted(cell)} under ${reader.columnName(column)} is not a delivery month. Write it as YYYYMM00.`,
  );
}

export async function readMultiplePrices({
  stem,
  table,
  frame,
  options,
  onProgress,
}: LayoutInput): Promise<Contents> {
  const symbol = toSymbol(stem);
  requireSymbol(symbol);
  const columns = legColumns(frame.headers);
  const numbers = columns.flatMap((leg) => (leg ? [leg.price] : []));
  const conventions = await findConventions(
    table,
    { firstLine: frame.firstLine, dates: [frame.dateColumn], numbers },
    options,
  );
  const reader = new CellReader(conventions, frame.headers);
  const clashes = new ClashNotes();
  const collector = new QuoteCollector(clashes.add);
  const named = new Map<Day, { seconds: number; contracts: Contract[] }>();

  const notes = await scanFrame(
    table,
    frame,
    reader,
    (row, stamp) => {
      let close = NaN;
      const contracts = columns.map((leg) => {
        if (!leg) return 0;
        const contract = readContract(row, leg.contract, reader);
        close = reader.number(row, leg.price);
        if (Number.isNaN(close)) return contract;
        if (contract === 0)
          throw faultAt(
            row.line,
            `${reader.columnName(leg.price)} has a price but no contract. Fill in the contract or clear the price.`,
          );
        collector.add(stamp, contract, close, row.line);
        return contract;
      });
      // PRICE is the last leg, so `close` is now the held contract's.
      if (!Number.isNaN(close) && stamp.seconds >= (named.get(stamp.date)?.seconds ?? 0)) {
        named.set(stamp.date, { seconds: stamp.seconds, contracts });
      }
    },
    onProgress,
  );
  if (named.size === 0) throw fileFault('The PRICE column is empty, so there is no held contract.');

  const dates = Int32Array.from(named.keys()).sort();
  requireDaily(symbol, dates);
  const [carry, forward, held] = LEGS.map((_, leg) =>
    dates.map((date) => named.get(date)?.contracts[leg] ?? 0),
  );
  const history = {
    kind: 'multiple-prices',
    quotes: collector.finish(),
    legs: { dates, held, carry, forward },
  } as const;
  return {
    layout: 'multiple prices',
    markets: [{ symbol, history }],
    features: [],
    notes: [...notes, ...clashes.notes()],
  };
}

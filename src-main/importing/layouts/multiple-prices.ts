// pysystemtrade's "multiple prices": the held, carry and forward contracts side by side.

import type { Legs } from '../../futures/quotes';
import { toSymbol } from '../../futures/symbols';
import type { Stamp } from '../cells/reader';
import { isMissing } from '../cells/numbers';
import { QuoteCollector } from '../collector';
import { faultAt, fileFault } from '../faults';
import { scanFrame } from '../frame';
import { choiceFor, type Role } from '../options';
import { requireDaily } from '../plausibility';
import type { Contents } from '../reading';
import type { Row } from '../tables/table';
import { ClashNotes, columnsWith, type LayoutInput, notAContract } from './layout';
import { contractOn, parseDelivery } from './tickers';

/** Where two legs of a row name one contract, the later one's price counts. */
const LEGS: [name: string, price: Role, contract: Role][] = [
  ['CARRY', 'carry', 'carryContract'],
  ['FORWARD', 'forward', 'forwardContract'],
  ['PRICE', 'close', 'contract'],
];

const NAMED_FIELDS = 2 + LEGS.length;

/** The latest time of each date counts, and at one time the later row. */
function lastOfEachDay(named: number[]): Legs {
  const starts: number[] = [];
  for (let at = 0; at < named.length; at += NAMED_FIELDS) starts.push(at);
  const kept = starts
    .sort((a, b) => named[a] - named[b] || named[a + 1] - named[b + 1])
    .filter((at, row) => row === starts.length - 1 || named[at] !== named[starts[row + 1]]);
  const field = (offset: number) => new Int32Array(kept.map((at) => named[at + offset]));
  return { dates: field(0), held: field(4), carry: field(2), forward: field(3) };
}

/** The file is one market, which it names. */
export async function readMultiplePrices(input: LayoutInput): Promise<Contents> {
  const { stem, table, scan, mapping, options } = input;
  const found = toSymbol(stem.trim().slice(0, 100));
  input.found.add(found);
  if (options.skip?.includes(found)) return { markets: [], features: [], findings: [] };
  const symbol = toSymbol(choiceFor(options.names, found) ?? options.symbol ?? stem);
  const legs = LEGS.map(([name, ...roles]) => {
    const [prices, contracts] = roles.map((role) => columnsWith(mapping, role));
    if (prices.length + contracts.length === 0 && name !== 'PRICE') return null;
    if (prices.length !== 1 || contracts.length !== 1)
      throw fileFault(
        `A multiple-prices file needs one ${name} column and one ${name}_CONTRACT column.`,
      );
    // The same text repeats for months, so each leg remembers its last.
    return { price: prices[0], column: contracts[0], text: '', figure: NaN, contract: 0 };
  });
  const present = legs.filter((leg) => leg !== null);
  const { reader } = scan;
  const clashes = new ClashNotes();
  const collector = new QuoteCollector(clashes.add, true);
  /** For each row with a held price, or the last of a run of them: date, seconds and the legs' contracts. */
  const named: number[] = [];

  const nameLegs = ({ date, seconds }: Stamp) => {
    let at = named.length - NAMED_FIELDS;
    if (at < 0 || named[at] !== date || named[at + 1] > seconds) at = named.length;
    named[at++] = date;
    named[at++] = seconds;
    for (const leg of legs) named[at++] = leg ? leg.contract : 0;
  };

  /** Takes a row that names the contracts of the row before, and has nothing to be refused for. */
  const visitFigures = (line: number, stamp: Stamp, values: Float64Array) => {
    for (const leg of present) {
      if (!Object.is(values[leg.column], leg.figure)) return false;
      if (leg.contract === 0 && !Number.isNaN(values[leg.price])) return false;
    }
    let close = NaN;
    for (const leg of present) {
      close = values[leg.price];
      if (!Number.isNaN(close)) collector.add(stamp, leg.contract, close, line);
    }
    if (!Number.isNaN(close)) nameLegs(stamp);
    return true;
  };

  const visit = (row: Row, stamps: (Stamp | null)[]) => {
    const stamp = stamps[0];
    if (!stamp) return;
    let close = NaN;
    for (const leg of present) {
      const text = leg.column < row.cells.length ? row.cells[leg.column] : '';
      if (text !== leg.text) {
        const delivery = parseDelivery(text);
        if (!delivery && !isMissing(text)) throw notAContract(row, leg.column, scan);
        [leg.text, leg.contract] = [text, delivery ? contractOn(delivery, stamp.date) : 0];
        // No bare figure is negative, so any other text matches none.
        leg.figure = /^[1-9][\d.]*$/.test(text) ? Number(text) : text === '' ? NaN : -1;
      }
      close = reader.number(row, leg.price);
      if (Number.isNaN(close)) continue;
      if (leg.contract === 0)
        throw faultAt(
          row.line,
          `${reader.columnName(leg.price)} has a price but no contract. Fill in the contract or clear the price.`,
        );
      collector.add(stamp, leg.contract, close, row.line);
    }
    // PRICE is the last leg, so `close` is now the held contract's.
    if (!Number.isNaN(close)) nameLegs(stamp);
  };

  const findings = await scanFrame(table, scan, visit, visitFigures);
  if (named.length === 0)
    throw fileFault(
      'The PRICE column is empty, so there is no held contract. Export the file again with its prices.',
    );

  const days = lastOfEachDay(named);
  requireDaily(symbol, days.dates);
  findings.push(...clashes.findings(collector.count));
  const history = { kind: 'multiple-prices', quotes: collector.finish(), legs: days } as const;
  return { markets: [{ symbol, found, history }], features: [], findings };
}

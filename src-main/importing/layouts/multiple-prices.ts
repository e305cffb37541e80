// pysystemtrade's "multiple prices": the held, carry and forward contracts side by side.

import type { Day } from '../../common/dates';
import type { Contract } from '../../futures/contracts';
import { isMissing } from '../cells/numbers';
import { QuoteCollector } from '../collector';
import { faultAt, fileFault } from '../faults';
import { scanFrame } from '../frame';
import type { Role } from '../options';
import { requireDaily } from '../plausibility';
import { type Contents, toSymbol } from '../reading';
import { ClashNotes, columnsWith, type LayoutInput, notAContract } from './layout';
import { contractOn, parseDelivery } from './tickers';

/** Where two legs of a row name one contract, the later one's price counts. */
const LEGS: [name: string, price: Role, contract: Role][] = [
  ['CARRY', 'carry', 'carryContract'],
  ['FORWARD', 'forward', 'forwardContract'],
  ['PRICE', 'close', 'contract'],
];

export async function readMultiplePrices({
  stem,
  table,
  scan,
  mapping,
  options,
}: LayoutInput): Promise<Contents> {
  const symbol = toSymbol(options.symbol ?? stem);
  const legs = LEGS.map(([name, ...roles]) => {
    const [prices, contracts] = roles.map((role) => columnsWith(mapping, role));
    if (prices.length + contracts.length === 0 && name !== 'PRICE') return null;
    if (prices.length !== 1 || contracts.length !== 1)
      throw fileFault(
        `A multiple-prices file needs one ${name} column and one ${name}_CONTRACT column.`,
      );
    // The same text repeats for months, so each leg remembers its last.
    return { price: prices[0], column: contracts[0], text: '', contract: 0 };
  });
  const { reader } = scan;
  const clashes = new ClashNotes();
  const collector = new QuoteCollector(clashes.add);
  const named = new Map<Day, { seconds: number; contracts: Contract[] }>();

  const notes = await scanFrame(table, scan, (row, [stamp]) => {
    if (!stamp) return;
    let close = NaN;
    const contracts = legs.map((leg) => {
      if (!leg) return 0;
      const text = row.cells.at(leg.column) ?? '';
      if (text !== leg.text) {
        const delivery = parseDelivery(text);
        if (!delivery && !isMissing(text)) throw notAContract(row, leg.column, scan);
        [leg.text, leg.contract] = [text, delivery ? contractOn(delivery, stamp.date) : 0];
      }
      close = reader.number(row, leg.price);
      if (Number.isNaN(close)) return leg.contract;
      if (leg.contract === 0)
        throw faultAt(
          row.line,
          `${reader.columnName(leg.price)} has a price but no contract. Fill in the contract or clear the price.`,
        );
      collector.add(stamp, leg.contract, close, row.line);
      return leg.contract;
    });
    // PRICE is the last leg, so `close` is now the held contract's.
    if (!Number.isNaN(close) && stamp.seconds >= (named.get(stamp.date)?.seconds ?? 0))
      named.set(stamp.date, { seconds: stamp.seconds, contracts });
  });
  if (named.size === 0) throw fileFault('The PRICE column is empty, so there is no held contract.');

  const dates = Int32Array.from(named.keys()).sort();
  requireDaily(symbol, dates);
  notes.push(...clashes.notes(collector.count));
  const [carry, forward, held] = LEGS.map((_, leg) =>
    dates.map((date) => named.get(date)?.contracts[leg] ?? 0),
  );
  const history = {
    kind: 'multiple-prices',
    quotes: collector.finish(),
    legs: { dates, held, carry, forward },
  } as const;
  return { markets: [{ symbol, history }], features: [], notes };
}

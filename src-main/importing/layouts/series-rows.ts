// Reads every layout but multiple prices. Each close column is a series, and its market and
// contract come from the row if a column gives them, else from its header or the file's name.

import { addMonths, calendarDate, type Day, formatDay } from '../../common/dates';
import { listed } from '../../common/phrases';
import { SLOT } from '../../futures/quotes';
import { toSymbol } from '../../futures/symbols';
import { isMissing } from '../cells/numbers';
import { type Clash, QuoteCollector } from '../collector';
import { faultAt, fileFault, leftOut, question, quoted } from '../faults';
import { notADate, scanFrame } from '../frame';
import { carryChoices, choiceFor, holdsRates } from '../options';
import { namedAlike, withoutPunctuation } from '../plausibility';
import type { Contents } from '../reading';
import type { Row } from '../tables/table';
import { type Gathered, settleKinds } from './kinds';
import { ClashNotes, columnsWith, type LayoutInput, notAContract } from './layout';
import { RowKinds } from './row-kinds';
import {
  ADJUSTED_NAME,
  contractOn,
  type Delivery,
  isDerivative,
  parseDelivery,
  parseTicker,
  tickerOn,
} from './tickers';

const MOST_QUOTES = 8_000_000;
const MOST_MARKETS = 4000;

interface Identity {
  /** Undefined for a series that is left out. */
  market?: Collected;
  delivery?: Delivery;
  rank: number;
  span?: Span;
}

/** The dates of one name's rows, and the market that it goes into. */
interface Span {
  first: Day;
  last: Day;
  symbol: string;
}

interface Collected extends Omit<Gathered, 'quotes' | 'others'> {
  main: QuoteCollector;
  /** Real prices and second nearbys. */
  others: QuoteCollector;
}

function refuseSecondReturn({ date, lines }: Clash): never {
  throw faultAt(
    lines[1],
    `${formatDay(date)} already has a different return on line ${lines[0]}. Keep one row a day.`,
  );
}

/** In a long table a market may change its name, or have it spelt two ways. Other names are other series. */
function requireOneSeriesEach(spans: Map<string, Span>, isLong: boolean): void {
  for (const [symbol, alike] of Map.groupBy(spans, ([, span]) => span.symbol))
    alike.forEach(([name, span], at) => {
      const other = alike.slice(0, at).find(([earlier, { first, last }]) => {
        const follows = first > span.last || last < span.first;
        return !isLong || (!follows && withoutPunctuation(earlier) !== withoutPunctuation(name));
      });
      if (other) throw namedAlike(other[0], name, symbol);
    });
}

function deliveryAfterExpiry(
  row: Row,
  column: number,
  { scan: { reader }, options }: LayoutInput,
): Delivery | undefined {
  const expiry = reader.stamp(row, column);
  if (!expiry) return undefined;
  if (options.monthsAfterExpiry === undefined)
    throw question(
      'monthsAfterExpiry',
      `${reader.columnName(column)} gives each contract's expiry, and not its delivery month. Say how many months later that is: 0 for most, 1 for WTI, 2 for Brent.`,
      { kind: 'expiry' },
    );
  const { year, month } = calendarDate(addMonths(expiry.date, options.monthsAfterExpiry));
  return { month, year: String(year) };
}

/** Each close column with the columns that go with it. */
function seriesColumns({ mapping, scan }: LayoutInput) {
  const closes = columnsWith(mapping, 'close');
  if (closes.length === 0)
    throw question(
      'columns',
      'No column was recognised as the close. Say which it is, or which ones are if they hold several markets.',
      {
        kind: 'column',
        role: 'close',
      },
    );
  if (closes.length > 1 && columnsWith(mapping, 'market').length > 0)
    throw question(
      'columns',
      `A column names each row's market, and ${closes.length} columns hold values. Say which one to read.`,
      { kind: 'column', role: 'close' },
    );
  return closes.map((close) => {
    const { series } = mapping.columns[close];
    const twin = closes.find(
      (other) =>
        other < close && mapping.columns[other].series.toUpperCase() === series.toUpperCase(),
    );
    if (twin !== undefined) {
      throw question(
        'columns',
        series
          ? `Two columns are named ${quoted(series.toUpperCase())}. Rename, remove or ignore one.`
          : `Columns ${twin + 1} and ${close + 1} both hold values, and have no market's name. Name them, or ignore one.`,
        { kind: 'column', role: 'ignore', column: close + 1 },
      );
    }
    const [real, volume, openInterest] = (['real', 'volume', 'openInterest'] as const).map((role) =>
      columnsWith(mapping, role).find((column) => mapping.columns[column].series === series),
    );
    const date = Math.max(
      scan.dateColumns.findLastIndex((column) => column < close),
      0,
    );
    return {
      close,
      series,
      real,
      volume,
      openInterest,
      date,
      fixedContract: 0,
      values: 0,
      identity: undefined as Identity | undefined,
    };
  });
}

export async function readSeriesRows(input: LayoutInput): Promise<Contents> {
  const { stem, table, scan, mapping, options } = input;
  const { reader } = scan;
  const as = options.as ?? (mapping.holds === 'returns' ? 'returns' : undefined);
  const isRate = holdsRates(as);
  const rowKinds = new RowKinds();
  const derivatives = new Set<string>();
  const clashes = new ClashNotes();
  const markets = new Map<string, Collected>();
  const [marketColumn, contractColumn] = [
    columnsWith(mapping, 'market').at(0),
    columnsWith(mapping, 'contract', 'expiry').at(0),
  ];
  const expiryColumn = columnsWith(mapping, 'expiry').includes(contractColumn ?? NaN)
    ? contractColumn
    : undefined;
  const spans = new Map<string, Span>();

  const onClash = (clash: Clash) => {
    if (as === 'returns') requireOneSeriesEach(spans, marketColumn !== undefined);
    if (as === 'returns') refuseSecondReturn(clash);
    rowKinds.add(clash);
    clashes.add(clash);
  };

  const identify = (name: string, contractText: string, row: Row, date: Day): Identity => {
    const derivative = isRate ? undefined : [contractText, name].find(isDerivative);
    if (derivative) {
      derivatives.add(derivative);
      return { rank: 1 };
    }
    const coded = contractText ? tickerOn(contractText, date) : null;
    const stated = name || (coded?.delivery ? contractText : mapping.title || stem);
    // A table said to hold returns, prices or a feature keeps its own names, whatever they look like.
    const ticker = isRate || (as === 'prices' && name) ? null : tickerOn(stated, date);
    const delivery =
      expiryColumn !== undefined
        ? deliveryAfterExpiry(row, expiryColumn, input)
        : contractText
          ? (parseDelivery(contractText) ?? coded?.delivery)
          : ticker?.delivery;
    if (contractText && !delivery) throw notAContract(row, contractColumn ?? 0, scan);
    const found = toSymbol(ticker?.root ?? stated);
    const front = parseTicker(stated);
    if (front?.rank === 1 && !input.found.has(found))
      carryChoices(options, toSymbol(ticker ? stated : front.root), found);
    if (input.found.add(found).size > MOST_MARKETS)
      throw faultAt(
        row.line,
        `The file names more than ${MOST_MARKETS} markets. Check which column holds the market.`,
      );
    if (options.skip?.includes(found)) return { rank: 1 };
    const symbol = toSymbol(choiceFor(options.names, found) ?? found);
    const isAdditive = !isRate && ADJUSTED_NAME.test(stated);
    // An adjusted series is gathered apart from its real price.
    const key = `${symbol}\n${isAdditive}`;
    const market = markets.get(key) ?? {
      symbol,
      found,
      root:
        ticker?.chinese || coded?.chinese
          ? 'chinese'
          : ticker?.bloomberg
            ? 'bloomberg'
            : ticker
              ? 'plain'
              : undefined,
      isNearby: false,
      isAdditive,
      isReal: ticker?.paired === 'real',
      main: new QuoteCollector(onClash),
      others: new QuoteCollector(onClash),
    };
    markets.set(key, market);
    market.isNearby ||= ticker?.rank !== undefined;
    const span = spans.get(found) ?? { first: date, last: date, symbol };
    spans.set(found, span);
    return { market, delivery, span, rank: ticker?.rank ?? 1 };
  };

  const columns = seriesColumns(input);
  const byRow = new Map<string, Identity>();
  const farther = new Set<string>();
  let count = 0;
  const findings = await scanFrame(table, scan, (row, stamps) => {
    const [name, contractText] = [marketColumn, contractColumn].map((column) =>
      column === undefined ? '' : (row.cells.at(column) ?? ''),
    );
    for (const entry of columns) {
      const stamp = stamps[entry.date];
      const cell = row.cells.at(entry.close) ?? '';
      // A series is known before its cell is read, so that a fault in a skipped one does not count.
      const key = name || contractText ? `${entry.series}\n${name}\n${contractText}` : '';
      let identity = key ? byRow.get(key) : entry.identity;
      if (!identity) {
        if (isMissing(cell)) {
          reader.number(row, entry.close);
          continue;
        }
        if (!stamp) throw notADate(row, scan.dateColumns[entry.date]);
        if (marketColumn !== undefined && name === '')
          throw faultAt(row.line, 'The market is missing. Fill it in, or remove the row.');
        if (contractColumn !== undefined && isMissing(contractText) && !isDerivative(name))
          throw notAContract(row, contractColumn, scan);
        identity = identify(name || entry.series, contractText, row, stamp.date);
        if (key) byRow.set(key, identity);
        else entry.identity = identity;
      }
      const { market, delivery, rank, span } = identity;
      if (!market) {
        entry.values++;
        continue;
      }
      let value = reader.number(row, entry.close);
      if (Number.isNaN(value)) continue;
      if (!stamp) throw notADate(row, scan.dateColumns[entry.date]);
      if (span && stamp.date < span.first) span.first = stamp.date;
      if (span && stamp.date > span.last) span.last = stamp.date;
      const hasSign = cell.endsWith('%');
      if (hasSign && !isRate)
        throw question(
          'as',
          `${quoted(cell)} on line ${row.line} is a percentage, not a price. Say whether the file holds returns or a feature.`,
          { kind: 'holds', choices: ['returns'] },
          { kind: 'holdsFeature' },
        );
      if (isRate && !hasSign && options.units === 'percent') value /= 100;

      entry.values++;
      if (++count > MOST_QUOTES)
        throw fileFault(
          `The file holds more than ${MOST_QUOTES.toLocaleString('en-US')} prices. Split it by market or by date.`,
        );

      if (rank > 2) farther.add(entry.series || name || stem);
      else if (rank === 2) market.others.add(stamp, SLOT.second, value, row.line);
      else {
        // A column is one contract, so its year is settled once. A row's is settled by its own date.
        const contract = delivery
          ? entry.identity
            ? (entry.fixedContract ||= contractOn(delivery, stamp.date))
            : contractOn(delivery, stamp.date)
          : 0;
        market.main.add(
          stamp,
          contract,
          value,
          row.line,
          reader.count(row, entry.volume),
          reader.count(row, entry.openInterest),
        );
        const real = entry.real === undefined ? NaN : reader.number(row, entry.real);
        if (!Number.isNaN(real)) market.others.add(stamp, SLOT.real, real, row.line);
      }
    }
  });

  requireOneSeriesEach(spans, marketColumn !== undefined);
  if (derivatives.size > 0)
    findings.push(leftOut(`Spreads and options are skipped: ${listed([...derivatives])}.`));
  const empty = columns
    .filter(({ values, series }) => values === 0 && series)
    .map(({ series }) => series);
  if (empty.length > 0) findings.push(leftOut(`Columns with no values skipped: ${listed(empty)}.`));
  if (farther.size > 0)
    findings.push(
      leftOut(
        `Only the first and second nearby series are used, so these are skipped: ${listed([...farther])}.`,
      ),
    );
  const gathered = [...markets.values()]
    .filter(({ main, others }) => main.count + others.count > 0)
    .map(({ main, others, ...market }) => ({
      ...market,
      quotes: main.finish(),
      others: others.finish(),
    }));
  if (gathered.length === 0 && !options.skip?.some((name) => input.found.has(name)))
    throw fileFault(
      farther.size > 0
        ? 'Only the first and second nearby series can be used.'
        : derivatives.size > 0
          ? 'The file holds only spreads and options. Export the outright contracts.'
          : 'No column holds any number. Check that the file has prices or values, and that its decimal mark is right.',
    );
  await rowKinds.requireOne(input);
  findings.push(...clashes.findings(count));
  return { ...settleKinds(gathered, as, input), findings };
}

// Databento's bars and statistics, made into an ordinary long table.

import type { Finding } from '../../common/findings';
import { counted } from '../../common/phrases';
import { type DateParts, dayOf, splitDate } from '../cells/dates';
import { isMissing, roughNumber } from '../cells/numbers';
import { faultAt, fileFault, leftOut, quoted, readAs, unsure } from '../faults';
import type { Frame } from '../frame';
import type { ImportOptions } from '../options';
import { type Row, type Table, tableOf } from '../tables/table';
import { cellAt } from './columns';
import { isDerivative } from './tickers';

const [SETTLEMENT, CLEARED_VOLUME, OPEN_INTEREST] = [3, 6, 9];
const DELETE = 2;
/** Unless asked otherwise, it writes prices in billionths. No future is quoted as high as this. */
const LEAST_FIXED_PRICE = 1e6;
/** The largest integer of a field's size stands for "none". */
const NO_PRICE = 9.2e18;
const NO_QUANTITY = 2 ** 31 - 1;
const NO_TIME = 1.8e19;

export interface Adapted {
  table: Table;
  /** Roles that the headers alone would not give. */
  columns: NonNullable<ImportOptions['columns']>;
  findings: Finding[];
}

type Locate = (header: string) => number;

function rewritten(table: Table, rewrite: (row: Row) => Row): Table {
  return {
    ...table,
    head: table.head.map(rewrite),
    scan: (visit, onProgress) => table.scan((row) => visit(rewrite(row)), onProgress),
  };
}

function withDecimalPrices(
  table: Table,
  { sample }: Frame,
  price: number,
  findings: Finding[],
): Table {
  const isFixed = sample
    .map((row) => Math.abs(roughNumber(cellAt(row, price))))
    .some((size) => size >= LEAST_FIXED_PRICE && size < NO_PRICE);
  if (isFixed)
    findings.push(readAs('Prices are written in billionths, and were divided by 1,000,000,000.'));
  const rewrite = (row: Row): Row => {
    const value = roughNumber(cellAt(row, price));
    if (value >= NO_PRICE) return { ...row, cells: row.cells.with(price, '') };
    if (!isFixed || Number.isNaN(value)) return row;
    if (!Number.isInteger(value))
      throw faultAt(
        row.line,
        `${quoted(cellAt(row, price))} is a decimal price among prices in billionths. Write them all one way.`,
      );
    return { ...row, cells: row.cells.with(price, `${value}e-9`) };
  };
  return rewritten(table, rewrite);
}

/** Its days are UTC's. Shown in New York's time, a day's stamp falls on the evening before. */
function inUtc(table: Table, { sample }: Frame, times: number[], findings: Finding[]): Table {
  const isZoned = (cell: string) =>
    /^\d{4}-.*:\d\d(\.\d+)? ?[+-](?!00:?00)\d\d:?\d\d$/.test(cell) &&
    !Number.isNaN(Date.parse(cell));
  if (sample.some((row) => times.some((column) => isZoned(cellAt(row, column)))))
    findings.push(readAs('Times are written in a local zone, and were converted to UTC.'));
  return rewritten(table, (row) => {
    if (!times.some((column) => isZoned(cellAt(row, column)))) return row;
    const cells = row.cells.map((cell, column) =>
      times.includes(column) && isZoned(cell) ? new Date(cell).toISOString() : cell,
    );
    return { ...row, cells };
  });
}

/** For ordering only, so the order of day and month matters little. */
function moment(date: DateParts | null): number {
  return date ? 86_400 * dayOf(date, 'mdy') + date.seconds : NaN;
}

/** A row for each contract and trading date: its last settlement, with its volume and open interest. */
async function settlements(
  table: Table,
  header: Row,
  at: Locate,
  wanted: number,
  findings: Finding[],
): Promise<Table> {
  const [type, action, reference, event, symbol, quantity, price] =
    'stat_type update_action ts_ref ts_event symbol quantity price'.split(' ').map(at);
  const latest = new Map<string, { row: Row; time: number }>();
  const keyOf = (row: Row, statistic: number) => {
    const date = splitDate(cellAt(row, reference));
    const day = date ? [date.year, date.month, date.dayOfMonth].join() : row.line;
    return `${statistic} ${day} ${cellAt(row, symbol)}`;
  };
  const tally = { others: 0, derivatives: 0, undated: 0, replaced: 0 };
  await table.scan((given) => {
    if (given.line <= header.line) return;
    let row = given;
    const statistic = roughNumber(cellAt(row, type));
    if (Number.isNaN(statistic) && splitDate(cellAt(row, event)))
      throw faultAt(
        row.line,
        `${quoted(cellAt(row, type))} is not the number of a statistic. Correct it or remove the row.`,
      );
    if (![wanted, CLEARED_VOLUME, OPEN_INTEREST].includes(statistic)) tally.others++;
    else if (isDerivative(cellAt(row, symbol))) tally.derivatives++;
    else {
      const stated = cellAt(row, reference);
      if (isMissing(stated) || roughNumber(stated) >= NO_TIME) {
        if (statistic !== wanted) {
          tally.others++;
          return;
        }
        tally.undated++;
        const cells = row.cells.map((cell, column) =>
          column === reference ? cellAt(given, event) : cell,
        );
        row = { ...row, cells };
      }
      const [key, time] = [keyOf(row, statistic), moment(splitDate(cellAt(row, event)))];
      const earlier = latest.get(key);
      if (earlier && statistic === wanted) tally.replaced++;
      if (!(earlier && earlier.time > time)) latest.set(key, { row, time });
    }
  });

  const stands = (row: Row) => action < 0 || roughNumber(cellAt(row, action)) !== DELETE;
  const figure = (of: Row, statistic: number) => {
    const row = latest.get(keyOf(of, statistic))?.row;
    const cell = row && quantity >= 0 && stands(row) ? cellAt(row, quantity) : '';
    return roughNumber(cell) >= NO_QUANTITY ? '' : cell;
  };
  const width = header.cells.findLastIndex(Boolean) + 1;
  const widened = (row: Row, ...added: string[]) => {
    if (row.cells.length < width || row.cells.slice(width).some(Boolean))
      throw faultAt(
        row.line,
        `The row has ${row.cells.length} cells and the header has ${width}. Fetch the file again, or remove the row.`,
      );
    return { line: row.line, cells: [...row.cells.slice(0, width), ...added] };
  };
  const rows = [...latest.values()]
    .map(({ row }) => row)
    .filter((row) => roughNumber(cellAt(row, type)) === wanted && stands(row) && cellAt(row, price))
    .sort((a, b) => a.line - b.line)
    .map((row) => widened(row, figure(row, CLEARED_VOLUME), figure(row, OPEN_INTEREST)));
  if (rows.length === 0)
    throw fileFault(
      `No row has a price with the stat_type ${wanted}. Export the statistics again with the settlements.`,
    );

  findings.push(
    readAs(
      `The ${wanted === SETTLEMENT ? 'settlements' : 'prices'} (stat_type ${wanted}) are read under their trading dates, with any volume and open interest. ${counted(tally.others, 'other row')} skipped.`,
    ),
  );
  if (tally.derivatives > 0)
    findings.push(leftOut(`${counted(tally.derivatives, 'row')} of spreads and options skipped.`));
  if (tally.replaced > 0)
    findings.push(
      readAs(
        `${counted(tally.replaced, 'price')} published again or withdrawn. The latest is used.`,
      ),
    );
  if (tally.undated > 0)
    findings.push(
      unsure(
        `${counted(tally.undated, 'price')} with no trading date put on the day of publication.`,
      ),
    );
  rows.unshift(widened(header, 'volume', 'open_interest'));
  return tableOf(rows, table.pointIsDecimal);
}

/** Null for anyone else's table. */
export async function adaptDatabento(
  table: Table,
  frame: Frame,
  options: ImportOptions,
): Promise<Adapted | null> {
  const plain = (cell: string) => cell.toLowerCase().replace(/[^a-z]/g, '');
  const header = frame.above.findLast(({ cells }) => cells.map(plain).includes('tsevent'));
  if (!header) return null;
  const at: Locate = (name) => header.cells.map(plain).indexOf(plain(name));
  const isStatistics = at('stat_type') >= 0;
  const price = at(isStatistics ? 'price' : 'close');
  if (price < 0) return null;
  if (
    at('symbol') < 0 &&
    (isStatistics ||
      new Set(frame.sample.map((row) => cellAt(row, at('instrument_id')))).size > 1) &&
    at('instrument_id') >= 0
  )
    throw fileFault(
      'The contracts are given only by their instrument_id. Export the file again with symbols (map_symbols).',
    );

  const findings: Finding[] = [];
  const times = ['ts_event', 'ts_ref'].map(at).filter((column) => column >= 0);
  const decimal = withDecimalPrices(inUtc(table, frame, times, findings), frame, price, findings);
  if (!isStatistics) {
    findings.push(
      readAs(
        "A bar's close is its last trade, and its day is UTC's. The statistics schema has the exchange's settlements.",
      ),
    );
    return { table: decimal, columns: {}, findings };
  }
  if (at('ts_ref') < 0)
    throw fileFault(
      'Statistics need their ts_ref column, which holds the trading date. Export the file again with it.',
    );
  const chosen = Object.entries(options.rows ?? {}).find(([key]) => plain(key) === 'stattype');
  const wanted = chosen ? Number(chosen[1]) : SETTLEMENT;
  const columns = Object.fromEntries(
    (['ts_recv', 'ts_event', 'ts_ref'] as const)
      .filter((name) => at(name) >= 0)
      .map((name) => [at(name) + 1, name === 'ts_ref' ? 'date' : 'ignore'] as const),
  );
  return { table: await settlements(decimal, header, at, wanted, findings), columns, findings };
}

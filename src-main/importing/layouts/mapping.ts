// Works out what each column holds, and whose it is. Every layout comes down to such a mapping.

import { counted, listed, suggestion } from '../../common/phrases';
import { splitDate } from '../cells/dates';
import { isMissing, looksNumeric, parseNumber } from '../cells/numbers';
import { question } from '../faults';
import { type Frame, HEADER_ROWS } from '../frame';
import type { ImportOptions, Role } from '../options';
import type { Row } from '../tables/table';
import { type Field, fieldOf } from './fields';
import { parseDelivery, parseTicker } from './tickers';

export interface Column {
  header: string;
  role: Role;
  /** The series that it belongs to, where a header names one. */
  series: string;
}

export interface Mapping {
  layout: string;
  columns: Column[];
  /** The series' name from a title row such as "Security, CL1 Comdty". */
  title: string;
  /** What the close column's header says that it holds. */
  holds?: 'returns' | 'adjusted';
  notes: string[];
}

interface Guess extends Column {
  field?: Field;
  rank: number;
}

const cellAt = (row: Row | undefined, column: number) => row?.cells.at(column) ?? '';

/** The sample's cells in one column, without blanks and footers. */
function filled({ sample }: Frame, column: number): string[] {
  return sample
    .filter(({ cells }) => cells.some(splitDate))
    .map((row) => cellAt(row, column))
    .filter((cell) => !isMissing(cell));
}

function isDateColumn(frame: Frame, column: number, header: string): boolean {
  const first = filled(frame, column).at(0) ?? '';
  return (
    column === frame.dateColumn ||
    (splitDate(first) !== null && (!looksNumeric(first) || fieldOf(header)?.field === 'date'))
  );
}

/** The row that names fields (Close, Volume), and the row that names series, where there are such. */
function headerRows({ above, dateColumn }: Frame): { fields?: Row; names?: Row } {
  const nearby = above.slice(-HEADER_ROWS).reverse();
  const beside = ({ cells }: Row) => cells.filter((cell, column) => cell && column !== dateColumn);
  const fields = nearby.find((row) =>
    beside(row).some((cell) =>
      ['close', 'adjusted', 'return', 'contract'].includes(fieldOf(cell)?.field ?? ''),
    ),
  );
  if (!fields) {
    const labelled = nearby.filter((row) =>
      beside(row).some((cell) => fieldOf(cell)?.field !== 'date'),
    );
    return {
      names:
        labelled.find((row) => fieldOf(cellAt(row, dateColumn))?.field === 'date') ??
        labelled.at(0),
    };
  }
  const repeats = beside(fields).length > new Set(beside(fields)).size;
  const isNames = (row: Row) =>
    row !== fields &&
    Math.abs(row.line - fields.line) === 1 &&
    (repeats
      ? row.cells.some(Boolean) && fieldOf(row.cells.find(Boolean) ?? '')?.field !== 'date'
      : beside(row).some(parseTicker));
  return { fields, names: nearby.findLast(isNames) };
}

function guessFromHeaders(
  frame: Frame,
  { fields, names }: ReturnType<typeof headerRows>,
  width: number,
): Guess[] {
  let series = '';
  return Array.from({ length: width }, (_, column): Guess => {
    const [header, name] = [cellAt(fields ?? names, column), cellAt(names, column)];
    const isDate = isDateColumn(frame, column, header);
    // A name stands over the first column of its block, which may be the dates.
    if (name && !fieldOf(name)) series = name;
    else if (!fields && !isDate && !isDateColumn(frame, column - 1, '')) series = '';
    const found = fields ? fieldOf(header) : null;
    if (isDate && found?.field !== 'contract')
      return { header, role: 'date', series: '', rank: column === frame.dateColumn ? -1 : 0 };
    if (fields) {
      const role =
        found?.field === 'adjusted' || found?.field === 'return'
          ? 'close'
          : (found?.field ?? 'ignore');
      return {
        header,
        role: role === 'date' ? 'ignore' : role,
        series,
        field: found?.field,
        rank: found?.rank ?? 0,
      };
    }
    const cells = filled(frame, column);
    const isText = cells.length > 0 && !cells.some(looksNumeric);
    // An index that a script saved beside the dates is no market.
    const isIndex = column < frame.dateColumn && !name;
    return {
      header,
      role: isText || isIndex ? 'ignore' : 'close',
      series: name || (column - 1 === frame.dateColumn && width === 2 ? '' : series),
      rank: 0,
    };
  });
}

/** With no header: Bloomberg's blocks, a date and a close, or a bar with volume and open interest. */
function guessFromCells(frame: Frame, width: number): Guess[] {
  const [first] = frame.sample;
  const isDate = Array.from({ length: width }, (_, column) => isDateColumn(frame, column, ''));
  const guess = (role: Role, series = ''): Guess => ({ header: '', role, series, rank: 0 });
  if (isDate.filter(Boolean).length > 1) {
    return isDate.map((dated, column) =>
      dated
        ? guess('date')
        : isDate[column - 1]
          ? guess('close', column > 1 ? cellAt(first, column - 2) : '')
          : guess('ignore'),
    );
  }
  const numeric = [...isDate.keys()].filter(
    (column) => column > frame.dateColumn && looksNumeric(filled(frame, column).at(0) ?? ''),
  );
  const value = (row: Row, place: number) =>
    parseNumber(cellAt(row, numeric[place]), 'point') ||
    parseNumber(cellAt(row, numeric[place]), 'comma');
  const isBar =
    numeric.length >= 4 &&
    frame.sample.filter((row) =>
      [0, 3].every(
        (place) => value(row, place) <= value(row, 1) && value(row, place) >= value(row, 2),
      ),
    ).length >=
      0.8 * frame.sample.length;
  const roles: Role[] = isBar
    ? ['ignore', 'ignore', 'ignore', 'close', 'volume', 'openInterest']
    : numeric.length === 1
      ? ['close']
      : [];
  if (isBar && numeric.length === 8 && parseDelivery(cellAt(first, numeric[6])))
    roles.push('contract', 'real');
  return isDate.map((dated, column) => {
    if (dated) return guess('date');
    if (numeric.includes(column)) return guess(roles.at(numeric.indexOf(column)) ?? 'ignore');
    // One name on every row is the file's own. Changing names are a long table's markets.
    return guess(new Set(filled(frame, column)).size > 1 ? 'market' : 'ignore');
  });
}

/** Keeps the best column for each role of each series: the settlement over the last trade, say. */
function keepBest(guesses: Guess[], frame: Frame): void {
  for (const rivals of Map.groupBy(guesses, ({ role, series }) => `${role} ${series}`).values()) {
    const [best, ...rest] = rivals.toSorted((a, b) => a.rank - b.rank);
    if (best.role === 'date') {
      // A date column with no prices of its own after it only repeats another.
      const owns = (guess: Guess) =>
        guesses
          .slice(guesses.indexOf(guess) + 1)
          .find(({ role }) => role === 'date' || role === 'close')?.role === 'close';
      const owners = rivals.filter(owns);
      for (const rival of rivals)
        if (owners.length > 1 ? !owners.includes(rival) : rival !== best) rival.role = 'ignore';
      continue;
    }
    if (best.field === undefined) continue;
    for (const rival of rest) {
      const differs =
        filled(frame, guesses.indexOf(rival)).join() !==
        filled(frame, guesses.indexOf(best)).join();
      if (rival.field === 'adjusted' && differs) best.role = 'real';
      // Beside a market column, a symbol is the contract's code.
      else if (best.role === 'market' && !guesses.some(({ role }) => role === 'contract'))
        rival.role = parseTicker(filled(frame, guesses.indexOf(rival)).at(0) ?? '')?.delivery
          ? 'contract'
          : 'ignore';
      else if (rival.rank > best.rank) rival.role = 'ignore';
    }
  }
}

function applyChoices(columns: Guess[], choices: NonNullable<ImportOptions['columns']>): void {
  const chosen = Object.entries(choices).map(([key, role]) => {
    const column =
      columns.find(({ header }) => header.toLowerCase() === key.toLowerCase()) ??
      (/^[1-9]\d*$/.test(key) ? columns.at(Number(key) - 1) : undefined);
    if (!column)
      throw question(
        'columns',
        `There is no column "${key}". ${suggestion(
          key,
          columns.map(({ header }, index) => header || String(index + 1)),
        )}`,
      );
    return { column, role };
  });
  for (const { column, role } of chosen) {
    // The user's choice takes the role from whichever column of that series was guessed to have it.
    for (const other of columns)
      if (other.role === role && other.series === column.series && role !== 'date')
        other.role = 'ignore';
  }
  for (const { column, role } of chosen) column.role = role;
}

function nameLayout(columns: Column[]): string {
  const count = (wanted: Role) => columns.filter(({ role }) => role === wanted).length;
  if (
    columns.some(({ header }) => /^price[ _-]?contract$/i.test(header)) ||
    count('carryContract') + count('forwardContract') > 0
  )
    return 'multiple prices';
  if (count('date') > 1) return 'date-and-value blocks';
  if (count('market') + count('contract') > 0) return 'long table';
  return count('close') > 1 ? 'wide table' : 'one series';
}

export function mapColumns(frame: Frame, options: ImportOptions): Mapping {
  const rows = headerRows(frame);
  const header = rows.fields ?? rows.names;
  const lastFilled = (row: Row | undefined) => (row?.cells.findLastIndex(Boolean) ?? -1) + 1;
  const dataWidth = Math.max(...frame.sample.map(lastFilled));
  // Under a header, a longer row is a fault, unless the header's last name stands over a block.
  const endsInBlock = !rows.fields && isDateColumn(frame, lastFilled(header) - 1, '');
  const width =
    header && !endsInBlock ? Math.max(lastFilled(header), frame.dateColumn + 1) : dataWidth;
  const guesses = header ? guessFromHeaders(frame, rows, width) : guessFromCells(frame, width);
  keepBest(guesses, frame);
  applyChoices(guesses, options.columns ?? {});

  const notes: string[] = [];
  const skipped = frame.above.filter((row) => row !== rows.fields && row !== rows.names).length;
  if (skipped > 0) notes.push(`${counted(skipped, 'line')} above the data skipped.`);
  const unknown = guesses.filter(
    ({ role, field, header: name }) => role === 'ignore' && !field && name && !fieldOf(name),
  );
  if (unknown.length > 0)
    notes.push(`Columns not used: ${listed(unknown.map((column) => `"${column.header}"`))}.`);
  const close = guesses.find(({ role }) => role === 'close');
  if (!header && close && !close.series)
    notes.push(`There is no header. Column ${guesses.indexOf(close) + 1} is read as the close.`);
  const titleRow = frame.above.find(
    ({ cells }) =>
      fieldOf(cells[0])?.field === 'market' &&
      cells.filter(Boolean).length === 2 &&
      !fieldOf(cells[1]),
  );
  const holds =
    close?.field === 'return' ? 'returns' : close?.field === 'adjusted' ? 'adjusted' : undefined;
  const columns = guesses.map(({ header: text, role, series }) => ({ header: text, role, series }));
  return { layout: nameLayout(columns), columns, title: cellAt(titleRow, 1), holds, notes };
}

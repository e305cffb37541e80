// Works out from a file's own cells whether days come first and which mark is decimal.

import { isWeekend } from '../../common/dates';
import { fileFault, question, quoted } from '../faults';
import type { DateOrder, DecimalMark, ImportOptions } from '../options';
import type { Row, Table } from '../tables/table';
import { type DateParts, dayOf, splitDate } from './dates';
import { parseNumber } from './numbers';

export interface Conventions {
  /** Null if no date so far needed one. */
  dateOrder: DateOrder | null;
  decimal: DecimalMark;
}

export interface TypedColumns {
  firstLine: number;
  dates: number[];
  numbers: number[];
  /** Volumes and open interests. */
  counts?: number[];
}

const DATE_ORDERS = ['dmy', 'mdy'] as const;
/** Such as 1.250. A file with no other kind of number is read to its end. */
const EITHER_MARK = /^[1-9]\d{0,2}\.\d{3}$/;
const MARKS = ['point', 'comma'] as const;

/** The decimal marks under which a cell with a point or a comma is a number. */
function marksOf(cell: string): readonly DecimalMark[] {
  if (EITHER_MARK.test(cell)) return MARKS;
  return /[.,]/.test(cell) ? MARKS.filter((mark) => !Number.isNaN(parseNumber(cell, mark))) : [];
}

class Evidence {
  readonly orderVotes = { dmy: 0, mdy: 0 };
  readonly markVotes = { point: 0, comma: 0 };
  /** Dates of the first date column that both orders can read, in the file's sequence. */
  readonly doubtfulDates: DateParts[] = [];
  doubtfulDate = '';
  doubtfulNumber = '';
  /** Such as 1.250, which matters where no price shows the decimal mark. */
  doubtfulCount = '';

  constructor(private readonly columns: TypedColumns) {}

  add({ line, cells }: Row): void {
    if (line < this.columns.firstLine) return;
    const dates = this.columns.dates.map((column) => splitDate(cells.at(column) ?? ''));
    dates.forEach((date, index) => {
      if (!date?.ambiguous) return;
      if (date.month > 12) this.orderVotes.dmy++;
      else if (date.dayOfMonth > 12) this.orderVotes.mdy++;
      else if (index === 0 && this.doubtfulDates.length < 10_000) this.doubtfulDates.push(date);
      if (date.month !== date.dayOfMonth) this.doubtfulDate ||= cells[this.columns.dates[index]];
    });
    if (dates.every((date) => date === null)) return;
    for (const column of this.columns.counts ?? [])
      if (EITHER_MARK.test(cells.at(column) ?? '')) this.doubtfulCount = cells[column];
    for (const column of this.columns.numbers) {
      const cell = cells.at(column) ?? '';
      const marks = marksOf(cell);
      if (marks.length === 1) this.markVotes[marks[0]]++;
      else if (marks.length > 1 && !this.doubtfulNumber.includes(',')) this.doubtfulNumber = cell;
    }
  }

  get votedOrder(): DateOrder | undefined {
    const { dmy, mdy } = this.orderVotes;
    if (dmy + mdy === 0) return undefined;
    return dmy > mdy ? 'dmy' : 'mdy';
  }

  get votedMark(): DecimalMark | undefined {
    const { point, comma } = this.markVotes;
    if (point + comma === 0) return undefined;
    return comma > point ? 'comma' : 'point';
  }

  /** With no day above 12: the one order that is sorted, or the one that avoids weekends. */
  get impliedOrder(): DateOrder | undefined {
    const readings = DATE_ORDERS.map((order) => {
      const days = this.doubtfulDates.map((date) => dayOf(date, order));
      const steps = days.slice(1).map((day, index) => day - days[index]);
      const sorted = steps.every((step) => step >= 0) || steps.every((step) => step <= 0);
      return { order, sorted, weekends: new Set(days.filter(isWeekend)).size };
    });
    const sorted = readings.filter((reading) => reading.sorted);
    if (sorted.length === 1) return sorted[0].order;
    return readings.find(
      ({ weekends }, index) => weekends === 0 && readings[1 - index].weekends >= 2,
    )?.order;
  }
}

/** 110'165 is a bond's 110 and 16.5 32nds, unless other rows show the mark to separate thousands. */
function refuseThirtySeconds({ head }: Table, { firstLine, numbers }: TypedColumns): void {
  for (const column of numbers) {
    const marked = head
      .filter(({ line }) => line >= firstLine)
      .map(({ cells }) => cells.at(column) ?? '')
      .filter((cell) => /\d['’]\d/.test(cell));
    if (
      new Set(marked).size >= 5 &&
      marked.every((cell) => /^\d{2,3}['’]([0-2]\d|3[01])\d?$/.test(cell))
    )
      throw fileFault(
        `Prices such as ${quoted(marked[0])} look like 32nds, which Ballast does not read. Export them as decimals.`,
      );
  }
}

/** Reads the whole table only if its first rows leave a doubt. Asks where even that does. */
export async function findConventions(
  table: Table,
  columns: TypedColumns,
  options: ImportOptions,
): Promise<Conventions> {
  refuseThirtySeconds(table, columns);
  let evidence = new Evidence(columns);
  for (const row of table.head) evidence.add(row);
  const orderIsOpen =
    evidence.doubtfulDates.length > 0 && !(options.dateOrder ?? evidence.votedOrder);
  if (!table.isShort && (orderIsOpen || !(options.decimal ?? evidence.votedMark))) {
    const whole = (evidence = new Evidence(columns));
    await table.scan((row) => whole.add(row));
  }

  const dateOrder = options.dateOrder ?? evidence.votedOrder ?? evidence.impliedOrder ?? null;
  if (!dateOrder && evidence.doubtfulDate) {
    throw question(
      'dateOrder',
      `Dates such as ${quoted(evidence.doubtfulDate)} can be read day first or month first. Say which.`,
      { kind: 'dateOrder' },
    );
  }
  const decimal = options.decimal ?? evidence.votedMark;
  const doubtful = evidence.doubtfulNumber || evidence.doubtfulCount;
  if (!decimal && doubtful && (doubtful.includes(',') || !table.pointIsDecimal)) {
    throw question(
      'decimal',
      `In numbers such as ${quoted(doubtful)} the mark could be a decimal or a thousands separator. Say which mark is decimal.`,
      { kind: 'decimal' },
    );
  }
  return { dateOrder, decimal: decimal ?? 'point' };
}

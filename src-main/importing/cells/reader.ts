import type { Day } from '../../common/dates';
import type { Finding } from '../../common/findings';
import { counted } from '../../common/phrases';
import { faultAt, quoted, readAs } from '../faults';
import type { Row } from '../tables/table';
import type { Conventions } from './conventions';
import { dayOf, splitDate } from './dates';
import { isMissing, parseEighths, parseNumber } from './numbers';

export interface Stamp {
  date: Day;
  /** Since midnight. */
  seconds: number;
}

const ISO = /^\d{4}-\d\d-\d\d(?:[ T]\d\d:\d\d:\d\d)?$/;

function twoDigits(text: string, at: number): number {
  return 10 * (text.charCodeAt(at) - 48) + text.charCodeAt(at + 1) - 48;
}

/** Reads typed cells under a file's conventions, and refuses a bad one by line and column. */
export class CellReader {
  private missingMarks = 0;
  private inEighths = '';
  private lastIso = { digits: -1, date: 0 };

  constructor(
    private readonly conventions: Conventions,
    private readonly headers: string[],
  ) {}

  /** Null if the cell is not shaped like a date. */
  stamp({ line, cells }: Row, column: number): Stamp | null {
    const cell = cells.at(column) ?? '';
    // Most large files are ISO, which is read faster here. A date that is not real is refused below.
    if (ISO.test(cell)) {
      const year = 100 * twoDigits(cell, 0) + twoDigits(cell, 2);
      const date = this.isoDay(1e4 * year + 100 * twoDigits(cell, 5) + twoDigits(cell, 8));
      const seconds =
        cell.length > 10
          ? 3600 * twoDigits(cell, 11) + 60 * twoDigits(cell, 14) + twoDigits(cell, 17)
          : 0;
      if (!Number.isNaN(date)) return { date, seconds };
    }
    const parts = splitDate(cell);
    if (!parts) return null;
    const { dateOrder } = this.conventions;
    if (parts.ambiguous && !dateOrder && parts.month !== parts.dayOfMonth) {
      throw faultAt(
        line,
        `${quoted(cell)} is written differently from the dates before it. Write them all one way, or say which order it has.`,
        { kind: 'dateOrder' },
      );
    }
    const date = dayOf(parts, dateOrder ?? 'mdy');
    if (Number.isNaN(date)) {
      const reading = parts.ambiguous
        ? ` when read ${dateOrder === 'dmy' ? 'day' : 'month'} first`
        : '';
      throw faultAt(
        line,
        `${quoted(cell)} is not a real date${reading}. Correct it or remove the row.`,
      );
    }
    return { date, seconds: parts.seconds };
  }

  /** Whether bare figures mean what they do in English. */
  get hasDecimalPoint(): boolean {
    return this.conventions.decimal === 'point';
  }

  /** The day of YYYYMMDD, or NaN if there is none. Files repeat a date for many rows, so the last is kept. */
  isoDay(digits: number): Day {
    const { lastIso } = this;
    if (digits === lastIso.digits) return lastIso.date;
    const [year, month] = [Math.floor(digits / 10_000), Math.floor(digits / 100) % 100];
    const date = dayOf(
      { year, month, dayOfMonth: digits % 100, ambiguous: false, seconds: 0 },
      'mdy',
    );
    if (!Number.isNaN(date)) this.lastIso = { digits, date };
    return date;
  }

  /** NaN if the cell is blank or marked as missing. */
  number({ line, cells }: Row, column: number): number {
    const cell = cells.at(column) ?? '';
    if (cell === '') return NaN;
    const value = parseNumber(cell, this.conventions.decimal);
    if (!Number.isNaN(value)) return value;
    const eighths = parseEighths(cell);
    if (!Number.isNaN(eighths)) {
      if (eighths % 1 !== 0) this.inEighths ||= `${quoted(cell)} is ${eighths}`;
      return eighths;
    }
    if (!isMissing(cell)) {
      throw faultAt(
        line,
        `${quoted(cell)} under ${this.columnName(column)} is not a number (the file's decimal mark is a ${this.conventions.decimal}). Correct it or leave it blank.`,
      );
    }
    this.missingMarks++;
    return NaN;
  }

  /** A volume or an open interest, which may be written as 55.69K. NaN if there is none. */
  count(row: Row, column: number | undefined): number {
    if (column === undefined) return NaN;
    const suffix = /^([\d.,]+) ?([KMB])$/i.exec(row.cells.at(column) ?? '');
    if (!suffix) return this.number(row, column);
    return Math.round(
      parseNumber(suffix[1], this.conventions.decimal) *
        1000 ** ('KMB'.indexOf(suffix[2].toUpperCase()) + 1),
    );
  }

  columnName(column: number): string {
    const header = this.headers.at(column);
    return header ? quoted(header) : `column ${column + 1}`;
  }

  findings(): Finding[] {
    const findings = this.inEighths ? [readAs(`Prices are in eighths: ${this.inEighths}.`)] : [];
    if (this.missingMarks > 0)
      findings.push(
        readAs(
          `${counted(this.missingMarks, 'cell')} marked as missing (such as #N/A) read as blank.`,
        ),
      );
    return findings;
  }
}

// When a row was traded, and which dates a report covers. No time zone is applied.

import { addWeekdays, type Day, formatDay } from '../../common/dates';
import { dayOf, splitDate } from '../cells/dates';
import { isMissing } from '../cells/numbers';
import { faultAt, fileFault, quoted } from '../faults';
import { cellOf, cellsOf, hasColumn, type Section, type SectionRow } from './columns';
import { isHistory } from './contents';

/** The two readings of 03/04/2024 are at least 27 days apart, so only one can be this near. */
const NEAR_DAYS = 13;
const ZONE = /(?<=[\dM]) (?![AP]M$)([A-Z]{3,4}|[A-Z][A-Za-z]+\/[A-Za-z_]+)$/;
const CLOCK =
  /(?:^|[;,T ]+)(\d\d?)[:.](\d\d)(?:[:.](\d\d)(?:[.,]\d+)?)? ?([ap]m)?(?:Z| ?[+-]\d\d:?\d\d)?$/i;
/** Flex writes 093000 after a date, with any separator or none. */
const DIGITS = /(?:[;, ]+|(?<=^\d{8}))(\d\d)(\d\d)(\d\d)$/;
/** A column of times alone. A spreadsheet drops the leading zeros. */
const LONE_DIGITS = /^(\d\d?)(\d\d)(\d\d)$/;

/** A cell's date as text, blank if it has only a time, and its time in seconds after midnight. */
function splitStamp(cell: string, mayBeTime = false): { day: string; time: number | null } {
  const text = cell.replace(ZONE, '');
  const clock = CLOCK.exec(text);
  // 12.03.24 is a date.
  const isClock = clock && (text.includes(':') || clock.index > 0);
  const found = isClock
    ? clock
    : (DIGITS.exec(text) ?? (mayBeTime ? LONE_DIGITS.exec(text) : null));
  if (!found) return { day: text, time: splitDate(text)?.seconds || null };
  const [hours, minutes, seconds] = [1, 2, 3].map((part) => Number(found.at(part) ?? 0));
  const half = found.at(4)?.toLowerCase();
  const hour = half ? (hours % 12) + (half === 'pm' ? 12 : 0) : hours;
  const exists = hour < 24 && minutes < 60 && seconds < 60;
  return {
    day: text.slice(0, found.index),
    time: exists ? 3600 * hour + 60 * minutes + seconds : NaN,
  };
}

export function readDay(line: number, cell: string, asOf: Day): Day {
  const parts = splitDate(splitStamp(cell).day);
  const both = parts ? [dayOf(parts, 'dmy'), dayOf(parts, 'mdy')] : [];
  const days = [...new Set(both)].filter((day) => !Number.isNaN(day));
  const near = days.length > 1 ? days.filter((day) => Math.abs(day - asOf) <= NEAR_DAYS) : days;
  if (near.length === 1) return near[0];
  const fault = days.length > 1 ? `could be ${days.map(formatDay).join(' or ')}` : 'is not a date';
  throw faultAt(line, `${quoted(cell)} ${fault}. Write it as YYYY-MM-DD.`);
}

export interface StatedTime {
  /** As written. */
  date: Day | null;
  /** False for the calendar date of a time stamp, whose evening belongs to the next trade date. */
  isTradeDate: boolean;
  /** Seconds after midnight, as written. */
  time: number | null;
}

export function readTime(row: SectionRow, isOwn: boolean, asOf: Day): StatedTime {
  const [tradeDate, dated] = [cellOf(row, 'tradeDate'), cellOf(row, 'date')];
  const stamps = cellsOf(row, 'time')
    .filter((cell) => !isMissing(cell))
    .map((cell) => ({ cell, ...splitStamp(cell, true) }));
  const bad = stamps.find(({ day, time }) => Number.isNaN(time) || (day !== '' && !splitDate(day)));
  if (bad) throw faultAt(row.line, `${quoted(bad.cell)} is not a time. Write it as 14:30:00.`);
  const written = tradeDate || dated || stamps.find(({ day }) => day !== '')?.cell;
  // A spreadsheet gives a plain date the time 00:00.
  const ownTime = splitStamp(tradeDate || dated).time || null;
  const isPlainDate = dated !== '' && ownTime === null && (isOwn || isHistory(row.section));
  return {
    date: written ? readDay(row.line, written, asOf) : null,
    isTradeDate: tradeDate !== '' || isPlainDate,
    time: stamps.find(({ time }) => time !== null)?.time ?? ownTime,
  };
}

function hasIds(table: Section): boolean {
  return table.rows.length === 0 || hasColumn(table, 'tradeId') || hasColumn(table, 'execution');
}

/** Null unless every table states its dates, and together they leave out no weekday. */
export function periodOf(tables: Section[], asOf: Day): [Day, Day] | null {
  const spans: [Day, Day][] = [];
  for (const period of new Set(tables.map((table) => table.period))) {
    if (!period) return null;
    const [from, to] = [period.from, period.to].map((cell) => readDay(period.line, cell, asOf));
    if (from > to) throw faultAt(period.line, 'The period ends before it starts. Export it again.');
    spans.push([from, to]);
  }
  const [whole, ...later] = spans.sort(([a], [b]) => a - b);
  for (const [from, to] of later) {
    if (from > addWeekdays(whole[1], 1)) return null;
    if (from <= whole[1] && !tables.every(hasIds))
      throw fileFault('The file joins two reports of the same days. Import each separately.');
    whole[1] = Math.max(whole[1], to);
  }
  return whole;
}

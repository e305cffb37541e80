// Carry and imported signals that have stopped coming or have leapt, each judged by its own rhythm.

import { type Day, firstOnOrAfter, formatDay } from '../../common/dates';
import { counted } from '../../common/phrases';
import type { DatedValues } from '../../engine/data/readings';
import { FILL_ROWS } from '../../futures/checks';
import type { DataFinding } from './findings';

/** Carry goes missing around rolls, so a gap counts once it is the longest in this many rows. */
const CARRY_MEMORY = 756;
/** But never under the first, and always past the second. In rows of the panel. */
const CARRY_PATIENCE = { least: 5, most: FILL_ROWS };
/** Weights that have done without carry for this many rows no longer rest on it. */
const CARRY_FORGOTTEN = 252;
/** A signal's usual gap is this quantile of its latest ones. */
const RHYTHM = { gaps: 60, quantile: 0.9 };
/** It may be late by a share of that gap, and at least by some rows. */
const GRACE = { share: 0.25, rows: 2 };
/** One that only repeats itself has stopped too, if it changed this often before. */
const CHANGES_NEEDED = 20;
/** After as many, a change this many times the largest so far is a slip, for this many rows. */
const LEAP = { multiple: 5, rows: 10 };

export interface Input {
  symbol: string;
  /** Of the features that read it. */
  labels: string[];
  column: DatedValues;
}

interface Update {
  /** The first row of the panel that knows it. */
  row: number;
  date: Day;
  value: number;
}

function updatesOf({ dates, values }: DatedValues, calendar: Int32Array, lag: number): Update[] {
  return Array.from(dates, (date, at) => ({
    row: firstOnOrAfter(calendar, date + lag),
    date,
    value: values[at],
  })).filter(({ row, value }) => row < calendar.length && !Number.isNaN(value));
}

function gapsOf(updates: Update[]): number[] {
  return updates
    .slice(1)
    .map(({ row }, at) => row - updates[at].row)
    .filter((gap) => gap > 0);
}

const longest = (gaps: number[]) => gaps.reduce((most, gap) => Math.max(most, gap), 0);

function findingOf(
  code: 'carry' | 'signal',
  subject: string,
  { symbol, labels }: Input,
  { date }: Update,
  from: Day,
  stage: 'late' | 'lapsed' | 'unchanged',
  message: string,
): DataFinding {
  return {
    code,
    name: `${subject}:${symbol}:${formatDay(date)}`,
    market: symbol,
    affects: [symbol],
    // Having accepted an old value is not having accepted none.
    key: `${subject}:${formatDay(date)}:${stage}`,
    message: `${symbol}: ${message}`,
    severity: 'blocker',
    readings: { labels, from },
  };
}

/** For what needs a second contract's price. `calendar` has the panel's dates. */
export function missingSecond(
  what: 'carry' | 'nextRet',
  input: Input,
  calendar: Int32Array,
): DataFinding[] {
  const updates = updatesOf(input.column, calendar, 0).filter(
    ({ row, date }) => calendar[row] === date,
  );
  const latest = updates.at(-1);
  if (!latest) return [];
  const age = calendar.length - 1 - latest.row;
  const before = longest(gapsOf(updates.filter(({ row }) => row > latest.row - CARRY_MEMORY))) - 1;
  const patience = Math.min(Math.max(before, CARRY_PATIENCE.least), CARRY_PATIENCE.most);
  if (age <= patience || age > CARRY_FORGOTTEN) return [];
  const hasLapsed = age > FILL_ROWS;
  const fate = hasLapsed
    ? 'It now counts as 0.'
    : `${what === 'carry' ? 'That value is still used' : "The held month's return is used instead"}, and counts as 0 after ${FILL_ROWS} days.`;
  const message = `It has had no ${what} for ${counted(age, 'trading day')}, since ${formatDay(latest.date)}, because a second contract's price is missing. ${fate}`;
  return [
    findingOf(
      'carry',
      what,
      input,
      latest,
      latest.date + 1,
      hasLapsed ? 'lapsed' : 'late',
      message,
    ),
  ];
}

export function stoppedSignal(
  input: Input,
  calendar: Int32Array,
  { imported, lag, validDays }: { imported: string; lag: number; validDays: number | undefined },
): DataFinding[] {
  const updates = updatesOf(input.column, calendar, lag);
  const latest = updates.at(-1);
  if (!latest) return [];
  const today = calendar.length - 1;
  const found = (since: Update, stage: 'late' | 'lapsed' | 'unchanged', message: string) => [
    findingOf(
      'signal',
      `signal:${imported}`,
      input,
      since,
      calendar[since.row] + 1,
      stage,
      `The signal "${imported}" ${message}`,
    ),
  ];

  const gaps = gapsOf(updates)
    .slice(-RHYTHM.gaps)
    .sort((a, b) => a - b);
  const usual = gaps.at(Math.floor(RHYTHM.quantile * (gaps.length - 1))) ?? 0;
  const age = today - latest.row;
  const hasLapsed =
    validDays === undefined ? age > FILL_ROWS : calendar[today] - (latest.date + lag) > validDays;
  // One that always lapses between its updates is meant to, so it counts only once an update is due.
  const isOverdue = hasLapsed
    ? age >= usual
    : gaps.length > 0 && age > usual + Math.max(GRACE.rows, Math.ceil(GRACE.share * usual));
  if (isOverdue) {
    const known = lag > 0 ? ` (known from ${formatDay(latest.date + lag)})` : '';
    const rhythm =
      usual === 0
        ? ''
        : `, though one usually comes ${usual === 1 ? 'every day' : `within ${usual} trading days`}`;
    const fate = hasLapsed
      ? 'It now counts as 0.'
      : `That value is still used, and counts as 0 after ${validDays === undefined ? `${FILL_ROWS} trading days` : formatDay(latest.date + lag + validDays)}.`;
    return found(
      latest,
      hasLapsed ? 'lapsed' : 'late',
      `has no value after ${formatDay(latest.date)}${known}${rhythm}. ${fate}`,
    );
  }

  const changes = updates.filter(({ value }, at) => at === 0 || value !== updates[at - 1].value);
  const changed = changes[changes.length - 1];
  const still = latest.row - changed.row;
  const before = longest(gapsOf(changes));
  return changes.length > CHANGES_NEEDED && still > 2 * before + GRACE.rows
    ? found(
        changed,
        'unchanged',
        `has repeated its value of ${formatDay(changed.date)} for ${counted(still, 'trading day')}, and its longest repeat before that was ${before}.`,
      )
    : [];
}

/** A value far beyond anything that the signal has done, as when its unit changes. */
export function leapingSignal(
  { symbol, labels, column }: Input,
  calendar: Int32Array,
  { imported, lag }: { imported: string; lag: number },
): DataFinding[] {
  const updates = updatesOf(column, calendar, lag);
  let [largest, changes] = [0, 0];
  return updates.slice(1).flatMap(({ row, date, value }, at): DataFinding[] => {
    const before = updates[at].value;
    const change = Math.abs(value - before);
    const times = changes >= CHANGES_NEEDED ? change / largest : 0;
    largest = Math.max(largest, change);
    if (change > 0) changes++;
    const isFresh = calendar.length - row <= LEAP.rows || at + 2 === updates.length;
    if (times <= LEAP.multiple || !isFresh) return [];
    const [from, to] = [before, value].map((own) => Number(own.toPrecision(6)));
    return [
      {
        code: 'print',
        name: `print:${imported}:${symbol}:${formatDay(date)}`,
        market: symbol,
        affects: [symbol],
        key: `leap:${imported}:${formatDay(date)}:${value}`,
        message: `${symbol}: The signal "${imported}" went from ${from} to ${to} on ${formatDay(date)}, ${Math.round(times)} times its largest earlier change.`,
        severity: 'blocker',
        readings: { labels, from: calendar[row] },
      },
    ];
  });
}

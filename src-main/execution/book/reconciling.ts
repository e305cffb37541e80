// What the user or the broker says is held, set against what the book had on that date.

import { type Day, formatDay } from '../../common/dates';
import { blocker, type Finding, note, warning } from '../../common/findings';
import { listed } from '../../common/phrases';
import { refuseField } from '../../common/refusal';
import {
  byMarketAndMonth,
  changesBetween,
  type Held,
  latestOf,
  type Month,
  monthKey,
  monthOf,
  netPositions,
  type NewEntry,
  type Origin,
  plainTrade,
  quantitiesOf,
  samePositions,
  tradesOf,
} from './book';
import { openLists } from './exports';
import { unfilledOrders } from './remarks';
import type { Difference } from './statements';
import { type Book, bookDate, openingDate, withEntries } from './state';

export interface StatedPositions {
  positions: Held[];
  /** The close at which they were held, if the file or the user says. */
  date: Day | null;
  origin: Origin | null;
}

/** Signed contracts. `booked` + `filled` + `adjusted` = `stated`. */
export interface ReconciledRow extends Month {
  booked: number;
  stated: number;
  /** By the orders that await their fills. */
  ordered: number;
  /** The part of the difference that those orders explain. */
  filled: number;
  adjusted: number;
}

export interface Reconciliation {
  /** Every month that is booked, stated or ordered. */
  rows: ReconciledRow[];
  entry: NewEntry;
  findings: Finding[];
}

/** A file with no date is taken as today's, unless the book has seen its positions before. */
function looksOld(book: Book, { positions, origin }: StatedPositions): Finding[] {
  const now = book.positions;
  if (!origin || !now) return [];
  const found = (sign: string) => [
    blocker(
      'old-file',
      null,
      `This file has no date, and ${sign}. If it is current, give its date.`,
      { kind: 'statementDate' },
    ),
  ];
  const twin = book.standing.findLast((own) => own.origin?.digest === origin.digest);
  const isUnchanged = samePositions(now, positions);
  if (twin && (!isUnchanged || openLists(book).length > 0))
    return found(`is the one that was booked as entry ${twin.id}`);
  let held = now;
  const days = [...Map.groupBy(book.movements, ({ date }) => date ?? -Infinity)];
  for (const [date, moved] of isUnchanged ? [] : days.sort(([a], [b]) => b - a).slice(0, -1)) {
    held = changesBetween(moved, held);
    if (samePositions(held, positions))
      return found(`has the positions that the book had before ${formatDay(date)}`);
  }
  return [];
}

/** The book cannot tell a statement from before an amendment from one with a fill that it lacks. */
function looksOutdated(differences: Difference[]): Finding[] {
  const months = differences.filter(({ isOutdated }) => isOutdated);
  const names = listed(months.map(({ market, contract }) => `${market} ${contract}`));
  const message = `In ${names} this statement differs from the book by exactly what the broker has since cancelled or corrected. Use a later one. If it is right, book the missing fills first, or type the positions with no date.`;
  return months.length > 0 ? [blocker('outdated', null, message)] : [];
}

/** Stating the positions also ends the wait for fills: what the open orders explain was filled. */
export function reconcile(book: Book, stated: StatedPositions, today: Day): Reconciliation {
  const { positions, origin } = stated;
  const opening = book.positions && openingDate(book);
  if (stated.date !== null && opening !== null && stated.date < opening)
    throw refuseField(
      'date',
      `These are the positions of ${formatDay(stated.date)}, and the book starts on ${formatDay(opening)}. Use a later statement.`,
    );
  const settled = openLists(book).filter(({ tradeDate }) => tradeDate <= (stated.date ?? Infinity));
  const attempt = (date: Day | null) => {
    const statement = { date, isAtClose: stated.date !== null, positions: netPositions(positions) };
    const settles = settled.map(({ id }) => id);
    const entry: NewEntry = { kind: 'positions', date, statement, settles, origin };
    const [after, id] = withEntries(book, [entry]);
    const { movements = [], differences = [] } = after.outcomes.get(id) ?? {};
    const fills = movements.filter(({ kind }) => kind === 'fill');
    const gaps = Object.fromEntries(
      differences.map((own) => [monthKey(own), own.stated - own.booked]),
    );
    const made = statement.isAtClose ? entry : { ...entry, statement: { ...statement, gaps } };
    return { entry: made, after, differences, fills };
  };
  const reached = bookDate(book, today);
  let result = attempt(stated.date ?? latestOf([reached, ...settled.map((own) => own.tradeDate)]));
  if (stated.date === null && settled.length > 0 && result.fills.length === 0)
    result = attempt(reached);

  const { entry, after, differences, fills } = result;
  const orders = settled.flatMap((list) => tradesOf(list.orders));
  const blank = orders.map((order) => ({ ...monthOf(order), booked: 0, stated: 0, adjustment: 0 }));
  const [ordered, filled] = [orders, fills].map(quantitiesOf);
  const rows = [...Map.groupBy([...differences, ...blank], monthKey).values()]
    .map(([row]) => ({
      ...monthOf(row),
      booked: row.booked,
      stated: row.stated,
      ordered: ordered(row),
      filled: filled(row),
      adjusted: row.adjustment - filled(row),
    }))
    .filter((row) => row.booked !== 0 || row.stated !== 0 || row.ordered !== 0)
    .sort(byMarketAndMonth);

  const dates = listed(settled.map(({ tradeDate }) => formatDay(tradeDate)));
  const settling = `These positions settle the orders for ${dates}, which then no longer await fills.`;
  const earlier = `The book has entries after ${formatDay(stated.date ?? 0)}, so these are compared with the book on that date. The later entries still apply on top of them.`;
  const taken = fills.map((fill) => plainTrade(fill, 0, fill.exportId));
  return {
    rows,
    entry,
    findings: [
      ...(stated.date === null ? looksOld(book, stated) : looksOutdated(differences)),
      ...((stated.date ?? Infinity) < (reached ?? 0) ? [warning('earlier', null, earlier)] : []),
      ...(settled.length > 0 ? [note('settles', null, settling)] : []),
      ...settled.flatMap((list) =>
        unfilledOrders(
          after,
          list,
          taken.filter(({ exportId }) => exportId === list.id),
        ),
      ),
    ],
  };
}

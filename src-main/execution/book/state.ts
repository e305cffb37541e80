// What follows from a book's records. Nothing here is stored, so no order of events can leave it behind them.

import type { Day } from '../../common/dates';
import type { Restriction } from '../portfolio';
import type { PlacedOrder } from './answers';
import {
  type Entry,
  type Held,
  latestOf,
  type Month,
  monthKey,
  monthOf,
  netPositions,
  type NewEntry,
  type OrderList,
  partWithin,
  plainTrade,
  type Records,
  type Trade,
  tradesOf,
  tradeWith,
} from './book';
import { type Counted, countEntries } from './entries';
import { type ExportStatus, placedLists, statusesOf } from './exports';
import { type Doubt, Ledger } from './ledger';
import { type Difference, differencesOf, type Stated } from './statements';

/** A change in one position. A `replaced` one takes back a fill that an earlier entry booked. */
export interface Movement extends Omit<Trade, 'date'> {
  kind: 'fill' | 'replaced' | 'adjustment';
  /** Null in an opening position with no date of its own. */
  date: Day | null;
}

/** What one entry did. */
export interface Outcome {
  movements: Movement[];
  doubts: Doubt[];
  /** Those of its statement of positions. */
  differences: Difference[];
}

export interface Book extends Records, Counted {
  outcomes: Map<number, Outcome>;
  ledgers: Map<string, Ledger>;
  statuses: Map<OrderList, ExportStatus>;
  /** The fills that stand, and the adjustments. */
  movements: Movement[];
  /** Null until the user has said what is held, so that nothing is bought twice by default. */
  positions: Held[] | null;
  restrictions: {
    market: string;
    kind: Restriction;
    reason: string;
    date: Day | null;
    entryId: number;
  }[];
}

function bookFills(standing: Counted['standing'], lists: OrderList[]) {
  const orders = Map.groupBy(
    placedLists(lists).flatMap((list) =>
      tradesOf(list.orders).map((own) => Object.assign(own, { list })),
    ),
    monthKey,
  );
  const ledgers = new Map<string, Ledger>();
  const outcomes = new Map<number, Outcome>();
  for (const entry of standing) {
    const outcome: Outcome = { movements: [], doubts: [], differences: [] };
    outcomes.set(entry.id, outcome);
    for (const [key, rows] of Map.groupBy(entry.trades, monthKey)) {
      const placed: PlacedOrder[] = orders.get(key) ?? [];
      const ledger = ledgers.get(key) ?? new Ledger(monthOf(rows[0]), placed);
      ledgers.set(key, ledger);
      const { added, removed, doubts } = ledger.book(rows, entry);
      const listOn = (date: Day) =>
        ledger.answers.all.findLast((own) => own.date === date && own.list)?.list?.id ?? null;
      outcome.doubts.push(...doubts);
      outcome.movements.push(
        ...added.map((fill) =>
          tradeWith(fill, { kind: 'fill' as const, exportId: fill.exportId ?? listOn(fill.date) }),
        ),
        ...removed.map((fill) => ({
          ...fill,
          kind: 'replaced' as const,
          quantity: -fill.quantity,
          commission: fill.commission && -fill.commission,
        })),
      );
    }
  }
  return { ledgers, outcomes };
}

export function filledOf(
  { ledgers }: Pick<Book, 'ledgers'>,
  list: OrderList,
  month: Month,
): number {
  return ledgers.get(monthKey(month))?.answers.filledOf(list) ?? 0;
}

/** The part of an adjustment that the orders which it settles explain was filled, at a price not known. */
function explained(
  { adjustment, ...month }: Difference,
  date: Day | null,
  settled: OrderList[],
  ledgers: Book['ledgers'],
): Movement[] {
  const movement = (quantity: number) => plainTrade({ ...month, quantity }, 0);
  let left = adjustment;
  const fills = settled.map((list): Movement => {
    const ordered = tradesOf(list.orders).find((own) => monthKey(own) === monthKey(month));
    const room = partWithin(
      (ordered?.quantity ?? 0) - filledOf({ ledgers }, list, month),
      ordered?.quantity ?? 0,
    );
    const part = list.tradeDate <= (date ?? -Infinity) ? partWithin(left, room) : 0;
    left -= part;
    return { ...movement(part), kind: 'fill', date: list.tradeDate, exportId: list.id };
  });
  return [...fills, { ...movement(left), kind: 'adjustment' as const, date }].filter(
    ({ quantity }) => quantity !== 0,
  );
}

export function bookOf(records: Records): Book {
  const { lists } = records;
  const counted = countEntries(records.entries);
  const { standing } = counted;
  const { ledgers, outcomes } = bookFills(standing, lists);
  const movements = [...ledgers.values()].flatMap(({ fills }) =>
    fills.map((fill): Movement => tradeWith(fill, { kind: 'fill' as const })),
  );

  const settledBy = ({ settles }: Entry) => lists.filter(({ id }) => settles.includes(id));
  const stating = new Map(
    standing.flatMap((own) => (own.statement ? [[own.id, own] as const] : [])),
  );
  const reported = new Set<Day | null>();
  for (const { trades } of standing)
    for (const { isWhole, date } of trades) if (isWhole) reported.add(date);
  const statements = [...stating.values()].flatMap((entry): Stated | [] => {
    // Positions that were given with a list were stated as it went out.
    const given = entry.kind === 'fills' ? settledBy(entry).at(-1)?.afterEntry : undefined;
    return entry.statement
      ? {
          ...entry.statement,
          entryId: entry.id,
          place: given ?? entry.place,
          isReported: reported.has(entry.statement.date),
        }
      : [];
  });
  for (const [{ entryId, date }, differences] of differencesOf(statements, ledgers)) {
    const [entry, outcome] = [stating.get(entryId), outcomes.get(entryId)];
    const settled = entry?.kind === 'positions' ? settledBy(entry) : [];
    const adjustments = differences
      .filter(({ adjustment }) => adjustment !== 0)
      .flatMap((difference) => explained(difference, date, settled, ledgers));
    movements.push(...adjustments);
    outcome?.movements.unshift(...adjustments);
    outcome?.differences.push(...differences);
  }

  const restricting = new Map(
    standing.flatMap((entry) =>
      entry.restriction ? [[entry.restriction.market, entry] as const] : [],
    ),
  );
  return {
    ...records,
    ...counted,
    outcomes,
    ledgers,
    statuses: statusesOf(lists, standing, (entry) =>
      (outcomes.get(entry.id)?.movements ?? []).some(({ kind }) => kind === 'fill'),
    ),
    movements,
    positions:
      statements.length > 0
        ? netPositions(movements.toSorted((a, b) => (a.date ?? 0) - (b.date ?? 0)))
        : null,
    restrictions: [...restricting.values()].flatMap(({ id, date, restriction }) =>
      restriction?.kind ? { ...restriction, kind: restriction.kind, date, entryId: id } : [],
    ),
  };
}

/** The book as it would be with more entries, and the id that the last would get. */
export function withEntries({ entries, lists }: Records, added: NewEntry[]): [Book, number] {
  const last = Math.max(entries.at(-1)?.id ?? 0, lists.at(-1)?.afterEntry ?? 0);
  const blank = { source: null, trades: [], statement: null, settles: [], reverses: null };
  const rest = { replaces: null, valuation: null, restriction: null, origin: null, createdAt: '' };
  const more = added.map((entry, at): Entry => ({
    ...blank,
    ...rest,
    ...{ keepsNav: false, flow: null, model: null },
    ...entry,
    id: last + 1 + at,
  }));
  return [bookOf({ entries: [...entries, ...more], lists }), last + added.length];
}

/** The date of an entry that states none: the last close that the book has reached, up to `today`. */
export function bookDate({ standing, lists, statuses }: Book, today: Day): Day | null {
  const reached = [
    // One that was dated ahead must not pass its date on.
    ...standing.map(({ date }) => ((date ?? 0) <= today ? date : null)),
    ...lists.map((list) => (statuses.get(list) === 'filled' ? list.tradeDate : null)),
    ...placedLists(lists).map(({ pricedOn }) => pricedOn),
  ];
  return latestOf(reached);
}

/** The last NAV stated, with the last rates into its currency. Those of an undone currency say nothing. */
export function lastValuation({ standing }: Book): Entry['valuation'] {
  const stated = standing.findLast((own) => own.valuation && !own.keepsNav)?.valuation;
  const rates = standing.findLast((own) => own.valuation?.currency === stated?.currency)?.valuation;
  return stated && rates ? { ...rates, nav: stated.nav } : null;
}

/** As the last switch left it, or if all are undone, as it was before the first. Undefined with none. */
export function navFollowsIn({ entries, standing }: Book): boolean | undefined {
  const switches = (own: Entry[]) => own.flatMap(({ valuation }) => valuation?.navFollows ?? []);
  const first = switches(entries).at(0);
  return first === undefined ? undefined : (switches(standing).at(-1) ?? !first);
}

/** The close from which the book knows the positions. */
export function openingDate({ standing, lists }: Book): Day | null {
  const opening = standing.find(({ statement }) => statement)?.statement;
  return opening?.date ?? placedLists(lists).at(0)?.pricedOn ?? null;
}

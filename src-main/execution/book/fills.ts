// What booking a report of fills would do. The book is derived with the new entry in it, so what is
// shown and doubted here is what is booked.

import type { Day } from '../../common/dates';
import { type Finding, note, warning } from '../../common/findings';
import { counted } from '../../common/phrases';
import { Refusal } from '../../common/refusal';
import { advice } from '../../common/remedies';
import {
  type Entry,
  heldBefore,
  latestOf,
  monthKey,
  type NewEntry,
  type OrderList,
  type Origin,
  plainTrade,
  samePositions,
  type Trade,
  tradesOf,
} from './book';
import { listFor, orderedFor } from './doubts';
import { changeableEntry } from './entries';
import { listToConfirm, openLists, placedLists } from './exports';
import { remarksOn } from './remarks';
import { absencesIn, coverageOf, type Report, type ReportedTrade, tradesIn } from './reports';
import { type Book, filledOf, openingDate, withEntries } from './state';
import { type FillDoubt, findDoubts, isAmong } from './trial';

export interface FillRequest extends Report {
  origin: Origin | null;
  /** The export that the user was looking at. */
  exportId?: number;
  /** An entry that these correct. */
  replaces?: number;
  /** What to do with the fills that are in doubt. Without a choice, they stop all the others. */
  doubtful?: 'book' | 'skip';
}

export interface ReviewedFill extends ReportedTrade {
  /** Signed contracts of its order, or 0. */
  ordered: number;
  doubt: FillDoubt | undefined;
}

export interface FillReview {
  /** The export that a fill with no date answers. */
  list: OrderList;
  /** Less those that the book has already. */
  fills: ReviewedFill[];
  /** Empty if there is nothing to book. */
  entries: NewEntry[];
  findings: Finding[];
}

/** Orders that were sized on positions given for the day first bring the book to those. */
function givenPositions(book: Book, list: OrderList | undefined): Pick<NewEntry, 'statement'> {
  if (!list?.positionsGiven) return {};
  const earlier = book.standing.filter(({ place }) => place <= list.afterEntry);
  const reached = earlier.flatMap(({ trades }) => trades.map(({ date }) => date));
  const date = Math.min(latestOf([list.pricedOn, ...reached]) ?? 0, list.tradeDate);
  return { statement: { date, isAtClose: false, positions: heldBefore(list.orders) } };
}

export function filledInFull(book: Book, list: OrderList): NewEntry {
  return {
    kind: 'fills',
    date: list.tradeDate,
    source: 'confirmed',
    trades: tradesOf(list.orders).map((trade) => plainTrade(trade, list.tradeDate, list.id)),
    settles: [list.id],
    ...givenPositions(book, list),
  };
}

function usualList(book: Book, { exportId }: FillRequest, replaced: Entry | undefined): OrderList {
  const awaited = listToConfirm(book);
  if (exportId !== undefined && !replaced && exportId !== awaited?.id)
    throw new Refusal(
      'input',
      'Those orders no longer await their fills, so nothing was booked. Look at the book again.',
    );
  const last = replaced?.trades.at(-1);
  const corrected =
    book.lists.find(({ id }) => id === replaced?.settles.at(-1)) ??
    (last && (listFor(book, last) ?? placedLists(book.lists).at(-1)));
  const list = replaced ? corrected : (awaited ?? placedLists(book.lists).at(-1));
  if (list) return list;
  throw new Refusal(
    'input',
    replaced
      ? `Entry ${replaced.id} holds no fills, so it cannot be replaced by any. Reverse it instead.`
      : advice('No orders have been exported, so there is nothing to fill. Say what is held.', {
          kind: 'positions',
        }),
  );
}

/** A file with no dates cannot show whether it is today's. Returns the entry that it was booked as, if it was. */
function earlierBooking(book: Book, { origin, rows }: FillRequest): Entry | undefined {
  if (!origin || rows.every(({ date, quantity }) => date !== null || quantity === 0))
    return undefined;
  return book.standing.findLast(
    (own) => own.kind === 'fills' && own.origin?.digest === origin.digest,
  );
}

/** One report on its way into the book. */
class Booking {
  readonly list: OrderList;
  readonly findings: Finding[] = [];
  /** Without the entry that is being corrected. */
  private readonly others: Book;
  private readonly replaced: Entry | undefined;
  private readonly covers: (date: Day) => boolean;
  private readonly trades: ReportedTrade[];

  constructor(
    private readonly book: Book,
    private readonly request: FillRequest,
  ) {
    const { replaces } = request;
    const replaced =
      replaces === undefined ? undefined : changeableEntry(book.entries, book, replaces);
    this.replaced = replaced;
    this.others = replaced
      ? withEntries(book, [{ kind: 'reversal', date: null, reverses: replaced.id }])[0]
      : book;
    this.list = usualList(book, request, replaced);
    const trades = this.sinceOpening(tradesIn(book, request, this.list));
    const covers = coverageOf(request, trades);
    this.covers = covers;
    this.trades = [
      ...trades.map((trade) => ({ ...trade, isWhole: trade.isWhole || covers(trade.date) })),
      ...absencesIn(this.others, trades, covers),
    ];
  }

  /** A form that corrects a broker's report leaves it the broker's. */
  private get isOwn(): boolean {
    const { source, rows } = this.request;
    return (
      source === 'own' && !(this.replaced?.source === 'broker' && rows.some((row) => row.original))
    );
  }

  private sinceOpening(trades: ReportedTrade[]): ReportedTrade[] {
    const [opening, first] = [openingDate(this.book), placedLists(this.book.lists).at(0)];
    const start = Math.min((opening ?? Infinity) + 1, first?.tradeDate ?? Infinity);
    const kept = trades.filter(({ date }) => date >= start);
    const message = `Dated before this portfolio's first orders, so left out: ${counted(trades.length - kept.length, 'trade')}.`;
    if (kept.length < trades.length) this.findings.push(note('before-opening', null, message));
    return kept;
  }

  /** The open exports that the trades answer. An evening's fills leave the day to come open. */
  private settled(trades: ReportedTrade[], after: Book): OrderList[] {
    const { source, period, rows } = this.request;
    return openLists(this.others).filter((list) => {
      const orders = tradesOf(list.orders);
      const growth = (own: Book) => orders.map((order) => filledOf(own, list, order));
      const isAnswered = String(growth(after)) !== String(growth(this.others));
      const isInFull = growth(after).every((done, at) => done === orders[at].quantity);
      if (source === 'own' && rows.every(({ date }) => date === null)) return list === this.list;
      if (period ? this.covers(list.tradeDate) : rows.length === 0)
        return period ? true : list === this.list;
      const isByDay = trades.some(({ date, isEvening }) => !isEvening && date >= list.tradeDate);
      return isAnswered && (isByDay || isInFull);
    });
  }

  /** The entries that would book `trades`, and the book with them. */
  private attempt(trades: Trade[], settles: number[] = []) {
    const { book, replaced, request } = this;
    const given = book.lists.findLast(
      ({ id, positionsGiven }) => positionsGiven && settles.includes(id),
    );
    const entry: NewEntry = {
      kind: replaced?.kind ?? 'fills',
      date: latestOf(trades.map(({ date }) => date)) ?? this.list.tradeDate,
      source: this.isOwn ? 'own' : 'broker',
      trades,
      settles: replaced?.settles ?? settles,
      origin: request.origin,
      ...(replaced
        ? { replaces: replaced.id, statement: replaced.statement }
        : givenPositions(book, given)),
    };
    const entries: NewEntry[] = replaced
      ? [{ kind: 'reversal', date: replaced.date, reverses: replaced.id }, entry]
      : [entry];
    const [after, id] = withEntries(book, entries);
    const { movements = [], doubts = [] } = after.outcomes.get(id) ?? {};
    return { entries, after, movements, doubts };
  }

  /** Booked against a doubt, a row says what the doubt left open. Skipped, it leaves the book as it was. */
  private decided(doubts: Map<Trade, FillDoubt>, mayBeLate: Trade[]): ReportedTrade[] {
    const { trades, replaced, request } = this;
    const sessionOf = (trade: Trade) => `${monthKey(trade)} ${trade.date}`;
    if (request.doubtful !== 'skip') {
      const notLate = [...Map.groupBy(mayBeLate, sessionOf).values()].map(([row]) => ({
        ...plainTrade({ ...row, quantity: 0 }, row.date, row.exportId),
        isExtra: true,
      }));
      const booked = trades.map((trade) => {
        const code = doubts.get(trade)?.code;
        const isExtra =
          trade.isExtra || (code === 'unclear' && !trade.isWhole) || code === 'contradicted';
        return { ...trade, isExtra, isWhole: trade.isWhole || code === 'fewer' };
      });
      return [...booked, ...notLate];
    }
    const doubted = new Set([...doubts.keys()].map(sessionOf));
    const amended = new Set(trades.filter(({ isCancel }) => isCancel).map(sessionOf));
    const isDropped = (trade: Trade) =>
      doubts.has(trade) ||
      (doubted.has(sessionOf(trade)) && (!!replaced || amended.has(sessionOf(trade))));
    return [
      ...trades
        .filter((trade) => !isDropped(trade))
        .map((trade) => (doubted.has(sessionOf(trade)) ? { ...trade, isWhole: false } : trade)),
      ...(replaced?.trades.filter((trade) => doubted.has(sessionOf(trade))) ?? []),
    ];
  }

  review(today: Day, repeat: Entry | undefined): FillReview {
    const { book, list, findings, replaced } = this;
    const { doubts, mayBeLate } = findDoubts(
      {
        ...this.attempt(this.trades),
        report: this.request,
        trades: this.trades,
        list,
        isOwn: this.isOwn,
        isCorrection: !!replaced,
        before: this.others,
      },
      today,
    );
    if (repeat)
      for (const trade of this.trades)
        doubts.set(
          trade,
          warning(
            'repeat',
            trade.market,
            `This file has the same rows as entry ${repeat.id}, and no dates to show that they are new. Give it a column named date.`,
          ),
        );
    const trades = this.decided(doubts, mayBeLate);
    const isAllSkipped = doubts.size > 0 && trades.every(({ quantity }) => quantity === 0);
    const settled =
      replaced || isAllSkipped ? [] : this.settled(trades, this.attempt(trades).after);
    const { entries, after, movements } = this.attempt(
      trades,
      settled.map(({ id }) => id),
    );

    const cancellations = (own: Book) =>
      [...own.ledgers.values()]
        .flatMap((ledger) => ledger.executions)
        .filter((one) => one.isCancelled).length;
    const isNews =
      !!replaced ||
      settled.length > 0 ||
      movements.length > 0 ||
      cancellations(after) > cancellations(book);
    const shown = this.trades.filter(
      (trade) => doubts.has(trade) || (trade.isCancel ? isNews : isAmong(trade, movements)),
    );
    const known = this.trades.filter((trade) => trade.quantity !== 0 && !shown.includes(trade));
    if (known.length > 0)
      findings.push(
        note('known', null, `Already booked, so left out: ${counted(known.length, 'fill')}.`),
      );
    // Later orders have already allowed for what a corrected list left.
    const ended = replaced && list === placedLists(book.lists).at(-1) ? [list] : settled;
    if (isNews) findings.push(...remarksOn(book, after, ended, movements));
    const fills = shown.map((trade) => ({
      ...trade,
      ordered: orderedFor(after, trade),
      doubt: doubts.get(trade),
    }));
    return { list, fills, entries: isNews ? entries : [], findings };
  }
}

export function reviewFills(book: Book, request: FillRequest, today: Day): FillReview {
  const booking = new Booking(book, request);
  const { list } = booking;
  const twin = request.replaces === undefined ? earlierBooking(book, request) : undefined;
  if (!twin) return booking.review(today, undefined);
  const writtenAt = request.origin?.writtenAt ?? -Infinity;
  if (book.statuses.get(list) !== 'open' || writtenAt <= Date.parse(list.createdAt)) {
    const known = note('known', null, `This file was already booked, as entry ${twin.id}.`);
    return { list, fills: [], entries: [], findings: [known] };
  }
  // Written anew, it can be believed if it only says that the open orders were filled in full.
  const isInFull =
    request.rows.every(({ price }) => price === null) &&
    samePositions(request.rows, tradesOf(list.orders));
  return booking.review(today, isInFull ? undefined : twin);
}

// The fills of one month of an instrument, from all that was said of them. A report states, and does
// not add: a broker's executions take the place of what the user typed or confirmed for the same trades.

import type { Day } from '../../common/dates';
import { Answers, canAnswer, LATE_DAYS, type PlacedOrder } from './answers';
import {
  type Entry,
  type Month,
  onSide,
  type OrderList,
  partWithin,
  totalOf,
  type Trade,
  tradeWith,
} from './book';
import {
  type Execution,
  executionsOf,
  hasId,
  isLive,
  isSameFill,
  merge,
  originalOf,
  sameById,
} from './executions';

/** Why rows of an entry may not be what they seem. `booked` is what the book had for their date. */
export interface Doubt {
  code: 'unclear' | 'short' | 'fewer' | 'contradicted' | 'unordered';
  rows: Trade[];
  booked: number;
  /** The list whose typed or confirmed fills they may be, made late. */
  rival?: OrderList;
}

/** A fill on the user's word alone. */
interface Typed extends Trade {
  isConfirmed: boolean;
  place: number;
}

/** One trade date. */
interface Session {
  executions: Execution[];
  typed: Typed[];
}

/** A cancelled execution leaves only the commission that was not refunded. */
function fillsIn({ executions, typed }: Session): Trade[] {
  if (executions.length === 0) return typed;
  const fees = executions.flatMap(({ isCancelled, commission, refund, ...execution }) => {
    const fee = isCancelled && commission !== null && refund !== null ? commission + refund : 0;
    return Math.abs(fee) > 1e-9 ? { ...execution, quantity: 0, commission: fee } : [];
  });
  return [...executions.filter(isLive), ...fees, ...typed];
}

/** `fills` less so many contracts, from the last. */
function without<Fill extends Trade>(fills: Fill[], quantity: number): Fill[] {
  let left = quantity;
  return fills
    .toReversed()
    .map((fill) => {
      const part = partWithin(left, fill.quantity);
      left -= part;
      const commission = fill.commission && fill.commission * (1 - part / fill.quantity);
      return part === 0 ? fill : { ...fill, quantity: fill.quantity - part, commission };
    })
    .filter((fill) => fill.quantity !== 0)
    .reverse();
}

/** The rows that no fill matches, and the fills that no row does. */
function unpaired<Row extends Trade, Fill extends Trade>(
  rows: Row[],
  fills: Fill[],
  isMatch: (row: Row, fill: Fill) => boolean,
): [Row[], Fill[]] {
  const left = [...fills];
  const fresh = rows.filter((row) => {
    const at = left.findIndex((fill) => isMatch(row, fill));
    return at < 0 || left.splice(at, 1).length === 0;
  });
  return [fresh, left];
}

function isTwin(one: Trade, other: Trade): boolean {
  const isPriced = one.price !== null && other.price !== null;
  return sameById(one, other) ?? (isPriced && isSameFill(one, other));
}

export class Ledger {
  readonly answers: Answers;
  private readonly sessions = new Map<Day, Session>();
  /** A date's executions as each report left them. */
  private readonly versions: { place: number; date: Day; executions: Execution[] }[] = [];
  /** Of the entry that is being booked. */
  private place = 0;
  private doubts: Doubt[] = [];
  private before = new Map<Day, Trade[]>();
  /** The dates on which it says that no fill is an earlier day's. */
  private notLate: Day[] = [];

  constructor(month: Month, orders: PlacedOrder[]) {
    this.answers = new Answers(month, orders);
  }

  get fills(): Trade[] {
    return [...this.sessions.values()].flatMap(fillsIn);
  }

  /** The broker's, cancelled ones included. */
  get executions(): Execution[] {
    return [...this.sessions.values()].flatMap(({ executions }) => executions);
  }

  /** The executions as they were known once the entry in `place` was booked. */
  knownAt(place: number): Execution[] {
    const earlier = this.versions.filter((own) => own.place <= place);
    return [...new Map(earlier.map((own) => [own.date, own.executions])).values()].flat();
  }

  get typed(): Typed[] {
    return [...this.sessions.values()].flatMap(({ typed }) => typed);
  }

  /** Returns the fills that the rows added, and those that they took the place of. */
  book(rows: Trade[], { source, place }: Pick<Entry, 'source'> & { place: number }) {
    [this.place, this.doubts, this.before] = [place, [], new Map<Day, Trade[]>()];
    const [first] = rows;
    if (source !== 'broker' && rows.length === 1 && this.isFirstFill(first)) {
      const typed = [tradeWith(first, { isConfirmed: source === 'confirmed', place })];
      this.sessions.set(first.date, { executions: [], typed });
      this.answers.add(first.date, first.quantity, this.listOf(first), place);
      return { added: typed, removed: [], doubts: [] };
    }
    this.notLate = rows.flatMap((row) => (row.isExtra && row.quantity === 0 ? row.date : []));
    if (source === 'broker') {
      const dated = Map.groupBy(rows, (row) => this.dateOf(row, rows));
      for (const date of new Set([...dated.keys(), ...rows.map((row) => row.date)].sort()))
        this.report(date, dated.get(date) ?? [], rows);
    } else
      for (const own of Map.groupBy(rows, (row) => `${row.date} ${row.exportId}`).values())
        this.type(own, source === 'confirmed');
    const [added, removed] = unpaired(
      [...this.before.keys()].flatMap((date) => fillsIn(this.session(date))),
      [...this.before.values()].flat(),
      (one, other) =>
        one.date === other.date &&
        isSameFill(one, other) &&
        (one.price === null) === (other.price === null) &&
        Math.abs((one.commission ?? 0) - (other.commission ?? 0)) < 1e-9,
    );
    return { added, removed, doubts: this.doubts };
  }

  /** The usual day: an order's first fill, on its date and within its size, has nothing to be set against. */
  private isFirstFill(row: Trade): boolean {
    const list = this.listOf(row);
    const isPlain = row.quantity !== 0 && !row.isExtra && !hasId(row);
    return (
      isPlain &&
      list?.tradeDate === row.date &&
      !this.sessions.has(row.date) &&
      partWithin(row.quantity, this.answers.roomIn(list)) === row.quantity
    );
  }

  /** The session, which the entry may then change. */
  private session(date: Day): Session {
    const session = this.sessions.get(date) ?? { executions: [], typed: [] };
    this.sessions.set(date, session);
    if (!this.before.has(date)) this.before.set(date, fillsIn(session));
    return session;
  }

  private listOf({ exportId }: Trade): OrderList | undefined {
    return this.answers.orders.find(({ list }) => list.id === exportId)?.list;
  }

  private doubt(code: Doubt['code'], rows: Trade[], rival?: OrderList): void {
    if (rows.length === 0) return;
    this.doubts.push({ code, rows, booked: totalOf(this.before.get(rows[0].date) ?? []), rival });
  }

  /** A cancellation, and a trade that is booked again, belong to the date of the trade that they speak of. */
  private dateOf(row: Trade, report: Trade[]): Day {
    const trade = row.isCancel ? originalOf(row) : row;
    const told = report.slice(0, report.indexOf(row)).filter(({ isCancel }) => !isCancel);
    const isAlike = (other: Trade) => sameById(trade, other) === undefined && isTwin(trade, other);
    const known = [...this.executions, ...told];
    const original =
      known.find((other) => sameById(trade, other)) ??
      (row.isCancel
        ? known
            .filter((other) => other.date <= row.date && isAlike(other))
            .sort((a, b) => b.date - a.date)
            .at(0)
        : this.executions.find((other) => other.isImplied && isAlike(other)));
    // A statement of the whole day that lacks the trade rules that day out.
    const isRuledOut = row.isCancel && !hasId(trade) && row.isWhole && original?.date !== row.date;
    return isRuledOut && told.some(({ date }) => date === row.date)
      ? row.date
      : (original?.date ?? row.date);
  }

  private report(date: Day, rows: Trade[], report: Trade[]): void {
    const session = this.session(date);
    const told = executionsOf(
      rows.map((row) => (row.date === date ? row : { ...row, date, isWhole: false })),
    );
    for (const execution of told) this.takeTwin(execution);
    const [fills, known] = [fillsIn(session), session.executions];
    const isAmendment = told.some(({ isImplied }) => isImplied);
    const isWhole = !isAmendment && report.some((row) => row.date === date && row.isWhole);
    const { executions, unclear, isShort } = merge(known, told, isWhole);
    session.executions = executions;
    this.versions.push({ place: this.place, date, executions });
    this.doubt('unclear', unclear);
    if (isShort) this.doubt('short', rows);

    // What the user typed was of the trades as first made, so an amendment does not count against it.
    const firstMade = (all: Execution[], side: number) =>
      totalOf(onSide(all, side).filter((own) => (isLive(own) ? !own.isExtra : own.isImplied)));
    const isNews = (side: number) => firstMade(executions, side) !== firstMade(known, side);
    for (const side of [1, -1]) {
      const typed = onSide(session.typed, side);
      const rivals = typed.filter((own) => told.every((row) => sameById(own, row) === undefined));
      const growth = firstMade(executions, side) - firstMade(known, side);
      // A repeat of a statement does not undo what the user added against it.
      const left = isWhole
        ? typed.filter((own) => own.isExtra && !isNews(side) && known.some((old) => old.isWhole))
        : [...typed.filter((own) => !rivals.includes(own)), ...without(rivals, growth)];
      session.typed = [...onSide(session.typed, -side), ...left];
      if (!isWhole && !isAmendment && isNews(side) && totalOf(rivals) / growth > 1)
        this.doubt('fewer', onSide(rows, side));
      // Unless the user typed the very trade that is amended, they may have typed it as amended.
      const isHeld = (one: Execution) =>
        rivals.some((own) => own.isConfirmed || isSameFill(own, one));
      const implied = onSide(told, side).filter((own) => own.isImplied);
      if (isNews(side) && rivals.length > 0 && !implied.every(isHeld)) this.doubt('unclear', rows);
    }
    this.answer(date, fills, rows);
  }

  /** The user may have typed this very fill under another date. */
  private takeTwin(execution: Execution): void {
    for (const [date, { typed }] of this.sessions) {
      const twin = typed.find((own) => isTwin(own, execution));
      const isNear = date !== execution.date && Math.abs(date - execution.date) <= LATE_DAYS;
      const isKnown = () => this.executions.some((own) => isTwin(own, execution));
      if (!twin || !(sameById(twin, execution) ?? (isNear && !isKnown()))) continue;
      this.session(date).typed = typed.filter((own) => own !== twin);
      this.answers.unfill(date, twin.quantity, this.place, this.listOf(twin));
      return;
    }
  }

  /** The user's rows state what one list's order had filled on one date. */
  private type(given: Trade[], isConfirmed: boolean): void {
    const [{ date, exportId }] = given;
    const [session, list] = [this.session(date), this.listOf(given[0])];
    const asTyped = (rows: Trade[]) =>
      rows.map((row) => tradeWith(row, { isConfirmed, place: this.place }));
    const extras = given.filter(({ isExtra }) => isExtra);
    session.typed = [...session.typed, ...asTyped(extras.filter(({ quantity }) => quantity !== 0))];
    this.answers.add(date, totalOf(extras), list, this.place);
    const rows = given.filter(({ isExtra }) => !isExtra);
    if (rows.length === 0) return;

    const fills = fillsIn(session);
    const restated = session.typed.filter(
      (own) =>
        own.exportId === exportId &&
        !extras.some((extra) => isSameFill(own, extra)) &&
        rows.some((row) => sameById(row, own) !== false),
    );
    const kept = session.typed.filter((own) => !restated.includes(own));
    const live = session.executions.filter(isLive);
    const known = rows.some(hasId) ? [...this.executions, ...this.typed] : [];
    const [fresh, unnamed] = unpaired(
      rows.filter((row) => !known.some((own) => own.date !== date && sameById(own, row))),
      [...live, ...kept],
      isTwin,
    );
    // The broker may have reported part of the same order already.
    const named = totalOf(live.filter((own) => !unnamed.includes(own)));
    const byList =
      this.answers.filledOf(list) -
      totalOf(session.typed.filter((own) => own.exportId === exportId));
    const reported = (list?.tradeDate === date ? byList : totalOf(live)) - named;
    const already = partWithin(reported, totalOf(fresh));
    const added = without(fresh, already).filter(({ quantity }) => quantity !== 0);
    session.typed = [...kept, ...asTyped(added)];

    const [, dropped] = unpaired(rows, restated, isSameFill);
    const isPricing =
      dropped.every(({ price }) => price === null) && totalOf(rows) === totalOf(restated);
    const isInFull = this.answers.orders.some(
      (order) => order.list === list && order.quantity === totalOf(rows),
    );
    const differs = fresh.length > 0 && reported !== 0 && reported !== totalOf(fresh);
    const denies = (own: Execution) =>
      own.isWhole || (own.isCancelled && fresh.some((row) => isTwin(row, own)));
    if (added.length > 0 && session.executions.some(denies)) this.doubt('contradicted', fresh);
    else if (differs && !isInFull) this.doubt('unclear', fresh);
    else if (!isPricing && dropped.some((own) => !own.isConfirmed)) this.doubt('unclear', fresh);
    this.answer(date, fills, fresh, list);
  }

  /** Sets the change in a date's fills against the orders. */
  private answer(date: Day, before: Trade[], rows: Trade[], list?: OrderList): void {
    const { answers, place } = this;
    const after = fillsIn(this.session(date));
    for (const side of [1, -1]) {
      const growth = totalOf(onSide(after, side)) - totalOf(onSide(before, side));
      if (growth * side < 0) answers.unfill(date, -growth, place, list);
      if (growth * side <= 0) continue;
      const own = list?.tradeDate === date ? partWithin(growth, answers.roomIn(list)) : 0;
      answers.add(date, own, list, place);
      const left = answers.fill(date, growth - own, place);
      if (left === 0) continue;
      const mayBeLate = list?.tradeDate !== date && !this.notLate.includes(date);
      const rival = mayBeLate ? this.takeLate(date, left) : undefined;
      answers.add(date, rival ? answers.fill(date, left, place) : left, undefined, place);
      // The last rows are those beyond the order.
      const sided = onSide(rows, side).filter(({ isCancel }) => !isCancel);
      const fitting = without(sided, left);
      const beyond = sided.filter((row) => !fitting.includes(row));
      this.doubt('unordered', beyond, rival);
    }
  }

  /**
   * An order that was typed or confirmed as filled on its own date may have been filled on this one.
   * A new report is doubted for it, so this stands only for a fill that has answered the order, when
   * an undo brings the user's word back. Returns the latest list that gave way.
   */
  private takeLate(date: Day, quantity: number): OrderList | undefined {
    let left = quantity;
    let latest: OrderList | undefined;
    for (const { list } of this.answers.orders.toReversed()) {
      if (list.tradeDate === date || !canAnswer(list, date, this.place)) continue;
      const typed = this.sessions.get(list.tradeDate)?.typed ?? [];
      const own = typed.filter((fill) => fill.exportId === list.id && !hasId(fill));
      const part = partWithin(left, totalOf(own));
      if (part === 0) continue;
      const others = typed.filter((fill) => !own.includes(fill));
      this.session(list.tradeDate).typed = [...others, ...without(own, part)];
      this.answers.unfill(list.tradeDate, part, this.place, list);
      left -= part;
      latest ??= list;
    }
    return latest;
  }
}

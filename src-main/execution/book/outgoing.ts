// What may go out, given the book. Each rule is checked again in the transaction that logs the orders.

import { type Day, formatDay, formatMoment } from '../../common/dates';
import { blocker, type Finding, warning } from '../../common/findings';
import { Refusal } from '../../common/refusal';
import { advice } from '../../common/remedies';
import { isSame } from '../../engine/study/walk';
import type { Account } from '../account';
import { type Held, heldBefore, latestOf, type OrderList, samePositions, tradesOf } from './book';
import { openLists, realLists } from './exports';
import type { Book } from './state';

/** Orders that have been sized, and not yet logged. */
export interface Proposal {
  tradeDate: Day;
  /** The day for which they were asked. It is after `tradeDate` where the prices are stale. */
  asOf: Day;
  /** What they start from. Null if that is not known. */
  held: Held[] | null;
  /** `held` was given for this request, and not read from the book. */
  positionsGiven: boolean;
  trades: Held[];
}

export interface Sending {
  purpose: 'broker' | 'list' | 'weights';
  isWhatIf: boolean;
  /** Leave to write the day's orders a second time. */
  again: boolean;
}

/** The exports that a file of each purpose could double or undo, newest first. */
export type Repeats = Record<'broker' | 'list', OrderList[]>;

/** How an export enters the log. */
export interface Admission extends Pick<
  OrderList,
  'isAwaited' | 'isLook' | 'positionsGiven' | 'supersedes'
> {
  findings: Finding[];
}

/** The settings that decide the orders. The other limits can only block them. */
function sizingOf({ nav, currency, band, contracts, maxContracts, preTrade }: Account) {
  const { volume, openInterest } = preTrade;
  return { nav, currency, band, contracts, maxContracts, volume, openInterest };
}

/** A rate or a pin that the portfolio lacks only fills a gap. */
export function isWhatIf(own: Account, used: Account): boolean {
  const replaces = (key: 'fx' | 'pins') =>
    Object.entries(own[key]).some(([name, value]) => used[key][name] !== value);
  return !isSame(sizingOf(own), sizingOf(used)) || replaces('fx') || replaces('pins');
}

/** Whether orders that still await their fills may have changed what the proposal starts from. */
function mayBeOutdated({ tradeDate, held, positionsGiven }: Proposal, open: OrderList): boolean {
  const isOtherDay = open.tradeDate !== tradeDate;
  const isUnchanged = samePositions(heldBefore(open.orders), held ?? []);
  if (positionsGiven) return isOtherDay && isUnchanged;
  return isOtherDay || (open.positionsGiven && !isUnchanged);
}

export function checkBook(book: Book | undefined, proposal: Proposal): Finding[] {
  const blockers: Finding[] = (book ? openLists(book) : [])
    .filter((open) => mayBeOutdated(proposal, open))
    .map(({ tradeDate }) =>
      blocker(
        'unconfirmed',
        null,
        `The orders for ${formatDay(tradeDate)} have not been confirmed, so the positions may be out of date. Confirm their fills, or say what is held.`,
        { kind: 'confirmFills' },
        { kind: 'positions' },
      ),
    );
  const unknown =
    'The positions are not known, so the whole book could be bought twice. Say what is held now, even if it is nothing.';
  if (!proposal.held)
    blockers.push(blocker('unknown-positions', null, unknown, { kind: 'positions' }));
  return blockers;
}

function lastFillDate({ movements }: Book): Day {
  return latestOf(movements.map(({ kind, date }) => (kind === 'fill' ? date : null))) ?? -Infinity;
}

/** The file that went to the broker gives way only to another that is meant to take its place. */
function openBrokerFile(book: Book, { tradeDate }: Proposal): OrderList | undefined {
  return openLists(book).find((open) => open.isForBroker && open.tradeDate === tradeDate);
}

function withTrades(lists: OrderList[], { trades }: Proposal): OrderList[] {
  const sent = trades.length > 0 ? realLists(lists) : [];
  return sent.filter(({ orders }) => orders.some(({ held, target }) => held !== target)).reverse();
}

export function repeatsOf(book: Book, proposal: Proposal): Repeats {
  const { tradeDate } = proposal;
  const [sent, filledUpTo] = [withTrades(book.lists, proposal), lastFillDate(book)];
  const isLook = openBrokerFile(book, proposal) !== undefined || tradeDate < filledUpTo;
  return {
    broker: sent.filter((list) =>
      list.isForBroker
        ? list.tradeDate >= tradeDate
        : book.statuses.get(list) === 'filled' &&
          list.tradeDate > tradeDate &&
          list.tradeDate <= filledUpTo,
    ),
    list: isLook ? [] : sent.filter((list) => list.tradeDate === tradeDate),
  };
}

/** Orders straight from runs have no book, so only equal trades, or the same account and positions, tell a repeat. */
export function repeatsWithoutBook(
  lists: OrderList[],
  proposal: Proposal,
  isSameAccount: (list: OrderList) => boolean,
): Repeats {
  const same = withTrades(lists, proposal).filter(
    (list) =>
      list.tradeDate === proposal.tradeDate &&
      (samePositions(tradesOf(list.orders), proposal.trades) ||
        (samePositions(heldBefore(list.orders), proposal.held ?? []) && isSameAccount(list))),
  );
  return {
    broker: same.filter(({ isForBroker }) => isForBroker),
    list: same.filter(({ isForBroker }) => !isForBroker),
  };
}

/** Refuses a repeat that has no leave, and warns of one that has. */
export function checkRepeats(repeats: Repeats, tradeDate: Day, sending: Sending): Finding[] {
  const earlier = sending.purpose === 'weights' ? undefined : repeats[sending.purpose].at(0);
  if (!earlier) return [];
  const finding = `Orders for ${formatDay(earlier.tradeDate)} were already exported on ${formatMoment(earlier.createdAt)}`;
  const message =
    earlier.tradeDate === tradeDate
      ? `${finding}. Sending both would double them.`
      : `${finding}, and these are for an earlier date, ${formatDay(tradeDate)}.`;
  if (sending.again) return [warning('repeat', null, message)];
  const refusal = `${message} If this file must go out anyway, say so.`;
  throw new Refusal('input', advice(refusal, { kind: 'exportAgain' }));
}

/** Fills of these orders would be lost under a statement of a later date. */
function statedLater({ standing }: Book, { tradeDate }: Proposal): string | undefined {
  const entry = standing.findLast(({ statement }) => (statement?.date ?? -Infinity) > tradeDate);
  return (
    entry &&
    `Entry ${entry.id} states the positions of ${formatDay(entry.statement?.date ?? 0)}, which is after these orders would trade`
  );
}

function filledAfter(book: Book, date: Day): string | undefined {
  return date < lastFillDate(book) ? `The book has fills after ${formatDay(date)}` : undefined;
}

/** What the book knows from after the day of these orders. They would undo it, even roll backwards. */
export function overtakenBy(book: Book, proposal: Proposal): string | undefined {
  return (
    filledAfter(book, Math.max(proposal.tradeDate, proposal.asOf)) ?? statedLater(book, proposal)
  );
}

/** Why a list is only a preview, if it is. */
function whyLook(book: Book, proposal: Proposal, sending: Sending): string | undefined {
  if (sending.isWhatIf)
    return "This is a what-if, on settings that differ from the portfolio's, so it cannot be confirmed. To trade it, save those settings first.";
  const overtaken = filledAfter(book, proposal.tradeDate) ?? statedLater(book, proposal);
  return overtaken && `${overtaken}, so this list is only a preview, and cannot be confirmed.`;
}

/** Refuses orders that the book, as it now is, does not allow. */
export function admit(book: Book, proposal: Proposal, sending: Sending): Admission {
  const { tradeDate, held, trades } = proposal;
  const positionsGiven = !book.positions || !samePositions(book.positions, held ?? []);
  const look = { isAwaited: false, isLook: true, positionsGiven, supersedes: null };
  if (sending.purpose === 'weights') return { ...look, findings: [] };

  const blockers = checkBook(book, proposal);
  const changed = 'The positions changed while these orders were being sized. Try again.';
  if (positionsGiven && !proposal.positionsGiven && held)
    blockers.push(blocker('changed', null, changed));
  if (blockers.length > 0)
    throw new Refusal('data', [...blockers, { message: 'No orders were written.' }]);

  const isForBroker = sending.purpose === 'broker';
  const overtaken = isForBroker && trades.length > 0 && overtakenBy(book, proposal);
  if (overtaken)
    throw new Refusal(
      'data',
      `${overtaken}. Use a later date, or reverse what was booked after it.`,
    );
  const reason = isForBroker ? undefined : whyLook(book, proposal, sending);
  const findings = reason
    ? [warning('preview', null, reason)]
    : checkRepeats(repeatsOf(book, proposal), tradeDate, sending);

  const open = openLists(book).at(-1);
  const yields = openBrokerFile(book, proposal) && !(isForBroker && sending.again);
  const isLook = yields === true || reason !== undefined;
  const say = (message: string) => findings.push(warning('differs', null, message));
  if (open && !samePositions(tradesOf(open.orders), trades))
    say(
      `These differ from the unconfirmed orders of ${formatMoment(open.createdAt)}. Confirming the fills will book ${isLook ? 'those' : 'these'}.`,
    );
  if (isLook) return { ...look, findings };
  if (positionsGiven && book.positions)
    say(
      "The positions given differ from the book's. Booking the fills will first adjust the book to them.",
    );
  const supersedes = open?.id ?? null;
  return { isAwaited: trades.length > 0, isLook, positionsGiven, supersedes, findings };
}

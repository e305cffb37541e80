// Why a fill may be a slip, in words.

import { type Day, formatDay } from '../../common/dates';
import { counted, percent } from '../../common/phrases';
import { AT_THE_BROKER } from '../../futures/symbols';
import { canAnswer } from './answers';
import {
  monthKey,
  type OrderList,
  partWithin,
  quantitiesOf,
  totalOf,
  type Trade,
  tradesOf,
} from './book';
import { placedLists } from './exports';
import type { Doubt } from './ledger';
import type { ReportedTrade } from './reports';
import type { Book } from './state';

/** A fill further than this from the price on which its order was sized is more likely a slip. */
const PLAUSIBLE_MOVE = 0.2;
/** Of the value traded. It is about ten times what the dearest contracts cost. */
const PLAUSIBLE_COMMISSION = 0.002;
/** Friday's evening session is Monday's, or after a holiday Tuesday's. */
const DAYS_AHEAD = 4;

/** The list whose order a fill would answer. */
export function listFor({ lists }: Book, trade: Trade): OrderList | undefined {
  const placed = placedLists(lists);
  const near = placed.filter((list) => canAnswer(list, trade.date, Infinity));
  return (
    placed.find(({ id }) => id === trade.exportId) ??
    near.findLast((list) => orderedIn(list, trade) * trade.quantity > 0) ??
    near.at(-1)
  );
}

function orderedIn(list: OrderList | undefined, trade: Trade): number {
  return quantitiesOf(tradesOf(list?.orders ?? []))(trade);
}

/** The list with an order for the fill: that of its date, or an earlier one that other dates' fills left open. */
function orderFor(book: Book, trade: ReportedTrade): OrderList | undefined {
  const answers = book.ledgers.get(monthKey(trade))?.answers.all ?? [];
  const isOpen = (list: OrderList) => {
    const ordered = orderedIn(list, trade);
    if (list.tradeDate === trade.date) return ordered !== 0;
    const filled = totalOf(answers.filter((own) => own.list === list && own.date !== trade.date));
    return !trade.isUndated && partWithin(ordered - filled, ordered) !== 0;
  };
  const near = placedLists(book.lists).filter((list) => canAnswer(list, trade.date, Infinity));
  const open = near.filter(isOpen);
  return (
    open.findLast((list) => orderedIn(list, trade) * trade.quantity > 0) ??
    open.find((list) => list.id === trade.exportId || list === near.at(-1))
  );
}

/** Signed contracts of the fill's order, or 0. */
export function orderedFor(book: Book, trade: ReportedTrade): number {
  return orderedIn(orderFor(book, trade), trade);
}

function sizedOn({ lists }: Book, trade: Trade): number | undefined {
  const priced = placedLists(lists)
    .filter(({ pricedOn }) => pricedOn <= trade.date)
    .flatMap(({ orders }) =>
      orders.filter((own) => own.market === trade.market && own.price !== null),
    );
  return (
    (priced.findLast((own) => monthKey(own) === monthKey(trade)) ?? priced.at(-1))?.price ??
    undefined
  );
}

/** A typed number is set against the last. Only a broker reports a rebate. */
export function slipIn(book: Book, trade: Trade, isOwn: boolean, today: Day): string | undefined {
  const { quantity, price, commission, date, instrument } = trade;
  const sized = sizedOn(book, trade);
  const isOrdersDate = listFor(book, trade)?.tradeDate === date;
  if (date > today + (isOwn ? 1 : DAYS_AHEAD) && !isOrdersDate)
    return `It is dated ${formatDay(date)}, which is in the future.`;
  if (price !== null && sized !== undefined && Math.abs(price / sized - 1) > PLAUSIBLE_MOVE)
    return `Its price of ${price} is more than ${percent(PLAUSIBLE_MOVE)} from ${sized}, on which the order was sized.`;
  if (commission === null) return undefined;
  if (commission < 0 && isOwn)
    return `Its commission of ${commission} would be a gain. Enter a cost as a positive amount.`;
  const value = Math.abs(quantity * (sized ?? price ?? NaN) * (instrument?.pointValue ?? NaN));
  return quantity !== 0 && commission > PLAUSIBLE_COMMISSION * value
    ? `Its commission of ${commission.toLocaleString('en-US')} is ${percent(commission / value, 1)} of the value traded.`
    : undefined;
}

/** `book` has the rows in it. */
export function wordDoubt({ code, rows, booked, rival }: Doubt, book: Book): string {
  const trade: ReportedTrade = rows[0];
  const had = `The book has ${counted(Math.abs(booked), 'contract')} for ${formatDay(trade.date)}`;
  if (code === 'unclear' && rows.some(({ isCancel }) => isCancel))
    return `${had}, and it is unclear whether they already include this amendment. Booking it amends them. The day's statement would settle it.`;
  if (code === 'unclear')
    return `${had}, and it is unclear whether this fill is among them. Booking it ${trade.isWhole ? 'replaces them' : 'adds it'}. To fix a fill, correct its entry instead.`;
  if (code === 'short')
    return `${had} from the broker, and this statement lacks some. Booking it takes those out, as cancelled.`;
  if (code === 'fewer')
    return `${had}, and this log has only ${Math.abs(totalOf(rows))}. Book it if the log covers the whole day.`;
  if (code === 'contradicted')
    return `${had} from the broker, who has no such fill or has cancelled it. If it was made on another day, give its date.`;
  if (rival)
    return `No open order covers it, and the book has the order of ${formatDay(rival.tradeDate)} as filled. Booking it adds it. If that order was filled late, correct its entry first, or import a statement of both days.`;
  const list = orderFor(book, trade);
  const ordered = orderedIn(list, trade);
  const side = (quantity: number) => (quantity > 0 ? 'buy' : 'sell');
  if (ordered === 0 && trade.market.endsWith(AT_THE_BROKER))
    return 'No market has its symbol, size, currency and exchange, so it would be listed separately and never traded.';
  if (ordered === 0) return `There is no order for it on ${formatDay(trade.date)}.`;
  if (ordered * trade.quantity < 0)
    return `It is a ${side(trade.quantity)}, and the order was to ${side(ordered)} ${Math.abs(ordered)}. A sale is negative.`;
  const answers = book.ledgers.get(monthKey(trade))?.answers.all ?? [];
  const total = totalOf(
    answers.filter(
      (own) => own.list === list || (own.date === trade.date && (!own.list || trade.isUndated)),
    ),
  );
  return `That makes ${Math.abs(total)} filled, and only ${Math.abs(ordered)} ${Math.abs(ordered) === 1 ? 'was' : 'were'} ordered.`;
}

// What there is to say of fills that are being booked, short of a doubt.

import { type Finding, note, warning } from '../../common/findings';
import { counted, listed } from '../../common/phrases';
import {
  changesBetween,
  netPositions,
  type OrderList,
  quantitiesOf,
  samePositions,
  type Trade,
  tradesOf,
} from './book';
import { placedLists } from './exports';
import { type Book, filledOf, type Movement } from './state';

export function unfilledOrders(book: Book, list: OrderList, more: Trade[] = []): Finding[] {
  const short = tradesOf(list.orders).flatMap((order) => {
    const done = filledOf(book, list, order) + quantitiesOf(more)(order);
    const text = `${order.market} ${order.contract} (${done} of ${order.quantity})`;
    return done / order.quantity < 1 ? text : [];
  });
  const message = `Not filled in full, so the next orders may trade them again: ${listed(short, 30)}.`;
  return short.length > 0 ? [warning('unfilled', null, message)] : [];
}

function onPositions(
  before: Book,
  after: Book,
  ended: OrderList[],
  movements: Movement[],
): Finding[] {
  const fillsOf = (own: Book) => own.movements.filter(({ kind }) => kind === 'fill');
  const traded = changesBetween(fillsOf(before), fillsOf(after));
  const moved = changesBetween(before.positions ?? [], after.positions ?? []);
  const stated =
    'The positions were stated after some of these fills, and stay as they were stated.';
  if (!samePositions(traded, moved) && !ended.some(({ positionsGiven }) => positionsGiven))
    return [warning('stated-since', null, stated)];

  const last = placedLists(before.lists).at(-1);
  const missed = movements.filter(
    ({ date }) => last && (date ?? 0) <= last.pricedOn && date !== last.tradeDate,
  );
  if (!last || netPositions(missed).length === 0 || moved.length === 0) return [];
  const [change, isOpen] = [quantitiesOf(moved), after.statuses.get(last) === 'open'];
  const doubled = tradesOf(last.orders)
    .filter((order) => isOpen && order.quantity * change(order) > 0)
    .map(({ market, contract }) => `${market} ${contract}`);
  const late =
    doubled.length > 0
      ? `The orders in ${last.file} were sized without these fills, and would trade ${listed(doubled, 30)} again. Cancel those at the broker, or export again if the file has not gone.`
      : 'Later orders were sized without some of these fills. The next will allow for them.';
  return [warning('late', null, late)];
}

/** `ended` are the lists that no longer await fills, and `movements` what the entry changes. */
export function remarksOn(
  before: Book,
  after: Book,
  ended: OrderList[],
  movements: Movement[],
): Finding[] {
  const replaced = movements.filter(({ kind }) => kind === 'replaced').length;
  const instead = `These replace ${counted(replaced, 'fill')} booked before.`;
  return [
    ...(replaced > 0 ? [note('replaced', null, instead)] : []),
    ...ended.flatMap((list) => unfilledOrders(after, list)),
    ...onPositions(before, after, ended, movements),
  ];
}

// A book as it is shown.

import { type Day, formatDay } from '../../common/dates';
import { counted, spokenName } from '../../common/phrases';
import { RESTRICTED } from '../portfolio';
import { type Entry, type Held, type Month, type OrderList, tradesOf } from './book';
import { correctionAfter } from './entries';
import { openLists } from './exports';
import { type Book, bookDate, filledOf, type Movement } from './state';

export function dateText(date: Day | null): string | null {
  return date === null ? null : formatDay(date);
}

/** With its instrument by the exchange's symbol. */
export function monthView({ market, contract, instrument }: Month) {
  return { market, contract, instrument: instrument?.specification.id ?? null };
}

export function heldView(held: Held) {
  return { ...monthView(held), quantity: held.quantity };
}

export function restrictionsView({ restrictions }: Book) {
  return restrictions.map((own) => ({ ...own, date: dateText(own.date) }));
}

/** Changes with every entry, and with the exports that await their fills. */
export function revisionOf(book: Book): string {
  return `${book.entries.at(-1)?.id ?? 0}/${openLists(book).at(-1)?.id ?? 0}`;
}

export function summaryOf(entry: Entry, movements: Pick<Movement, 'kind'>[]): string {
  const { kind, valuation, flow, model, restriction, reverses, replaces, origin } = entry;
  if (kind === 'reversal') return `Reverses entry ${reverses ?? ''}`;
  if (restriction) {
    const { market, kind: own, reason } = restriction;
    return `${market} ${own ? RESTRICTED[own] : 'trades freely again'}${reason ? `: ${reason}` : ''}`;
  }
  if (flow)
    return `${flow.amount > 0 ? 'Subscription' : 'Redemption'} of ${counted(Math.abs(flow.amount), flow.currency, flow.currency)}`;
  if (model) return `The model becomes ${spokenName(model.name)} of run ${model.runId}`;
  if (valuation) {
    const rates = Object.entries(valuation.fx).map(([code, rate]) => `, ${code} at ${rate}`);
    if (entry.keepsNav) return `FX rates${rates.join('').replace(',', ':') || ': none'}`;
    const { nav, currency, navFollows } = valuation;
    const switched = navFollows ? ', now following the P&L' : ', now fixed';
    return `NAV ${counted(nav, currency, currency)}${navFollows === undefined ? '' : switched}${rates.join('')}`;
  }
  const [fills, adjustments, replaced] = ['fill', 'adjustment', 'replaced'].map(
    (wanted) => movements.filter((own) => own.kind === wanted).length,
  );
  const parts = [
    ...(fills > 0 ? [counted(fills, 'fill')] : []),
    ...(adjustments > 0 ? [counted(adjustments, 'adjustment')] : []),
  ].join(' and ');
  const none = entry.trades.some(({ quantity }) => quantity !== 0)
    ? 'No new fills'
    : 'Nothing filled';
  return [
    kind === 'fills'
      ? parts || (replaced > 0 ? `${counted(replaced, 'fill')} taken out` : none)
      : `Positions stated: ${parts || 'no change'}`,
    ...(replaced > 0 && parts ? [`in place of ${replaced}`] : []),
    ...(replaces === null ? [] : [`correcting entry ${replaces}`]),
    ...(origin ? [`from ${origin.name}`] : []),
  ].join(', ');
}

function listView(book: Book, list: OrderList) {
  const { id, file, createdAt, tradeDate } = list;
  const orders = tradesOf(list.orders).map((order) => ({
    ...heldView(order),
    filled: filledOf(book, list, order),
  }));
  return { id, file, createdAt, tradeDate: formatDay(tradeDate), orders };
}

function movementView(movement: Movement) {
  const { kind, date, exportId, price, commission, execId, tradeId } = movement;
  const executionId = execId ?? tradeId;
  return {
    ...heldView(movement),
    date: dateText(date),
    exportId,
    price,
    commission,
    executionId,
    kind,
  };
}

/** The id of the correction that a reversal is part of. */
function correctionWith({ entries }: Book, reversal: number | undefined): number | null {
  const at = entries.findIndex(({ id }) => id === reversal);
  return at < 0 ? null : (correctionAfter(entries, at)?.id ?? null);
}

const asFills = ({ trades }: Entry) => trades.map((trade) => ({ ...trade, kind: 'fill' as const }));

/** What no longer counts is shown as it was told. */
export function movementsOf({ outcomes }: Book, entry: Entry): Movement[] {
  return (
    outcomes.get(entry.id)?.movements ?? asFills(entry).filter(({ quantity }) => quantity !== 0)
  );
}

function entryView(book: Book, entry: Entry) {
  const { id, kind, createdAt, reverses, replaces, valuation, restriction } = entry;
  const movements = movementsOf(book, entry);
  const settled = book.lists.find((list) => list.id === entry.settles.at(-1));
  const isStatement = kind === 'positions' && !book.outcomes.has(id);
  return {
    id,
    kind,
    date: dateText(entry.date),
    createdAt,
    summary: isStatement ? 'Positions stated' : summaryOf(entry, movements),
    reverses,
    replaces,
    reversedBy: book.reversedBy.get(id) ?? null,
    /** Where it was reversed to be corrected. Any other reversal can itself be reversed. */
    correctedBy: correctionWith(book, book.reversedBy.get(id)),
    isPartOfCorrection: correctionWith(book, id) !== null,
    valuation,
    flow: entry.flow,
    restriction,
    settles: settled ? listView(book, settled) : null,
    /** What it changed. */
    movements: movements.map(movementView),
    /** What it said, which a correction starts from. */
    rows: asFills(entry).map(movementView),
  };
}

/** With the newest `limit` entries, or all. */
export function viewOf(book: Book, today: Day, limit = Infinity) {
  const open = openLists(book).at(0);
  return {
    positions: book.positions?.map(heldView) ?? null,
    restrictions: restrictionsView(book),
    /** That of a new entry which states none. */
    date: dateText(bookDate(book, today)),
    /** The orders that await their fills. */
    open: open ? listView(book, open) : null,
    entryCount: book.entries.length,
    entries: book.entries
      .toReversed()
      .slice(0, limit)
      .map((entry) => entryView(book, entry)),
  };
}

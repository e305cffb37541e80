// Which rows of a report are in doubt, judged from the book as it would be with all of them in it.

import { type Day, formatDay } from '../../common/dates';
import { type Finding, warning } from '../../common/findings';
import {
  monthKey,
  onSide,
  type OrderList,
  partWithin,
  quantitiesOf,
  totalOf,
  type Trade,
} from './book';
import { slipIn, wordDoubt } from './doubts';
import type { Doubt } from './ledger';
import type { Report, ReportedTrade } from './reports';
import type { Book } from './state';

export type FillDoubt = Finding<Doubt['code'] | 'slip' | 'repeat' | 'absent'>;

/** A report booked on trial, with what its entry moved and the ledgers' own doubts of it. */
interface Trial {
  report: Report;
  trades: ReportedTrade[];
  /** The export that a row with no date answers. */
  list: OrderList;
  isOwn: boolean;
  isCorrection: boolean;
  before: Book;
  after: Book;
  movements: Book['movements'];
  doubts: Doubt[];
}

/** Whether a row changed the fills of its month and date. A row of 0 can only take one out. */
export function isAmong(trade: Trade, movements: Book['movements']): boolean {
  return movements.some(
    (own) =>
      monthKey(own) === monthKey(trade) &&
      own.date === trade.date &&
      (trade.quantity === 0
        ? own.kind === 'replaced'
        : own.kind === 'fill' && own.price === trade.price),
  );
}

/** A broker closes a position at its expiry, or to meet margin, with no order of ours. */
function onlyCloses(book: Book, rows: Trade[]): boolean {
  const earlier = book.movements.filter(({ date }) => (date ?? -Infinity) <= rows[0].date);
  const closing = -totalOf(rows);
  return partWithin(closing, quantitiesOf(earlier)(rows[0])) === closing;
}

/**
 * A row with no date may be of the day that it was given, or of an earlier one. So it neither fills
 * an earlier list's order, nor cuts down the fills of a list that no longer awaits any.
 */
function undatedDoubts({ before, after, trades, list }: Trial) {
  const undated = trades.filter(({ isUndated }) => isUndated);
  const place = after.entries.at(-1)?.id;
  return [...Map.groupBy(undated, monthKey)].flatMap(([key, rows]): Doubt[] => {
    const [had, has] = [before, after].map(
      ({ ledgers }) => ledgers.get(key)?.fills.filter(({ date }) => date === list.tradeDate) ?? [],
    );
    const booked = totalOf(had);
    const isCut = (totalOf(has) - booked) * booked < 0;
    if (isCut && before.statuses.get(list) !== 'open') return [{ code: 'unclear', rows, booked }];
    const earlier = after.ledgers
      .get(key)
      ?.answers.all.filter((own) => own.place === place && own.list && own.list !== list);
    const strays = onSide(rows, totalOf(earlier ?? []));
    return strays.length > 0 ? [{ code: 'unordered', rows: strays, booked }] : [];
  });
}

/** `mayBeLate` are the rows that could be an earlier day's fills. */
export function findDoubts(trial: Trial, today: Day) {
  const { report, trades, isOwn, before, after, movements, doubts } = trial;
  const undated = trial.isCorrection ? [] : undatedDoubts(trial);
  const mayBeLate = doubts.flatMap(({ rival, rows }) => (rival ? rows : []));
  const found = new Map<Trade, FillDoubt>();
  const doubt = (trade: Trade, code: FillDoubt['code'], text?: string) => {
    const earlier = found.get(trade);
    if (text === undefined || (earlier?.code ?? 'unordered') !== 'unordered') return;
    // Booking the row answers both, so both are asked.
    const both = earlier && mayBeLate.includes(trade) ? `${text} ${earlier.message}` : text;
    found.set(trade, warning(code, trade.market, both));
  };
  const unasked = undated.filter(({ rows }) =>
    doubts.every((one) => !one.rows.some((row) => rows.includes(row))),
  );
  for (const one of [...doubts, ...unasked]) {
    const rows = trades.filter((own) => one.rows.includes(own));
    if (one.code === 'fewer' && rows.every(({ isEvening }) => isEvening)) continue;
    const isPlainlyNew = one.code === 'unordered' && !one.rival;
    if (isPlainlyNew && !isOwn && onlyCloses(before, one.rows)) continue;
    for (const row of rows) doubt(row, one.code, wordDoubt(one, after));
  }
  for (const trade of trades) {
    if (!isAmong(trade, movements)) continue;
    if (trade.quantity === 0 && trade.isWhole && report.source !== 'own' && !report.period)
      doubt(
        trade,
        'absent',
        `The book has a fill for ${formatDay(trade.date)}, and this report of that day has none. Booking it takes that fill out.`,
      );
    doubt(trade, 'slip', slipIn(before, trade, isOwn, today));
  }
  return { doubts: found, mayBeLate };
}

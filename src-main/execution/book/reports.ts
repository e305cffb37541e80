// From the rows of a report or a form to trades: each with its own trade date, and with what the
// report claims to cover.

import { type Day } from '../../common/dates';
import { type Calendar, calendarOf, isTradingDay, tradingDayFrom } from '../../futures/holidays';
import { canAnswer } from './answers';
import {
  type Held,
  monthKey,
  type OrderList,
  plainTrade,
  quantitiesOf,
  type Trade,
  tradesOf,
} from './book';
import { placedLists } from './exports';
import type { Book } from './state';

/** Seconds after midnight in New York, where IB's statements are timed. CME's day ends at 17:00. */
const EVENING = 17.5 * 3600;

/** These exchanges are open then, for the next trade date. */
const WITH_EVENINGS: Calendar[] = ['unitedStates', 'canada', 'europeanEnergy', 'endex', 'sgx'];

export interface FillRow
  extends
    Held,
    Partial<Pick<Trade, 'tradeId' | 'execId' | 'time' | 'isCancel' | 'cancels'>>,
    Pick<Trade, 'price' | 'commission'> {
  date: Day | null;
  /** False for the calendar date of a time stamp. */
  isTradeDate?: boolean;
  /** Its line in a file. */
  line?: number;
  /** The row that it corrects, of which it keeps the date and the ids. */
  original?: Trade;
}

export interface Report {
  rows: FillRow[];
  /** A `log` may have been taken during the day. A `statement` has all the fills of its days. */
  source: 'own' | 'log' | 'statement';
  /** The first and last date that it says it covers. */
  period: [Day, Day] | null;
}

export interface ReportedTrade extends Trade {
  line?: number;
  /** Made on the evening before its trade date, so the report says nothing of the rest of that day. */
  isEvening?: boolean;
  /** Its row gave no date, so it can answer only the orders whose date it took. */
  isUndated?: boolean;
}

function tradeDateOf({ date, time, isTradeDate = true, instrument }: FillRow, usual: Day): Day {
  if (date === null || isTradeDate) return date ?? usual;
  const calendar = calendarOf(instrument?.specification);
  const isEvening = WITH_EVENINGS.includes(calendar) && (time ?? 0) >= EVENING;
  return isEvening || !isTradingDay(calendar, date) ? tradingDayFrom(calendar, date + 1) : date;
}

/** A row with no date answers `usual`. */
export function tradesIn(book: Book, { rows, source }: Report, usual: OrderList): ReportedTrade[] {
  const lists = placedLists(book.lists);
  return rows.map((row) => {
    const { price, commission, tradeId = null, execId = null, time = null, line } = row;
    const { isCancel = false, cancels = null, original, quantity } = row;
    if (original) return { ...original, quantity, price, commission };
    const date = tradeDateOf(row, usual.tradeDate);
    const near = [...lists, usual].filter((list) => canAnswer(list, date, Infinity));
    const ordering = near.filter(({ orders }) => quantitiesOf(tradesOf(orders))(row) !== 0);
    const isUndated = row.date === null;
    const list = isUndated
      ? usual
      : [ordering, near]
          .map((own) => own.findLast(({ tradeDate }) => tradeDate === date) ?? own.at(-1))
          .find(Boolean);
    return {
      ...plainTrade(row, date, source === 'own' ? (list?.id ?? null) : null),
      ...{ price, commission, tradeId, execId, time, isCancel, cancels, line, isUndated },
      isEvening: date !== (row.date ?? date) || (source !== 'own' && (time ?? 0) >= EVENING),
    };
  });
}

/** Whether the report has all the fills of a date. Without a stated period, its rows tell. */
export function coverageOf({ source, period }: Report, trades: ReportedTrade[]) {
  const days = new Set(trades.flatMap((own) => (own.isEvening || own.isCancel ? [] : own.date)));
  return (date: Day) =>
    source === 'statement' && (period ? date >= period[0] && date <= period[1] : days.has(date));
}

/** Rows of 0 contracts, for the months with fills on a date of the report, of which it has none. */
export function absencesIn(book: Book, trades: Trade[], covers: (date: Day) => boolean): Trade[] {
  const keyOf = (trade: Trade) => `${monthKey(trade)} ${trade.date}`;
  const reported = new Set(trades.map(keyOf));
  // An undo can bring back a fill that no longer stands, so all that was ever told is gone through.
  const booked = book.entries
    .flatMap((entry) => entry.trades)
    .filter((own) => own.quantity !== 0 && covers(own.date) && !reported.has(keyOf(own)));
  return [...Map.groupBy(booked, keyOf).values()].map(([fill]) => ({
    ...plainTrade({ ...fill, quantity: 0 }, fill.date),
    isWhole: true,
  }));
}

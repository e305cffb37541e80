// The book's records: the orders that went out, and entries that say what a user or a broker stated.
// Both are added and never changed. What is held, and what awaits fills, is derived in `state.ts`.

import type { Day } from '../../common/dates';
import type { Contract } from '../../futures/contracts';
import { identityOf, type Instrument } from '../../futures/instrument';
import type { Account } from '../account';
import type { Position, Restriction } from '../portfolio';

/** One month of an instrument. Its market only gives it prices, and goes by its present name. */
export interface Month {
  market: string;
  contract: Contract;
  /** As it was when this was recorded. Null where Ballast knows none, and the name stands for it. */
  instrument?: Instrument | null;
}

export type Held = Month & Position;

/** One row of a report of fills, or of a form. */
export interface Trade extends Held {
  /** Its own trade date. */
  date: Day;
  /** In the unit of the instrument's quotes. */
  price: number | null;
  /** For all its contracts, in the contract's currency. A cost is positive. */
  commission: number | null;
  /** The export that the user's own fill answers. A broker's are matched to the orders by date. */
  exportId: number | null;
  tradeId: string | null;
  execId: string | null;
  /** Seconds after midnight, as the report has it. */
  time: number | null;
  /** Its quantity is then the opposite of the original's, and its commission the refund. */
  isCancel: boolean;
  /** The trade id that it cancels or corrects. */
  cancels: string | null;
  /** Its report has all fills of this month and date. A row of 0 contracts says that there were none. */
  isWhole: boolean;
  /**
   * The user said that it is another fill than those already booked. A row of 0 contracts says that
   * none of this month and date is an earlier day's fill, made late.
   */
  isExtra: boolean;
}

/** Positions as they were said to be. */
export interface Statement {
  /** Null in an opening statement with no date of its own. */
  date: Day | null;
  /** Otherwise it was taken at some time on or after `date`, and fills that are reported later may follow it. */
  isAtClose: boolean;
  positions: Held[];
  /** If it is not at a close: by `monthKey`, the contracts beyond the book's when it was made. */
  gaps?: Record<string, number>;
}

export type Valuation = Pick<Account, 'nav' | 'currency' | 'fx'>;

/** The file that an entry was read from. */
export interface Origin {
  name: string;
  digest: string;
  /** When it was last written, in milliseconds since 1970. Null for an upload. */
  writtenAt: number | null;
}

/** What one action of the user books. It is reversed as a whole. */
export interface NewEntry {
  kind: 'fills' | 'positions' | 'nav' | 'flow' | 'model' | 'restriction' | 'reversal';
  /** The book's date, never the wall clock's. Null before the first orders, unless one was stated. */
  date: Day | null;
  /** Who says that the trades were made. `confirmed` takes the orders as filled. */
  source?: 'confirmed' | 'own' | 'broker' | null;
  trades?: Trade[];
  statement?: Statement | null;
  /** The exports whose wait for fills it ended. */
  settles?: number[];
  reverses?: number | null;
  /** The entry that it corrects, and whose place it takes. */
  replaces?: number | null;
  /** It has `navFollows` only where it switches between a fixed and a following NAV. */
  valuation?: (Valuation & Pick<Account, 'fxDates'> & Partial<Pick<Account, 'navFollows'>>) | null;
  /** Its valuation changes only the rates, and says nothing of the NAV. */
  keepsNav?: boolean;
  /** A subscription, or below 0 a redemption, at the date's close. */
  flow?: { amount: number; currency: string } | null;
  /** The model that decides the weights from the date's close on. The portfolio keeps its coefficients. */
  model?: { runId: number; name: string } | null;
  /** A null `kind` lifts the market's restriction. */
  restriction?: { market: string; kind: Restriction | null; reason: string } | null;
  origin?: Origin | null;
}

export interface Entry extends Required<NewEntry> {
  id: number;
  createdAt: string;
}

export interface Order extends Month {
  held: number;
  target: number;
  /** The quote on which it was sized. */
  price: number | null;
}

/** What the book keeps of an export. */
export interface OrderList extends Valuation {
  id: number;
  createdAt: string;
  file: string;
  layout: string;
  /** Its file holds trades alone, so loading it twice doubles them. */
  isForBroker: boolean;
  /** A what-if, the weights alone, or a list beside the day's broker file. It is never filled. */
  isLook: boolean;
  /** It went out to be filled. */
  isAwaited: boolean;
  /** Its file was never written. */
  isWithdrawn: boolean;
  /** It started from other positions than the book's. */
  positionsGiven: boolean;
  /** The export whose place it took, and the book's last entry as it went out. */
  supersedes: number | null;
  afterEntry: number;
  pricedOn: Day;
  tradeDate: Day;
  /** One for every contract held or targeted, those left alone included. */
  orders: Order[];
}

/** Both lists run from the oldest. */
export interface Records {
  entries: Entry[];
  lists: OrderList[];
}

/** A market's weight in a list of orders: the model's, and where fractions of contracts would have stopped. */
export interface OrderedWeight {
  market: string;
  weight: number;
  unrounded: number;
  /** A restriction, a limit of the account or the band kept it from that weight. */
  isHeldBack: boolean;
}

const keys = new WeakMap<Instrument, Map<Contract, string>>();

export function monthKey({ market, contract, instrument }: Month): string {
  if (!instrument) return `${market}\n${contract}`;
  let known = keys.get(instrument);
  if (!known) keys.set(instrument, (known = new Map<Contract, string>()));
  let key = known.get(contract);
  if (!key) known.set(contract, (key = `${identityOf(instrument, contract)}\n${contract}`));
  return key;
}

export function monthOf({ market, contract, instrument }: Month): Month {
  return { market, contract, ...(instrument && { instrument }) };
}

export function totalOf(parts: readonly { quantity: number }[]): number {
  return parts.reduce((sum, { quantity }) => sum + quantity, 0);
}

/** The purchases for a `side` of 1, and the sales for -1. */
export function onSide<Row extends { quantity: number }>(rows: Row[], side: number): Row[] {
  return rows.filter(({ quantity }) => quantity * side > 0);
}

export function byMarketAndMonth(a: Month, b: Month): number {
  return a.market === b.market ? a.contract - b.contract : a.market < b.market ? -1 : 1;
}

/** One for each month whose quantities do not cancel. */
export function netPositions(parts: Held[]): Held[] {
  return [...Map.groupBy(parts, monthKey).values()]
    .map((own) => ({ ...monthOf(own[own.length - 1]), quantity: totalOf(own) }))
    .filter(({ quantity }) => quantity !== 0)
    .sort(byMarketAndMonth);
}

export function changesBetween(from: Held[], to: Held[]): Held[] {
  return netPositions([...from.map((part) => ({ ...part, quantity: -part.quantity })), ...to]);
}

export function samePositions(one: Held[], other: Held[]): boolean {
  return changesBetween(one, other).length === 0;
}

/** Looks up a month's net quantity. */
export function quantitiesOf(parts: Held[]): (wanted: Month) => number {
  const net = new Map(netPositions(parts).map((part) => [monthKey(part), part.quantity]));
  return (wanted) => net.get(monthKey(wanted)) ?? 0;
}

type Sized = Omit<Order, 'price'>;

export function tradesOf(orders: Sized[]): Held[] {
  return netPositions(
    orders.map(({ market, contract, instrument, held, target }) => ({
      market,
      contract,
      instrument,
      quantity: target - held,
    })),
  );
}

export function heldBefore(orders: Sized[]): Held[] {
  return netPositions(orders.map((order) => ({ ...order, quantity: order.held })));
}

/** A trade of which only the contracts and the date are known. */
export function plainTrade(held: Held, date: Day, exportId: number | null = null): Trade {
  return {
    ...monthOf(held),
    quantity: held.quantity,
    date,
    exportId,
    price: null,
    commission: null,
    tradeId: null,
    execId: null,
    time: null,
    isCancel: false,
    cancels: null,
    isWhole: false,
    isExtra: false,
  };
}

/** A copy with more fields. Years of fills are copied at every look at a book, and a spread takes ten times as long. */
export function tradeWith<More extends object>(trade: Trade, more: More): Trade & More {
  const copy: Trade = {
    market: trade.market,
    contract: trade.contract,
    instrument: trade.instrument,
    quantity: trade.quantity,
    date: trade.date,
    exportId: trade.exportId,
    price: trade.price,
    commission: trade.commission,
    tradeId: trade.tradeId,
    execId: trade.execId,
    time: trade.time,
    isCancel: trade.isCancel,
    cancels: trade.cancels,
    isWhole: trade.isWhole,
    isExtra: trade.isExtra,
  };
  return Object.assign(copy, more);
}

/** The part of `quantity` that lies between 0 and `most`, which may be negative. */
export function partWithin(quantity: number, most: number): number {
  return Math.min(Math.max(quantity, Math.min(most, 0)), Math.max(most, 0)) + 0;
}

export function latestOf(dates: (Day | null)[]): Day | null {
  return dates.reduce((last, date) => (last === null ? date : Math.max(last, date ?? last)), null);
}

// A book with the prices and rates that mark it.

import type { Database } from 'better-sqlite3';
import type { Day } from '../../common/dates';
import { type Finding, warning } from '../../common/findings';
import { listed } from '../../common/phrases';
import { type Month, netPositions } from '../../execution/book/book';
import { placedLists } from '../../execution/book/exports';
import { type Book, openingDate } from '../../execution/book/state';
import type { DataFinding } from '../../execution/morning/findings';
import { marketOf } from '../../execution/orders/holding';
import type { PnlRequest } from '../../execution/pnl/marking';
import type { PricedMarket } from '../../execution/pnl/marks';
import type { Movement } from '../../execution/pnl/month';
import { capitalOf } from '../../execution/pnl/nav';
import { soundRates } from '../../execution/pnl/sound-rates';
import { modelsOf } from '../../execution/portfolio';
import type { RateSeries } from '../../futures/fx';
import { listAcceptances } from '../../store/acceptances';
import { weightsReader } from '../../store/order-log';
import type { PortfolioState } from '../../store/portfolios';
import { type Market, withMarkets } from '../data/universe';
import type { Services } from '../runtime/services';
import { openPrints } from './morning';

/** Calendar days before the book's first date in which a contract's opening mark is looked for. */
const LOOK_BACK = 45;

function priced(market: Market, dates: [Day, Day], prints: DataFinding[]): PricedMarket {
  const { symbol, instrument } = market;
  const doubted = prints.flatMap(({ market: own, readings, returns, quotes }) =>
    own === symbol && readings
      ? {
          from: readings.from,
          before: readings.before,
          contract: returns ? undefined : quotes?.at(0)?.contract,
        }
      : [],
  );
  const [history, series] = [market.history(dates), market.series()];
  return { symbol, quoteScale: instrument?.quoteScale, history, series, doubted };
}

/** Gives the market whose prices mark a month. A book has many rows and few instruments. */
function placer(all: Market[]): (month: Month) => string {
  const known = new Map<Month['instrument'], Map<string, string>>();
  return (month) => {
    let own = known.get(month.instrument);
    if (!own) known.set(month.instrument, (own = new Map<string, string>()));
    const symbol = own.get(month.market) ?? marketOf(month, all, [])?.symbol ?? month.market;
    own.set(month.market, symbol);
    return symbol;
  };
}

/** Of a date's lists, the last that was filled or is open, and else the last. */
function aimsOf(
  database: Database,
  book: Book,
  place: (month: Month) => string,
): PnlRequest['aims'] {
  const weightsOf = weightsReader(database);
  return [...Map.groupBy(placedLists(book.lists), ({ tradeDate }) => tradeDate).values()]
    .map(
      (own) =>
        own.findLast((list) => book.statuses.get(list) !== 'replaced') ?? own[own.length - 1],
    )
    .map(({ tradeDate, nav, currency, fx, orders, id }) => ({
      tradeDate,
      nav,
      currency,
      fx,
      weights: weightsOf(id),
      orders: orders.map((order) =>
        place(order) === order.market ? order : { ...order, market: place(order) },
      ),
    }))
    .sort((one, other) => one.tradeDate - other.tradeDate);
}

/** Those up to a date become the positions that were held at its close. */
function startingAt(movements: Movement[], since: Day): Movement[] {
  const held = netPositions(movements.filter(({ date }) => date <= since));
  return [
    ...held.flatMap(({ instrument, ...position }) =>
      instrument
        ? { ...position, instrument, date: since, isFill: false, price: null, commission: 0 }
        : [],
    ),
    ...movements.filter(({ date }) => date > since),
  ];
}

/** Rates into an earlier base currency say nothing about this one. */
function typedRatesOf({ standing }: Book, base: string): PnlRequest['typedRates'] {
  return standing
    .flatMap(({ valuation, date }) =>
      valuation?.currency === base ? { ...valuation, date: date ?? -Infinity } : [],
    )
    .sort((one, other) => one.date - other.date || 0);
}

/** Only a fill or a statement says what was held on a date. A NAV, a flow or a restriction does not. */
function firstHeld(book: Book, until: Day): Day {
  return book.standing.reduce(
    (first, { kind, date }) =>
      kind === 'fills' || kind === 'positions' ? Math.min(first, date ?? first) : first,
    openingDate(book) ?? until,
  );
}

export interface Marking {
  request: PnlRequest;
  /** The first close at which the book knows the positions. */
  opening: Day;
  prints: DataFinding[];
  /** Deleted markets that were held while the others' prices went on. */
  deleted: string[];
  findings: Finding[];
}

/** With `since`, only the account's own P&L after that close is wanted, which takes far less to work out. */
export function markingOf(
  services: Services,
  { portfolio, book }: PortfolioState,
  rates: Map<string, RateSeries>,
  until: Day,
  since?: Day,
): Promise<Marking> {
  const { study, account } = portfolio;
  const opening = firstHeld(book, until);
  const studied =
    since === undefined ? modelsOf(portfolio).flatMap((own) => own.study.markets ?? []) : [];
  return withMarkets(services, study.synthetic, (all) => {
    const place = placer(all);
    const moved = book.movements.flatMap((own): Movement | [] => {
      const { contract, instrument, quantity, price } = own;
      const [date, commission, isFill] = [
        own.date ?? opening,
        own.commission ?? 0,
        own.kind === 'fill',
      ];
      return instrument
        ? { market: place(own), contract, instrument, quantity, price, date, commission, isFill }
        : [];
    });
    const start = Math.max(since ?? opening, opening);
    const movements = since !== undefined && since >= opening ? startingAt(moved, since) : moved;
    const held = new Set(movements.map(({ market }) => market));
    const used = all.filter(
      ({ symbol, summary }) =>
        (held.has(symbol) || studied.includes(symbol)) && summary.hasRealPrices,
    );
    const prints = study.synthetic ? [] : openPrints(services.workspace.database, used, until);
    const unpriced = new Set([
      ...[...held].filter((market) => used.every(({ symbol }) => symbol !== market)),
      ...book.movements.flatMap(({ instrument, market }) => (instrument ? [] : market)),
    ]);
    const hasNewPrices = all.some(
      ({ symbol, summary }) => study.markets?.includes(symbol) && summary.last > start,
    );
    const leftOut = `Left out of the P&L, because real prices or a contract specification are missing: ${listed([...unpriced], 30)}.`;
    const { findings, ...sound } = soundRates(
      { rates, typedRates: typedRatesOf(book, account.currency) },
      new Set(movements.map(({ instrument }) => instrument.specification.currency)),
      account.currency,
      [start, until],
      listAcceptances(services.workspace.database),
    );
    return {
      opening,
      prints,
      deleted: hasNewPrices
        ? [...held].filter((market) => all.every(({ symbol }) => symbol !== market))
        : [],
      findings: [...(unpriced.size > 0 ? [warning('unpriced', null, leftOut)] : []), ...findings],
      request: {
        currency: account.currency,
        from: -Infinity,
        until,
        markets: used.map((market) => priced(market, [start - LOOK_BACK, until], prints)),
        movements,
        aims: since === undefined ? aimsOf(services.workspace.database, book, place) : [],
        ...sound,
        capital: capitalOf(book, account),
        model: new Map(),
      },
    };
  });
}

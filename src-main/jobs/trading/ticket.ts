// Today's orders for a portfolio or a run, with all that stands in their way.

import { type Day, formatDay, parseDay } from '../../common/dates';
import { blocker, type Finding, warning } from '../../common/findings';
import { Refusal } from '../../common/refusal';
import { advice } from '../../common/remedies';
import type { Targets } from '../../engine/deciding/explanation';
import { compileLimits } from '../../engine/limits/limits';
import type { Account } from '../../execution/account';
import { type Held, type OrderList, tradesOf } from '../../execution/book/book';
import { unfinishedRolls } from '../../execution/book/freezes';
import {
  checkBook,
  overtakenBy,
  type Proposal,
  type Repeats,
  repeatsOf,
  repeatsWithoutBook,
} from '../../execution/book/outgoing';
import { marketOf } from '../../execution/orders/holding';
import type { OrderPlan } from '../../execution/orders/plan';
import { isDeadline } from '../../execution/orders/rolls';
import { identityOf } from '../../futures/instrument';
import { loadCatalogue } from '../../store/catalogue';
import type { Database } from '../../store/database';
import { loadExportRecord, loadOrderLists } from '../../store/order-log';
import { termsOf, withTradedMarkets } from '../data/traded-markets';
import type { Market } from '../data/universe';
import type { Services } from '../runtime/services';
import { atSize, type Live, liveTargets, orderDate } from './live';
import { quotedMarket } from './quotes';
import { watchNames } from './snapshot';
import { positionsAsOf, type Trader } from './trader';

type Repeat = Pick<OrderList, 'createdAt' | 'layout'> & { tradeDate: string };

export interface Ticket extends OrderPlan {
  asOf: string;
  /** What the orders were sized on. */
  nav: number;
  fx: Account['fx'];
  /** Realised over predicted volatility, in the run of the model that decided them. */
  riskRatio: number;
  refitDue: string | null;
  /** Why these can only be looked at, if the book has moved past their date. */
  overtaken: string | null;
  /** The orders that these could double in a broker's file, and in a list. Newest first. */
  repeats: Repeat[];
  listRepeats: Repeat[];
}

export function proposalOf(
  { positions, positionsGiven }: Trader,
  plan: OrderPlan,
  asOf: Day,
): Proposal {
  const tradeDate = parseDay(plan.tradeDate);
  return { tradeDate, asOf, held: positions, positionsGiven, trades: tradesOf(plan.lines) };
}

export function repeatsOfRun(database: Database, trader: Trader, proposal: Proposal): Repeats {
  return repeatsWithoutBook(loadOrderLists(database, null), proposal, ({ id, nav, currency }) => {
    const { runId, coefficients } = loadExportRecord(database, id);
    const isSameModel =
      String(coefficients.map(({ value }) => value)) ===
      String(trader.folds.at(-1)?.coefficients.map(({ value }) => value));
    const { account } = trader;
    return (
      runId === trader.runId && isSameModel && nav === account.nav && currency === account.currency
    );
  });
}

/** A clock that is behind the prices would make old orders look like today's. */
function checkClock(markets: Market[], { date, study }: Trader, asOf: Day): Finding[] {
  const ends = markets.map(({ summary }) => summary.last).sort((a, b) => a - b);
  const newest = ends.at(ends.length >> 1) ?? -Infinity;
  const message = `This computer's clock says ${formatDay(asOf)}, but the prices run to ${formatDay(newest)}. Correct the clock, or give the date of the orders.`;
  return date === undefined && !study.synthetic && newest > asOf + 1
    ? [blocker('clock', null, message, { kind: 'earlierDate' })]
    : [];
}

/** Positions that were given in a file older than the prices may lack the trades since. */
function checkGiven({ statedOn }: Trader, pricedOn: Day): Finding[] {
  if (statedOn === null || statedOn >= pricedOn) return [];
  const message = `The positions given are those of ${formatDay(statedOn)}, and the prices of ${formatDay(pricedOn)}. Use that day's statement.`;
  return [blocker('old-positions', null, message)];
}

/** What a contract is stays as it was booked. Its deadlines and names are the catalogue's of today. */
function withPresentRules(database: Database, positions: Held[]): Held[] {
  const catalogue = loadCatalogue(database);
  return positions.map(({ instrument, ...position }) => {
    const specification = catalogue.find(({ id }) => id === instrument?.specification.id);
    const present = instrument && specification && { ...instrument, specification };
    const isSame =
      present &&
      identityOf(present, position.contract) === identityOf(instrument, position.contract);
    return { ...position, instrument: isSame ? present : instrument };
  });
}

/** In place of a model that cannot be run, so that the deadlines of what is held are still known. */
function noTargets(asOf: Day, { study }: Trader, refusal: Refusal): Live {
  const targets: Targets = {
    date: asOf - study.executionLag,
    decidedOn: asOf,
    markets: [],
    binding: [],
    predictedVolatility: NaN,
    covariance: new Float64Array(),
    rates: new Float64Array(),
    riskAversion: study.riskAversion,
    limits: compileLimits({}, []),
  };
  const findings = [warning('no-model', null, refusal.message)];
  return { targets, refitDue: null, morning: { findings: [], accepted: [] }, findings };
}

async function planFor(services: Services, trader: Trader, asOf: Day, { targets, morning }: Live) {
  const { study, account, permissions } = trader;
  const universe = study.markets ?? [];
  const held = trader.positions ?? [];
  const positions = study.synthetic ? held : withPresentRules(services.workspace.database, held);
  const [markets, clock] = await withTradedMarkets(services, trader, (all, catalogue) => {
    const holders = positions.map((position) => marketOf(position, all, universe));
    const used = all.filter((own) => universe.includes(own.symbol) || holders.includes(own));
    const quoted = used.map((market) =>
      quotedMarket(market, termsOf(market, catalogue), targets.date, asOf),
    );
    return [quoted, checkClock(used, trader, asOf)] as const;
  });
  const { executionLag } = study;
  const owed =
    trader.snapshot && !trader.positionsGiven ? unfinishedRolls(trader.snapshot.book) : [];
  const plan = await services.runner.run(services.job, 'planOrders', [
    {
      targets,
      markets,
      positions,
      owed,
      account,
      permissions,
      asOf,
      executionLag,
      morning: { ...morning, rates: trader.rates },
    },
  ]);
  return { ...plan, findings: [...clock, ...plan.findings] };
}

export async function writeTicket(services: Services, trader: Trader): Promise<Ticket> {
  const { permissions, snapshot } = trader;
  const requireSameNames = watchNames(services.workspace.database);
  const asOf = await orderDate(services, trader, trader.date);
  const live = await liveTargets(
    services,
    atSize(trader, trader.decidedAt),
    asOf,
    permissions,
  ).catch(async (error: unknown) => {
    if (!(error instanceof Refusal) || error.kind === 'cancelled') throw error;
    const idle = noTargets(asOf, trader, error);
    if (permissions.rollsOnly) return idle;
    const { findings } = await planFor(services, trader, asOf, idle);
    const first = findings.filter((own) => isDeadline(own) || own.code === 'clock');
    const rolls = advice('The rolls can go out without the model.', { kind: 'rollsOnly' });
    const canRoll = first.some(({ code }) => code.startsWith('roll'));
    throw new Refusal(
      error.kind,
      [...first, ...error.lines, ...(canRoll ? [rolls] : [])],
      error.problems,
    );
  });
  requireSameNames();
  const plan = await planFor(services, trader, asOf, live);
  const proposal = proposalOf(trader, plan, asOf);
  const repeats = snapshot
    ? repeatsOf(snapshot.book, proposal)
    : services.workspace.read((database) => repeatsOfRun(database, trader, proposal));
  const shown = (lists: OrderList[]) =>
    lists.map(({ createdAt, layout, tradeDate }) => ({
      createdAt,
      layout,
      tradeDate: formatDay(tradeDate),
    }));
  return {
    ...plan,
    findings: [
      ...plan.findings.filter(isDeadline),
      ...checkBook(snapshot?.book, proposal),
      ...checkGiven(trader, live.targets.date),
      ...trader.doubts.map((own) =>
        permissions.rollsOnly ? { ...own, severity: 'warning' as const } : own,
      ),
      ...live.findings,
      ...plan.findings.filter((finding) => !isDeadline(finding)),
    ],
    asOf: formatDay(asOf),
    nav: trader.account.nav,
    fx: trader.account.fx,
    riskRatio: trader.riskRatio,
    refitDue: live.refitDue,
    overtaken: (snapshot && overtakenBy(snapshot.book, proposal)) ?? null,
    repeats: shown(repeats.broker),
    listRepeats: shown(repeats.list),
  };
}

/**
 * The orders as they stood on a date that the book has left behind, to read and not to send. Until
 * then their own fills count, so that these agree with what would go out.
 */
export async function recallTicket(services: Services, trader: Trader): Promise<Ticket> {
  const ticket = await writeTicket(services, trader);
  const tradeDate = parseDay(ticket.tradeDate);
  const isPast =
    trader.date !== undefined &&
    !trader.positionsGiven &&
    trader.snapshot?.book.movements.some(({ date }) => (date ?? -Infinity) > tradeDate);
  return isPast
    ? writeTicket(services, { ...trader, positions: positionsAsOf(trader, trader.date) })
    : ticket;
}

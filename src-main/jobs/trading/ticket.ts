// Today's orders for a portfolio or a run, with all that stands in their way.

import { type Day, formatDay, parseDay, today } from '../../common/dates';
import { blocker, type Finding, warning } from '../../common/findings';
import { Refusal } from '../../common/refusal';
import { advice } from '../../common/remedies';
import type { Targets } from '../../engine/deciding/explanation';
import { compileLimits } from '../../engine/limits/limits';
import { type Account, type AccountChanges, changeAccount } from '../../execution/account';
import { type Held, netPositions, type OrderList, tradesOf } from '../../execution/book/book';
import { unfinishedRolls } from '../../execution/book/freezes';
import {
  checkBook,
  type Proposal,
  type Repeats,
  repeatsOf,
  repeatsWithoutBook,
} from '../../execution/book/outgoing';
import { marketOf } from '../../execution/orders/holding';
import type { OrderPlan } from '../../execution/orders/plan';
import { isDeadline } from '../../execution/orders/rolls';
import {
  type LiveModel,
  modelsInTurn,
  type Permissions,
  withRestrictions,
} from '../../execution/portfolio';
import { withRatesOn } from '../../execution/rates';
import { requirePast } from '../../execution/typed-numbers';
import type { RateSeries } from '../../futures/fx';
import { identityOf } from '../../futures/instrument';
import { loadCatalogue } from '../../store/catalogue';
import type { Database } from '../../store/database';
import { loadExportRecord, loadOrderLists } from '../../store/order-log';
import { termsOf, withTradedMarkets } from '../data/traded-markets';
import type { Market } from '../data/universe';
import type { Services } from '../runtime/services';
import type { Dated } from './bookkeeping';
import { accountOfRun, atSize, type Live, liveTargets, modelOfRun, orderDate } from './live';
import { quotedMarket } from './quotes';
import { type Snapshot, snapshotOf, watchNames } from './snapshot';
import { type Given, readHeld, type TypedPosition } from './statements';
import { navOn, ratesFor, statedAccount, withoutImported } from './valuation';

/** An account or positions given here apply this once. */
export interface TicketRequest extends Dated {
  from: { portfolio: string } | { run: number; model?: string };
  account: AccountChanges;
  positions?: Given<TypedPosition>;
  permissions: Permissions;
}

export interface Trader extends LiveModel, Dated {
  /** Null for orders made straight from a run. */
  name: string | null;
  runId: number;
  riskRatio: number;
  /** On the date of the orders, with the request's own changes. */
  account: Account;
  /** The same without those changes, and the one at which the model is decided. */
  own?: Account;
  decidedAt: Account;
  /** The imported series that its rates come from. */
  rates: Map<string, RateSeries>;
  /** On its NAV. */
  doubts: Finding[];
  /** With the book's restrictions. */
  permissions: Permissions;
  positions: Held[] | null;
  /** The positions were given for this request, and are not the book's. */
  positionsGiven: boolean;
  /** On the file that gave them, and its date. */
  findings: Finding[];
  statedOn: Day | null;
  /** A portfolio's, taken when its positions were read. */
  snapshot?: Snapshot;
}

type Repeat = Pick<OrderList, 'createdAt' | 'layout'> & { tradeDate: string };

export interface Ticket extends OrderPlan {
  asOf: string;
  /** What the orders were sized on. */
  nav: number;
  fx: Account['fx'];
  /** Realised over predicted volatility, in the run of the model that decided them. */
  riskRatio: number;
  refitDue: string | null;
  /** The orders that these could double in a broker's file, and in a list. Newest first. */
  repeats: Repeat[];
  listRepeats: Repeat[];
}

function sourceOf(services: Services, { from, account, date }: TicketRequest) {
  if ('portfolio' in from) {
    const snapshot = snapshotOf(services.workspace, from.portfolio);
    const { portfolio, book } = snapshot;
    const model = modelsInTurn(portfolio, book.standing, date ?? today()).at(-1);
    return { ...portfolio, ...model, snapshot };
  }
  if (account.nav === undefined)
    throw new Refusal('input', advice('Give the NAV.', { kind: 'nav' }));
  const model = modelOfRun(services, from.run, from.model);
  return { ...model, name: null, runId: from.run, account: undefined, snapshot: undefined };
}

/** What the request gives for the NAV or a rate stands in place of the book's and the imported one. */
async function valueAccount(
  services: Services,
  source: LiveModel & { snapshot?: Snapshot },
  stated: Account,
  { date, account: changes }: TicketRequest,
) {
  const { snapshot, study } = source;
  const asOf = await orderDate(services, source, date);
  const imported = ratesFor(services, { study, account: stated });
  const isOwnNav = snapshot !== undefined && changes.nav === undefined;
  const ownRates =
    !snapshot || stated.currency === snapshot.portfolio.account.currency
      ? imported
      : ratesFor(services, snapshot.portfolio);
  const valued = snapshot && (await navOn(services, snapshot, ownRates, asOf));
  const given = Object.keys(changes.fx ?? {}).map((code) => code.toUpperCase());
  const open = new Map([...imported].filter(([code]) => !given.includes(code)));
  const { account, used } = withRatesOn(stated, open, asOf);
  return {
    account: { ...account, nav: isOwnNav && valued ? valued.nav : account.nav },
    own: valued && {
      ...withRatesOn(snapshot.portfolio.account, ownRates, asOf).account,
      nav: valued.nav,
    },
    decidedAt: {
      ...withoutImported(stated, open),
      nav: isOwnNav ? statedAccount(snapshot, open, asOf).nav : stated.nav,
    },
    rates: used,
    doubts: isOwnNav && valued ? valued.findings : [],
  };
}

export async function traderOf(services: Services, request: TicketRequest): Promise<Trader> {
  const { date, isSure } = request;
  const source = sourceOf(services, request);
  const book = source.snapshot?.book;
  const changes = source.account ? request.account : accountOfRun(source, request.account);
  const stated = changeAccount(source.account, changes, date ?? today());
  if (!isSure) requirePast(date, today(), () => [source.account ?? stated, stated]);
  const { account, ...valued } = await valueAccount(services, source, stated, request);
  const given =
    request.positions &&
    (await readHeld(services, { ...source, account }, book, request.positions, date));
  const positions = given?.positions ?? book?.positions ?? null;
  const traded = [...(source.study.markets ?? []), ...(positions ?? []).map((own) => own.market)];
  const stored = book?.restrictions.filter(({ market }) => traded.includes(market)) ?? [];
  return {
    ...source,
    ...valued,
    account,
    date,
    isSure,
    permissions: withRestrictions(request.permissions, stored),
    positions,
    positionsGiven: given !== undefined,
    findings: given?.findings ?? [],
    statedOn: given?.date ?? null,
  };
}

/** On a past date, the fills that came after it are taken back out. */
export function positionsAsOf({ snapshot, positions }: Trader, date: Day | undefined) {
  const movements = snapshot?.book.movements ?? [];
  const isLater = (own: (typeof movements)[number]) => (own.date ?? -Infinity) > (date ?? Infinity);
  return movements.some(isLater)
    ? netPositions(movements.filter((own) => !isLater(own)))
    : positions;
}

export function proposalOf({ positions, positionsGiven }: Trader, plan: OrderPlan): Proposal {
  const tradeDate = parseDay(plan.tradeDate);
  return { tradeDate, held: positions, positionsGiven, trades: tradesOf(plan.lines) };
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
  const proposal = proposalOf(trader, plan);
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

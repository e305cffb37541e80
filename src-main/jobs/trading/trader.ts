// Who trades on a date: the model, the account as it is then valued, the positions and the restrictions.

import { type Day, today } from '../../common/dates';
import type { Finding } from '../../common/findings';
import { Refusal } from '../../common/refusal';
import { advice } from '../../common/remedies';
import {
  type Account,
  type AccountChanges,
  changeAccount,
  ratesGiven,
} from '../../execution/account';
import { type Held, netPositions } from '../../execution/book/book';
import {
  type LiveModel,
  modelsInTurn,
  type Permissions,
  withRestrictions,
} from '../../execution/portfolio';
import { withRatesOn } from '../../execution/rates';
import { requirePast } from '../../execution/typed-numbers';
import type { RateSeries } from '../../futures/fx';
import type { Services } from '../runtime/services';
import type { Dated } from './bookkeeping';
import { accountOfRun, modelOfRun, orderDate } from './live';
import { type Snapshot, snapshotOf } from './snapshot';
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
  const given = ratesGiven(changes);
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

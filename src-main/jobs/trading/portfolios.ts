// Adopting a portfolio, changing its account, and refitting it.

import { type Day, formatDay, today } from '../../common/dates';
import { type Finding, warning, withSeverity } from '../../common/findings';
import { inMoney, suggestion } from '../../common/phrases';
import { Refusal, refuseField } from '../../common/refusal';
import { advice } from '../../common/remedies';
import { isSame } from '../../engine/study/walk';
import {
  type Account,
  type AccountChanges,
  changeAccount,
  requireSameCurrency,
} from '../../execution/account';
import { latestOf } from '../../execution/book/book';
import { bookDate } from '../../execution/book/state';
import { dateText, revisionOf } from '../../execution/book/view';
import type { Portfolio } from '../../execution/portfolio';
import { compareFolds } from '../../execution/refit';
import {
  dateSlips,
  navSlips,
  rateSlips,
  requireNone,
  requirePast,
  requireUsualFlow,
} from '../../execution/typed-numbers';
import { checkNewTemplate } from '../../exporting/template';
import { listAcceptances } from '../../store/acceptances';
import { addEntry } from '../../store/book';
import type { Database } from '../../store/database';
import {
  createPortfolio,
  loadPortfolio,
  type PortfolioState,
  savePortfolio,
  valuationOf,
} from '../../store/portfolios';
import { withTradedMarkets } from '../data/traded-markets';
import type { Services } from '../runtime/services';
import { bookPositions, type Dated } from './bookkeeping';
import { accountOfRun, modelOfRun, orderDate, pendingFolds } from './live';
import { snapshotOf, watchNames } from './snapshot';
import { type Given, readHeld, type TypedPosition } from './statements';
import { lastClose, navOn, ratesFor } from './valuation';

/** Its date is the book's for the NAV and the positions. */
export interface PortfolioEdit extends Dated {
  name: string;
  account: AccountChanges;
  /** The base currency in which the changes were typed. */
  currency?: string;
  positions?: Given<TypedPosition>;
}

/** Refuses a contract that is not one on its market's prices, or a market that the model does not trade. */
async function requireContracts(
  services: Services,
  trader: Pick<Portfolio, 'study' | 'account'> & Partial<Portfolio>,
) {
  const known = [trader, ...(trader.others ?? [])].flatMap(({ study }) => study.markets ?? []);
  const stray = Object.keys(trader.account.contracts).find((symbol) => !known.includes(symbol));
  if (stray !== undefined)
    throw refuseField(
      'account.contracts',
      `${stray} is not in this portfolio. ${suggestion(stray, known)}`,
    );
  await withTradedMarkets(services, trader, () => null);
}

/** `last` is the account whose NAV the edit replaces, if it states one. */
function requireNoSlip(database: Database, edit: PortfolioEdit, account: Account, last?: Account) {
  const slips = [
    ...dateSlips(edit.date, today()),
    ...(last ? navSlips(last, account) : []),
    ...rateSlips(account, edit.account, listAcceptances(database)),
  ];
  if (!edit.isSure) requireNone(slips);
}

/** Returns what there is to say of the positions. */
export async function adoptPortfolio(
  services: Services,
  edit: PortfolioEdit & { run: number; model?: string },
): Promise<Finding[]> {
  const { name, run, positions, date } = edit;
  const requireSameNames = watchNames(services.workspace.database);
  const model = modelOfRun(services, run, edit.model);
  const settings = { navFollows: true, ...accountOfRun(model, edit.account) };
  const account = changeAccount(undefined, settings, date ?? today());
  requireNoSlip(services.workspace.database, edit, account);
  checkNewTemplate(account.template);
  const trader = { ...model, account };
  await requireContracts(services, trader);
  const held = positions && (await readHeld(services, trader, undefined, positions, date));
  return services.workspace.write((database) => {
    requireSameNames();
    const state = createPortfolio(
      database,
      { ...model, name, runId: run, account, entry: null, others: [] },
      date,
    );
    return held ? bookPositions(database, state, held, edit).findings : [];
  });
}

/** The NAV that a typed one is set against, and the date that it gets if it has none. */
interface Reached {
  nav: number;
  date: Day | null;
  /** Why it is only the last one stated, if it is. */
  doubt?: Finding;
}

/** The account with the NAV that it has reached, from which it goes on fixed, or following the P&L. */
function carriedOver(account: Account, { nav, doubt }: Reached): Account {
  if (doubt) throw refuseField('account.nav', advice(doubt.message, { kind: 'nav' }));
  return { ...account, nav: Math.round(100 * nav) / 100 };
}

/** A new NAV, base currency or rate is an entry of the book. So is a switch between a fixed and a following NAV. */
function revalue(
  database: Database,
  { portfolio, book }: PortfolioState,
  account: Account,
  edit: PortfolioEdit,
  reached: Reached,
): void {
  const isSwitched = account.navFollows !== portfolio.account.navFollows;
  const valuation = {
    ...valuationOf(account),
    ...(isSwitched && { navFollows: account.navFollows }),
  };
  const isGiven =
    edit.account.nav !== undefined && (account.navFollows || account.nav !== reached.nav);
  const keepsNav =
    !isGiven &&
    !isSwitched &&
    account.nav === portfolio.account.nav &&
    account.currency === portfolio.account.currency;
  if (keepsNav && isSame(valuation, valuationOf(portfolio.account))) return;
  const last = book.standing.findLast((entry) => entry.valuation);
  const close = account.navFollows || isSwitched ? reached.date : null;
  const date = edit.date ?? latestOf([bookDate(book, today()), close]);
  // Orders are sized on the last NAV entered, which must therefore be the latest.
  if (last?.date && (edit.date ?? Infinity) < last.date)
    throw refuseField(
      'date',
      `Entry ${last.id} has the NAV and rates of ${formatDay(last.date)}. Give that date or a later one, or reverse that entry first.`,
    );
  addEntry(database, portfolio, { kind: 'nav', date, valuation, keepsNav });
}

async function reachedBy(
  services: Services,
  state: PortfolioState,
  stated: Day | undefined,
): Promise<Reached> {
  const date = stated ?? (await lastClose(services, state));
  const { nav, findings } = await navOn(
    services,
    state,
    ratesFor(services, state.portfolio),
    date ?? -Infinity,
  );
  return { nav, date, doubt: withSeverity(findings, 'blocker').at(0) };
}

/** Books a subscription, or below 0 a redemption. */
export async function bookFlow(
  services: Services,
  input: Dated & { name: string; amount: number },
) {
  const { amount, isSure } = input;
  if (!isSure) requirePast(input.date, today());
  const state = snapshotOf(services.workspace, input.name);
  const { account } = state.portfolio;
  const { nav, date } = await reachedBy(services, state, input.date);
  if (nav + amount <= 0)
    throw refuseField(
      'amount',
      `The NAV is only ${inMoney(nav)} ${account.currency}. Redeem less than that.`,
    );
  if (!isSure) requireUsualFlow(amount, { ...account, nav });
  return state.write(({ portfolio, book }, database) => {
    requireSameCurrency(portfolio.account, { nav }, account.currency);
    const same = book.standing.find((own) => own.flow?.amount === amount && own.date === date);
    if (same && !isSure)
      throw refuseField(
        'amount',
        advice(
          `Entry ${same.id} has that amount on that date already. If this is another, confirm it.`,
          { kind: 'confirm' },
        ),
      );
    const later = book.standing.findLast(
      (own) => own.valuation && !own.keepsNav && (own.date ?? -Infinity) > (date ?? -Infinity),
    );
    const entryId = addEntry(database, portfolio, {
      kind: 'flow',
      date,
      flow: { amount, currency: account.currency },
    });
    const message = `Entry ${later?.id ?? 0} states a later NAV, which is assumed to include this already.`;
    return {
      entryId,
      date: dateText(date),
      findings: later ? [warning('stated-later', null, message)] : [],
    };
  });
}

/** One transaction. Returns what there is to say of the positions. */
export async function editPortfolio(services: Services, edit: PortfolioEdit): Promise<Finding[]> {
  const { name, positions, date } = edit;
  const state = snapshotOf(services.workspace, name);
  const { portfolio, book, write } = state;
  const last = portfolio.account;
  const trader = { ...portfolio, account: changeAccount(last, edit.account, date ?? today()) };
  if (edit.account.contracts) await requireContracts(services, trader);
  const held = positions && (await readHeld(services, trader, book, positions, date));
  const { nav, navFollows, currency, fx } = edit.account;
  const isRevalued = [nav, navFollows, currency, fx].some((own) => own !== undefined);
  const reached = isRevalued
    ? await reachedBy(services, state, date)
    : { nav: last.nav, date: null };
  return write((now, database) => {
    const before = now.portfolio.account;
    requireSameCurrency(before, edit.account, edit.currency);
    const changed = changeAccount(before, edit.account, date ?? today());
    const isCarried = nav === undefined && changed.navFollows !== before.navFollows;
    if (isCarried && revisionOf(now.book) !== revisionOf(book))
      throw new Refusal(
        'input',
        'The book changed in the meantime, so nothing was saved. Try again.',
      );
    const account = isCarried ? carriedOver(changed, reached) : changed;
    requireNoSlip(
      database,
      edit,
      account,
      nav === undefined ? undefined : { ...before, nav: reached.nav },
    );
    const findings = held ? bookPositions(database, now, held, edit).findings : [];
    checkNewTemplate(account.template, before.template);
    revalue(database, held ? loadPortfolio(database, name) : now, account, edit, reached);
    savePortfolio(database, { ...now.portfolio, account });
    return findings;
  });
}

/** Sets the coefficients in use beside those that are due. Nothing changes without `approve`. */
export async function refitPortfolio(
  services: Services,
  { name, approve, date }: { name: string; approve: boolean; date?: Day },
) {
  const { portfolio, write } = snapshotOf(services.workspace, name);
  const pending = await pendingFolds(
    services,
    portfolio,
    await orderDate(services, portfolio, date),
  );
  const next = pending.at(-1);
  if (!next) return { due: null, approved: false, coefficients: [], distinct: [] };
  if (approve)
    await write(({ portfolio: now }, database) => {
      if (now.entry !== portfolio.entry)
        throw new Refusal(
          'input',
          'The model changed in the meantime, so nothing was approved. Try again.',
        );
      const due = pending.filter(({ from }) => now.folds.every((fold) => fold.from < from));
      savePortfolio(database, { ...now, folds: [...now.folds, ...due] });
    });
  return {
    due: formatDay(next.from),
    approved: approve,
    ...compareFolds(portfolio.folds[portfolio.folds.length - 1], next),
  };
}

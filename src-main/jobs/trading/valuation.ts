// A portfolio's account as it stands on a date: its NAV after the P&L and any flows, and that date's rates.

import { type Day, formatDay, today } from '../../common/dates';
import { blocker, type Finding } from '../../common/findings';
import { inMoney, listed } from '../../common/phrases';
import { Refusal } from '../../common/refusal';
import type { Account } from '../../execution/account';
import { bookDate } from '../../execution/book/state';
import { HISTORY_DAYS } from '../../execution/morning/staleness';
import { markAccount } from '../../execution/pnl/marking';
import { capitalOf, statedNav } from '../../execution/pnl/nav';
import type { Portfolio } from '../../execution/portfolio';
import { PLAUSIBLE_NAV_MOVE } from '../../execution/typed-numbers';
import type { RateSeries } from '../../futures/fx';
import type { PortfolioState } from '../../store/portfolios';
import { ratesInto } from '../../store/rates';
import { withMarkets } from '../data/universe';
import type { Services } from '../runtime/services';
import { markingOf } from './marking';

export function ratesFor(
  { workspace }: Services,
  { study, account }: Pick<Portfolio, 'study' | 'account'>,
): Map<string, RateSeries> {
  return study.synthetic
    ? new Map<string, RateSeries>()
    : workspace.read((database) => ratesInto(database, account.currency));
}

/** A study's own rate would override an imported series. */
export function withoutImported(account: Account, rates: Map<string, RateSeries>): Account {
  return {
    ...account,
    fx: Object.fromEntries(Object.entries(account.fx).filter(([code]) => !rates.has(code))),
  };
}

/** The account at which the model is decided. Its P&L is left out, so that past weights do not move every day. */
export function statedAccount(
  { portfolio: { account }, book }: PortfolioState,
  rates: Map<string, RateSeries>,
  date: Day,
): Account {
  const { nav } = statedNav(capitalOf(book, account), date);
  return withoutImported({ ...account, nav: nav > 0 ? nav : account.nav }, rates);
}

/** Where the NAV cannot be known or cannot be right, it is the stated one, and a blocker says so. */
export async function navOn(
  services: Services,
  state: PortfolioState,
  rates: Map<string, RateSeries>,
  date: Day,
): Promise<{ nav: number; findings: Finding[] }> {
  const {
    portfolio: { account },
    book,
  } = state;
  const { nav: stated, since, follows } = statedNav(capitalOf(book, account), date);
  const doubt = (message: string) => ({
    nav: stated > 0 ? stated : account.nav,
    findings: [
      blocker('nav', null, `${message} Fix that, or state the NAV as of today.`, { kind: 'nav' }),
    ],
  });
  let [nav, findings]: [number, Finding[]] = [stated, []];
  if (follows && since < date && book.movements.length > 0) {
    const marking = await markingOf(services, state, rates, date, since);
    const unknown = 'The NAV follows the P&L, which is not known.';
    if (marking.deleted.length > 0)
      return doubt(`${unknown} The prices of ${listed(marking.deleted)} are missing.`);
    let made: ReturnType<typeof markAccount>;
    try {
      made = markAccount(marking.request);
    } catch (error) {
      if (!(error instanceof Refusal && error.kind === 'data')) throw error;
      return doubt(`${unknown} ${error.message}`);
    }
    findings = marking.findings.filter(({ code }) => code === 'unpriced');
    for (const [row, pnl] of made.pnl.entries()) {
      if (Math.abs(pnl) > PLAUSIBLE_NAV_MOVE * Math.max(nav, stated))
        return doubt(
          `The P&L of ${formatDay(made.dates[row])} is ${inMoney(pnl)} ${account.currency}, over a quarter of the NAV, so a fill or a price may be wrong.`,
        );
      nav += pnl;
    }
  }
  return nav > 0
    ? { nav, findings }
    : doubt(`The NAV comes to ${inMoney(nav)} ${account.currency}.`);
}

/**
 * The date of a NAV, a flow or a change of model that gives none. A NAV typed today already has the
 * P&L up to the last prices, and a rehearsal has only reached the date of its book.
 */
export async function lastClose(
  services: Services,
  { portfolio, book }: PortfolioState,
): Promise<Day | null> {
  const { synthetic, markets = [] } = portfolio.study;
  const newest = await withMarkets(services, synthetic, (all) =>
    Math.max(
      ...all.flatMap(({ symbol, summary }) => (markets.includes(symbol) ? summary.last : [])),
    ),
  );
  const booked = bookDate(book, today());
  const isLive = !synthetic && newest >= today() - HISTORY_DAYS;
  return isLive ? Math.max(Math.min(newest, today()), booked ?? -Infinity) : booked;
}

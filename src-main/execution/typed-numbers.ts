// A typed number is set against the last one, and one that looks like a slip needs confirming.

import { type Day, formatDay } from '../common/dates';
import { counted, percent } from '../common/phrases';
import { refuseField } from '../common/refusal';
import { advice } from '../common/remedies';
import { typicalRate } from '../futures/currencies';
import { isImpossibleRate, wordImpossibleRate } from '../futures/typed-rates';
import { type Account, type AccountChanges, ratesGiven } from './account';
import type { Acceptance } from './morning/findings';
import { openDoubt } from './morning/rates';

export const PLAUSIBLE_NAV_MOVE = 0.25;

function unconfirmed(path: string, doubt: string) {
  return refuseField(
    path,
    advice(`${doubt} Correct it, or confirm what you typed.`, { kind: 'confirm' }),
  );
}

/** A doubt about what was typed in a field. */
interface Slip {
  path: string;
  doubt: string;
}

/** One confirmation answers for the whole request, so the question names all its slips. */
export function requireNone(slips: Slip[]): void {
  if (slips.length > 0) throw unconfirmed(slips[0].path, slips.map(({ doubt }) => doubt).join(' '));
}

/** `today` is the exchanges'. East of them it may be tomorrow already. */
export function dateSlips(date: Day | null | undefined, today: Day): Slip[] {
  return (date ?? -Infinity) <= today + 1
    ? []
    : [{ path: 'date', doubt: `${formatDay(date ?? 0)} is in the future.` }];
}

/** Its question names a doubtful NAV too. */
export function requirePast(
  date: Day | null | undefined,
  today: Day,
  navs?: () => [before: Account, after: Account],
): void {
  const slips = dateSlips(date, today);
  if (slips.length > 0) requireNone([...slips, ...(navs ? navSlips(...navs()) : [])]);
}

/** Of the rates that `changes` set in `account`. One that no order could be sized on is refused. */
export function rateSlips(
  account: Account,
  changes: AccountChanges,
  accepted: Acceptance[],
): Slip[] {
  const { currency: base, fx } = account;
  return ratesGiven(changes).flatMap((code) => {
    if (!Object.hasOwn(fx, code)) return [];
    const path = `account.fx.${code}`;
    if (isImpossibleRate(code, account))
      throw refuseField(path, wordImpossibleRate(code, fx[code], base));
    const doubt = openDoubt(code, base, fx[code], accepted);
    return doubt === undefined ? [] : { path, doubt };
  });
}

export function requireUsualFlow(amount: number, { nav, currency }: Account): void {
  if (Math.abs(amount) > PLAUSIBLE_NAV_MOVE * nav)
    throw unconfirmed(
      'amount',
      `${counted(Math.abs(amount), currency, currency)} is ${percent(Math.abs(amount) / nav, 0)} of the NAV.`,
    );
}

export function requireNearNav(before: Account, after: Account): void {
  requireNone(navSlips(before, after));
}

/** A NAV in a new base currency is compared at the new account's rate, or else at the typical one. */
export function navSlips(before: Account, after: Account): Slip[] {
  const rate =
    before.currency === after.currency
      ? 1
      : (new Map(Object.entries(after.fx)).get(before.currency) ??
        typicalRate(before.currency, after.currency));
  const move = after.nav / (before.nav * rate) - 1;
  const amount = ({ nav, currency }: Account) => counted(Math.round(nav), currency, currency);
  const doubt = `A NAV of ${amount(after)} is ${percent(Math.abs(move), 0)} ${move > 0 ? 'above' : 'below'} the last, ${amount(before)}.`;
  return Math.abs(move) > PLAUSIBLE_NAV_MOVE ? [{ path: 'account.nav', doubt }] : [];
}

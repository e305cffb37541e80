// The account that trades a portfolio: its settings, and changes to them.

import { z } from 'zod';
import { type Day, formatDay } from '../common/dates';
import { Refusal, refuseField } from '../common/refusal';
import { advice } from '../common/remedies';
import {
  fields,
  isoDate,
  numberFrom,
  positiveUpTo,
  validate,
  wholeFrom,
} from '../common/validation';
import { name, setting } from '../engine/study/setting';
import { isObject } from '../engine/study/walk';
import { currencyCode } from '../futures/currencies';

const MONTH = 'Enter a delivery month as YYYYMM.';
export const contractSchema = z
  .int({ error: MONTH })
  .refine((value) => /^(19|20|21)\d\d(0[1-9]|1[0-2])$/.test(String(value)), {
    error: MONTH,
    abort: true,
  });
const limit = positiveUpTo(1000);
const byMarket = <Value extends z.ZodType>(value: Value) =>
  z.record(z.string().toUpperCase(), value).default({});

export const accountSchema = fields({
  nav: setting(positiveUpTo(1e13), { label: 'NAV', isAmount: true }),
  navFollows: setting(z.boolean().default(false), {
    label: 'The NAV follows the P&L',
    hint: 'Otherwise it is a fixed trading level.',
  }),
  currency: setting(currencyCode.default('USD'), { label: 'Base currency' }),
  fx: setting(z.record(currencyCode, positiveUpTo(1e6)).default({}), {
    label: 'FX rates',
    hint: 'The price of one unit of a currency in the base one, where no imported series gives it.',
  }),
  /** When each rate was set, where that is known. */
  fxDates: z.record(currencyCode, isoDate).default({}),
  orderType: setting(z.enum(['MKT', 'MTL', 'MOC']).default('MKT'), {
    label: 'Order type',
    hint: 'Not every exchange takes market-on-close orders.',
    choices: { MKT: 'Market', MTL: 'Market to limit', MOC: 'Market on close' },
  }),
  band: setting(numberFrom(0, 1).default(0), {
    label: 'No-trade band',
    unit: '% of NAV',
    hint: 'Smaller trades are dropped. Rolls and closing trades never are.',
  }),
  preTrade: fields({
    weight: setting(limit.default(0.5), { label: 'One market', unit: '% of NAV' }),
    gross: setting(limit.default(5), { label: 'Gross exposure', unit: '% of NAV' }),
    order: setting(limit.default(0.5), { label: 'One order', unit: '% of NAV' }),
    margin: setting(limit.optional(), {
      label: 'Most margin to equity',
      unit: '% of NAV',
      blank: '100',
    }),
    volume: setting(limit.optional(), {
      label: "An order's share of daily volume",
      unit: '%',
      blank: 'A note above 10',
      hint: 'The rest of a larger trade goes on later days.',
    }),
    openInterest: setting(limit.optional(), {
      label: "An order's share of open interest",
      unit: '%',
      blank: 'A note above 5',
    }),
  }).prefault({}),
  maxContracts: setting(byMarket(wholeFrom(0, 1e9)), {
    label: 'Most contracts held',
    hint: 'Long or short, net over the months.',
  }),
  margins: setting(byMarket(positiveUpTo(1e12)), {
    label: 'Margins',
    hint: "Your broker's initial margin for one contract, in the currency that it trades in.",
  }),
  contracts: setting(byMarket(name.toUpperCase()), {
    label: 'Contracts traded',
    hint: "Trades another contract, such as the micro, on a market's prices.",
  }),
  pins: setting(byMarket(contractSchema), {
    label: 'Pinned months',
    hint: "Held in place of the data's month.",
  }),
  template: setting(z.string().max(4000).optional(), {
    label: 'Column template',
    hint: 'Two lines of CSV: your headers, then their {fields}.',
  }),
});

export type Account = z.output<typeof accountSchema>;

/** Only the settings that change. Null removes one, or one key of a group. */
export type AccountChanges = {
  [Key in keyof Account]?: Account[Key] extends object
    ? Partial<Record<keyof Account[Key], unknown>>
    : Account[Key] | null;
};

export const changesSchema = z.custom<AccountChanges>(isObject);

/** It checks nothing, since a form's values may be invalid. */
export function withChanges<Value extends object>(value: Value, changes: object): Value {
  const merged = new Map<string, unknown>(Object.entries(value));
  for (const [key, change] of Object.entries(changes)) {
    const before = merged.get(key);
    if (change === null) merged.delete(key);
    else if (isObject(change)) merged.set(key, withChanges(isObject(before) ? before : {}, change));
    else if (change !== undefined) merged.set(key, change);
  }
  return Object.fromEntries(merged) as Value;
}

/** The rates are prices in the base currency, and mean nothing in another. */
export function inCurrency(account: Account, code: string | null | undefined): Account {
  const isSame = code === undefined || code?.trim().toUpperCase() === account.currency;
  return isSame ? account : { ...account, fx: {}, fxDates: {} };
}

/** The currencies whose rates the changes set or remove. */
export function ratesGiven(changes: AccountChanges): string[] {
  return Object.keys(changes.fx ?? {}).map((code) => code.trim().toUpperCase());
}

/** A rate that is given counts as set on `date`, even if it is the same as before. */
export function changeAccount(
  before: Account | undefined,
  changes: AccountChanges,
  date: Day,
): Account {
  const changed = withChanges(before ? inCurrency(before, changes.currency) : {}, changes);
  const { account } = validate(fields({ account: accountSchema }), { account: changed });
  if (before && account.currency !== before.currency && changes.nav === undefined)
    throw refuseField(
      'account.nav',
      advice(`The NAV is in ${before.currency}. Give the NAV in ${account.currency} too.`, {
        kind: 'nav',
      }),
    );
  const given = ratesGiven(changes);
  const dates = Object.keys(account.fx).flatMap((code) => {
    const setOn = given.includes(code) ? formatDay(date) : before?.fxDates[code];
    return setOn === undefined ? [] : [[code, setOn] as const];
  });
  return { ...account, fxDates: Object.fromEntries(dates) };
}

/** `seen` is the base currency in which the changes were typed. */
export function requireSameCurrency(now: Account, changes: AccountChanges, seen?: string): void {
  const hasAmounts = changes.nav !== undefined || changes.fx !== undefined;
  if (hasAmounts && changes.currency === undefined && (seen ?? now.currency) !== now.currency)
    throw new Refusal(
      'input',
      `The base currency has since been changed to ${now.currency}, so nothing was saved. Enter the NAV and rates again.`,
    );
}

/** The price of one unit of a currency in the base one. */
export function rateOf(
  code: string,
  { currency: base, fx }: Pick<Account, 'currency' | 'fx'>,
): number | undefined {
  return code === base ? 1 : ownValue(fx, code);
}

/** A market may be named anything, `constructor` included. */
export function ownValue<Value>(record: Record<string, Value>, key: string): Value | undefined {
  return Object.hasOwn(record, key) ? record[key] : undefined;
}

export function renameInAccount(account: Account, rename: (symbol: string) => string): Account {
  const renamed = <Value>(record: Record<string, Value>) =>
    Object.fromEntries(Object.entries(record).map(([symbol, value]) => [rename(symbol), value]));
  return {
    ...account,
    pins: renamed(account.pins),
    contracts: renamed(account.contracts),
    maxContracts: renamed(account.maxContracts),
    margins: renamed(account.margins),
  };
}

// The headers that vendors give their columns.

import type { Role } from '../options';

/** `adjusted` and `return` are closes that also say what kind they are. */
export type Field = Role | 'adjusted' | 'return';

/** Where several columns could be the date or the close, the earlier line here wins. */
const FIELDS: [Field, RegExp][] = [
  ['date', /^(trad(e|ing)(day|date))$/],
  ['date', /^(dates?|datum|day)$/],
  ['date', /^(datetime|timestamp|time)$/],
  ['close', /^(px)?settle(ment)?(price)?$/],
  ['close', /^(px)?clos(e|ing)(price)?$/],
  ['close', /^(px)?last(price)?$/],
  ['close', /^(price|value)$/],
  ['return', /^(daily)?(returns?|ret)$/],
  ['adjusted', /^(back)?adj(usted)?(close|price)?$/],
  ['real', /^(unadj(usted)?|real|actual|raw)(close|price)?$/],
  ['volume', /^(px|total)?vol(ume)?$/],
  ['openInterest', /^((prev(ious)?day)?openint(erest)?|oi)$/],
  ['market', /^(market|root|commodity|instrument|product)$/],
  ['market', /^(symbol|ticker|security|code)$/],
  ['contract', /^((price)?contract(month|code)?|deliver(y|ing)(month)?|expiry(month)?)$/],
  ['carry', /^carry$/],
  ['carryContract', /^carrycontract$/],
  ['forward', /^forward$/],
  ['forwardContract', /^forwardcontract$/],
  ['ignore', /^((px)?(open|high|low|bid|ask)|change|chg|dividends|stocksplits)$/],
];

/** A lower rank is the better choice. */
export function fieldOf(header: string): { field: Field; rank: number } | null {
  const plain = header.toLowerCase().replace(/[^\p{L}\d]/gu, '');
  const rank = FIELDS.findIndex(([, pattern]) => pattern.test(plain));
  return rank < 0 ? null : { field: FIELDS[rank][0], rank };
}

// Whether orders and positions are too large: for the account, the market or the margin.

import { blocker, type Finding, warning } from '../../common/findings';
import { counted, listed, percent } from '../../common/phrases';
import { type Account, ownValue, rateOf } from '../account';
import type { Permissions } from '../portfolio';
import { type OrderLine, shareOf, sumOf } from './lines';

/** An order above its limit, or else the `noted` share of its month's daily volume or open interest, gets a warning. */
const GAUGES = [
  { limit: 'volume', share: 'ofVolume', what: 'daily volume', noted: 0.1 },
  { limit: 'openInterest', share: 'ofOpenInterest', what: 'open interest', noted: 0.05 },
] as const;
/** Where neither is known, one of this many contracts does. It is a tenth of a thin market's day. */
const NOTED_CONTRACTS = 1000;

export interface Margin {
  /** In the base currency, after the orders, with no offset for spreads. */
  total: number;
  toEquity: number;
  /** Markets with a target and no margin or rate, which the total leaves out. */
  missing: string[];
}

/** Null until the user has entered a margin. */
export function marginOf(lines: OrderLine[], account: Account): Margin | null {
  if (Object.keys(account.margins).length === 0) return null;
  const held = lines.filter(({ target }) => target !== 0);
  const each = ({ market, instrument: { specification } }: OrderLine) =>
    (ownValue(account.margins, market) ?? NaN) * (rateOf(specification.currency, account) ?? NaN);
  const total = sumOf(held, (line) => Math.abs(line.target) * each(line) || 0);
  const missing = held.filter((line) => Number.isNaN(each(line))).map(({ market }) => market);
  return { total, toEquity: total / account.nav, missing: [...new Set(missing)] };
}

export function checkPreTrade(
  lines: OrderLine[],
  margin: Margin | null,
  { nav, preTrade, maxContracts }: Account,
  { overrides }: Permissions,
): Finding[] {
  const found: (Finding & { name?: string })[] = [];
  const warn = (market: string | null, message: string) =>
    found.push(warning('size', market, message));
  /** The user overrides it by its name. */
  const breach = (kind: string, market: string | null, message: string) => {
    const name = market === null ? kind : `${kind}:${market}`;
    if (overrides.includes(name)) return warn(market, `Overridden: ${message}`);
    const said = `${message} Change the limit, or override it.`;
    return found.push({ ...blocker('breach', market, said, { kind: 'override', name }), name });
  };
  const ofNav = (
    kind: keyof typeof preTrade,
    market: string | null,
    what: string,
    share: number,
  ) => {
    const limit = preTrade[kind] ?? 1;
    const message = `${what} would be ${percent(share, 1)} of NAV, above the pre-trade limit of ${percent(limit)}.`;
    if (share > limit) breach(kind, market, message);
  };

  let gross = 0;
  for (const [market, own] of Map.groupBy(lines, (line) => line.market)) {
    const weight = Math.abs(shareOf(own, 'target', nav));
    const largest = Math.max(...own.map((line) => Math.abs(shareOf([line], 'trade', nav))));
    gross += weight;
    ofNav('weight', market, `${market}: Its position`, weight);
    ofNav('order', market, `${market}: Its order`, largest);

    const most = ownValue(maxContracts, market) ?? Infinity;
    const position = Math.abs(sumOf(own, (line) => line.target));
    if (position <= most) continue;
    const message = `${market}: Its position would be ${counted(position, 'contract')}, above its limit of ${most.toLocaleString('en-US')}.`;
    const isLifted = overrides.includes(`contracts:${market}`);
    warn(market, isLifted ? `Overridden: ${message}` : `${message} These orders do not add to it.`);
  }
  ofNav('gross', null, 'Gross exposure', gross);

  const orders = lines.filter(({ trade }) => trade !== 0);
  const orderText = ({ market, contract, trade }: OrderLine) =>
    `${market}: ${trade > 0 ? 'Buying' : 'Selling'} ${counted(Math.abs(trade), 'contract')} of ${contract}`;
  for (const { share, what, noted, ...gauge } of GAUGES) {
    const limit = preTrade[gauge.limit];
    for (const line of orders) {
      const part = line[share] ?? 0;
      const roll = line.roll ? ', its roll included' : '';
      if (part > (limit ?? noted) + 1e-9)
        warn(line.market, `${orderText(line)} is ${percent(part, 1)} of its ${what}${roll}.`);
    }
    const blind = new Set(orders.flatMap((line) => (line[share] === undefined ? line.market : [])));
    if (limit !== undefined && blind.size > 0)
      warn(
        null,
        `No ${what} is known for ${listed([...blind])}, so that limit does not apply there.`,
      );
  }
  for (const line of orders)
    if (
      (line.ofVolume ?? line.ofOpenInterest) === undefined &&
      Math.abs(line.trade) >= NOTED_CONTRACTS
    )
      warn(
        line.market,
        `${orderText(line)} is a large order, and there is no volume or open interest to compare it with. Check that the market can take it.`,
      );

  if (margin) ofNav('margin', null, 'Margin', margin.toEquity);
  if (margin?.missing.length)
    warn(
      null,
      `Margin to equity leaves out ${listed(margin.missing)}, because a margin or a rate is missing.`,
    );
  if (!margin && preTrade.margin !== undefined)
    warn(null, 'No margins have been entered, so the limit on margin is not checked.');
  return found;
}

// Every finding of the morning check that bears on today's orders, with what has been decided about it.

import type { Day } from '../../common/dates';
import type { Finding } from '../../common/findings';
import type { Targets } from '../../engine/deciding/explanation';
import { isImpossibleRate } from '../../futures/typed-rates';
import { type Account, ownValue } from '../account';
import type { Holding } from '../orders/holding';
import type { QuotedMarket } from '../orders/market';
import type { Permissions } from '../portfolio';
import {
  type DataFinding,
  isAccepted,
  type Morning,
  settle,
  type SettledFinding,
} from './findings';
import { doubtfulRate, doubtfulSeries } from './rates';
import { staleness } from './staleness';

/** What does most harm comes first. */
const ORDER: SettledFinding['code'][] = ['print', 'crawl', 'rate', 'price', 'signal', 'carry'];

interface Situation {
  targets: Targets;
  account: Account;
  permissions: Permissions;
  asOf: Day;
  morning: Morning;
}

/** The findings on the rates of `markets`, which are those that are weighted or held. */
export function reviewRates(
  markets: QuotedMarket[],
  { account, permissions, asOf, targets, morning: { accepted, rates } }: Situation,
): SettledFinding[] {
  return [...Map.groupBy(markets, ({ instrument }) => instrument?.specification.currency)]
    .flatMap(([code, own]) => {
      if (code === undefined || isImpossibleRate(code, account)) return [];
      const affects = own.map(({ symbol }) => symbol);
      const series = rates?.get(code);
      const found = doubtfulRate(code, affects, account, asOf, accepted);
      return series
        ? [
            ...found.filter(({ name }) => name === `fx:${code}`),
            ...doubtfulSeries(code, affects, series, targets.date, asOf),
          ]
        : found;
    })
    .map((finding) => settle(finding, accepted, permissions));
}

/** A restricted market is valued and sized on its last sound closes. */
export function withTrustedPrices(
  market: QuotedMarket,
  { permissions, morning: { findings, accepted } }: Situation,
): QuotedMarket {
  if (!ownValue(permissions.restrict, market.symbol)) return market;
  const prices = new Map(market.prices);
  for (const finding of findings.toReversed()) {
    const { trusted, severity } = finding;
    const isDoubted =
      finding.market === market.symbol && severity === 'blocker' && !isAccepted(finding, accepted);
    if (isDoubted && trusted && prices.has(trusted.contract))
      prices.set(trusted.contract, { close: trusted.close, date: trusted.date });
  }
  return { ...market, prices };
}

/** `studied` has each market of the study, in its order. */
export function review(
  studied: Holding[],
  rates: SettledFinding[],
  { targets, permissions, asOf, morning }: Situation,
): Finding[] {
  const markets = studied.map(({ market }) => market);
  const stale = staleness(
    markets,
    Math.max(...markets.map(({ newestDate }) => newestDate)),
    targets.date,
    asOf,
    permissions.allowStale,
  );
  const matters = ({ code, market, onlySizes }: DataFinding) => {
    const at = markets.findIndex(({ symbol }) => symbol === market);
    if (onlySizes !== undefined) return studied[at].lot?.contract === onlySizes;
    // One that has stopped altogether is dormant, which is asked about only where it is held.
    if (code === 'crawl') return !targets.markets[at].dormant;
    // A market that has no weight reads no signal, and one with no prices has no carry either.
    if (!targets.markets[at].eligible) return false;
    return code !== 'carry' || stale.behind.every((finding) => finding.market !== market);
  };
  const settled = [...stale.behind, ...morning.findings.filter(matters)].map((finding) =>
    settle(finding, morning.accepted, permissions),
  );
  return [
    ...stale.general,
    ...[...settled, ...rates].sort((a, b) => ORDER.indexOf(a.code) - ORDER.indexOf(b.code)),
  ];
}

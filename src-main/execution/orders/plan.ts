// From today's weights and what is held to orders: size them, then check them.

import { type Day, formatDay } from '../../common/dates';
import type { Finding } from '../../common/findings';
import type { Target, Targets } from '../../engine/deciding/explanation';
import type { Contract } from '../../futures/contracts';
import { tradeDateOf } from '../../futures/holidays';
import { type Account, ownValue } from '../account';
import { type Held, netPositions } from '../book/book';
import type { Morning, SettledFinding } from '../morning/findings';
import { review, reviewRates, withTrustedPrices } from '../morning/review';
import { type Permissions, withRestrictions } from '../portfolio';
import { checkOrders, missedLimits } from './check';
import { holdingsOf, marketOf } from './holding';
import { type OrderLine, tradedShare } from './lines';
import { calendarFor, type QuotedMarket } from './market';
import { checkPreTrade, type Margin, marginOf } from './pre-trade';
import { type DueRoll, dueRolls, rollFindings } from './rolls';
import { type Rounding, sizeHoldings } from './sizing';

export interface OrderRequest {
  targets: Targets;
  /** Every market of the workspace that is in the study or has a position. */
  markets: QuotedMarket[];
  positions: Held[];
  /** See `Terms`. */
  owed?: Held[];
  account: Account;
  permissions: Permissions;
  executionLag: number;
  asOf: Day;
  morning: Morning;
}

export interface OrderPlan {
  date: string;
  decidedOn: string;
  tradeDate: string;
  markets: (Target & {
    contract: Contract | null;
    roundedWeight: number;
    unrounded: number;
    isHeldBack: boolean;
  })[];
  binding: string[];
  predictedVolatility: number;
  /** A line for every contract held or targeted. */
  lines: OrderLine[];
  /** Positions in markets that Ballast does not know. */
  leftAlone: Held[];
  rollsDue: DueRoll[];
  rounding: Rounding;
  /** False while some market cannot be sized, so that figures for the whole would leave it out. */
  isWhole: boolean;
  /** Shares of NAV: the model's own change, and the trade against the actual positions, rolls aside. */
  turnover: { model: number; actual: number };
  margin: Margin | null;
  findings: (Finding | SettledFinding)[];
}

/** The choice for a dormant market is a restriction, and so is leaving all but the rolls for later. */
function permissionsOf({ permissions, targets, markets }: OrderRequest): Permissions {
  const dormant = targets.markets.flatMap(({ symbol: market, dormant: isDormant }) => {
    const choice = isDormant ? ownValue(permissions.dormant, market) : undefined;
    return choice ? ({ market, kind: choice === 'hold' ? 'freeze' : 'close' } as const) : [];
  });
  const chosen = withRestrictions(permissions, dormant);
  const waiting = markets
    .filter(({ symbol }) => permissions.rollsOnly && ownValue(chosen.restrict, symbol) !== 'close')
    .map(({ symbol }) => ({ market: symbol, kind: 'freeze' as const }));
  return withRestrictions(chosen, waiting);
}

/** A roll keeps the position, so nothing that is found stops it. A market that cannot roll has no orders. */
function forRollsAlone(findings: Finding[]): Finding[] {
  return findings
    .filter(({ code }) => code !== 'restricted' && code !== 'missed-limit')
    .map((own) =>
      own.severity === 'blocker' && own.code !== 'twins' ? { ...own, severity: 'warning' } : own,
    );
}

export function planOrders(given: OrderRequest): OrderPlan {
  const request = { ...given, permissions: permissionsOf(given) };
  const { targets, permissions, asOf } = request;
  const targetOf = ({ symbol }: QuotedMarket) =>
    targets.markets.find((target) => target.symbol === symbol);
  const studied = targets.markets.flatMap(({ symbol }) =>
    request.markets.filter((market) => market.symbol === symbol),
  );
  const markets = [...new Set([...studied, ...request.markets])];
  const universe = studied.map(({ symbol }) => symbol);
  const held = Map.groupBy(netPositions(request.positions), (own) =>
    marketOf(own, markets, universe),
  );
  const tradeDate = tradeDateOf(studied.map(calendarFor), targets.date, request.executionLag);
  const tradesOn = Math.max(tradeDate, asOf);

  const rates = reviewRates(
    markets.filter((one) => targetOf(one)?.weight || held.has(one)),
    request,
  );
  // Nothing is sized or valued on a rate that is in doubt.
  const unrated = rates.flatMap(({ status, blocks, currency = '' }) =>
    blocks && (status === 'open' || status === 'frozen') ? currency : [],
  );
  const fx = Object.entries(request.account.fx).filter(([code]) => !unrated.includes(code));
  const account = { ...request.account, fx: Object.fromEntries(fx) };
  const terms = { account, permissions, tradesOn, unrated, owed: request.owed ?? [] };
  const byMarket = markets.map((one) =>
    holdingsOf(withTrustedPrices(one, request), held.get(one) ?? [], targetOf(one), terms),
  );
  const holdings = [...byMarket.map(([own]) => own), ...byMarket.flatMap((all) => all.slice(1))];

  const sized = sizeHoldings(holdings, targets, terms);
  const lines = [...sized.lines.values()].flat();
  const margin = marginOf(lines, account);
  const leftAlone = held.get(undefined) ?? [];

  const morning =
    studied.length > 0 ? review(holdings.slice(0, studied.length), rates, request) : [];
  const checked = [...morning, ...checkOrders(sized, leftAlone, terms)];
  // What a doubtful print makes of a market's sizing would only point away from the cause.
  const obstacles = holdings.flatMap(({ obstacle, market: { symbol } }) =>
    obstacle?.code === 'unsized' &&
    morning.some(
      (own) => own.code === 'print' && own.severity === 'blocker' && own.market === symbol,
    )
      ? []
      : (obstacle ?? []),
  );
  const isWhole =
    holdings.every(({ obstacle }) => !obstacle || obstacle.code === 'dormant') &&
    rates.every(({ status }) => status !== 'open');
  const others = [
    ...checked,
    ...obstacles.filter(({ code }) => code !== 'stopped'),
    ...checkPreTrade(lines, margin, account, permissions),
    ...(isWhole ? missedLimits(sized) : []),
  ];
  const found = [...obstacles.filter(({ code }) => code === 'stopped'), ...others];
  const findings = permissions.rollsOnly ? forRollsAlone(found) : found;
  const isBlocked = findings.some(({ severity }) => severity === 'blocker');
  return {
    date: formatDay(targets.date),
    decidedOn: formatDay(targets.decidedOn),
    tradeDate: formatDay(tradeDate),
    markets: targets.markets.map((target, at) => ({
      ...target,
      contract: holdings[at].lot?.contract ?? null,
      roundedWeight: sized.weights[at],
      unrounded: sized.unrounded[at],
      isHeldBack: sized.heldBack[at],
    })),
    binding: targets.binding,
    predictedVolatility: targets.predictedVolatility,
    // A market that only waits for the other orders is under no restriction.
    lines: lines.map(({ restriction, ...line }) =>
      !restriction || (permissions.rollsOnly && !ownValue(given.permissions.restrict, line.market))
        ? line
        : { ...line, restriction },
    ),
    leftAlone,
    rollsDue: dueRolls(sized.lines, tradesOn),
    rounding: sized.rounding,
    isWhole,
    turnover: {
      model: targets.markets.reduce((sum, own) => sum + Math.abs(own.weight - own.previous), 0),
      actual: [...sized.lines.values()].reduce(
        (sum, own) => sum + tradedShare(own, account.nav),
        0,
      ),
    },
    margin,
    findings: [...rollFindings(holdings, tradesOn, isBlocked), ...findings],
  };
}

// Today's holdings as the plain values that `size` takes, and what its answer means in orders.

import type { Targets } from '../../engine/deciding/explanation';
import { clamp, type Sizing, weightsOf } from '../../engine/sizing/problem';
import { size } from '../../engine/sizing/size';
import { largestOrder, mostContracts, type Range, within } from './bounds';
import { type Holding, netHeld, type Terms } from './holding';
import { linesOf, type OrderLine, shareOf } from './lines';
import { limitMisses, type Miss, trackingError, typicalRoundingError, widenedTo } from './tracking';

/** A portfolio counts as tracked while rounding adds under this share of its volatility. */
export const TRACKABLE = 0.2;

/** Annual tracking errors, and the NAV under which rounding would swamp the portfolio. */
export interface Rounding {
  /** Against the model's weights. */
  trackingError: number;
  /** That of rounding each of those weights to its nearest contract. */
  plainTrackingError: number;
  /** The part that comes of whole contracts alone, and the trades that the band dropped. */
  alone: { trackingError: number; dropped: number };
  minimumNav: number;
}

export interface SizedOrders {
  /** Those of each holding. */
  lines: Map<Holding, OrderLine[]>;
  /** Each of the study's markets in whole contracts, as a share of NAV, and the same if they came in fractions. */
  weights: number[];
  unrounded: number[];
  /** Those of them that a restriction, a limit of the account or the band kept from their weights. */
  heldBack: boolean[];
  /** The markets that stand at their limit in contracts, and would hold more. */
  atLimit: string[];
  rounding: Rounding;
  misses: Miss[];
}

/** A market that may only be reduced ends between nothing and what it holds, over all its months. */
function allowedBy(holding: Holding): Range {
  const net = netHeld(holding);
  return holding.restriction === 'reduce'
    ? { min: Math.min(net, 0), max: Math.max(net, 0) }
    : { min: -Infinity, max: Infinity };
}

/** Where a market may end in time, and where it may end today. */
function rangesOf(holding: Holding, terms: Terms): { inTime: Range; today: Range } {
  const { market, lot } = holding;
  const [net, most] = [netHeld(holding), mostContracts(market.symbol, terms)];
  const step = lot ? largestOrder(market, lot.contract, terms) : Infinity;
  const inTime = within({ min: -most, max: most }, allowedBy(holding));
  return { inTime, today: within(inTime, { min: net - step, max: net + step }) };
}

/** `holdings` start with the study's markets, in its order. */
export function sizeHoldings(holdings: Holding[], targets: Targets, terms: Terms): SizedOrders {
  const { account } = terms;
  const { nav, band } = account;
  const studied = holdings.slice(0, targets.markets.length);
  const lots = studied.map(({ lot }) => (lot?.value ?? 0) / nav);
  const unsized = studied.map((own) => shareOf(linesOf(own, 0, account), 'target', nav));
  const model = studied.map(({ lot, restriction }, at) =>
    lot || restriction ? targets.markets[at].weight : 0,
  );
  const ranges = studied.map((holding) => rangesOf(holding, terms));
  // A restriction is the user's own choice, often over doubtful data, so no other market makes up for it.
  const aim = studied.map((holding, at) => {
    const { min, max } = allowedBy(holding);
    return lots[at] > 0 ? clamp(model[at], min * lots[at], max * lots[at]) : unsized[at];
  });
  const isRestricted = aim.some((weight, at) => weight !== targets.markets[at].weight);
  const sizing: Sizing = {
    ...targets,
    weights: aim,
    limits: isRestricted ? widenedTo(aim, targets) : targets.limits,
    lots,
    unsized,
    held: studied.map(netHeld),
    ranges: ranges.map(({ today }) => today),
  };

  const { contracts: beforeBand, fractions } = size(sizing);
  const contracts = Array.from(beforeBand, (count, at) => {
    const [{ held, lot }, { min, max }] = [studied[at], ranges[at].today];
    const now = held.get(lot?.contract ?? 0) ?? 0;
    const isOptional = held.size === Number(now !== 0) && count !== 0 && now >= min && now <= max;
    return isOptional && Math.abs(count - now) * lots[at] < band ? now : count;
  });
  const isSlowed = (at: number) =>
    (['min', 'max'] as const).some(
      (side) =>
        contracts[at] === ranges[at].today[side] && contracts[at] !== ranges[at].inTime[side],
    );
  const wanted = contracts.some((_, at) => isSlowed(at))
    ? size({ ...sizing, ranges: ranges.map(({ inTime }) => inTime) }).contracts
    : contracts;
  const later = contracts.map((count, at) => (isSlowed(at) ? wanted[at] - count : 0));
  const isAtLimit = studied.map(({ market, lot }, at) => {
    const most = mostContracts(market.symbol, terms);
    return (
      lot !== undefined &&
      Math.abs(contracts[at]) === most &&
      Math.abs(model[at]) >= (most + 0.5) * lots[at]
    );
  });

  const [weights, unrounded] = [contracts, fractions].map((own) => [...weightsOf(sizing, own)]);
  const plain = lots.map((lot, at) => Math.round(sizing.weights[at] / lot));
  const { covariance } = targets;
  return {
    lines: new Map(
      holdings.map((own, at) => [own, linesOf(own, contracts.at(at) ?? 0, account, later.at(at))]),
    ),
    weights,
    unrounded,
    heldBack: contracts.map(
      (count, at) =>
        sizing.weights[at] !== model[at] ||
        count !== beforeBand[at] ||
        later[at] !== 0 ||
        isAtLimit[at],
    ),
    atLimit: studied.flatMap(({ market }, at) => (isAtLimit[at] ? market.symbol : [])),
    rounding: {
      trackingError: trackingError(covariance, model, weights),
      plainTrackingError: trackingError(covariance, sizing.weights, weightsOf(sizing, plain)),
      alone: {
        trackingError: trackingError(covariance, unrounded, weightsOf(sizing, beforeBand)),
        dropped: contracts.filter((count, at) => count !== beforeBand[at]).length,
      },
      minimumNav: (nav * typicalRoundingError(sizing)) / (TRACKABLE * targets.predictedVolatility),
    },
    misses: limitMisses({ ...sizing, limits: targets.limits }, weights),
  };
}

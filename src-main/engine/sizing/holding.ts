// An account's contracts on each day of a backtest, each chosen from the last.

import { sharedDoubles } from '../../common/shared-arrays';
import { decisionRates, type Liquidity, lotAt } from '../accounting/liquidity';
import { BLOCK_DAYS } from '../data/blocks';
import type { Marks } from '../data/panel';
import { ceilingsBetween, ceilingsInForce } from '../deciding/ceilings';
import type { Policy, TradingRule } from '../deciding/policy';
import type { AccountPath } from '../deciding/weights';
import type { Design } from '../fitting/design';
import { blockEstimates, type CachedBlock, invertBlock, shrinkagesOf } from '../risk/estimates';
import { blockRisk } from '../risk/model';
import { sizeDays } from './size';

/** One model's weights from the first test date, and the account that follows them. */
export interface Following {
  policy: Policy;
  liquidity: Liquidity;
  weights: Float64Array;
  account: AccountPath;
}

export function emptyAccount(days: number, markets: number): AccountPath {
  return { contracts: sharedDoubles(days * markets), variances: sharedDoubles(days) };
}

function lotsBetween(liquidity: Liquidity, marks: Marks, from: number, to: number): Float64Array {
  const markets = liquidity.points.length;
  const lots = new Float64Array((to - from) * markets);
  for (let at = 0, cell = from * markets; at < lots.length;)
    for (let market = 0; market < markets; market++)
      lots[at++] = lotAt(liquidity, marks, cell++, market) || 0;
  return lots;
}

/** On each of the rows from..to within one block, those that its weights were decided under. */
function ceilingsHeld(
  design: Design,
  rule: TradingRule,
  { block, inverses }: Required<CachedBlock>,
  from: number,
  to: number,
): Float64Array | undefined {
  const { markets } = design;
  const estimates =
    rule.limits.marketRisk < Infinity
      ? blockEstimates(design, block, inverses.repairs)
      : new Float64Array();
  const first = block * BLOCK_DAYS;
  const ceilings = ceilingsBetween(design, rule, first, to, estimates)?.subarray(
    (from - first) * markets,
  );
  if (!rule.rebalances[from]) ceilings?.set(ceilingsInForce(design, rule, from) ?? []);
  for (let row = from + 1, at = markets; row < to; row++, at += markets)
    if (!rule.rebalances[row]) ceilings?.copyWithin(at, at - markets, at);
  return ceilings;
}

function holdBlock(
  design: Design,
  marks: Marks,
  { policy: { rule, riskAversions }, liquidity, weights, account }: Following,
  { block, inverses = invertBlock(design, block) }: CachedBlock,
): void {
  const { markets, days, risk } = design;
  const testStart = days - account.variances.length;
  const [first, to] = [block * BLOCK_DAYS, Math.min((block + 1) * BLOCK_DAYS, days)];
  const from = Math.max(first, testStart);
  const start = (from - testStart) * markets;
  const aim = weights.subarray(start, (to - testStart) * markets);
  const lots = lotsBetween(liquidity, marks, from, to);
  const shrinkageOn = shrinkagesOf(risk, inverses.repairs);
  const { contracts, variances } = sizeDays({
    weights: aim,
    lots,
    unsized: aim,
    rates: decisionRates(rule, from, to),
    ceilings: ceilingsHeld(design, rule, { block, inverses }, from, to),
    held: Float64Array.from({ length: markets }, (_, market) =>
      start > 0 ? account.contracts[start - markets + market] || 0 : 0,
    ),
    limits: rule.limits,
    risk: {
      block: blockRisk(risk, block),
      firstDay: from - first,
      shrinkageOn: (day) => shrinkageOn(from + day),
    },
    riskAversions: riskAversions.subarray(from - testStart),
  });
  for (let at = 0; at < lots.length; at++) if (lots[at] === 0) contracts[at] = NaN;
  account.contracts.set(contracts, start);
  account.variances.set(variances, from - testStart);
}

/** Neighbouring blocks, in order. Those before them must be finished. */
export function holdBlocks(
  design: Design,
  marks: Marks,
  following: Following,
  blocks: CachedBlock[],
): void {
  for (const block of blocks) holdBlock(design, marks, following, block);
}

// The estimate W as decisions see it: over the eligible markets, and repaired where nearly singular.

import { triangle } from '../../../native/arena';
import { BlockMoments, type Repair } from '../../../native/moments';
import { type Finding, Findings } from '../../common/findings';
import { onDays } from '../../common/phrases';
import { Refusal } from '../../common/refusal';
import { sharedDoubles } from '../../common/shared-arrays';
import { BLOCK_DAYS } from '../data/blocks';
import type { Aged } from '../data/eligibility';
import { type Panel, symbolsOf } from '../data/panel';
import { blockRisk, covariancesBetween, type RiskModel, unpackCovariance } from './model';

export interface BlockInverses {
  /** W^-1 for each day of a block, with zero rows for ineligible markets. */
  packed: Float64Array;
  /** Their days are rows of the panel. */
  repairs: Repair[];
}

export interface CachedBlock {
  block: number;
  /** Computed again where they are missing. */
  inverses?: BlockInverses;
}

/** A risk model with the markets that it has to cover on each date. */
type Covered = Pick<Aged, 'days' | 'eligible'> & { risk: RiskModel };

export function repairsOf(moments: BlockMoments, firstRow: number): Repair[] {
  return moments.repairs().map((repair) => ({ ...repair, day: firstRow + repair.day }));
}

/** After a pass that was told to keep them. Only those that go into the cache need to be shared. */
export function keptInverses(
  moments: BlockMoments,
  { days, markets, firstRow }: { days: number; markets: number; firstRow: number },
  allocate = sharedDoubles,
): BlockInverses {
  const packed = allocate(days * triangle(markets));
  moments.copyInverses(packed);
  return { packed, repairs: repairsOf(moments, firstRow) };
}

/** Inverts the rows from..to, which must lie within one block. */
function invertRows({ risk, eligible }: Covered, from: number, to: number): BlockInverses {
  const { markets } = risk;
  const block = Math.floor(from / BLOCK_DAYS);
  const [firstRow, none] = [block * BLOCK_DAYS, new Float64Array()];
  const moments = new BlockMoments(
    {
      days: to - firstRow,
      markets,
      eligible: eligible.subarray(firstRow * markets),
      risk: blockRisk(risk, block),
      returns: none,
      features: none,
      stride: 0,
      owners: new Int32Array(),
    },
    { ahead: 0, equalities: { rows: none, targets: none } },
  );
  moments.keepInverses(from - firstRow);
  moments.normalEquations([], []);
  return keptInverses(
    moments,
    { days: to - from, markets, firstRow },
    (length) => new Float64Array(length),
  );
}

export function invertBlock(covered: Covered, block: number): BlockInverses {
  return invertRows(covered, block * BLOCK_DAYS, Math.min((block + 1) * BLOCK_DAYS, covered.days));
}

/** Each row's: the setting, or what a repair made of it. */
export function shrinkagesOf(risk: RiskModel, repairs: Repair[]): (row: number) => number {
  const repaired = new Map(repairs.map(({ day, shrinkage }) => [day, shrinkage]));
  return (row) => repaired.get(row) ?? risk.shrinkage;
}

/** W for each day of a block, packed. `repairs` are the block's. */
export function blockEstimates(
  { risk, days }: Covered,
  block: number,
  repairs: Repair[],
): Float64Array {
  const [from, to] = [block * BLOCK_DAYS, Math.min((block + 1) * BLOCK_DAYS, days)];
  const packed = covariancesBetween(risk, from, to);
  const shrinkageOn = shrinkagesOf(risk, repairs);
  for (let row = from, at = 0; row < to; row++) {
    const kept = 1 - shrinkageOn(row);
    for (let i = 0; i < risk.markets; i++, at++) for (let j = 0; j < i; j++) packed[at++] *= kept;
  }
  return packed;
}

/** W on one row, in full and over all markets, with any repair that the day's decision had. */
export function estimateOn(covered: Covered, row: number): Float64Array {
  const { risk } = covered;
  const repair = invertRows(covered, row, row + 1).repairs.find(({ day }) => day === row);
  const packed = covariancesBetween(risk, row, row + 1);
  return unpackCovariance(packed, risk.markets, repair?.shrinkage ?? risk.shrinkage);
}

/** One warning for each pair of markets that made the covariance nearly singular. */
export function repairFindings(repairs: Repair[], panel: Panel): Finding[] {
  const symbols = symbolsOf(panel);
  const unusable = repairs.find(({ shrinkage }) => shrinkage === Infinity);
  if (unusable)
    throw new Refusal(
      'numerical',
      `The variance of ${symbols[unusable.market]} is not a usable number ${onDays([panel.dates[unusable.day]])}. Check its returns around that date.`,
    );
  const byPair = Map.groupBy(
    repairs,
    ({ market, twin }) =>
      `${symbols[market]} moves almost exactly with the other markets, most of all ${symbols[twin]}`,
  );
  const worst = Array.from(byPair, ([pair, own]) => ({
    pair,
    days: [...new Set(own.map(({ day }) => panel.dates[day]))].sort((a, b) => a - b),
    shrinkage: own.reduce((most, { shrinkage }) => Math.max(most, shrinkage), 0),
  })).sort((a, b) => b.days.length - a.days.length);

  const found = new Findings();
  for (const { pair, days, shrinkage } of worst.slice(0, 5))
    found.warn(
      'singular',
      `The covariance was nearly singular ${onDays(days)}: ${pair}. It was shrunk by ${shrinkage} on those days. Drop one of the two, or set a shrinkage.`,
    );
  if (worst.length > 5)
    found.warn(
      'singular',
      `${worst.length - 5} more pairs of markets needed the same repair. With this many markets, set a shrinkage or a slower decay.`,
    );
  return found.all;
}

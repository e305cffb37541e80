// One block's share of the sums that fit the models, and of the inverses that decide the weights.

import {
  BlockMoments,
  type Loss,
  type MomentSettings,
  type Repair,
  type Summed,
} from '../../../native/moments';
import { share } from '../../common/shared-arrays';
import { equalities, type Limits } from '../limits/limits';
import { type BlockInverses, keptInverses, repairsOf } from '../risk/estimates';
import { type Model, rowsAhead, type Study } from '../study/schema';
import { blockTables, type Design } from './design';

/** The rows from..to, which lie within one block and are all in or all out of each fold's training. */
export interface Segment {
  from: number;
  to: number;
  /** For each loss: H packed, sum X'Q y and sum X'Q V o, by feature if it is pooled. */
  sums: Float64Array[];
  /** For each coefficient: rows with a feature other than 0, and rows with its market eligible. */
  present: Int32Array;
  eligible: Int32Array;
}

export interface BlockSums {
  segments: Segment[];
  repairs: Repair[];
  inverses: BlockInverses | null;
}

export interface TrainingPlan extends MomentSettings {
  losses: Summed[];
  /** The rising rows at which some fold's training starts or ends. */
  cuts: number[];
}

export function lossOf(model: Model): Loss {
  return model.method === 'ols' ? 'squares' : model.realised;
}

/** The losses of a study's models, each once. */
export function lossesOf({ models }: Pick<Study, 'models'>): Summed[] {
  const all = models.map((model) => ({ loss: lossOf(model), pooled: model.pooled }));
  return [...new Map(all.map((own) => [JSON.stringify(own), own])).values()];
}

export function planTraining(study: Study, limits: Limits, cuts: number[]): TrainingPlan {
  return {
    ahead: rowsAhead(study),
    equalities: equalities(limits),
    losses: lossesOf(study),
    cuts,
  };
}

export function sumBlock(
  design: Design,
  plan: TrainingPlan,
  { block, keepInverses }: { block: number; keepInverses: boolean },
): BlockSums {
  const tables = blockTables(design, block);
  const { firstRow, days } = tables;
  const cuts = [...new Set(plan.cuts.map((row) => Math.min(Math.max(row - firstRow, 0), days)))];
  const moments = new BlockMoments(tables, plan);
  if (keepInverses) moments.keepInverses();
  const segments = moments.normalEquations(cuts, plan.losses, share).map((sums, range) => {
    const [from, to] = [firstRow + cuts[range], firstRow + cuts[range + 1]];
    return { from, to, sums, ...moments.counts(cuts[range], cuts[range + 1]) };
  });

  const repairs = repairsOf(moments, firstRow);
  const inverses = keepInverses ? keptInverses(moments, tables) : null;
  // Only the repairs that training saw, so that keeping the inverses cannot change a warning.
  const trainsOnRisk = plan.losses.some(({ loss }) => loss !== 'squares');
  const inTraining = ({ day }: Repair) =>
    trainsOnRisk && segments.some(({ from, to }) => day >= from && day < to);
  return { segments, repairs: repairs.filter(inTraining), inverses };
}

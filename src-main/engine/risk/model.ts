// The risk model. Every kind has one form, E(t) = diag(scales) S(t) diag(scales), where S is the
// exponentially weighted mean of the shocks' outer products. So one kernel serves them all.

import { triangle } from '../../../native/arena';
import { type BlockRisk, covariances, ewmaCheckpoints } from '../../../native/covariance';
import { share } from '../../common/shared-arrays';
import { BLOCK_DAYS } from '../data/blocks';
import type { Panel } from '../data/panel';
import { type Aged, ageMarkets } from '../data/eligibility';
import type { Study } from '../study/schema';
import { type Recipe, recipeOf } from './kinds';

export interface RiskModel extends Recipe {
  markets: number;
  /** W is E with its off-diagonal entries multiplied by 1 less this. */
  shrinkage: number;
  /** S before each block, packed. */
  checkpoints: Float64Array;
}

/** It does not matter under which warm-up the markets were aged. */
export function riskModelOf(aged: Aged, covariance: Study['covariance']): RiskModel {
  const { markets } = aged;
  const recipe = recipeOf(aged, covariance);
  const checkpoints = share(ewmaCheckpoints(recipe, markets, BLOCK_DAYS));
  return { ...recipe, markets, shrinkage: covariance.shrinkage, checkpoints };
}

export function buildRiskModel(panel: Panel, covariance: Study['covariance']): RiskModel {
  return riskModelOf(ageMarkets(panel, 0), covariance);
}

export function blockRisk(risk: RiskModel, block: number): BlockRisk {
  const [firstCell, size] = [block * BLOCK_DAYS * risk.markets, triangle(risk.markets)];
  return {
    decay: risk.decay,
    shrinkage: risk.shrinkage,
    shocks: risk.shocks.subarray(firstCell),
    scales: risk.scales.subarray(firstCell),
    checkpoint: risk.checkpoints.subarray(block * size, (block + 1) * size),
  };
}

/** E on each of the rows from..to, packed, over all markets. It is 0 past the data's last row. */
export function covariancesBetween(risk: RiskModel, from: number, to: number): Float64Array {
  const blocks = risk.checkpoints.length / triangle(risk.markets);
  const block = Math.min(Math.floor(from / BLOCK_DAYS), blocks - 1);
  const first = block * BLOCK_DAYS;
  return covariances(blockRisk(risk, block), risk.markets, from - first, to - first);
}

/** A packed covariance in full, with its correlations shrunk. */
export function unpackCovariance(
  packed: Float64Array,
  markets: number,
  shrinkage = 0,
): Float64Array {
  return Float64Array.from({ length: markets * markets }, (_, cell) => {
    const [i, j] = [Math.floor(cell / markets), cell % markets];
    return packed[triangle(Math.max(i, j)) + Math.min(i, j)] * (i === j ? 1 : 1 - shrinkage);
  });
}

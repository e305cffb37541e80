// The design: the signals and the risk model on one calendar, which is all that fits and decisions see.

import type { BlockTables } from '../../../native/moments';
import { BLOCK_DAYS } from '../data/blocks';
import type { Panel } from '../data/panel';
import { buildSignals, type Signals } from '../features/signals';
import { blockRisk, riskModelOf, type RiskModel } from '../risk/model';
import type { Study } from '../study/schema';

export interface Design extends Signals {
  risk: RiskModel;
}

/** A backtest builds the two halves side by side, and caches each. */
export function buildDesign(panel: Panel, study: Pick<Study, 'features' | 'covariance'>): Design {
  const signals = buildSignals(panel, study.features);
  return { ...signals, risk: riskModelOf(signals, study.covariance) };
}

export function blockTables(design: Design, block: number): BlockTables & { firstRow: number } {
  const { markets, owners } = design;
  const firstRow = block * BLOCK_DAYS;
  return {
    firstRow,
    days: Math.min(BLOCK_DAYS, design.days - firstRow),
    markets,
    owners,
    featureOf: design.featureOf,
    returns: design.returns.subarray(firstRow * markets),
    eligible: design.eligible.subarray(firstRow * markets),
    features: design.features.subarray(firstRow * owners.length),
    stride: BLOCK_DAYS,
    firstRows: design.firstRows.map((row) => row - firstRow),
    risk: blockRisk(design.risk, block),
  };
}

// The host's side of kernel/moments: covariances, their inverses and the sums that fit a model.

import { Arena, triangle } from './arena';

/** In the order of the kernel's `Loss`. */
const LOSSES = ['squares', 'outer', 'ewma', 'estimate'] as const;
export type Loss = (typeof LOSSES)[number];

export function lossCode(loss: Loss): number {
  return LOSSES.indexOf(loss);
}

/** Tables have a row a day, from the block's first. They may run past the block's last. */
export interface BlockTables {
  days: number;
  markets: number;
  returns: Float64Array;
  ageScale: Float64Array;
  eligible: Uint8Array;
  features: Float64Array;
  /** The market of each column of `features`, in rising order. */
  owners: Int32Array;
  /** The packed EWMA sums of the day before the block. */
  checkpoint: Float64Array;
}

export interface MomentSettings {
  decay: number;
  shrinkage: number;
  /** Rows from a decision to the return that it earns. */
  ahead: number;
  equalities: { rows: Float64Array; targets: Float64Array };
  /** For simulations: W is a plain mean over a window, and the loss `ewma` has this packed V. */
  simulated?: { window: number; realised: Float64Array };
}

export interface Repair {
  day: number;
  /** Infinity if no shrinkage helped. */
  shrinkage: number;
  market: number;
  twin: number;
}

const REPAIR_SHRINKAGES = [1e-6, 1e-5, 1e-4, 1e-3, 1e-2, 1e-1, 1];
/** The kernel reads two days at a time, and so up to this many rows past the last it needs. */
const SPARE_ROWS = 2;

/** The packed EWMA sums before each block of `blockDays` days, end to end. */
export function ewmaCheckpoints(
  returns: Float64Array,
  ageScale: Float64Array,
  markets: number,
  decay: number,
  blockDays: number,
): Float64Array {
  const arena = new Arena();
  const blocks = Math.ceil(returns.length / markets / blockDays);
  const length = returns.length + SPARE_ROWS * markets;
  arena.kernel.setBlock(markets, arena.put(returns, length), arena.put(ageScale, length), 0, decay);
  const checkpoints = arena.reserve(8 * blocks * triangle(markets));
  arena.kernel.writeCheckpoints(checkpoints, blocks, blockDays);
  return arena.doubles(checkpoints, blocks * triangle(markets)).slice();
}

/** One pass over a block. Ranges of days must be asked for in rising order. */
export class BlockMoments {
  private readonly arena = new Arena();
  private readonly repairLog: number;
  private inverses = 0;
  private keptFrom = 0;

  constructor(
    private readonly tables: BlockTables,
    settings: MomentSettings,
  ) {
    const { arena } = this;
    const { markets, owners } = tables;
    const rows = tables.days + settings.ahead + SPARE_ROWS;
    const put = (table: Float64Array | Uint8Array, width: number) =>
      arena.put(table.subarray(0, rows * width), rows * width);
    arena.kernel.setBlock(
      markets,
      put(tables.returns, markets),
      put(tables.ageScale, markets),
      put(tables.eligible, markets),
      settings.decay,
    );
    this.repairLog = arena.reserve(4 * 3 * rows);
    arena.kernel.openDays(
      arena.put(tables.checkpoint),
      settings.shrinkage,
      this.repairLog,
      settings.ahead,
      settings.equalities.targets.length,
      arena.put(settings.equalities.rows),
      arena.put(settings.equalities.targets),
      owners.length,
      put(tables.features, owners.length),
      arena.put(owners),
      settings.simulated?.window ?? 0,
      settings.simulated ? arena.put(settings.simulated.realised) : 0,
    );
  }

  /** Makes `normalEquations` save each day's packed W^-1 as it goes, from a day on. */
  keepInverses(from = 0): void {
    this.keptFrom = from;
    this.inverses = this.arena.reserve(
      8 * (this.tables.days - from) * triangle(this.tables.markets),
    );
  }

  /**
   * For each range between neighbouring `cuts` and each loss: H packed, sum X'Q y and sum X'Q V o,
   * end to end. Days after the last cut are visited only if the inverses are kept.
   */
  normalEquations(cuts: number[], losses: Loss[]): Float64Array[][] {
    const { arena } = this;
    const coefficients = this.tables.owners.length;
    const length = triangle(coefficients) + 2 * coefficients;
    arena.kernel.openNormalEquations(losses.length);
    const codes = arena.put(Int32Array.from(losses, lossCode));
    const totals = arena.reserve(8 * length * losses.length);
    const sum = (from: number, to: number, count: number) =>
      arena.kernel.sumNormalEquations(from, to, count, codes, totals, this.inverses, this.keptFrom);

    if (this.inverses) sum(this.keptFrom, cuts.at(0) ?? 0, 0);
    const sums = cuts.slice(1).map((to, range) => {
      sum(cuts[range], to, losses.length);
      return losses.map((_, k) => arena.doubles(totals + 8 * k * length, length).slice());
    });
    if (this.inverses) sum(cuts.at(-1) ?? this.keptFrom, this.tables.days, 0);
    return sums;
  }

  copyInverses(target: Float64Array): void {
    target.set(this.arena.doubles(this.inverses, target.length));
  }

  /** The packed middles of the paper's and the robust variance, end to end. */
  sandwiches(
    from: number,
    to: number,
    loss: Loss,
    riskAversion: number,
    theta: Float64Array,
    residualCovariance: Float64Array,
  ): Float64Array {
    const { arena } = this;
    const length = 2 * triangle(theta.length);
    const totals = arena.reserve(8 * length);
    arena.kernel.sumSandwiches(
      from,
      to,
      lossCode(loss),
      riskAversion,
      arena.put(theta),
      arena.put(residualCovariance),
      totals,
    );
    return arena.doubles(totals, length).slice();
  }

  /** The days visited so far whose estimate was nearly singular. */
  repairs(): Repair[] {
    const log = this.arena.integers(this.repairLog, 3 * this.tables.days);
    const repairs: Repair[] = [];
    for (let day = 0; day < this.tables.days; day++) {
      const step = log[3 * day];
      if (step === 0) continue;
      const shrinkage = REPAIR_SHRINKAGES.at(step - 1) ?? Infinity;
      repairs.push({ day, shrinkage, market: log[3 * day + 1], twin: log[3 * day + 2] });
    }
    return repairs;
  }
}

// The host's side of kernel/moments: covariances, their inverses and the sums that fit a model.

import { Arena, type FeatureTable, triangle } from './arena';
import { type BlockRisk, loadRisk, SPARE_ROWS } from './covariance';
import { type Address, NOWHERE } from './routines';

/** In the order of the kernel's `Loss`. */
const LOSSES = ['squares', 'outer', 'ewma', 'estimate'] as const;
export type Loss = (typeof LOSSES)[number];

export function lossCode(loss: Loss): number {
  return LOSSES.indexOf(loss);
}

/** What a model's sums depend on. Pooled ones are by feature, and the others by coefficient. */
export interface Summed {
  loss: Loss;
  pooled: boolean;
}

/** Of one set of sums over so many groups, laid out as in kernel/moments/normal-equations. */
export function sumsLength(groups: number, pooled: boolean): number {
  return triangle(groups) + (pooled ? 3 : 2) * groups;
}

/** Tables start on the block's first day, and may run past its last. All but the features have a row a day. */
export interface BlockTables extends FeatureTable {
  days: number;
  markets: number;
  returns: Float64Array;
  eligible: Uint8Array;
  /** The feature of each column. Only pooling needs it. */
  featureOf?: Int32Array;
  risk: BlockRisk;
}

export interface MomentSettings {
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

/** One pass over a block. Ranges of days must be asked for in rising order. */
export class BlockMoments {
  private readonly arena = new Arena();
  private readonly repairLog: Address;
  private readonly featureCount: number;
  private inverses = NOWHERE;
  private keptFrom = 0;

  constructor(
    private readonly tables: BlockTables,
    private readonly settings: MomentSettings,
  ) {
    const { arena } = this;
    const { markets, owners, featureOf, risk } = tables;
    const rows = tables.days + settings.ahead + SPARE_ROWS;
    const put = (table: Float64Array | Uint8Array, width: number) => arena.put(table, rows * width);
    arena.kernel.setBlock(markets, put(tables.returns, markets), put(tables.eligible, markets));
    loadRisk(arena, risk, rows * markets);
    this.repairLog = arena.reserve(4 * 3 * rows);
    arena.kernel.openDays(
      arena.put(risk.checkpoint),
      risk.shrinkage,
      this.repairLog,
      settings.ahead,
      settings.equalities.targets.length,
      arena.put(settings.equalities.rows),
      arena.put(settings.equalities.targets),
      owners.length,
      arena.putColumns(tables, tables.days),
      tables.days + 1,
      arena.put(owners),
      settings.simulated?.window ?? 0,
      settings.simulated ? arena.put(settings.simulated.realised) : NOWHERE,
    );
    this.featureCount = featureOf ? Math.max(...featureOf) + 1 : 0;
    if (featureOf) arena.kernel.openPool(this.featureCount, arena.put(featureOf));
  }

  private groups(pooled: boolean): number {
    return pooled ? this.featureCount : this.tables.owners.length;
  }

  /** Makes `normalEquations` save each day's packed W^-1 as it goes, from a day on. */
  keepInverses(from = 0): void {
    this.keptFrom = from;
    this.inverses = this.arena.reserveUncleared(
      8 * (this.tables.days - from) * triangle(this.tables.markets),
    );
  }

  /**
   * For each range between neighbouring `cuts` and each loss: H packed, sum X'Q y and sum X'Q V o,
   * end to end. Days after the last cut are visited only if the inverses are kept.
   * `keep` copies a result out of the kernel.
   */
  normalEquations(
    cuts: number[],
    losses: Summed[],
    keep = (view: Float64Array): Float64Array => view.slice(),
  ): Float64Array[][] {
    const { arena } = this;
    const starts = [0];
    for (const { pooled } of losses)
      starts.push(starts[starts.length - 1] + sumsLength(this.groups(pooled), pooled));
    arena.kernel.openNormalEquations();
    const codes = arena.put(Int32Array.from(losses, ({ loss }) => lossCode(loss)));
    const flags = arena.put(Uint8Array.from(losses, ({ pooled }) => Number(pooled)));
    const totals = arena.reserveUncleared(8 * starts[losses.length]);
    const { inverses, keptFrom } = this;
    const sum = (from: number, to: number, count: number) =>
      arena.kernel.sumNormalEquations(from, to, count, codes, flags, totals, inverses, keptFrom);

    if (this.inverses) sum(this.keptFrom, cuts.at(0) ?? 0, 0);
    const sums = cuts.slice(1).map((to, range) => {
      sum(cuts[range], to, losses.length);
      const all = arena.doubles(totals, starts[losses.length]);
      return losses.map((_, k) => keep(all.subarray(starts[k], starts[k + 1])));
    });
    if (this.inverses) sum(cuts.at(-1) ?? this.keptFrom, this.tables.days, 0);
    return sums;
  }

  /** For each coefficient, the days in from..to with a feature other than 0, and with its market eligible. */
  counts(from: number, to: number): { present: Int32Array; eligible: Int32Array } {
    const { arena } = this;
    const count = this.tables.owners.length;
    const [present, eligible] = [arena.reserve(4 * count), arena.reserve(4 * count)];
    arena.kernel.countDays(from, to, present, eligible);
    return {
      present: arena.integers(present, count).slice(),
      eligible: arena.integers(eligible, count).slice(),
    };
  }

  copyInverses(target: Float64Array): void {
    target.set(this.arena.doubles(this.inverses, target.length));
  }

  /** The packed middles of the paper's and the robust variance, end to end. */
  sandwiches(
    from: number,
    to: number,
    { loss, pooled }: Summed,
    riskAversion: number,
    theta: Float64Array,
    residualCovariance: Float64Array,
  ): Float64Array {
    const { arena } = this;
    const length = 2 * triangle(this.groups(pooled));
    const totals = arena.reserve(8 * length);
    arena.kernel.sumSandwiches(
      from,
      to,
      lossCode(loss),
      pooled,
      riskAversion,
      arena.put(theta),
      arena.put(residualCovariance),
      totals,
    );
    return arena.doubles(totals, length).slice();
  }

  private putInverses(packed: Float64Array): Address {
    return this.arena.put(packed, (this.tables.days + 1) * triangle(this.tables.markets));
  }

  /** Q y, a row a day, from the block's packed inverses. A view. */
  responses(inverses: Float64Array): Float64Array {
    const { arena } = this;
    const { days, markets } = this.tables;
    const responses = arena.reserve(8 * (days + 1) * markets);
    arena.kernel.writeResponses(days, this.putInverses(inverses), responses);
    return arena.doubles(responses, days * markets);
  }

  /** Gives a view of the loadings of up to `mostDays` days at a time, laid out as in kernel/moments/loadings. */
  loadings(
    inverses: Float64Array,
    pooled: boolean,
    mostDays: number,
  ): (from: number, to: number) => Float64Array {
    const { arena, tables } = this;
    const size =
      tables.markets * (this.groups(pooled) + 1 + this.settings.equalities.targets.length);
    const packed = this.putInverses(inverses);
    const loadings = arena.reserve(8 * (Math.min(mostDays, tables.days) + 1) * size);
    return (from, to) => {
      arena.kernel.writeLoadings(from, to, packed, pooled, loadings);
      return arena.doubles(loadings, (to - from) * size);
    };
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

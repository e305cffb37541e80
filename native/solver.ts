// The host's side of kernel/solver: the daily QP over a block of days.

import { Arena, type FeatureTable } from './arena';
import { type Address, NOWHERE } from './routines';

/** In the order of the kernel's `Outcome`. */
const OUTCOMES = ['optimal', 'relaxed', 'infeasible', 'too-volatile', 'stalled'] as const;
export type Outcome = (typeof OUTCOMES)[number];

export const RELAXED = OUTCOMES.indexOf('relaxed');

/** Views with a row a day, valid until the solver's next call. */
export interface Results {
  weights: Float64Array;
  variances: Float64Array;
  /** Places among the outcomes. */
  outcomes: Int32Array;
  outcome: (day: number) => Outcome;
}

/** Absent limits are infinite. */
export interface SolverLimits {
  /** General rows, each with an entry a market. */
  rows: Float64Array;
  /** The markets' bounds, then the rows'. A row with equal limits is an equality. */
  lower: Float64Array;
  upper: Float64Array;
  gross: number;
  /** Further gross caps, each on the markets that have a 1 among its entries. */
  grossGroups?: { entries: number[]; max: number }[];
  turnover: number;
  /** Caps z'W z, so it is a daily figure. */
  variance: number;
}

/** Each table but the features has a row a day. */
export interface DecisionTables extends FeatureTable {
  days: number;
  markets: number;
  /** Packed W^-1, with zero rows for ineligible markets. */
  inverses: Float64Array;
  eligible: Uint8Array;
  rebalances: Uint8Array;
  /** For moving only a share of the way to the aim. `estimates` is packed W. */
  slowly?: { speed: number; estimates: Float64Array };
  /** For a no-trade zone: what the objective charges for each unit of weight traded in each market. */
  tolls?: Float64Array;
  /** On each market's absolute weight, beside its bounds, which they must not contradict. */
  ceilings?: Float64Array;
}

export class DailySolver {
  private readonly output: Record<'weights' | 'variances' | 'outcomes', Address>;
  private limitCount = 0;
  /** The groups, then the whole book if it has a cap. */
  private groupCount = 0;
  private capCount = 0;

  /** A single problem, solved aside. `inverse` is packed. It has no forecast unless `own` gives one. */
  static forOneProblem(
    size: number,
    inverse: Float64Array,
    own?: Partial<DecisionTables>,
  ): DailySolver {
    const tables = {
      days: 1,
      markets: size,
      inverses: inverse,
      eligible: new Uint8Array(size).fill(1),
      rebalances: Uint8Array.of(1),
      features: new Float64Array(),
      stride: 1,
      owners: new Int32Array(),
      ...own,
    };
    return new DailySolver(tables, new Arena('aside'));
  }

  constructor(
    protected readonly tables: DecisionTables,
    protected readonly arena = new Arena(),
  ) {
    const { days, markets, owners, slowly, tolls, ceilings } = tables;
    arena.kernel.setDecisionDays(
      markets,
      arena.put(tables.inverses),
      arena.put(tables.eligible.subarray(0, days * markets)),
      arena.put(tables.rebalances.subarray(0, days)),
      owners.length,
      arena.putColumns(tables, days),
      days + 1,
      arena.put(owners),
    );
    arena.kernel.setTrading(
      slowly?.speed ?? 1,
      slowly ? arena.put(slowly.estimates) : NOWHERE,
      tolls ? arena.put(tolls) : NOWHERE,
      ceilings ? arena.put(ceilings) : NOWHERE,
    );
    this.output = {
      weights: arena.reserve(8 * days * markets),
      variances: arena.reserve(8 * days),
      outcomes: arena.reserve(4 * days),
    };
  }

  /** Begins a path of weights from `previous`, with no warm start. Risk aversion may vary by day. */
  begin(limits: SolverLimits, riskAversion: number | Float64Array, previous: Float64Array): void {
    const { arena } = this;
    const { days, markets } = this.tables;
    this.limitCount = limits.lower.length;
    const { gross, grossGroups = [] } = limits;
    const caps = [
      ...grossGroups,
      ...(gross < Infinity ? [{ entries: new Array<number>(markets).fill(1), max: gross }] : []),
    ];
    [this.groupCount, this.capCount] = [grossGroups.length, caps.length];
    arena.kernel.openConstraints(
      markets,
      this.limitCount - markets,
      arena.put(limits.rows),
      arena.put(limits.lower),
      arena.put(limits.upper),
      caps.length,
      arena.put(Float64Array.from(caps.flatMap(({ entries }) => entries))),
      arena.put(Float64Array.from(caps, ({ max }) => max)),
    );
    arena.kernel.openDecision(limits.turnover, limits.variance);
    const daily =
      typeof riskAversion === 'number' ? new Float64Array(days).fill(riskAversion) : riskAversion;
    arena.kernel.beginPath(arena.put(previous), arena.put(daily, days));
  }

  /** Decides the rebalance days in from..to. Returns the day that failed, or `to`. */
  decide(from: number, to: number, theta: Float64Array): number {
    const { weights, variances, outcomes } = this.output;
    return this.arena.kernel.decideDays(
      from,
      to,
      this.arena.put(theta),
      weights,
      variances,
      outcomes,
    );
  }

  results(): Results {
    const { days, markets } = this.tables;
    const outcomes = this.arena.integers(this.output.outcomes, days);
    return {
      weights: this.arena.doubles(this.output.weights, days * markets),
      variances: this.arena.doubles(this.output.variances, days),
      outcomes,
      outcome: (day) => OUTCOMES[outcomes[day]],
    };
  }

  /**
   * The last day's multipliers, such that f - riskAversion x W z is their sum times the normals.
   * The active set is the limits whose multiplier is not 0: positive at an upper limit.
   */
  multipliers(): {
    limits: Float64Array;
    grossGroups: Float64Array;
    gross: number;
    turnover: number;
    riskAversion: number;
  } {
    const length = this.limitCount + this.capCount + 2;
    const address = this.arena.reserve(8 * length);
    this.arena.kernel.writeMultipliers(address);
    const all = this.arena.doubles(address, length);
    const caps = all.slice(this.limitCount, -2);
    return {
      limits: all.slice(0, this.limitCount),
      grossGroups: caps.slice(0, this.groupCount),
      gross: caps.at(this.groupCount) ?? 0,
      turnover: all[length - 2],
      riskAversion: all[length - 1],
    };
  }

  /** After a failure: +1 or -1 for the side of each bound and row at fault, else 0, and which gross caps are. */
  conflict(): { sides: Int32Array; grossGroups: boolean[]; gross: boolean } {
    const all = this.arena.integers(
      this.arena.kernel.conflictAddress(),
      this.limitCount + this.capCount,
    );
    const caps = Array.from(all.subarray(this.limitCount), Boolean);
    return {
      sides: all.slice(0, this.limitCount),
      grossGroups: caps.slice(0, this.groupCount),
      gross: caps.at(this.groupCount) ?? false,
    };
  }

  /** Changes to the working set since `begin`. */
  iterations(): number {
    return this.arena.kernel.iterationCount();
  }
}

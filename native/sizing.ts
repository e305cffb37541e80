// The host's side of kernel/sizing: whole contracts over a run of days, each chosen from the last.

import { Arena } from './arena';
import { type BlockRisk, openRisk } from './covariance';
import { type Address, NOWHERE } from './routines';

interface Range {
  min: number;
  max: number;
}

/** Each table has a row a day. Weights are shares of NAV. */
export interface SizingTables {
  /** The model's. */
  weights: Float64Array;
  /** One contract as a weight. 0 for a market that is not sized. */
  lots: Float64Array;
  /** The weight that a market keeps where it is not sized. */
  unsized: Float64Array;
  /** The cost of a unit of weight traded. */
  rates: Float64Array;
  /** On absolute weights, beside the bounds. */
  ceilings?: Float64Array;
}

export interface SizingLimits {
  bounds: Range[];
  /** On each market's contracts. They outrank all the others. */
  ranges?: Range[];
  /** On sums of weights, and of absolute weights. */
  rows: (Range & { entries: number[] })[];
  caps: { entries: number[]; max: number }[];
  /** Annual, over so many days. */
  volatility: number;
  daysAYear: number;
}

/** One full W for every day, or a block's risk model, on whose day `firstDay` the tables start. */
export type SizingRisk =
  Float64Array | { block: BlockRisk; firstDay: number; shrinkageOn: (day: number) => number };

/** Views of the day in hand. */
export type SizingDay = Record<
  'covariance' | 'held' | 'fewest' | 'most' | 'fractions',
  Float64Array
>;

function bothSides(ranges: Range[]): Float64Array {
  return Float64Array.from([...ranges.map(({ min }) => min), ...ranges.map(({ max }) => max)]);
}

export class ContractSolver {
  readonly days: number;
  private readonly markets: number;
  private readonly arena: Arena;
  private readonly at: Record<
    keyof SizingTables | 'covariance' | 'held' | 'room' | 'fractions' | 'contracts',
    Address
  >;

  constructor(
    tables: SizingTables,
    { bounds, ranges, rows, caps, volatility, daysAYear }: SizingLimits,
    private readonly risk: SizingRisk,
    held: Float64Array,
  ) {
    const markets = (this.markets = held.length);
    this.days = tables.weights.length / markets;
    const isFixed = risk instanceof Float64Array;
    const arena = isFixed ? new Arena() : openRisk(risk.block, markets, risk.firstDay + this.days);
    const { kernel } = (this.arena = arena);
    if (!isFixed) kernel.openEstimates(arena.put(risk.block.checkpoint));
    const at = (this.at = {
      weights: arena.put(tables.weights),
      lots: arena.put(tables.lots),
      unsized: arena.put(tables.unsized),
      rates: arena.put(tables.rates),
      ceilings: tables.ceilings ? arena.put(tables.ceilings) : NOWHERE,
      covariance: arena.put(isFixed ? risk : new Float64Array(), markets * markets + 1),
      held: arena.put(held),
      room: arena.reserve(16 * markets),
      fractions: arena.reserve(8 * markets),
      contracts: arena.reserve(8 * markets * this.days),
    });
    kernel.openProblem(
      markets,
      at.covariance,
      at.held,
      arena.put(bothSides(bounds)),
      arena.put(bothSides(ranges ?? bounds.map(() => ({ min: -Infinity, max: Infinity })))),
      at.room,
    );
    const sums = [...rows, ...caps.map((cap) => ({ ...cap, min: -Infinity }))];
    kernel.openJointLimits(
      sums.length,
      rows.length,
      arena.put(Float64Array.from(sums.flatMap(({ entries }) => entries))),
      arena.put(Float64Array.from(sums, ({ min }) => min)),
      arena.put(Float64Array.from(sums, ({ max }) => max)),
      volatility,
      daysAYear,
    );
    kernel.openSizing(at.fractions);
  }

  private rowOf(table: Address, day: number): Address {
    return table && ((table + 8 * day * this.markets) as Address);
  }

  /** Starts a day, on which a rate times `scale` is its toll. False if the fractions need the daily solver. */
  inFractions(day: number, scale: number): boolean {
    const { at, risk } = this;
    const { kernel } = this.arena;
    if (!(risk instanceof Float64Array))
      kernel.writeEstimate(at.covariance, risk.firstDay + day, risk.shrinkageOn(day));
    kernel.loadProblem(
      this.rowOf(at.weights, day),
      this.rowOf(at.lots, day),
      this.rowOf(at.unsized, day),
      this.rowOf(at.rates, day),
      scale,
      this.rowOf(at.ceilings, day),
    );
    return kernel.sizeInFractions() !== 0;
  }

  today(): SizingDay {
    const { arena, at, markets } = this;
    return {
      covariance: arena.doubles(at.covariance, markets * markets),
      held: arena.doubles(at.held, markets),
      fewest: arena.doubles(at.room, markets),
      most: arena.doubles(this.rowOf(at.room, 1), markets),
      fractions: arena.doubles(at.fractions, markets),
    };
  }

  /** Ends the day. Returns the daily variance of its contracts. */
  inWholes(day: number): number {
    return this.arena.kernel.sizeInWholes(this.rowOf(this.at.contracts, day));
  }

  /** A view, with a row a day. */
  contracts(): Float64Array {
    return this.arena.doubles(this.at.contracts, this.days * this.markets);
  }
}

// What a kind of feature has to say for itself. Each is one file in kinds/ and one row of the table.

import { z } from 'zod';
import { fields } from '../../common/validation';
import type { Reading } from '../data/readings';
import { alone, name, setting, symbols } from '../study/setting';
import { TRANSFORMS } from './transforms';

/** One market, with an entry a date of the panel. A signal's row t may use rows up to t only. */
export interface Past {
  /** Its column of the panel. */
  index: number;
  /** 1 on the dates when it may be held. */
  eligible: Uint8Array;
  /** 0 before its first return, and when it is shut. */
  returns: Float64Array;
  /** The sum of the returns before each row, and then of them all. Over zero returns it stands still. */
  totals: () => Float64Array;
  /** Rows since it started, inclusive, or 0. */
  ages: Int32Array;
  /** What the kind `reads`, or NaN where there is none. */
  input: Float64Array;
  /** Its own daily volatility, at a decay that no study sets, so that signals ignore the risk model. */
  volatilities: () => Float64Array;
}

/** For a signal that looks beyond its own market, or reads several series. */
export interface Universe {
  days: number;
  /** The number of markets. */
  size: number;
  at: (index: number) => Past;
  markets: () => Past[];
  named: (symbol: string) => Past;
  /** Copies a market's values of the panel's series of that label into `column`, with NaN where there is none. */
  stored: (label: string, market: Past, column: Float64Array) => Float64Array;
}

export interface Input {
  /** The same name is the same series in every feature. */
  name: string;
  reading: Reading;
  /** Whose values it takes. */
  from: 'own' | 'all' | { market: string };
}

export interface FeatureKind<Schema extends z.ZodType, Settings = z.output<Schema>> {
  title: string;
  /** What it bets on, in a sentence. */
  bet: string;
  /** Its settings with their wording, which makes its card in the form and its axes of a sweep. */
  schema: Schema;
  /** What the form offers to add, in order of preference. The look-ahead test runs the last. */
  examples: (imported: string[]) => z.input<Schema>[];
  /** How results and study files name it. Released labels never change. */
  label: (feature: Settings) => string;
  /** How charts and tables name it. */
  name: (feature: Settings) => string;
  /** The stored series that it is made from, if the returns are not enough. */
  reads?: (feature: Settings) => Reading;
  /** In place of `reads`, where there are several. */
  inputs?: (feature: Settings) => Input[];
  /** Whether it needs every market's values before it can give one's. */
  isJoint?: (feature: Settings) => boolean;
  /** The age before which no market may be held. Without one, the feature is just absent while young. */
  warmUp?: (feature: Settings) => number;
  /** In units of a daily return, and NaN where it is absent. It may overwrite and return `spare`, or the market's `input`. */
  signal: (
    feature: Settings,
    dates: Int32Array,
    universe: Universe,
  ) => (market: Past, spare: Float64Array) => Float64Array;
}

export function featureKind<Schema extends z.ZodType>(kind: FeatureKind<Schema>) {
  return kind;
}

/** What any feature takes, whatever its kind. */
export const SHARED_SETTINGS = {
  markets: setting(symbols.optional(), { label: 'Used for', blank: 'All' }),
  ...TRANSFORMS,
  label: setting(name.optional(), {
    label: 'Label',
    blank: 'Automatic',
    hint: 'Tells it from another of the same kind.',
  }),
};

export function kindSchema<Kind extends string, Shape extends z.ZodRawShape>(
  kind: Kind,
  shape: Shape,
) {
  return fields({
    kind: setting(z.literal(kind), { label: 'Kind', phrase: alone }),
    ...shape,
    ...SHARED_SETTINGS,
  });
}

// Every feature's value for every market and date. Row t is computed from rows up to t.

import { YEAR } from '../../common/dates';
import { type Aged, ageMarkets } from '../data/eligibility';
import type { Panel, PanelMarket } from '../data/panel';
import { blankFeatures, type FeatureValues, writeColumn } from './feature-table';
import type { Past } from './kind';
import { type Feature, FEATURE_KINDS, featureLabel } from './table';
import { clip, type Column, smoothed, subtractMean } from './transforms';
import { NEIGHBOURS, universeOf } from './universe';

/** With a column of features for each coefficient. */
export interface Signals extends Aged, FeatureValues {
  /** Each coefficient's market, in rising order, and its place in the study's features. */
  owners: Int32Array;
  featureOf: Int32Array;
}

/** The longest warm-up that any of the features asks for, or 0. */
export function longestWarmUp(features: Feature[]): number {
  return Math.max(0, ...features.map((item) => FEATURE_KINDS[item.kind].warmUp?.(item) ?? 0));
}

/** The age at which a market becomes eligible. */
export function warmUpDays(features: Feature[]): number {
  return Math.max(YEAR, longestWarmUp(features));
}

/** A coefficient for each market, and each feature that applies to it. */
export function coefficientsOf(
  markets: Pick<PanelMarket, 'symbol'>[],
  features: Feature[],
): Pick<Signals, 'owners' | 'featureOf'> {
  const pairs = markets.flatMap(({ symbol }, market) =>
    features.flatMap((item, feature) =>
      (item.markets?.includes(symbol) ?? true) ? { market, feature } : [],
    ),
  );
  return {
    owners: Int32Array.from(pairs, ({ market }) => market),
    featureOf: Int32Array.from(pairs, ({ feature }) => feature),
  };
}

export function coefficientNames(
  symbols: string[],
  features: Feature[],
  { owners, featureOf }: Pick<Signals, 'owners' | 'featureOf'>,
): { market: string; feature: string }[] {
  const labels = features.map(featureLabel);
  return Array.from(owners, (market, column) => ({
    market: symbols[market],
    feature: labels[featureOf[column]],
  }));
}

/** What a thread needs to work out signals. `input` and `spare` are columns that any of them may write over. */
function deskOf(panel: Panel, aged: Aged) {
  const [input, spare] = [new Float64Array(aged.days), new Float64Array(aged.days)];
  return {
    panel,
    universe: universeOf(panel, aged),
    input,
    spare,
    readers: new Map<Feature, Reader>(),
  };
}

type Desk = ReturnType<typeof deskOf>;

/** Hands over one feature for each of some markets, after its transforms. NaN where it is absent. */
type Reader = (markets: number[], take: (column: Column, at: number) => void) => void;

/** A column that is handed over may be written over by the next. */
function readerOf({ panel, universe, input, spare }: Desk, feature: Feature): Reader {
  const kind = FEATURE_KINDS[feature.kind];
  const signal = kind.signal(feature, panel.dates, universe);
  const columnOf = (market: Past): Column => {
    const own = kind.reads
      ? { ...market, input: universe.stored(featureLabel(feature), market, input) }
      : market;
    return { values: signal(own, spare), eligible: market.eligible };
  };
  return (members, take) => {
    const markets = members.map(universe.at);
    if (feature.relativeTo === undefined)
      markets.forEach((market, at) =>
        take(transformed(panel, feature, [market], [columnOf(market)])[0], at),
      );
    else
      transformed(
        panel,
        feature,
        markets,
        markets.map((market) => copyOf(columnOf(market))),
      ).forEach(take);
  };
}

function copyOf({ values, eligible }: Column): Column {
  return { values: values.slice(), eligible };
}

function transformed(
  panel: Panel,
  { smooth, relativeTo, cap }: Feature,
  markets: Past[],
  columns: Column[],
): Column[] {
  if (smooth !== undefined) for (const own of columns) own.values = smoothed(own.values, smooth);
  if (relativeTo !== undefined) {
    const groupOf = (_: Column, at: number) =>
      relativeTo === 'sector' ? panel.markets[markets[at].index].sector : '';
    for (const group of Map.groupBy(columns, groupOf).values()) subtractMean(group);
  }
  if (cap !== undefined)
    columns.forEach(({ values }, at) => clip(values, cap, markets[at].volatilities()));
  return columns;
}

/**
 * For looking at, one feature at a time: each market's values as a study of `features` computes them,
 * but NaN where absent and kept while the market may not be held. Undefined where it does not apply.
 */
export function signalsByFeature(panel: Panel, features: Feature[]) {
  const desk = deskOf(panel, ageMarkets(panel, warmUpDays(features)));
  return (feature: Feature): (Float64Array | undefined)[] => {
    const members = [...coefficientsOf(panel.markets, [feature]).owners];
    const columns = panel.markets.map((): Float64Array | undefined => undefined);
    readerOf(desk, feature)(members, ({ values }, at) => (columns[members[at]] = values.slice()));
    return columns;
  };
}

/** With a table of features that is still all 0. */
export function blankSignals(panel: Panel, features: Feature[]): Signals {
  const { owners, featureOf } = coefficientsOf(panel.markets, features);
  const table = blankFeatures(panel.dates.length, owners.length);
  return { ...ageMarkets(panel, warmUpDays(features)), ...table, owners, featureOf };
}

/** Some features in some markets, by their places. */
export interface Lot {
  features: number[];
  markets: number[];
}

function isJoint(feature: Feature): boolean {
  return (
    feature.relativeTo !== undefined || (FEATURE_KINDS[feature.kind].isJoint?.(feature) ?? false)
  );
}

/** Lots that can be worked out apart: one for each signal that sets markets against each other, and the rest by market. */
export function separateSignals({ markets }: Panel, features: Feature[]): Lot[] {
  const joint = [...features.keys()].filter((at) => isJoint(features[at]));
  const apart = [...features.keys()].filter((at) => !joint.includes(at));
  const groups = Map.groupBy(markets.keys(), (market) => Math.floor(market / NEIGHBOURS));
  return [
    ...joint.map((at) => ({ features: [at], markets: [...markets.keys()] })),
    ...[...groups.values()].map((own) => ({ features: apart, markets: own })),
  ];
}

/** A thread's lots of one table share what it has read for them. */
const desks = new WeakMap<Signals, Desk>();

/** Fills in the columns of one lot. */
export function writeSignals(panel: Panel, features: Feature[], signals: Signals, lot: Lot): void {
  const { owners, featureOf } = signals;
  const desk = desks.get(signals) ?? deskOf(panel, signals);
  desks.set(signals, desk);
  // A joint signal's reader holds every market's values, and no later lot needs it.
  const isKept = !lot.features.some((at) => isJoint(features[at]));
  const readers = isKept ? desk.readers : new Map<Feature, Reader>();
  const own = [...owners.keys()].filter(
    (column) => lot.markets.includes(owners[column]) && lot.features.includes(featureOf[column]),
  );
  // A market at a time where they can be apart, while its columns are in the processor's cache.
  const batchOf = (column: number) =>
    features[featureOf[column]].relativeTo === undefined ? column : -1 - featureOf[column];
  for (const places of Map.groupBy(own, batchOf).values()) {
    const feature = features[featureOf[places[0]]];
    const read = readers.get(feature) ?? readerOf(desk, feature);
    readers.set(feature, read);
    read(
      places.map((column) => owners[column]),
      (column, at) => writeColumn(signals, places[at], column),
    );
  }
}

export function buildSignals(panel: Panel, features: Feature[]): Signals {
  const signals = blankSignals(panel, features);
  writeSignals(panel, features, signals, {
    features: [...features.keys()],
    markets: [...panel.markets.keys()],
  });
  return signals;
}

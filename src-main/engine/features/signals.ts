// Every feature's value for every market and date. Row t is computed from rows up to t.

import { YEAR } from '../../common/dates';
import { sharedDoubles } from '../../common/shared-arrays';
import { type Aged, ageMarkets } from '../data/eligibility';
import type { Panel, PanelMarket } from '../data/panel';
import { inputLabel, readingName } from '../data/readings';
import { SIGNAL_DECAY, volatilities } from '../data/volatility';
import type { Past, Universe } from './kind';
import { type Feature, FEATURE_KINDS, featureLabel } from './table';
import { clip, type Column, smoothed, subtractMean } from './transforms';

export interface Signals extends Aged {
  /** A row a date and a column a coefficient. 0 where it is absent, or its market is not eligible. */
  features: Float64Array;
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

function copyColumn(
  column: Float64Array,
  table: Float64Array,
  markets: number,
  market: number,
): Float64Array {
  for (let row = 0, days = column.length; row < days; row++)
    column[row] = table[row * markets + market];
  return column;
}

function copyAges(
  ages: Int32Array,
  eligible: Uint8Array,
  allAges: Int32Array,
  allEligible: Uint8Array,
  markets: number,
  market: number,
): void {
  for (let row = 0, days = ages.length; row < days; row++) {
    ages[row] = allAges[row * markets + market];
    eligible[row] = allEligible[row * markets + market];
  }
}

const NO_INPUT = new Float64Array();

function runningTotals(returns: Float64Array, days: number): Float64Array {
  const totals = new Float64Array(days + 1);
  for (let row = 0, total = 0; row < days; row++) totals[row + 1] = total += returns[row];
  return totals;
}

function marketOf(aged: Aged, index: number): Past {
  const { days, markets } = aged;
  const own = {
    returns: new Float64Array(days),
    ages: new Int32Array(days),
    eligible: new Uint8Array(days),
  };
  copyColumn(own.returns, aged.returns, markets, index);
  copyAges(own.ages, own.eligible, aged.ages, aged.eligible, markets, index);
  let sigmas: Float64Array | undefined;
  return {
    ...own,
    index,
    input: NO_INPUT,
    totals: runningTotals(own.returns, days),
    volatilities: () =>
      (sigmas ??= volatilities({ ...own, days, markets: 1 }, SIGNAL_DECAY, new Float64Array(days))),
  };
}

function inputOf(
  panel: Panel,
  label: string,
  { index }: Past,
  column: Float64Array = new Float64Array(panel.dates.length),
): Float64Array {
  const table = panel.features.find((own) => own.label === label);
  if (!table) throw new Error(`The panel lacks the ${readingName(label)}`);
  return copyColumn(column, table.values, panel.markets.length, index);
}

/** A market's columns are copied out when it is first asked for. */
function universeOf(panel: Panel, aged: Aged): Universe & { at: (index: number) => Past } {
  const known: (Past | undefined)[] = [];
  const at = (index: number) => (known[index] ??= marketOf(aged, index));
  return {
    at,
    days: aged.days,
    size: aged.markets,
    markets: () => panel.markets.map((_, index) => at(index)),
    named: (symbol) => at(panel.markets.findIndex((own) => own.symbol === symbol)),
    input: (name, market, column) => inputOf(panel, inputLabel(name), market, column),
  };
}

/** Gives one feature for each of some markets, after its transforms, in the `spare` columns or new ones. NaN where it is absent. */
function readerOf(panel: Panel, feature: Feature, universe: Universe) {
  const kind = FEATURE_KINDS[feature.kind];
  const signal = kind.signal(feature, panel.dates, universe);
  return (
    markets: Past[],
    spare = (): Float64Array => new Float64Array(universe.days),
  ): Column[] => {
    const columns = markets.map((market) => {
      const own = kind.reads
        ? { ...market, input: inputOf(panel, featureLabel(feature), market, spare()) }
        : market;
      return { values: signal(own, spare()), eligible: market.eligible };
    });
    return transformed(panel, feature, markets, columns);
  };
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
  const aged = ageMarkets(panel, warmUpDays(features));
  const universe = universeOf(panel, aged);
  return (feature: Feature): (Float64Array | undefined)[] => {
    const members = [...coefficientsOf(panel.markets, [feature]).owners];
    const columns = readerOf(panel, feature, universe)(members.map(universe.at));
    return panel.markets.map((_, market) =>
      members.includes(market) ? columns[members.indexOf(market)].values : undefined,
    );
  };
}

/** One market's columns, which go to those `places` in each row of the table. */
function writeMarket(
  table: Float64Array,
  width: number,
  places: Int32Array,
  columns: Float64Array[],
  eligible: Uint8Array,
): void {
  for (let row = 0, days = eligible.length; row < days; row++) {
    if (eligible[row] === 0) continue;
    for (let at = 0, start = row * width; at < places.length; at++) {
      const value = columns[at][row];
      if (!Number.isNaN(value)) table[start + places[at]] = value;
    }
  }
}

/** With a table of features that is still all 0. */
export function blankSignals(panel: Panel, features: Feature[]): Signals {
  const { owners, featureOf } = coefficientsOf(panel.markets, features);
  const table = sharedDoubles(panel.dates.length * owners.length);
  return { ...ageMarkets(panel, warmUpDays(features)), features: table, owners, featureOf };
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

/**
 * Lots that can be worked out apart: about `count` by market, and a few by signal for those that set markets
 * against each other. Each of those has to read every market, which takes longer than one such signal.
 */
export function separateSignals({ markets }: Panel, features: Feature[], count: number): Lot[] {
  const apart = [...features.keys()].filter((at) => !isJoint(features[at]));
  const joint = Map.groupBy(
    [...features.keys()].filter((at) => isJoint(features[at])),
    (_, at) => at % Math.ceil(count / 4),
  );
  const groups = Map.groupBy(markets.keys(), (market) =>
    Math.floor((count * market) / markets.length),
  );
  return [
    ...[...joint.values()].map((own) => ({ features: own, markets: [...markets.keys()] })),
    ...[...groups.values()].map((own) => ({ features: apart, markets: own })),
  ];
}

/** Fills in the columns of one lot. */
export function writeSignals(panel: Panel, features: Feature[], signals: Signals, lot: Lot): void {
  const { days, owners, featureOf } = signals;
  const universe = universeOf(panel, signals);
  const readers = new Map(lot.features.map((at) => [at, readerOf(panel, features[at], universe)]));
  const own = [...owners.keys()].filter((column) => lot.markets.includes(owners[column]));
  const isWhole = lot.features.some((at) => isJoint(features[at]));
  // A market at a time where they can be apart, so that the same few columns serve them all.
  const batchOf = (column: number) => (isWhole ? 0 : owners[column]);
  const spares: Float64Array[] = [];
  for (const batch of Map.groupBy(own, batchOf).values()) {
    let used = 0;
    const spare = () => (spares[used++] ??= new Float64Array(days));
    const columns = [...readers].flatMap(([feature, read]) => {
      const places = batch.filter((column) => featureOf[column] === feature);
      const members = places.map((column) => universe.at(owners[column]));
      return read(members, spare).map((column, at) => ({ ...column, place: places[at] }));
    });
    for (const market of Map.groupBy(columns, ({ place }) => owners[place]).values()) {
      const places = Int32Array.from(market, ({ place }) => place);
      const values = market.map((column) => column.values);
      writeMarket(signals.features, owners.length, places, values, market[0].eligible);
    }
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

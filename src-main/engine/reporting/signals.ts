// How large a run's signals are, and how alike.

import type { Signals } from '../features/signals';
import { correlate } from '../universe/correlation';
import { type Feature, featureLabel } from '../features/table';
import type { Fold } from '../fitting/folds';
import type { signalShares } from './signal-shares';
import { featureAt, featureColumn } from '../features/feature-table';

export interface SignalReport {
  features: ReturnType<typeof signalSizes>;
  models: { name: string; shares: ReturnType<typeof signalShares> }[];
}

function typicalSizes(signals: Signals, feature: number, folds: Fold[]): Float64Array {
  const { days, featureOf } = signals;
  const columns = [...featureOf.keys()].filter((column) => featureOf[column] === feature);
  const [squares, counts] = [new Float64Array(days + 1), new Float64Array(days + 1)];
  for (let row = 0; row < days; row++) {
    [squares[row + 1], counts[row + 1]] = [squares[row], counts[row]];
    for (const column of columns) {
      const value = featureAt(signals, row, column);
      squares[row + 1] += value * value;
      counts[row + 1] += Number(value !== 0);
    }
  }
  return Float64Array.from(folds, ({ trainFrom: from, trainTo: to }) =>
    Math.sqrt((squares[to] - squares[from]) / (counts[to] - counts[from])),
  );
}

/** `typical` has an entry a fold: the root mean square over its training days, where the signal is not 0. */
export function signalSizes(signals: Signals, features: Feature[], folds: Fold[]) {
  return features.map((feature, index) => ({
    label: featureLabel(feature),
    typical: typicalSizes(signals, index, folds),
  }));
}

/**
 * Within each market, on the days from a row on when it may be held. Then the mean over markets, by those days.
 * A 0 counts, as it does in a forecast: a signal that is often switched off is not the one that it switches.
 */
export function signalCorrelations(signals: Signals, count: number, from: number): number[][] {
  const { days, markets, eligible, owners, featureOf } = signals;
  const blank = () => Array.from({ length: count }, () => new Array<number>(count).fill(0));
  const [sums, counts] = [blank(), blank()];
  for (const [market, columns] of Map.groupBy(owners.keys(), (column) => owners[column])) {
    const values = columns.map((column) =>
      featureColumn(signals, column).map((value, row) =>
        eligible[row * markets + market] ? value : NaN,
      ),
    );
    columns.forEach((one, i) =>
      columns.slice(0, i + 1).forEach((other, j) => {
        const { value, count: shared } = correlate(values[i], values[j], from, days);
        if (Number.isNaN(value)) return;
        const [a, b] = [featureOf[one], featureOf[other]];
        sums[a][b] = sums[b][a] += shared * value;
        counts[a][b] = counts[b][a] += shared;
      }),
    );
  }
  return sums.map((row, a) => row.map((sum, b) => sum / counts[a][b]));
}

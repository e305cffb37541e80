// One market's signals, as a backtest is given them.

import { type Panel, symbolsOf } from '../data/panel';
import { featureAt } from '../features/feature-table';
import { buildSignals } from '../features/signals';
import { type Feature, featureLabel } from '../features/table';

export type MarketSignals = ReturnType<typeof marketSignals>;

export function marketSignals(panel: Panel, features: Feature[], symbol: string) {
  const market = symbolsOf(panel).indexOf(symbol);
  const table = buildSignals(panel, features);
  const { owners, featureOf, eligible, markets } = table;
  return {
    /** The calendar that the panel's markets share. */
    dates: panel.dates.slice(),
    signals: features.map((feature, index) => {
      const column = owners.findIndex((owner, at) => owner === market && featureOf[at] === index);
      return {
        label: featureLabel(feature),
        /** In units of a daily return. NaN while the market may not be held, and 0 where the signal is absent. */
        values: Float64Array.from(panel.dates, (_, row) =>
          column >= 0 && eligible[row * markets + market] ? featureAt(table, row, column) : NaN,
        ),
      };
    }),
  };
}

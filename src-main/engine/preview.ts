// What a backtest that is not being saved reports: a sweep's cell, or a slider's position.

import { returnShape } from './deflated-sharpe';
import type { Curve } from './evidence';
import { equityCurve } from './metrics';
import type { Panel } from './panel';
import { type Backtest, ledgers, performance } from './result';
import { rowsAhead, type Study } from './study';
import type { CellModel } from './sweep';

export interface Preview {
  dates: Int32Array;
  models: CellModel[];
  /** For each model, if asked for. */
  curves: { gross: Curve; net: Curve }[];
}

export function preview(
  panel: Panel,
  study: Study,
  backtest: Backtest,
  withCurves: boolean,
): Preview {
  const books = ledgers(panel, study, backtest);
  return {
    dates: panel.dates.slice(backtest.folds[0].start + rowsAhead(study)),
    models: books.map((ledger, index) => ({
      ...performance(
        study.models[index].name,
        ledger,
        backtest.models[index].path,
        study.riskAversion,
      ),
      netShape: returnShape(ledger.net),
    })),
    curves: withCurves
      ? books.map(({ gross, net }) => ({ gross: equityCurve(gross), net: equityCurve(net) }))
      : [],
  };
}

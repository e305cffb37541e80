// Saves what a set of files holds, in one transaction.

import { formatDay } from '../common/dates';
import { listed } from '../common/phrases';
import { Refusal } from '../common/refusal';
import { CATALOGUE, recognise } from '../futures/catalogue';
import type { History } from '../futures/quotes';
import { deriveSeries } from '../futures/series';
import type { Reading } from '../importing/reading';
import type { Database } from './database';
import { mergeFeature } from './features';
import { createMarket, findMarket, saveSeries } from './markets';
import { type Changes, loadHistory, mergeLegs, mergeQuotes } from './quotes';

export interface ImportedSeries extends Changes {
  symbol: string;
  /** The kind of price, or `feature:NAME`. */
  kind: string;
  file: string;
  first: string;
  last: string;
}

export interface ImportReport {
  series: ImportedSeries[];
  warnings: string[];
}

/** `onProgress` may throw, which rolls everything back. */
export function saveImport(
  database: Database,
  readings: Reading[],
  onProgress: (done: number) => void,
): ImportReport {
  const save = database.transaction(() => {
    const files = JSON.stringify(readings.map(({ file }) => file));
    const importId = Number(
      database
        .prepare('INSERT INTO imports (created_at, files) VALUES (?, ?)')
        .run(new Date().toISOString(), files).lastInsertRowid,
    );
    const report: ImportReport = {
      series: [],
      warnings: readings.flatMap(({ file, notes }) => notes.map((note) => `${file}: ${note}`)),
    };
    const total = readings.reduce(
      (sum, { markets, features }) => sum + markets.length + features.length,
      0,
    );
    const record = (
      file: string,
      symbol: string,
      kind: string,
      dates: Int32Array,
      changes: Changes,
    ) => {
      report.series.push({
        symbol,
        kind,
        file,
        first: formatDay(dates[0]),
        last: formatDay(dates[dates.length - 1]),
        ...changes,
      });
      onProgress(report.series.length / total);
    };
    for (const { file, markets, features } of readings) {
      for (const { symbol, history } of markets) {
        record(
          file,
          symbol,
          history.kind,
          history.quotes.dates,
          saveMarket(database, importId, file, symbol, history, report.warnings),
        );
      }
      for (const { name, symbol, values } of features) {
        record(
          file,
          symbol,
          `feature:${name}`,
          values.dates,
          mergeFeature(database, name, symbol, importId, values),
        );
      }
      const strays = features
        .map(({ symbol }) => symbol)
        .filter((symbol) => !findMarket(database, symbol));
      if (strays.length > 0)
        report.warnings.push(
          `${file}: There is no market named ${listed(strays)} yet. The values are kept for when there is.`,
        );
    }
    return report;
  });
  return save.immediate();
}

function saveMarket(
  database: Database,
  importId: number,
  file: string,
  symbol: string,
  history: History,
  warnings: string[],
): Changes {
  const existing = findMarket(database, symbol);
  if (existing && existing.kind !== history.kind) {
    throw new Refusal(
      'data',
      `${file}: The market ${symbol} holds ${existing.kind} and this file holds ${history.kind}, which cannot be merged. Give it another name.`,
    );
  }
  const market =
    existing ??
    createMarket(database, symbol, history.kind, recognise(symbol, CATALOGUE)?.id ?? null);
  const changes = mergeQuotes(database, market.id, importId, history.quotes);
  if (
    mergeLegs(database, market.id, importId, history.legs) + changes.added + changes.restated ===
    0
  )
    return changes;

  const series = deriveSeries(existing ? loadHistory(database, market) : history);
  if (series.dates.length === 0)
    throw new Refusal('data', `${file}: ${symbol} has prices only on weekends. Check its dates.`);
  saveSeries(database, market.id, series);
  warnings.push(...series.warnings.map((warning) => `${symbol}: ${warning}`));
  return changes;
}

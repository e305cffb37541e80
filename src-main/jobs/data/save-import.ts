// Plans and saves what a set of files holds. The caller makes it one transaction.

import { formatDay } from '../../common/dates';
import { type Finding, note, warning } from '../../common/findings';
import { counted, listed } from '../../common/phrases';
import { Refusal } from '../../common/refusal';
import { advice } from '../../common/remedies';
import type { CloseRule } from '../../futures/closes';
import { remarksOn } from '../../futures/findings';
import { kindOfFeature, RATES } from '../../futures/fx';
import type { History } from '../../futures/quotes';
import { byCause, isQuestion } from '../../importing/faults';
import type { KnownFile } from '../../importing/folder-files';
import { type FilePlan, planFiles } from '../../importing/plan';
import type { Reading } from '../../importing/reading';
import { unacceptedPrints } from '../../store/acceptances';
import { loadCatalogue } from '../../store/catalogue';
import { importCloseRule } from '../../store/close-rules';
import type { Database } from '../../store/database';
import { mergeFeature } from '../../store/features';
import { rememberChoices } from '../../store/import-choices';
import {
  countRestatements,
  forgetImport,
  listRestatements,
  logImport,
  type Restatement,
} from '../../store/import-log';
import {
  createMarket,
  importTarget,
  markBenchmark,
  marketNamed,
  type MarketRecord,
  marketRecords,
  refreshSeries,
} from '../../store/markets';
import { rememberFolders } from '../../store/preferences';
import { loadQuotes, mergeLegs, mergeQuotes } from '../../store/quotes';

export interface ImportedSeries {
  symbol: string;
  /** The kind of price, or `feature:NAME`. */
  kind: string;
  /** The span of the imported rows. */
  first: string;
  last: string;
  added: number;
  /** Stored closes or values that are now different. */
  restated: number;
}

/** A file of a folder that is to be remembered. They come oldest first. */
export interface FolderFile {
  folder: string;
  known: KnownFile;
  /** Its place among the readings, if it was read. */
  reading: number | undefined;
  wasRefused: boolean;
}

/** The commodity indices, and whatever calls itself a benchmark. */
const INDEX_NAME =
  /^\W?(BCOM|S?P?GSCI|SPGCCI|DJUBS|RICI|CRB|CRY)(TR|ER|P)?\b|BENCHMARK|(^|[ _-])INDEX$/;

export interface ImportSettings {
  skipBad: boolean;
  close?: CloseRule;
}

export interface ImportReport {
  series: ImportedSeries[];
  /** The first few hundred, with their old and new values. */
  restatements: Restatement[];
  /** A blocker is a file that was left out. Each message names its files or its market. */
  findings: Finding[];
}

/** Adds one file's share to a series' line of the report. */
function tally(
  lines: Map<string, ImportedSeries>,
  symbol: string,
  kind: string,
  dates: Int32Array,
  added: number,
): void {
  const [first, last] = [formatDay(dates[0]), formatDay(dates[dates.length - 1])];
  const key = `${kind}\n${symbol}`;
  const line = lines.get(key) ?? { symbol, kind, first, last, added: 0, restated: 0 };
  if (first < line.first) line.first = first;
  if (last > line.last) line.last = last;
  line.added += added;
  lines.set(key, line);
}

/** One line for what many files share. */
function byFiles(found: [file: string, finding: Finding][]): Finding[] {
  return [...Map.groupBy(found, ([, { message }]) => message)].map(([message, alike]) => {
    const files = alike.map(([file]) => file);
    return { ...alike[0][1], message: `${listed(files, 3)}: ${message}` };
  });
}

/** One line or none, from the number of rows passed over in each market's whole history. */
function describePassedOver(bySymbol: Map<string, number>): Finding[] {
  if (bySymbol.size === 0) return [];
  const total = [...bySymbol.values()].reduce((sum, count) => sum + count);
  return [
    note(
      'stale-close',
      null,
      `The automatic close skips ${counted(total, 'stale last row')} in ${listed([...bySymbol.keys()], 24)}. Each market's checks list its own.`,
    ),
  ];
}

export function planImport(database: Database, readings: Reading[]): FilePlan[] {
  const markets = marketRecords(database);
  return planFiles(
    {
      markets,
      catalogue: loadCatalogue(database),
      target: (symbol) => importTarget(markets, symbol),
      quotes: (symbol, dates) => loadQuotes(database, marketNamed(markets, symbol).id, dates),
    },
    readings,
  );
}

function rememberFiles(database: Database, files: FolderFile[], plans: FilePlan[]): void {
  const folders = [...Map.groupBy(files, ({ folder }) => folder)].map(([path, own]) => ({
    path,
    files: own.map(({ known, reading }) =>
      reading !== undefined && plans[reading].fault ? { ...known, isRefused: true } : known,
    ),
  }));
  rememberFolders(database, folders);
}

/** `onProgress` may throw, to cancel. */
export function saveImport(
  database: Database,
  all: Reading[],
  inFolders: FolderFile[],
  { skipBad, close }: ImportSettings,
  onProgress: (done: number) => void,
): ImportReport {
  const plans = planImport(database, all);
  const files = plans.map((plan, index) => ({ plan, reading: all[index] }));
  const good = files.filter(({ plan }) => !plan.fault);
  const faulty = files
    .flatMap(({ plan: { fault }, reading: { file } }, at) => (fault ? { file, fault, at } : []))
    .sort((a, b) => Number(a.file > b.file) - Number(a.file < b.file));
  const faults = byCause(faulty.map(({ file, fault }) => ({ file, finding: fault })));
  // A file that was left out before, and has not changed, is named again but stops nothing.
  const settled = new Set(
    inFolders.flatMap(({ reading, wasRefused }) => (wasRefused ? (reading ?? []) : [])),
  );
  const isNew = faulty.some(({ at }) => !settled.has(at));
  if (isNew && (!skipBad || good.length === 0)) {
    const ending =
      good.length > 0
        ? advice(
            `Nothing was imported. Fix those files, or import the other ${good.length} without them.`,
            { kind: 'skipBad' },
          )
        : advice('Nothing was imported.');
    throw new Refusal(
      'data',
      [...faults.map(({ message, remedies = [] }) => advice(message, ...remedies)), ending],
      faulty.flatMap(({ fault }) =>
        isQuestion(fault) ? { path: fault.code, message: fault.message } : [],
      ),
    );
  }
  rememberFiles(database, inFolders, plans);

  const readings = good.map(({ reading }) => reading);
  const names = readings.map(({ file }) => file);
  const importId = logImport(database, names);
  const markets = marketRecords(database);
  const lines = new Map<string, ImportedSeries>();
  /** With its whole history where one file brought it all, which saves reading it back. */
  const changed = new Map<MarketRecord, History | undefined>();
  const ofFiles = good.flatMap(({ reading, plan }) =>
    [...reading.findings, ...plan.findings].map((found): [string, Finding] => [
      reading.file,
      found,
    ]),
  );
  const total = good.reduce((sum, { reading }) => sum + reading.markets.length, 0);
  let done = 0;

  for (const { reading, plan } of good) {
    reading.markets.forEach((read, index) => {
      const { symbol, kind, catalogueId, quoteScale, differing } = plan.destinations[index];
      const history = {
        ...read.history,
        quotes: { ...read.history.quotes, closes: plan.closes[index] },
      };
      const existing = importTarget(markets, symbol);
      const market = existing ?? createMarket(database, symbol, kind, catalogueId, quoteScale);
      if (!existing) markets.push(market);
      if (reading.options.benchmark ?? (!existing && !catalogueId && INDEX_NAME.test(symbol))) {
        markBenchmark(database, market.id);
        ofFiles.push([
          reading.file,
          note('benchmark', symbol, `${symbol} is a benchmark, which studies leave out.`),
        ]);
      }
      const changes = mergeQuotes(database, market.id, importId, history.quotes, (share) =>
        onProgress((0.8 * (done + share)) / total),
      );
      const rule = existing ? close : (close ?? 'auto');
      const hasNewRule = importCloseRule(database, market, importId, rule);
      const newLegs = mergeLegs(database, market.id, importId, history.legs);
      if (newLegs + changes.changed > 0 || hasNewRule)
        changed.set(market, existing ? undefined : history);
      if (changes.restated > differing)
        ofFiles.push([
          reading.file,
          note(
            'restated',
            symbol,
            `${counted(changes.restated - differing, 'quote')} of ${symbol} kept the close and took a new volume or open interest.`,
          ),
        ]);
      tally(lines, symbol, kind, history.quotes.dates, changes.added);
      onProgress((0.8 * ++done) / total);
    });
  }
  for (const reading of readings) {
    for (const { name, symbol: stated, values } of reading.features) {
      const symbol = name === RATES ? stated : (importTarget(markets, stated)?.symbol ?? stated);
      const added = mergeFeature(database, name, symbol, importId, values);
      tally(lines, symbol, kindOfFeature(name), values.dates, added);
    }
  }
  const prints: Finding[] = [];
  const passedOver = new Map<string, number>();
  const ofSeries = [...changed].flatMap(([market, history], index) => {
    const series = refreshSeries(database, market, history);
    onProgress(0.8 + (0.2 * (index + 1)) / changed.size);
    prints.push(
      ...unacceptedPrints(database, market, series).map((message) =>
        warning('print', market.symbol, message),
      ),
    );
    if (market.closeRule === 'auto' && series.doubts.stale.length > 0)
      passedOver.set(market.symbol, series.doubts.stale.length);
    const placeholders = series.findings.filter(({ code }) => code === 'placeholder');
    return [...remarksOn(series.findings), ...placeholders].map(({ code, severity, message }) => ({
      code,
      severity,
      market: market.symbol,
      message: `${market.symbol}: ${message}`,
    }));
  });

  const restated = countRestatements(database, importId);
  const series = [...lines.values()].map((line) => ({
    ...line,
    restated: restated(line.symbol, line.kind),
  }));
  // An import that changed nothing leaves no trace, so that undoing reaches the last one that did.
  if (changed.size === 0 && series.every((line) => line.added + line.restated === 0))
    forgetImport(database, importId);
  rememberChoices(database, importId, readings);
  return {
    series,
    restatements: listRestatements(database, importId),
    findings: [
      ...faults,
      ...prints,
      ...describePassedOver(passedOver),
      ...byFiles(ofFiles),
      ...ofSeries,
    ],
  };
}

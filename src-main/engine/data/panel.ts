// The panel: every market's returns and features on one calendar. It is all that a backtest sees.

import { type Day, firstOnOrAfter, formatDay } from '../../common/dates';
import { type Finding, Findings, warning } from '../../common/findings';
import { counted, listed, onDays } from '../../common/phrases';
import { sharedDoubles, sharedIntegers } from '../../common/shared-arrays';
import { ABSENT } from './absent';
import type { SeriesFinding } from '../../futures/findings';
import { rateAsOf, type RateSeries } from '../../futures/fx';
import type { DailySeries } from '../../futures/series';
import { requireDailyDates, sharedCalendar } from './calendar';
import { ageMarkets } from './eligibility';
import { alignReading, type ReadFeature } from './readings';
import { unsoundData } from './soundness';
import { SIGNAL_DECAY, volatilities } from './volatility';
import { dailyVolumes } from './volumes';

export interface PanelMarket {
  symbol: string;
  sector: string;
  /** The Bloomberg root, where the market is linked to the catalogue. */
  bloomberg: string | null;
}

/** What it costs to trade one contract, in the market's own quote. NaN where the catalogue does not say. */
export interface ContractTerms {
  tick: number;
  /** In ticks. */
  typicalSpread: number;
  /** Currency per unit of the quote. */
  pointValue: number;
  /** The catalogue's entry, and its currency. A run from before format 3 has neither. */
  entry?: string;
  currency?: string;
  /** Where a contract's size goes by the hours of its month: the size that `pointValue` is of. */
  hourlySize?: number;
  /** Contracts a day, for dates on which the data does not say. */
  volume?: number;
  /** The data's volume is that of another contract, such as the full one beside a micro. */
  hasOtherVolume?: boolean;
  /** The smallest contract on the same prices, with its size as a share of this one's. */
  smaller?: { entry: string; share: number };
}

/** What orders decided on each date would hold, as the book would mark it. */
export interface Marks {
  /** The delivery month (YYYYMM), or 0 if the data names none. */
  months: Int32Array;
  /** Its real price, or NaN. */
  prices: Float64Array;
  /** The date's change in the price of the month that was held overnight. */
  moves: Float64Array;
}

export interface PanelSource {
  synthetic: boolean;
  start: Day;
  end: Day;
  markets: (PanelMarket & {
    series: DailySeries;
    findings?: SeriesFinding[];
    /** Of the full contract on its prices. */
    underlying?: string;
  })[];
  /** What the choice of markets already gave. */
  findings?: Finding[];
  /** The features that read a stored series. */
  features: ReadFeature[];
  /** Only for costs by contract or an account's size. Null for a market with no specification. */
  terms?: (ContractTerms | null)[];
  isSized?: boolean;
  /** For an account's size: the imported price of each currency in its own, where the study states none. */
  rates?: Map<string, RateSeries>;
}

/** Tables have a row a date and a column a market. */
export interface Panel {
  synthetic: boolean;
  dates: Int32Array;
  markets: PanelMarket[];
  /** NaN before a market's first return, and 0 when it is shut. */
  returns: Float64Array;
  /** The contract (YYYYMM) that earns the date's return, or 0 if unknown. */
  held: Int32Array;
  /** What each feature reads, under its label. NaN where there is none, or 0 in a run of format 1. */
  features: { label: string; values: Float64Array }[];
  /** Only for costs by contract or an account's size. Real prices are filled forward, and NaN where there are none. */
  quoting?: { terms: (ContractTerms | null)[]; prices: Float64Array };
  /** Only for an account's size: contracts traded a day, NaN where unknown, and daily volatilities. */
  depth?: { volumes: Float64Array; volatilities: Float64Array };
  /** Only for an account's size: each date's imported rate by currency, NaN before its series starts. */
  rates?: Record<string, Float64Array>;
  /** Only for a backtest of an account. No fit or weight depends on them. */
  marks?: Marks;
  /** A blocker refuses any backtest. Empty in a saved run's panel, since its result has them. */
  findings: Finding[];
}

export function symbolsOf({ markets }: Panel): string[] {
  return markets.map(({ symbol }) => symbol);
}

export function buildPanel(source: PanelSource): Panel {
  const { kept, dropped } = sharedCalendar(
    source.markets.map(({ series }) => returnDates(series, source)),
  );
  requireDailyDates(kept);
  const cells = kept.length * source.markets.length;
  const panel: Panel = {
    synthetic: source.synthetic,
    dates: sharedIntegers(kept.length),
    markets: source.markets.map(({ symbol, sector, bloomberg }) => ({ symbol, sector, bloomberg })),
    returns: sharedDoubles(cells),
    held: sharedIntegers(cells),
    features: [],
    findings: [
      ...(source.findings ?? []),
      ...caveatsOf(source.markets),
      ...calendarFindings(kept, dropped),
    ],
  };
  panel.dates.set(kept);

  const found = new Findings();
  const lost: string[] = [];
  const absent: string[] = [];
  source.markets.forEach(({ symbol, series }, market) => {
    const missing = alignReturns(panel, market, series, source.start);
    if (missing > 0) lost.push(`${symbol} (${counted(missing, 'day')})`);
    if (kept.length > 0 && Number.isNaN(panel.returns[cells - source.markets.length + market]))
      absent.push(symbol);
  });
  if (lost.length > 0)
    found.warn(
      'no-return',
      `There is no return for ${listed(lost)}, because the previous close in the same contract is missing. Those days earn 0.`,
    );
  if (absent.length > 0)
    found.warn('never-held', `No returns in these dates, so never held: ${listed(absent)}.`);
  panel.findings.push(...found.all, ...unsoundData(panel, source.markets, source.features));
  for (const feature of source.features) {
    const { values, findings } = alignReading(panel.dates, symbolsOf(panel), feature);
    panel.features.push({ label: feature.label, values });
    // A formula may read what a feature reads too.
    const isFirst =
      source.features.find(
        ({ reading }) => JSON.stringify(reading) === JSON.stringify(feature.reading),
      ) === feature;
    if (isFirst) panel.findings.push(...findings);
    panel.findings.push(...adjustedPriceFindings(source, feature));
  }
  if (source.terms) {
    const columns = source.markets.map(({ series }) => ({
      dates: series.hasRealPrices ? series.dates : new Int32Array(),
      values: series.prices,
    }));
    const prices = alignReading(panel.dates, symbolsOf(panel), {
      label: 'price',
      reading: { series: 'prices' },
      columns,
    });
    panel.quoting = { terms: source.terms, prices: prices.values };
  }
  if (source.isSized) {
    const columns = source.markets.map(({ series }, market) => {
      const { volume = NaN, hasOtherVolume = false } = source.terms?.[market] ?? {};
      const values = hasOtherVolume ? new Float64Array() : series.volumes;
      return { dates: series.dates, values, typical: volume };
    });
    panel.depth = {
      volumes: dailyVolumes(panel.dates, columns),
      volatilities: impactVolatilities(panel),
    };
  }
  if (source.rates?.size)
    panel.rates = Object.fromEntries(
      Array.from(source.rates, ([code, series]) => [
        code,
        Float64Array.from(kept, (date) => rateAsOf(series, date)?.rate ?? NaN),
      ]),
    );
  return panel;
}

export function impactVolatilities(panel: Panel): Float64Array {
  return volatilities(ageMarkets(panel, 0), SIGNAL_DECAY);
}

function adjustedPriceFindings(
  { markets }: PanelSource,
  { label, reading }: ReadFeature,
): Finding[] {
  if (!('series' in reading) || reading.series !== 'prices' || reading.isReal) return [];
  const adjusted = markets
    .filter(({ series }) => !series.hasRealPrices && series.prices.some(Number.isFinite))
    .map(({ symbol }) => symbol);
  if (adjusted.length === 0) return [];
  return [
    warning(
      'adjusted-price',
      null,
      `The data has no real price for ${listed(adjusted)}, so ${label} uses the series as imported. If that was adjusted for rolls, it measures past returns and not the price level.`,
    ),
  ];
}

function returnDates(series: DailySeries, { start, end }: PanelSource): Day[] {
  const dates: Day[] = [];
  const stop = firstOnOrAfter(series.dates, end + 1);
  for (let row = firstOnOrAfter(series.dates, start); row < stop; row++) {
    if (!Number.isNaN(series.returns[row])) dates.push(series.dates[row]);
  }
  return dates;
}

function caveatsOf(markets: PanelSource['markets']): Finding[] {
  const symbols = (some: { symbol: string }[]) =>
    listed(
      some.map(({ symbol }) => symbol),
      30,
    );
  const caveats = markets.flatMap(({ symbol, findings = [] }) =>
    findings.flatMap(({ caveat }) => (caveat ? { symbol, caveat } : [])),
  );
  return [...Map.groupBy(caveats, ({ caveat }) => caveat)].map(([caveat, affected]) =>
    warning('caveat', null, `${symbols(affected)}: ${caveat}`),
  );
}

function calendarFindings(kept: Day[], dropped: Day[]): Finding[] {
  const last = kept.at(-1) ?? Infinity;
  const merged = dropped.filter((date) => date < last);
  const unused = dropped.filter((date) => date > last);
  const found = new Findings();
  if (merged.length > 0)
    found.note(
      'shut',
      `Most markets were shut ${onDays(merged)}. Returns on such a date are compounded into the next one.`,
    );
  if (unused.length > 0)
    found.warn(
      'early-end',
      `The run ends on ${formatDay(last)}, because most markets have no price on ${listed(unused.map(formatDay))}.`,
    );
  return found.all;
}

/** Returns the number of the market's dates, after its first, that have no return. */
function alignReturns(panel: Panel, market: number, series: DailySeries, start: Day): number {
  const width = panel.markets.length;
  let next = firstOnOrAfter(series.dates, start);
  let started = false;
  let held = 0;
  let missing = 0;
  for (let row = 0; row < panel.dates.length; row++) {
    let total = 0;
    for (; next < series.dates.length && series.dates[next] <= panel.dates[row]; next++) {
      const change = series.returns[next];
      held = series.held[next];
      if (!Number.isNaN(change)) {
        total += change + total * change;
        started = true;
      } else if (next > 0) missing++;
    }
    panel.returns[row * width + market] = started ? total : ABSENT;
    panel.held[row * width + market] = held;
  }
  return missing;
}

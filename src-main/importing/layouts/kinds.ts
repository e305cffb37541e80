// Decides what kind of price each market of a file is. Where the file cannot tell, the user is asked.

import { listed } from '../../common/phrases';
import { pairIn } from '../../futures/currencies';
import {
  closeOf,
  type History,
  NO_LEGS,
  PRICE_KINDS,
  type PriceKind,
  type Quotes,
  SLOT,
} from '../../futures/quotes';
import { toSymbol } from '../../futures/symbols';
import { QuoteCollector } from '../collector';
import { fileFault, question, readAs } from '../faults';
import { choiceFor } from '../options';
import { isRealPriceOf, lacksReal, withRealPrice } from '../real-prices';
import {
  namedAlike,
  requireDaily,
  requireDistinct,
  requirePrices,
  requireReturns,
} from '../plausibility';
import type { Contents, ReadMarket } from '../reading';
import { asRates } from './fx-rates';
import type { LayoutInput } from './layout';
import { ADJUSTED_NAME } from './tickers';

export interface Gathered extends Pick<ReadMarket, 'symbol' | 'found' | 'root'> {
  /** Its name says that it is additively adjusted, or the real price of a series that is. */
  isAdditive: boolean;
  isReal: boolean;
  /** Its name says that it is a nearby series. */
  isNearby: boolean;
  /** Under their delivery months, or under 0 where the file names none. */
  quotes: Quotes;
  /** Real prices and second nearbys, under their slots. */
  others: Quotes;
}

export const NO_REAL_PRICE =
  'is additively back-adjusted and has no real price beside it, so percentage returns cannot be calculated. Import it with its unadjusted close, in a column or a second file, or export it ratio-adjusted, or import its contracts.';

/** Norgate's and Pinnacle's files and pysystemtrade's adjusted prices are known by their form. */
function isKnownAdditive(
  { isAdditive, isReal }: Gathered,
  { stem, mapping }: LayoutInput,
): boolean {
  return (
    isAdditive ||
    (ADJUSTED_NAME.test(stem) && !isReal) ||
    mapping.columns.map(({ header }) => header).join() === 'DATETIME,price'
  );
}

/** Between rolls, additive adjustment keeps the gap to the real price, and ratio adjustment the ratio. */
function adjustmentOf({ quotes, others }: Gathered): PriceKind | undefined {
  const reals = Array.from(quotes.dates, (date) => closeOf(others, date, SLOT.real));
  const votes = { adjusted: 0, prices: 0 };
  for (let row = 1; row < reals.length; row++) {
    const step = quotes.closes[row] - quotes.closes[row - 1];
    const realStep = reals[row] - reals[row - 1];
    const additiveMiss = Math.abs(step - realStep);
    const ratioMiss = Math.abs(step - (realStep * quotes.closes[row - 1]) / reals[row - 1]);
    if (!(Math.min(additiveMiss, ratioMiss) < 0.1 * Math.abs(step))) continue;
    if (Math.abs(additiveMiss - ratioMiss) < 1e-9 * Math.abs(step)) continue;
    votes[additiveMiss < ratioMiss ? 'adjusted' : 'prices']++;
  }
  if (votes.adjusted > 4 * votes.prices) return 'adjusted';
  return votes.prices > 4 * votes.adjusted ? 'prices' : undefined;
}

function kindOf(market: Gathered, stated: PriceKind | undefined, input: LayoutInput): PriceKind {
  const { symbol, quotes, others, isNearby } = market;
  const hasReal = others.contracts.includes(SLOT.real);
  // A month column alone is also what an adjusted series has, so it takes a name to make a contract.
  const isNamed =
    market.root !== undefined || input.mapping.columns.some(({ role }) => role === 'market');
  const overlaps = quotes.dates.some((date, row) => date === quotes.dates[row - 1]);
  if (
    !hasReal &&
    stated !== 'returns' &&
    (stated === 'adjusted' || isKnownAdditive(market, input))
  ) {
    if (overlaps) throw fileFault(`${symbol} ${NO_REAL_PRICE}`);
    return market.isReal && stated === 'adjusted' ? 'nearby' : 'adjusted';
  }
  if (quotes.contracts.includes(0) && quotes.contracts.some(Boolean))
    throw fileFault(
      `${symbol} has both single contracts and a continuous series here. Import them under two names.`,
    );
  if (overlaps) {
    if (stated && stated !== 'contracts')
      throw question(
        'as',
        `${symbol} has several contracts on one date, so it is not a single series. Import it as contracts.`,
        { kind: 'holds', choices: ['contracts'] },
      );
    return 'contracts';
  }
  if (stated === 'multiple-prices')
    throw fileFault('There is no PRICE_CONTRACT column, so this is not a multiple-prices file.');
  if (stated === 'contracts' && quotes.contracts.includes(0))
    throw fileFault(
      `Neither a column nor the file's name gives the delivery month of ${symbol}. Name the file like CLZ2024.csv, or add a contract column.`,
    );
  // Bloomberg's generics can be set to adjust. Nobody else's front month is ever adjusted.
  if (stated === 'prices' && isNearby && market.root === 'plain') {
    input.mapping.findings.push(
      readAs(`Its name shows that ${symbol} is an unadjusted front month, so it is read as one.`),
    );
    return 'nearby';
  }
  if (stated) return stated;
  const adjustment = hasReal && adjustmentOf(market);
  if (adjustment) return adjustment;
  if (hasReal)
    throw question(
      'as',
      `The file does not show how ${symbol} is adjusted. Is it additive or ratio-adjusted?`,
      { kind: 'holds', choices: ['adjusted', 'prices'] },
    );
  if (isNearby) return 'nearby';
  if (new Set(quotes.contracts).size === 1 && quotes.contracts[0] !== 0 && isNamed)
    return 'contracts';
  throw question(
    'as',
    `The file does not say what ${symbol} is. Additively adjusted prices need the real price beside them. Say whether it holds returns, ratio-adjusted prices, an unadjusted front month or a feature.`,
    { kind: 'holds', choices: ['returns', 'prices', 'nearby'] },
    { kind: 'holdsFeature' },
  );
}

/** One series under its slots, with any delivery months moved to the legs. */
function continuous(kind: PriceKind, { quotes, others }: Gathered): History {
  const named = quotes.contracts.some(Boolean);
  if (!named && others.dates.length === 0) return { kind, quotes, legs: NO_LEGS };
  const collector = new QuoteCollector(() => undefined);
  quotes.dates.forEach((_, row) => collector.copy(quotes, row, SLOT.series));
  others.contracts.forEach((slot, row) => collector.copy(others, row, slot));
  const none = new Int32Array(quotes.dates.length);
  return {
    kind,
    quotes: collector.finish(),
    legs: named
      ? { dates: quotes.dates, held: quotes.contracts, carry: none, forward: none }
      : NO_LEGS,
  };
}

export function settleKinds(
  gathered: Gathered[],
  as: string | undefined,
  input: LayoutInput,
): Omit<Contents, 'findings'> {
  const { options } = input;
  const unnamed = gathered.filter(({ found }) => choiceFor(options.names, found) === undefined);
  if (options.symbol !== undefined && new Set(unnamed.map(({ symbol }) => symbol)).size > 1) {
    throw question(
      'symbol',
      `The file holds ${listed(gathered.map(({ symbol }) => symbol))}, so they cannot all go under one name.`,
    );
  }
  // The headers of a wide table are each written once, so they are meant as they stand.
  if (input.mapping.columns.some(({ role }) => role === 'market'))
    requireDistinct(unnamed.map(({ found }) => found));
  const takesSymbol = (market: Gathered) =>
    options.symbol !== undefined && unnamed.includes(market);
  const symbolOf = (market: Gathered) =>
    toSymbol((takesSymbol(market) ? options.symbol : undefined) ?? market.symbol);
  for (const [symbol, alike] of Map.groupBy(gathered, symbolOf)) {
    const other = alike.find(({ found }) => found !== alike[0].found);
    if (other) throw namedAlike(alike[0].found, other.found, symbol);
  }
  if (
    as === 'fx' ||
    (as === undefined && gathered.length > 0 && gathered.every(({ found }) => pairIn(found)))
  ) {
    const rates = gathered.map((own) => ({ ...own, symbol: symbolOf(own) }));
    return { markets: [], features: rates.map((own) => asRates(own, input, rates.length === 1)) };
  }
  if (as?.startsWith('feature:')) {
    const name = as.slice('feature:'.length).trim();
    if (/^(carry(-gap)?|trend\d+)$/.test(name))
      throw question('as', `"${name}" is the name of a built-in feature. Choose another.`);
    if (gathered.some(({ quotes }) => quotes.contracts.some(Boolean)))
      throw question(
        'columns',
        'A feature has one value for each market and date, so it cannot have a contract column.',
      );
    return {
      markets: [],
      features: gathered.map((market) => ({
        name,
        symbol: symbolOf(market),
        found: market.found,
        values: market.quotes,
      })),
    };
  }
  const stated = PRICE_KINDS.find((known) => known === as);
  const read = gathered.map((market): ReadMarket => {
    const { symbol, quotes } = market;
    const kind = kindOf(market, stated, input);
    if (kind !== 'contracts') requireDaily(symbol, quotes.dates);
    if (kind === 'returns') requireReturns(symbol, quotes.closes, options);
    if (kind === 'prices' || kind === 'nearby') requirePrices(symbol, quotes.closes);
    const history =
      kind === 'contracts' ? { kind, quotes, legs: NO_LEGS } : continuous(kind, market);
    return {
      symbol: symbolOf(market),
      history,
      found: market.found,
      root: market.root,
    };
  });
  if (read.length === 1 && lacksReal(read[0]))
    return { markets: [], features: [], lackingReal: read[0] };
  const reals = new Set<ReadMarket>();
  const markets = read.map((market) => {
    if (!lacksReal(market)) return market;
    const real = read.find((other) => isRealPriceOf(market, other));
    if (!real)
      throw fileFault(`${market.symbol} ${NO_REAL_PRICE}`, {
        kind: 'skip',
        series: market.found,
      });
    reals.add(real);
    return withRealPrice(market, real);
  });
  return { markets: markets.filter((market) => !reals.has(market)), features: [] };
}

// A model's result against the size of the account, and the range of sizes that keeps most of it.

import { inMoney, listed, spokenName } from '../../common/phrases';
import type { Line } from '../../common/refusal';
import { attribute } from '../accounting/attribution';
import type { Panel } from '../data/panel';
import type { WeightPath } from '../deciding/weights';
import type { Study } from '../study/schema';
import { marketFits, misfits } from './account';
import { performance } from './result';
import { ratio } from './verdict';

/** In the account's currency. */
export const CAPACITY_SIZES = [1e5, 3e5, 1e6, 3e6, 1e7, 3e7, 1e8, 3e8, 1e9, 3e9, 1e10];
/** A size keeps most of the result with this share of the net Sharpe ratio in fractions. */
const MOST = 0.75;
/** With a tracking error above this share of the model's volatility, an account's result is mostly luck. */
const ASTRAY = 0.4;
const NAMED = 4;

export type SizedModel = ReturnType<typeof describeSize>;

export interface Size {
  nav: number;
  /** Empty where the study cannot run at this size. */
  models: SizedModel[];
  error?: string;
  /** The same, for a host to word. */
  refusal?: Line[];
}

export interface SizeRange {
  model: string;
  /** Null if no size keeps most of the result, or there is no gain to keep. */
  from: number | null;
  to: number | null;
  /** The markets that set each end. Empty at an end of the sizes tried. */
  coarse: string[];
  thin: string[];
  sentence: string;
}

export function describeSize(
  panel: Panel,
  study: Study,
  firstRow: number,
  { name, path }: { name: string; path: WeightPath },
) {
  const { returns, attribution } = attribute(panel, study, firstRow, path);
  const { metrics, netMetrics, account } = performance(name, returns, path, study.riskAversion);
  const fits = marketFits(panel, study, path);
  return {
    name,
    metrics,
    netMetrics,
    account,
    /** A year, in the account's currency. */
    netProfit: netMetrics.annualReturn * (study.account.nav ?? NaN),
    /** Those whose usual weight is under one contract, the riskiest contract first. */
    coarse: misfits(fits).coarse.map(({ market }) => market),
    /** Each market's part of the annual return, and its share of days at the liquidity cap. */
    markets: attribution.markets.map((own) => ({
      ...own,
      capped: fits.find(({ market }) => market === own.name)?.capped ?? 0,
    })),
  };
}

/** The longest stretch of neighbouring places at which `holds`, as its first and last. */
function longestStretch(holds: boolean[]): [number, number] | undefined {
  let longest: [number, number] | undefined;
  for (let start = 0, at = 0; at < holds.length; at++) {
    if (!holds[at]) start = at + 1;
    else if (!longest || at - start > longest[1] - longest[0]) longest = [start, at];
  }
  return longest;
}

/**
 * The markets that lose most to size: their gain in fractions on the days when they are capped, and
 * what they pay more. The change in their returns would mostly be luck.
 */
function biggestLosers(free: SizedModel, sized: SizedModel): string[] {
  return free.markets
    .map(({ name, gross, net }, market) => {
      const own = sized.markets[market];
      const dearer = own.gross - own.net - (gross - net);
      return { name, loss: Math.max(net, 0) * own.capped + Math.max(dearer, 0) };
    })
    .filter(({ loss }) => loss > 0)
    .sort((a, b) => b.loss - a.loss)
    .slice(0, NAMED)
    .map(({ name }) => name);
}

/** `free` is the same model in fractions, at no size. `model` is its place among the study's. */
export function sizeRange(
  free: SizedModel,
  sizes: Size[],
  model: number,
  currency: string,
): SizeRange {
  const name = spokenName(free.name);
  const { sharpe } = free.netMetrics;
  const none = { model: free.name, from: null, to: null, coarse: [], thin: [] };
  if (!(sharpe > 0)) {
    const fault = Number.isNaN(sharpe)
      ? 'held nothing'
      : `lost money even with fractional contracts, with a net Sharpe ratio of ${ratio(sharpe)}`;
    return { ...none, sentence: `${name} ${fault}, so it has no capacity.` };
  }
  const at = (place: number) => (place < 0 ? undefined : sizes.at(place)?.models.at(model));
  const stretch = longestStretch(
    sizes.map((_, place) => {
      const own = at(place);
      const follows = (own?.account?.trackingError ?? Infinity) <= ASTRAY * free.metrics.volatility;
      return follows && (own?.netMetrics.sharpe ?? NaN) >= MOST * sharpe;
    }),
  );
  const result = `its net Sharpe ratio with fractional contracts, ${ratio(sharpe)}`;
  if (!stretch)
    return {
      ...none,
      sentence: `No account size both tracks ${name} and keeps three quarters of ${result}.`,
    };

  const [first, last] = stretch;
  const [from, to] = [sizes[first].nav, sizes[last].nav];
  const beyond = at(last + 1);
  const coarse = at(first - 1)?.coarse.slice(0, NAMED) ?? [];
  const thin = beyond ? biggestLosers(free, beyond) : [];
  const range = from === to ? `only at ${inMoney(to)}` : `from ${inMoney(from)} to ${inMoney(to)}`;
  const sentences = [`${name} keeps at least three quarters of ${result}, ${range} ${currency}.`];
  if (coarse.length > 0)
    sentences.push(`Below that, single contracts are too large, especially in ${listed(coarse)}.`);
  if (thin.length > 0)
    sentences.push(`Above it, the liquidity cap and market impact cost most in ${listed(thin)}.`);
  else if (last === sizes.length - 1) sentences.push('No larger size was tried.');
  else if (!beyond) sentences.push("Above it, the study's limits cannot be met.");
  return { model: free.name, from, to, coarse, thin, sentence: sentences.join(' ') };
}

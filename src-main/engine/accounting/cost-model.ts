// What trading costs. The decision, the fit and the daily returns all ask here.

import { YEAR } from '../../common/dates';
import { type Finding, Findings } from '../../common/findings';
import { sortAgain } from '../../common/ordering';
import { listed } from '../../common/phrases';
import type { Contract } from '../../futures/contracts';
import { typicalRate } from '../../futures/currencies';
import { sizeIn } from '../../futures/specification';
import { type ContractTerms, type Panel, symbolsOf } from '../data/panel';
import { type Costs, isPerContract } from '../study/costs';

/** A contract, each way: about what a broker and the exchange take together, which is 2.50 US dollars. */
export function typicalCommission(currency = 'USD'): number {
  return 2.5 * (typicalRate('USD', currency) || 1);
}

export interface CostModel {
  /** Each market's cost per unit of weight traded. */
  flatRates: Float64Array;
  /** Its cost per contract, in its quote. With a price, that replaces the flat rate. NaN if it has none. */
  pointCosts: Float64Array;
  /** Where its size goes by the month: the usual size, and the part of that cost which is commission. */
  hourly: ({ size: number; commission: number } | undefined)[];
  /** These two are the panel's. */
  prices: Float64Array | undefined;
  held: Int32Array;
  /** Without contract data, the stated rolls are spread evenly over the year. */
  assumedRollShare: number;
}

function pointCost(terms: ContractTerms | null | undefined, costs: Costs): number {
  if (!terms || !isPerContract(costs)) return NaN;
  const ticks = costs.ticks === 'typical' ? terms.typicalSpread : (costs.ticks ?? 0);
  return (ticks === 0 ? 0 : ticks * terms.tick) + commissionInPoints(terms, costs);
}

function commissionInPoints({ currency, pointValue }: ContractTerms, { commission = 0 }: Costs) {
  return (commission === 'typical' ? typicalCommission(currency) : commission) / pointValue;
}

/** A month's size as a multiple of the usual one. */
export function sizeShare(usual: number | undefined, month: Contract): number {
  return usual === undefined ? 1 : sizeIn({ size: usual, hourly: true }, month) / usual;
}

/** The cost of one contract of a month, in the market's quote. */
export function pointCostIn(
  { pointCosts, hourly }: CostModel,
  market: number,
  month: Contract,
): number {
  const own = hourly[market];
  return pointCosts[market] + (own ? own.commission * (1 / sizeShare(own.size, month) - 1) : 0);
}

/** A market's own basis points come first, then its ticks and commission, then the study's basis points. */
export function costModel(panel: Panel, costs: Costs): CostModel {
  const own = new Map(Object.entries(costs.markets ?? {}));
  return {
    flatRates: Float64Array.from(
      panel.markets,
      ({ symbol }) => (own.get(symbol) ?? costs.bps) / 10_000,
    ),
    pointCosts: Float64Array.from(panel.markets, ({ symbol }, market) =>
      own.has(symbol) ? NaN : pointCost(panel.quoting?.terms[market], costs),
    ),
    hourly: panel.markets.map((_, market) => {
      const terms = panel.quoting?.terms[market];
      return terms?.hourlySize
        ? { size: terms.hourlySize, commission: commissionInPoints(terms, costs) }
        : undefined;
    }),
    prices: panel.quoting?.prices,
    held: panel.held,
    assumedRollShare: costs.rollsPerYear / YEAR,
  };
}

/** The cost per unit of weight of a trade in one market, decided on the row of one cell of the panel. */
export function costRate(model: CostModel, cell: number, market: number): number {
  const { flatRates, prices, held } = model;
  if (!prices) return flatRates[market];
  const rate = pointCostIn(model, market, held[cell]) / Math.abs(prices[cell]);
  return rate < Infinity ? rate : flatRates[market];
}

/** The same for the rows from..to, with a column a market. */
export function costRates(model: CostModel, from: number, to: number): Float64Array {
  const markets = model.flatRates.length;
  const rates = new Float64Array((to - from) * markets);
  for (let at = 0, cells = rates.length; at < cells;) {
    for (let market = 0; market < markets; market++, at++)
      rates[at] = costRate(model, from * markets + at, market);
  }
  return rates;
}

/**
 * The rates at which IPO after costs is fitted, for the first `days` rows. A cost by contract counts
 * at most as the day's median: the fit has no no-trade zone, so it would trade the dearest markets
 * daily, and then give up signals that pay everywhere else.
 */
export function fittingRates(model: CostModel, eligible: Uint8Array, days: number): Float64Array {
  const rates = costRates(model, 0, days);
  const { pointCosts, prices } = model;
  if (!prices) return rates;
  const markets = pointCosts.length;
  const order = Int32Array.from(pointCosts.keys());
  const open = new Float64Array(markets);
  for (let first = 0; first < rates.length; first += markets) {
    sortAgain(order, rates, first);
    let count = 0;
    for (let at = 0; at < markets; at++)
      if (eligible[first + order[at]]) open[count++] = rates[first + order[at]];
    const median = count > 0 ? (open[(count - 1) >> 1] + open[count >> 1]) / 2 : Infinity;
    for (let market = 0, cell = first; market < markets; market++, cell++)
      if (rates[cell] > median && !Number.isNaN(pointCosts[market] + prices[cell]))
        rates[cell] = median;
  }
  return rates;
}

/**
 * The share s of a roll in the trade that earns the return in one cell of the panel. The trade from
 * weight w to z turns over (1 - s) |z - w| + s (|z| + |w|).
 */
export function rollShare({ held, flatRates, assumedRollShare }: CostModel, cell: number): number {
  return held[cell] === 0 ? assumedRollShare : Number(held[cell] !== held[cell - flatRates.length]);
}

export function costFindings(panel: Panel, costs: Costs): Finding[] {
  const last = panel.held.length - panel.markets.length;
  const { held, pointCosts, prices } = costModel(panel, costs);
  const symbols = symbolsOf(panel);
  const unrolled = symbols.filter((_, market) => held[last + market] === 0);
  const unpriced = symbols.filter(
    (symbol, market) =>
      prices &&
      isPerContract(costs) &&
      !Object.hasOwn(costs.markets ?? {}, symbol) &&
      Number.isNaN(pointCosts[market] + prices[last + market]),
  );
  const found = new Findings();
  if (unrolled.length > 0)
    found.warn(
      'assumed-rolls',
      `The data names no contracts for ${listed(unrolled)}, so net returns assume ${costs.rollsPerYear} rolls a year there.`,
    );
  if (unpriced.length > 0)
    found.warn(
      'flat-cost',
      `Costs per contract need a real price and a catalogue entry with a tick size, so ${costs.bps} bp is charged instead for ${listed(unpriced)}.`,
    );
  if (costs.commission !== undefined && costs.ticks === undefined)
    found.warn(
      'no-spread',
      'The commission replaces the basis points, and no spread is charged beside it. Give a spread in ticks too.',
    );
  return found.all;
}

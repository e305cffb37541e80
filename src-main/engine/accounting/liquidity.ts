// What an account's size means in each market: a contract, a day's volume, and the impact of a trade.

import { type Finding, Findings } from '../../common/findings';
import { listed } from '../../common/phrases';
import { refuseField } from '../../common/refusal';
import type { Contract } from '../../futures/contracts';
import { typicalRate } from '../../futures/currencies';
import { doubtOfRate, isImpossibleRate, wordImpossibleRate } from '../../futures/typed-rates';
import { type Marks, type Panel, symbolsOf } from '../data/panel';
import { USUAL_LIQUIDITY } from '../study/constraints';
import { USUAL_IMPACT } from '../study/costs';
import type { Study } from '../study/schema';
import { type CostModel, costRates, sizeShare } from './cost-model';

/** A decision weighs the impact of a trade of this share of NAV, or of the cap if that is less. */
const TYPICAL_TRADE = { ofNav: 0.02, ofCap: 0.05 };

/** Named for the same reason as `ABSENT`. */
const UNCAPPED = Infinity;

/** Its tables are the panel's. */
export interface Liquidity {
  /** What one contract gains when its quote rises by 1, as a share of NAV, but for any of `rates`. NaN without an entry. */
  points: Float64Array;
  /** By date, for each market whose rate is an imported series. */
  rates: (Float64Array | undefined)[];
  hourlySizes: (number | undefined)[];
  /** 1 for a market with either of those. */
  varies: Uint8Array;
  held: Int32Array;
  prices: Float64Array;
  volumes: Float64Array;
  volatilities: Float64Array;
  /** The largest position, as a share of a day's volume. */
  share: number;
  impact: number;
}

function statedRate({ currency, fx }: Study['account'], code: string): number | undefined {
  return code === currency ? 1 : fx?.[code];
}

function rateOf(account: Study['account'], code: string): number {
  return statedRate(account, code) ?? typicalRate(code, account.currency);
}

/** Undefined for a study with no account size. */
export function liquidityOf(
  { quoting, depth, held, rates = {} }: Panel,
  study: Study,
): Liquidity | undefined {
  const { account, constraints, costs } = study;
  const { nav } = account;
  if (nav === undefined || !quoting || !depth) return undefined;
  const filled = new Map(
    Object.entries(rates).map(([code, own]) => [
      code,
      Number.isNaN(own[0]) ? own.map((rate) => rate || rateOf(account, code)) : own,
    ]),
  );
  const series = quoting.terms.map((terms) => filled.get(terms?.currency ?? ''));
  const hourlySizes = quoting.terms.map((terms) => terms?.hourlySize);
  return {
    ...depth,
    points: Float64Array.from(quoting.terms, (terms) =>
      terms?.currency
        ? (terms.pointValue * (filled.has(terms.currency) ? 1 : rateOf(account, terms.currency))) /
          nav
        : NaN,
    ),
    rates: series,
    hourlySizes,
    varies: Uint8Array.from(series, (own, at) => Number((own ?? hourlySizes[at]) !== undefined)),
    held,
    prices: quoting.prices,
    share: constraints.liquidity ?? USUAL_LIQUIDITY,
    impact: costs.impact ?? USUAL_IMPACT,
  };
}

/** `points` for one month of a market, at the rate of a cell's date. */
export function pointIn(
  liquidity: Liquidity,
  cell: number,
  market: number,
  month: Contract,
): number {
  if (liquidity.varies[market] === 0) return liquidity.points[market];
  const { points, rates, hourlySizes } = liquidity;
  const rate = rates[market]?.[(cell - market) / points.length] ?? 1;
  return points[market] * rate * sizeShare(hourlySizes[market], month);
}

/** One contract of the month that orders would hold, as a share of NAV, or NaN. */
export function lotAt(
  liquidity: Liquidity,
  { prices, months }: Marks,
  cell: number,
  market: number,
): number {
  return Math.abs(prices[cell]) * pointIn(liquidity, cell, market, months[cell]);
}

/** A day's volume as a share of NAV, in one cell of the panel. NaN where it is not known. */
function depthAt(liquidity: Liquidity, cell: number, market: number): number {
  const { volumes, prices, held } = liquidity;
  return volumes[cell] * Math.abs(prices[cell]) * pointIn(liquidity, cell, market, held[cell]);
}

function capOf({ share }: Liquidity, depth: number): number {
  return depth >= 0 ? share * depth : UNCAPPED;
}

/** The largest absolute weight. */
export function liquidityCap(liquidity: Liquidity, cell: number, market: number): number {
  return capOf(liquidity, depthAt(liquidity, cell, market));
}

export function isAtCap(
  liquidity: Liquidity,
  cell: number,
  market: number,
  weight: number,
): boolean {
  return weight !== 0 && Math.abs(weight) >= (1 - 1e-9) * liquidityCap(liquidity, cell, market);
}

function impactAt(
  { impact, volatilities }: Liquidity,
  cell: number,
  depth: number,
  trade: number,
): number {
  return depth > 0 ? impact * volatilities[cell] * Math.sqrt(trade / depth) : 0;
}

/** What each unit of a trade pays for moving the market. `trade` is a share of NAV. */
export function impactRate(
  liquidity: Liquidity,
  cell: number,
  market: number,
  trade: number,
): number {
  return impactAt(liquidity, cell, depthAt(liquidity, cell, market), trade);
}

/** The cost that a decision sets against each unit of weight traded, for the rows from..to, times `scale`. */
export function decisionRates(
  { costs, liquidity }: { costs: CostModel; liquidity?: Liquidity },
  from: number,
  to: number,
  scale = 1,
): Float64Array {
  const rates = costRates(costs, from, to);
  const markets = costs.flatRates.length;
  for (let at = 0, cell = from * markets; at < rates.length;) {
    for (let market = 0; market < markets; market++, at++, cell++) {
      if (liquidity) {
        const depth = depthAt(liquidity, cell, market);
        const trade = Math.min(TYPICAL_TRADE.ofNav, TYPICAL_TRADE.ofCap * capOf(liquidity, depth));
        rates[at] += impactAt(liquidity, cell, depth, trade);
      }
      rates[at] *= scale;
    }
  }
  return rates;
}

/** Those for which some date has neither a stated rate nor an imported one. */
function unstatedCurrencies({ quoting, rates }: Panel, account: Study['account']): string[] {
  const codes = new Set(quoting?.terms.flatMap((terms) => terms?.currency ?? []));
  return [...codes]
    .filter((code) => statedRate(account, code) === undefined && !rates?.[code]?.[0])
    .sort();
}

export function requireRates(panel: Panel, { account }: Study): void {
  for (const [code, rate] of Object.entries(account.fx ?? {}))
    if (isImpossibleRate(code, account))
      throw refuseField(`account.fx.${code}`, wordImpossibleRate(code, rate, account.currency));
  const unknown = unstatedCurrencies(panel, account).filter((code) => !rateOf(account, code));
  if (unknown.length > 0)
    throw refuseField(
      'account.fx',
      `Ballast knows no typical price in ${account.currency} for ${listed(unknown)}. Check the account's currency, or give the rates.`,
    );
}

/** What a backtest at size had to assume. */
export function liquidityFindings(panel: Panel, study: Study): Finding[] {
  const liquidity = liquidityOf(panel, study);
  if (!liquidity) return [];
  const { account } = study;
  const { points, prices, volumes } = liquidity;
  const last = prices.length - points.length;
  const symbols = symbolsOf(panel);
  const inFractions = symbols.filter((_, at) => Number.isNaN(points[at] + prices[last + at]));
  const unmeasured = symbols.filter(
    (symbol, at) => Number.isNaN(volumes[last + at]) && !inFractions.includes(symbol),
  );
  const typical = unstatedCurrencies(panel, account).map(
    (code) =>
      `${Number(rateOf(account, code).toPrecision(3))} for one ${code}${panel.rates?.[code] ? ' until its series starts' : ''}`,
  );
  const found = new Findings();
  if (inFractions.length > 0)
    found.warn(
      'fractions',
      `Whole contracts need a real price and a catalogue entry, so these are held as fractional contracts, with no liquidity cap and no impact: ${listed(inFractions, 30)}.`,
    );
  if (unmeasured.length > 0)
    found.warn(
      'no-volume',
      `Neither the data nor the catalogue gives a volume for ${listed(unmeasured, 30)}, so there is no liquidity cap and no impact there. Add the volume to the catalogue's entry.`,
    );
  for (const [code, rate] of Object.entries(account.fx ?? {})) {
    const doubt = code === account.currency ? undefined : doubtOfRate(code, account.currency, rate);
    if (doubt)
      found.warn('doubtful-rate', `${doubt} Check it, since it sizes every contract in ${code}.`);
  }
  if (typical.length > 0)
    found.note(
      'typical-rate',
      `Where no FX rate was given or imported, contracts are valued at a typical price in ${account.currency}: ${listed(typical)}.`,
    );
  return found.all;
}

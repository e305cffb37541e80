// A market's lines of the order list: one for each month that it holds or should.

import { formatDay } from '../../common/dates';
import { Refusal } from '../../common/refusal';
import type { Contract } from '../../futures/contracts';
import type { Instrument } from '../../futures/instrument';
import type { Account } from '../account';
import type { Restriction } from '../portfolio';
import type { Holding } from './holding';
import { contractValue, liquidityIn, type QuotedMarket } from './market';

export interface OrderLine {
  market: string;
  contract: Contract;
  held: number;
  target: number;
  trade: number;
  price: number;
  /** Of one contract, in the base currency. */
  value: number;
  instrument: Instrument;
  /** On each leg of a roll. `spread` is the part of `trade` that the other legs offset. */
  roll?: { from: Contract[]; to: Contract; spread: number };
  /** Where the price is not this month's own, of the market's last date. */
  priceNote?: string;
  restriction?: Restriction;
  /** Its instrument's symbol, where the market now trades another. */
  formerly?: string;
  /** What a limit on the size of an order leaves to trade on later days. */
  later?: number;
  /** The contracts that its month trades a day, where that is known. */
  volume?: number;
  /** The order's share of its month's daily volume and open interest, where they are known. */
  ofVolume?: number;
  ofOpenInterest?: number;
}

export function sumOf(lines: OrderLine[], part: (line: OrderLine) => number): number {
  return lines.reduce((sum, line) => sum + part(line), 0);
}

/** As a share of NAV. What cannot be valued counts as 0. */
export function shareOf(lines: OrderLine[], key: 'target' | 'trade', nav: number): number {
  return sumOf(lines, (line) => (line[key] * (line.value || 0)) / nav);
}

/** The signed contracts of a line's trade that no roll offsets. */
export function outrightOf({ trade, roll }: Pick<OrderLine, 'trade' | 'roll'>): number {
  return trade - (roll?.spread ?? 0);
}

/** The size of a market's trade, without what a roll only moves between months at their two prices. */
export function tradedShare(lines: OrderLine[], nav: number): number {
  return Math.abs(sumOf(lines, (line) => outrightOf(line) * (line.value || 0))) / nav;
}

/** A position that is only being closed needs no sizing, so a missing price does not stop it. */
function valueIfKnown(
  market: QuotedMarket,
  contract: Contract,
  price: number,
  account: Account,
): number {
  try {
    return contractValue(market, contract, price, account);
  } catch (error) {
    if (error instanceof Refusal) return NaN;
    throw error;
  }
}

function priceOf(
  { prices, held, lastDate }: QuotedMarket,
  contract: Contract,
): Pick<OrderLine, 'price' | 'priceNote'> {
  const source = [contract, held, 0].find((month) => prices.has(month));
  const quote = prices.get(source ?? contract);
  if (!quote) return { price: NaN };
  const price = quote.close;
  if (source === 0)
    return {
      price,
      priceNote: 'The data names no month, so it is valued at the price of the continuous series.',
    };
  if (source !== contract)
    return { price, priceNote: `It has no price of its own, so it is valued at that of ${held}.` };
  return quote.date < lastDate
    ? { price, priceNote: `It is valued at its price of ${formatDay(quote.date)}.` }
    : { price };
}

/** Pairs the months that are left with the one that is entered, as far as their trades offset. */
function labelRoll(lines: OrderLine[]): void {
  const entered = lines.find(({ target, trade }) => target !== 0 && trade !== 0);
  if (!entered) return;
  const legs: [OrderLine, number][] = [];
  let spread = 0;
  for (const line of lines.filter(
    ({ target, trade }) => target === 0 && trade * entered.trade < 0,
  )) {
    const size = Math.min(Math.abs(line.trade), Math.abs(entered.trade - spread));
    if (size === 0) break;
    legs.push([line, Math.sign(line.trade) * size]);
    spread += Math.sign(entered.trade) * size;
  }
  if (legs.length === 0) return;
  const months = { from: legs.map(([{ contract }]) => contract), to: entered.contract };
  for (const [line, own] of [...legs, [entered, spread] as const])
    line.roll = { ...months, spread: own };
}

/** Where it was sized: `count` is the contracts that it ends with, and `later` those still to trade. */
export function linesOf(holding: Holding, count: number, account: Account, later = 0): OrderLine[] {
  const { market, held, lot, kept, restriction } = holding;
  const { symbol, instrument } = market;
  if (!instrument) return [];
  const targets = kept ?? new Map<Contract, number>(lot ? [[lot.contract, count]] : []);
  const lines = [...new Set([...held.keys(), ...targets.keys()])]
    .sort((a, b) => a - b)
    .map((contract): OrderLine => {
      const [quantity, target] = [held.get(contract) ?? 0, targets.get(contract) ?? 0];
      const trade = target - quantity;
      const priced = priceOf(market, contract);
      const { volume, openInterest } = liquidityIn(market, contract);
      const left = holding.isClosing ? -target : contract === lot?.contract ? later : 0;
      return {
        market: symbol,
        contract,
        held: quantity,
        target,
        trade,
        ...priced,
        value: valueIfKnown(market, contract, priced.price, account),
        instrument,
        ...(holding.isFormer && { formerly: instrument.specification.id }),
        ...(left !== 0 && { later: left }),
        ...(restriction && { restriction }),
        ...(volume !== undefined && { volume, ofVolume: Math.abs(trade) / volume }),
        ...(openInterest !== undefined && { ofOpenInterest: Math.abs(trade) / openInterest }),
      };
    });
  labelRoll(lines);
  return lines;
}

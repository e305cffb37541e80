// What each date's quotes say about a market's contracts: which still trade, and which leads.

import { type Day, isWeekend } from '../common/dates';
import { type Contract, monthsBetween } from './contracts';
import { hasExpired } from './deadlines';
import type { Quotes } from './quotes';

/** A figure that is not given is 0. */
export interface Offer {
  contract: Contract;
  close: number;
  volume: number;
  openInterest: number;
}

/** A weekday's quoted contracts, nearest first. */
export interface TradingDay {
  date: Day;
  offers: Offer[];
}

const MEASURES = ['volume', 'openInterest'] as const;
type Measure = (typeof MEASURES)[number];

/** A contract has ended once the market has traded this many days in a row without it. */
export const ENDED_DAYS = 5;
/** A contract's usual figure is its median over this many days, leaving out blanks. */
const USUAL_DAYS = 10;
/** A real roll hands the volume over. One that vanishes, as on a half day, leaves no leader. */
const USUAL_SHARE = 0.5;
/** A contract with less than this share of the busiest one's figure leads nothing. */
const MATERIAL_SHARE = 0.05;

export function offerOf({ offers }: TradingDay, contract: Contract): Offer | undefined {
  return offers.find((offer) => offer.contract === contract);
}

/** A sheet that is filled forward repeats a dead contract's last row, or its price on no volume. */
function repeats(offer: Offer, before: Offer | undefined): boolean {
  return offer.close === before?.close && (offer.volume === 0 || offer.volume === before.volume);
}

export function tradingDays({ dates, contracts, closes, volumes, openInterests }: Quotes) {
  const days: TradingDay[] = [];
  /** For how many days each contract has stood still while a later one moved. */
  const still = new Map<Contract, number>();
  let before: TradingDay = { date: NaN, offers: [] };
  for (let row = 0; row < dates.length;) {
    const date = dates[row];
    const offers: Offer[] = [];
    for (; row < dates.length && dates[row] === date; row++) {
      if (!Number.isNaN(closes[row]) && !hasExpired(contracts[row], date))
        offers.push({
          contract: contracts[row],
          close: closes[row],
          volume: volumes[row] || 0,
          openInterest: openInterests[row] || 0,
        });
    }
    if (offers.length === 0 || isWeekend(date)) continue;
    const moving = offers.findIndex((offer) => !repeats(offer, offerOf(before, offer.contract)));
    offers.forEach(({ contract }, at) => {
      if (at < moving) still.set(contract, (still.get(contract) ?? 0) + 1);
      else if (moving >= 0) still.delete(contract);
    });
    before = { date, offers };
    const isLive = ({ contract }: Offer) => (still.get(contract) ?? 0) < ENDED_DAYS;
    days.push({ date, offers: still.size > 0 ? offers.filter(isLive) : offers });
  }
  return days.filter(({ offers }) => offers.length > 0);
}

/**
 * Whether the contract's quotes have ended before that day. The days that follow only tell an
 * expiry, which traders know beforehand, from a hole in the file. Until they have, a day without a
 * quote is no date of the series, so later rows add to a series and never change it.
 */
export function hasEnded(days: TradingDay[], day: number, contract: Contract): boolean {
  for (let at = day; at < day + ENDED_DAYS; at++)
    if (at >= days.length || offerOf(days[at], contract)) return false;
  return true;
}

function has(offers: Offer[], contract: Contract): boolean {
  for (const offer of offers) if (offer.contract === contract) return true;
  return false;
}

/** A file of trades has no row for a day without one, so a contract counts until it has ended. Nearest first. */
export function recentOffers(days: TradingDay[], day: number): Offer[] {
  const { offers } = days[day];
  let recent = offers;
  for (let at = Math.max(day - ENDED_DAYS + 1, 0); at < day; at++)
    for (const offer of days[at].offers)
      if (!has(recent, offer.contract))
        recent = [...recent, { ...offer, volume: 0, openInterest: 0 }];
  return recent === offers ? offers : recent.sort((a, b) => a.contract - b.contract);
}

/**
 * For a day on which a thin contract did not trade: the nearest to it of those with many times its
 * volume. 0 if there is none, as where a file lacks a row of the busiest, or if it has not traded since.
 */
export function standInFor(days: TradingDay[], day: number, contract: Contract): Contract {
  const quoted = (from: number, to: number) =>
    days.slice(Math.max(from, 0), to).flatMap((own) => offerOf(own, contract) ?? []);
  const last = quoted(day - ENDED_DAYS, day).at(-1);
  if (!last || quoted(day + 1, day + ENDED_DAYS).length === 0) return 0;
  const distance = (offer: Offer) => Math.abs(monthsBetween(offer.contract, contract));
  const busier = days[day].offers.filter(
    (offer) =>
      MATERIAL_SHARE * offer.volume > last.volume && offerOf(days[day - 1], offer.contract),
  );
  return busier.sort((a, b) => distance(a) - distance(b)).at(0)?.contract ?? 0;
}

/** Some vendors print the whole market's totals on every contract. Tiny figures can match by chance. */
export function showsTotals(offers: Offer[]): boolean {
  return offers.some(
    ({ volume, openInterest }, at) =>
      volume > 100 &&
      openInterest !== volume &&
      offers.some(
        (other, before) =>
          before < at && other.volume === volume && Object.is(other.openInterest, openInterest),
      ),
  );
}

/** The liquidity of contracts as it is known at a day's close. */
export class Liquidity {
  /** Those that the data has. One that is blank for a day is not dropped. */
  readonly measures: Measure[];
  private readonly recent: TradingDay[];

  constructor(days: TradingDay[], day: number, candidates: Offer[]) {
    this.recent = days.slice(Math.max(day + 1 - USUAL_DAYS, 0), day + 1);
    this.measures = MEASURES.filter((measure) =>
      candidates.some((offer) => this.latest(offer, measure) > 0),
    );
  }

  /** The farthest of `offers` that leads every nearer one in every measure. The first always does. */
  leader(offers: Offer[]): Offer {
    const leads = (offer: Offer, other: Offer) =>
      this.measures.every((measure) => {
        const figure = this.latest(offer, measure);
        return (
          figure > this.latest(other, measure) && figure > USUAL_SHARE * this.usual(other, measure)
        );
      });
    return (
      offers.findLast(
        (offer, at) =>
          offers.slice(0, at).every((other) => leads(offer, other)) && this.isMaterial(offer),
      ) ?? offers[0]
    );
  }

  /** Three lots a day lead two, but are no market to roll into. */
  isMaterial(offer: Offer): boolean {
    const { offers } = this.recent[this.recent.length - 1];
    return this.measures.every((measure) =>
      offers.every((other) => this.latest(offer, measure) >= MATERIAL_SHARE * other[measure]),
    );
  }

  private latest(offer: Offer, measure: Measure): number {
    return offer[measure] > 0 ? offer[measure] : this.usual(offer, measure);
  }

  private usual({ contract }: Offer, measure: Measure): number {
    const figures = this.recent
      .map((day) => offerOf(day, contract)?.[measure] ?? 0)
      .filter((figure) => figure > 0)
      .sort((a, b) => a - b);
    return figures.at(figures.length >> 1) ?? 0;
  }
}

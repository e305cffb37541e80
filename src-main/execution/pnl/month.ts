// The position in one month of an instrument, marked day by day in its own currency.

import { type Day, firstOnOrAfter } from '../../common/dates';
import type { Contract } from '../../futures/contracts';
import { lastTradeRule, lastTradingDay } from '../../futures/deadlines';
import { type Instrument, pointValueOf } from '../../futures/instrument';
import { isContinuous } from '../../futures/quotes';
import { totalOf } from '../book/book';
import { type Closes, levelBefore, type PricedMarket, standInMove, unitFactor } from './marks';

export interface Movement {
  date: Day;
  market: string;
  contract: Contract;
  instrument: Instrument;
  /** Signed contracts. */
  quantity: number;
  /** An adjustment only says what is held, so it enters at its date's close and is no trade. */
  isFill: boolean;
  /** In the unit of its instrument's quotes. */
  price: number | null;
  /** For the whole row, in the contract's currency. */
  commission: number;
}

export interface MonthDay {
  /** What the position held overnight made, and what the one that the orders aimed at would have. */
  held: number;
  aimed: number;
  /** The part of `aimed` that comes of holding another month than the market's series. */
  months: number;
  /** What the day's fills gained against its close. */
  slippage: number;
  commissions: number;
  /** The value of the fills whose slippage could be measured. */
  measured: number;
}

export interface Marked {
  /** By the date's row. Days with no position, aim or fill are left out. */
  days: Map<number, MonthDay>;
  /** Fills that were booked at a close: they have no price, or their month has none to compare it with. */
  atClose: Movement[];
  /** Dates on which the market had a close, but the month had none while it was held. */
  unquoted: Day[];
}

export interface MonthRequest {
  contract: Contract;
  instrument: Instrument;
  /** Those of this month, and on a date those of its market's others. */
  own: Movement[];
  othersOn: (date: Day) => Movement[];
  /** The contracts that the orders aimed to hold overnight, by the rising rows on which there were any. */
  aimed: Map<number, number>;
}

/** `dates` must include every movement's. */
export function markMonth(
  market: PricedMarket,
  closes: Closes,
  dates: Day[],
  { contract, instrument, own, othersOn, aimed }: MonthRequest,
): Marked {
  const marked: Marked = { days: new Map(), atClose: [], unquoted: [] };
  const pointValue = pointValueOf(instrument, contract) * unitFactor(market, instrument);
  const byDate = Map.groupBy(own, ({ date }) => date);
  /** In the unit of the market's quotes. */
  const priceOf = ({ price, ...fill }: Movement) =>
    (price ?? NaN) / unitFactor(market, fill.instrument);

  const { specification } = instrument;
  const lastDay = lastTradeRule(specification) ? lastTradingDay(contract, specification) : Infinity;

  const standIn = (date: Day, position: number) => {
    if (date > lastDay) return 0;
    const entered = othersOn(date).find((move) => move.quantity * position > 0);
    return standInMove(closes, date, entered?.contract);
  };

  let [position, mark] = [0, NaN];
  const rows = [...aimed.keys(), ...[...byDate.keys()].map((date) => firstOnOrAfter(dates, date))];
  const lastActive = Math.max(...rows);
  for (
    let row = Math.min(...rows);
    row < dates.length && (row <= lastActive || position !== 0);
    row++
  ) {
    const date = dates[row];
    const [moves, aim] = [byDate.get(date) ?? [], aimed.get(row) ?? 0];
    if (position === 0 && aim === 0 && moves.length === 0) {
      mark = NaN;
      continue;
    }
    if (Number.isNaN(mark)) mark = levelBefore(closes, date, contract);
    const close = closes.on(date, contract);
    const fills = moves.filter(({ isFill }) => isFill);
    const priced = fills.filter(({ price }) => price !== null);
    // Without a close, the price really traded is the best mark. A closed position is then exact.
    const sizes = priced.map((fill) => Math.abs(fill.quantity));
    const dealt =
      close || isContinuous(market.history.kind)
        ? NaN
        : priced.reduce((sum, fill, at) => sum + sizes[at] * priceOf(fill), 0) /
          sizes.reduce((sum, size) => sum + size, 0);
    const level = close?.level ?? dealt;
    const change = Number.isNaN(level - mark) ? standIn(date, position || aim) : level - mark;
    mark = Number.isNaN(level) ? mark + change : level;

    const series = closes.seriesMove(date);
    const apart = series && series.contract !== contract ? change - series.change || 0 : 0;
    const day = {
      held: position * pointValue * change,
      aimed: aim * pointValue * change,
      months: aim * pointValue * apart,
      slippage: 0,
      commissions: 0,
      measured: 0,
    };
    const against = close?.price ?? dealt;
    for (const fill of fills) {
      day.commissions += fill.commission;
      if (fill.quantity === 0) continue;
      if (fill.price === null || Number.isNaN(against)) marked.atClose.push(fill);
      else {
        day.slippage += fill.quantity * pointValue * (against - priceOf(fill));
        if (close) day.measured += Math.abs(fill.quantity * pointValue * against);
      }
    }
    marked.days.set(row, day);
    const isGuessed = position !== 0 && Number.isNaN(level);
    position += totalOf(moves);
    if (
      (position !== 0 || isGuessed) &&
      !close &&
      date <= lastDay &&
      closes.dates[firstOnOrAfter(closes.dates, date)] === date
    )
      marked.unquoted.push(date);
  }
  return marked;
}

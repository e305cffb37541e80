// Prices that are behind the other markets', or behind the calendar.

import { type Day, formatDay } from '../../common/dates';
import { blocker, type Finding, warning } from '../../common/findings';
import { listed } from '../../common/phrases';
import { hasMissedClose } from '../../futures/holidays';
import { calendarFor, type QuotedMarket } from '../orders/market';

/** Prices older than this many calendar days are likelier to be history than a late feed. */
export const HISTORY_DAYS = 30;

/** Whether its exchange traded after its last price, up to and on `day`. */
function isBehind(market: QuotedMarket, day: Day): boolean {
  const { newestDate } = market;
  return !Number.isFinite(newestDate) || hasMissedClose(calendarFor(market), newestDate, day);
}

function lastPrice({ symbol, newestDate }: QuotedMarket): string {
  return `${symbol} (${Number.isFinite(newestDate) ? `last price ${formatDay(newestDate)}` : 'no price yet'})`;
}

function staleBook(message: string, age: number, isAllowed: boolean): Finding {
  const allowed = `Stale data allowed, so orders are sized on the last real prices. ${message}`;
  if (isAllowed) return warning('stale', null, allowed);
  return age > HISTORY_DAYS
    ? blocker(
        'stale',
        null,
        `${message} Import newer prices, allow stale data, or rehearse on an earlier date.`,
        { kind: 'allowStale' },
        { kind: 'earlierDate' },
      )
    : blocker('stale', null, `${message} Import newer prices, or allow stale data.`, {
        kind: 'allowStale',
      });
}

/** The last close before `asOf` is current. `newest` is the last date of any market, and `used` that of the weights. */
export function staleness(
  markets: QuotedMarket[],
  newest: Day,
  used: Day,
  asOf: Day,
  isAllowed: boolean,
) {
  const behind = markets.filter((market) => isBehind(market, used));
  const others = markets.filter((market) => !behind.includes(market));
  const general: Finding[] = [];
  const found = (message: string) => general.push(staleBook(message, asOf - newest, isAllowed));
  const waiting = others.filter((market) => isBehind(market, newest));
  if (waiting.length > 0)
    found(
      `No price on ${formatDay(newest)} for ${listed(waiting.map(lastPrice), 30)}. Most markets lack that date, so it was dropped, and the weights are those of ${formatDay(used)}.`,
    );
  const calendars = markets.map(calendarFor);
  if (calendars.length === 0) calendars.push('weekdays');
  // A close that only a few markets had would not have moved the weights on: its date is dropped.
  const missed = calendars.filter((calendar) => hasMissedClose(calendar, newest, asOf - 1));
  if (2 * missed.length >= calendars.length)
    found(
      `The newest prices are from ${formatDay(newest)}, and the orders are for ${formatDay(asOf)}.`,
    );
  const shut = others.filter(({ newestDate }) => newestDate < used).map(({ symbol }) => symbol);
  const holiday = `${formatDay(used)} was an exchange holiday for ${listed(shut)}, so the close before it is used.`;
  if (shut.length > 0) general.push(warning('holiday', null, holiday));
  return {
    /** What holds for the book as a whole, so that no one market's remedy settles it. */
    general,
    /** Markets that are behind the date of the weights. */
    behind: behind.map((market) => ({
      ...blocker(
        'price',
        market.symbol,
        `No price on ${formatDay(used)} for ${lastPrice(market)}.`,
      ),
      name: `price:${market.symbol}:${formatDay(used)}`,
      affects: [market.symbol],
      key: `price:${formatDay(used)}`,
    })),
  };
}

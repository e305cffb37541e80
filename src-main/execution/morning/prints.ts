// Quotes of the latest days that look like bad prints, judged by the market's own recent moves.

import { type Day, firstOnOrAfter, formatDay, lastOnOrBefore } from '../../common/dates';
import { percent } from '../../common/phrases';
import type { Contract } from '../../futures/contracts';
import { hasExpired } from '../../futures/deadlines';
import {
  ALWAYS,
  FLOORS,
  GROSS,
  isHeldSpike,
  isSpike,
  LEFT_OVER,
  logOf,
  usualMove,
} from '../../futures/quality';
import { closeOf, type History, isContinuous, SLOT } from '../../futures/quotes';
import type { DailySeries } from '../../futures/series';
import type { DataFinding } from './findings';

/** A print blocks for this many of the market's dates. After that only a gross one does. */
const FRESH_ROWS = 10;
/** The covariance remembers a print for months, so it is reported for this many. */
const WATCHED_ROWS = 63;
/** The calendar days of quotes that cover those rows, and a close before them. */
export const WATCHED_DAYS = 110;

interface Move {
  row: number;
  contract: Contract;
  close: number;
  from: DoubtedClose;
  /** Of the log price. Infinite where the sign changes. */
  size: number;
  isSpike: boolean;
}

interface DoubtedClose {
  contract: Contract;
  close: number;
  date: Day;
}

export interface Watched {
  symbol: string;
  series: DailySeries;
  /** With the quotes of the WATCHED_DAYS up to the date. */
  history: History;
}

/** The labels of the features that read the market's carry, and its price level. */
export interface Readers {
  carry: string[];
  prices: string[];
  next: string[];
}

const shown = (close: number) => Number(close.toPrecision(8));

function heldMove({ series, history }: Watched, row: number): Move {
  const { dates, returns, held } = series;
  const contract = isContinuous(history.kind) ? SLOT.series : held[row];
  const closeOn = (at: number) => closeOf(history.quotes, dates[at], contract);
  return {
    row,
    contract,
    close: closeOn(row),
    from: { contract, close: closeOn(row - 1), date: dates[row - 1] },
    size: logOf(1 + returns[row]),
    isSpike: isHeldSpike(history.kind, series, row),
  };
}

/** A month is in doubt if it moves far, and the held one does not go with it. */
function otherMove({ series, history }: Watched, row: number, contract: Contract): Move {
  const { dates, returns, held, prices } = series;
  const closeOn = (at: number) => closeOf(history.quotes, dates[at], contract);
  const close = closeOn(row);
  const isSlot = isContinuous(history.kind);
  let heldSize = 0;
  for (let before = row - 1; before >= Math.max(row - FRESH_ROWS, 0); before--) {
    heldSize += logOf(1 + returns[before + 1]) || 0;
    if (Number.isNaN(closeOn(before))) continue;
    const size = logOf(close / closeOn(before));
    const alone = Math.min(Math.abs(size), Math.abs(size - heldSize) || 0);
    const from = { contract, close: closeOn(before), date: dates[before] };
    const floor = isSlot ? FLOORS.unnamedMonth : FLOORS.otherMonth;
    return { row, contract, close, from, size, isSpike: isSpike(returns, row, alone, floor) };
  }
  // Its first quote has only the held month to go by, if that is sound.
  const size = logOf(close / prices[row]);
  const from = { contract: isSlot ? SLOT.series : held[row], close: prices[row], date: dates[row] };
  return {
    row,
    contract,
    close,
    from,
    size,
    isSpike: Math.abs(size) > GROSS && Math.abs(heldSize) < ALWAYS,
  };
}

function quotedOn({ quotes }: History, date: Day): Contract[] {
  const [first, stop] = [date, date + 1].map((day) => firstOnOrAfter(quotes.dates, day));
  return [...quotes.contracts.subarray(first, stop)].filter(
    (_, at) => !Number.isNaN(quotes.closes[first + at]),
  );
}

/** The months that a date's carry is measured between. */
function carryMonths(history: History, date: Day): Contract[] {
  const { kind, legs } = history;
  if (isContinuous(kind)) return [SLOT.second];
  if (kind === 'multiple-prices') return [legs.carry[firstOnOrAfter(legs.dates, date)]];
  return quotedOn(history, date)
    .filter((contract) => !hasExpired(contract, date))
    .slice(0, 2);
}

/** Each spike, with the next move of its series if that undoes it. */
function spikesOf(moves: Move[]): { move: Move; back?: Move }[] {
  const spikes: { move: Move; back?: Move }[] = [];
  moves.forEach((move, at) => {
    if (!move.isSpike || spikes.at(-1)?.back === move) return;
    const next = moves.at(at + 1);
    const left = Number.isFinite(move.size)
      ? Math.abs(move.size + (next?.size ?? NaN)) / Math.abs(move.size)
      : Math.abs(logOf((next?.close ?? NaN) / move.from.close));
    spikes.push({ move, back: left < LEFT_OVER ? next : undefined });
  });
  return spikes;
}

function describe(what: string, { series, history }: Watched, move: Move, back?: Move): string {
  const { row, close, from, size } = move;
  const date = formatDay(series.dates[row]);
  const decades = Math.abs(size) / Math.LN10;
  const times = Math.abs(Math.expm1(size)) / usualMove(series.returns, row);
  const measure =
    decades > 0.9 && Math.abs(decades - Math.round(decades)) < 0.1
      ? `, a factor of about ${10 ** Math.round(decades)}, as when a decimal point slips or the unit changes`
      : Number.isFinite(times) && from.contract === move.contract
        ? `, ${Math.round(times)} times its usual move`
        : '';
  const after = back ? ` It came back on ${formatDay(series.dates[back.row])}.` : '';
  if (from.contract !== move.contract)
    return `${what} is ${shown(close)} on ${date}, against ${shown(from.close)} for the held month${measure}.${after}`;
  const change = Number.isFinite(size)
    ? `${size > 0 ? 'rose' : 'fell'} ${percent(Math.abs(Math.expm1(size)), 1)}`
    : 'lost all its value or changed sign';
  const levels =
    history.kind === 'returns' || Number.isNaN(from.close)
      ? ''
      : `, from ${shown(from.close)} to ${shown(close)}`;
  return `${what} ${change} on ${date}${levels}${measure}.${after}`;
}

/** Spikes and unit jumps up to `date`, in the held contract and in the others that orders may rest on. */
export function doubtfulPrints(market: Watched, date: Day, readers: Readers): DataFinding[] {
  const { symbol, series, history } = market;
  const { dates, held, prices } = series;
  const isSlot = isContinuous(history.kind);
  const last = lastOnOrBefore(dates, date);
  const first = Math.max(last + 1 - WATCHED_ROWS, firstOnOrAfter(dates, date - WATCHED_DAYS) + 1);
  const rows = Array.from({ length: Math.max(last + 1 - first, 0) }, (_, at) => first + at);

  const findingOf = (what: string, move: Move, back: Move | undefined): DataFinding => {
    const { row, contract, close, from } = move;
    const day = formatDay(dates[row]);
    const isHeld = contract === (isSlot ? SLOT.series : held[row]);
    const quotes = [
      { date: day, contract, close },
      { ...from, date: formatDay(from.date) },
    ];
    return {
      code: 'print',
      name: `print:${symbol}:${day}${isHeld ? '' : `:${contract}`}`,
      market: symbol,
      affects: [symbol],
      key: `print:${day}:${contract}:${close}${back?.isSpike ? ':back' : ''}`,
      message: `${symbol}: ${describe(what, market, move, back)}`,
      severity: last - row < FRESH_ROWS || Math.abs(move.size) > GROSS ? 'blocker' : 'warning',
      quotes: quotes.filter((quote) => !Number.isNaN(quote.close)),
    };
  };

  const found = spikesOf(rows.map((row) => heldMove(market, row))).map(
    ({ move, back }): DataFinding => {
      const { row, from } = move;
      const close = isSlot || Number.isNaN(from.close) ? prices[row - 1] : from.close;
      return {
        ...findingOf('Its price', move, back),
        // The next return starts from the same close.
        returns: [dates[row], dates[Math.min(row + 1, last)]],
        readings: {
          labels: [...readers.carry, ...readers.prices, ...readers.next],
          from: dates[row],
          before: back && dates[back.row],
        },
        trusted: back ? undefined : { contract: held[last], close, date: from.date },
      };
    },
  );

  const others = rows
    .filter((row) => last - row < FRESH_ROWS)
    .flatMap((row) =>
      quotedOn(history, dates[row])
        .filter((contract) => contract !== (isSlot ? SLOT.series : held[row]))
        .map((contract) => otherMove(market, row, contract)),
    );
  for (const [contract, moves] of Map.groupBy(others, (move) => move.contract)) {
    for (const { move, back } of spikesOf(moves)) {
      const from = dates[move.row];
      const isReal = isSlot && contract === SLOT.real;
      const isCarry = readers.carry.length > 0 && carryMonths(history, from).includes(contract);
      const canSize = !back && (isReal || !isSlot);
      const after = isSlot ? [SLOT.second] : [series.next[move.row], series.forward[move.row]];
      const isNext = readers.next.length > 0 && after.includes(contract);
      if (!isCarry && !isNext && !isReal && !canSize) continue;
      const what = isReal
        ? 'Its real price'
        : isSlot
          ? 'Its second contract'
          : `Its ${isCarry ? 'carry ' : ''}contract ${contract}`;
      found.push({
        ...findingOf(what, move, back),
        readings: {
          labels: isReal
            ? readers.prices
            : [...(isCarry ? readers.carry : []), ...(isNext ? readers.next : [])],
          from,
          before: back && dates[back.row],
        },
        trusted:
          canSize && move.from.date < from
            ? { ...move.from, contract: isReal ? held[last] : contract }
            : undefined,
        onlySizes: isCarry || isNext || isReal ? undefined : contract,
      });
    }
  }
  return found;
}

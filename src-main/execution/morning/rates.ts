// FX rates that cannot be right, are the wrong way round, or are old.

import { addWeekdays, type Day, formatDay, lastOnOrBefore, parseDay } from '../../common/dates';
import { counted } from '../../common/phrases';
import type { RateSeries } from '../../futures/fx';
import { isSpike, LEFT_OVER, logOf } from '../../futures/quality';
import { apart, doubtOfRate, isImpossibleRate, rough } from '../../futures/typed-rates';
import type { Account } from '../account';
import { type Acceptance, LATE_RATE, type MorningFinding } from './findings';

/** A rate that the user vouched for covers later ones within this factor. */
const VOUCHED = 1.2;
/** Calendar days after which a rate gets a note, and after which it blocks. */
const AGE = { noted: 31, blocks: 92 };

/** A series may be so many weekdays late, for its holidays. A move from this floor can be a bad print, for so many rows. */
const SERIES = { grace: 1, floor: 0.04, fresh: 10, memory: 80 };

const ratePrefix = (code: string, base: string) => `rate:${code}:${base}:`;
const printKey = (code: string, date: Day, rate: number) =>
  `rate-print:${code}:${formatDay(date)}:${rate}`;

function vouching(code: string, base: string, rate: number, accepted: Acceptance[]) {
  const prefix = ratePrefix(code, base);
  return accepted.find(
    ({ key }) => key.startsWith(prefix) && apart(Number(key.slice(prefix.length)), rate) < VOUCHED,
  );
}

/** Why no order would be sized on a rate of this size, if none would. */
export function openDoubt(
  code: string,
  base: string,
  rate: number,
  accepted: Acceptance[],
): string | undefined {
  const doubt = code === base ? undefined : doubtOfRate(code, base, rate);
  const isVouched = () =>
    !isImpossibleRate(code, { currency: base, fx: { [code]: rate } }) &&
    vouching(code, base, rate, accepted) !== undefined;
  return doubt === undefined || isVouched() ? undefined : doubt;
}

function movesOf(values: Float64Array) {
  const returns = values.map((rate, row) => (row > 0 ? rate / values[row - 1] - 1 : NaN));
  return (row: number) => isSpike(returns, row, Math.abs(logOf(1 + returns[row])), SERIES.floor);
}

/** The rows that a bad print has spoilt: up to its return, or if it has none, while it blocks the orders. */
function misprinted(code: string, { dates, values }: RateSeries, accepted: Acceptance[]) {
  const isLeap = movesOf(values);
  const spoilt = new Set<number>();
  for (let row = 1; row < values.length; row++) {
    if (!isLeap(row)) continue;
    if (accepted.some(({ key }) => key === printKey(code, dates[row], values[row]))) continue;
    const away = (rate: number) => Math.abs(logOf(rate / values[row - 1]));
    const following = values.subarray(row, row + SERIES.fresh + 1);
    const back = following.findIndex((rate) => away(rate) < LEFT_OVER * away(values[row]));
    if (back < 0 && following.length > SERIES.fresh) continue;
    const end = row + (back < 0 ? following.length : back);
    for (; row < end; row++) spoilt.add(row);
  }
  return spoilt;
}

/**
 * A series from `from` to `until`, less the rates that the morning check doubts, and their dates.
 * Where it doubts the size of them all, there is nothing better to go by.
 */
export function soundSeries(
  code: string,
  base: string,
  series: RateSeries,
  [from, until]: [Day, Day],
  accepted: Acceptance[],
): { series: RateSeries; doubted: Day[] } {
  const first = Math.max(lastOnOrBefore(series.dates, from) - SERIES.memory, 0);
  const end = lastOnOrBefore(series.dates, until) + 1;
  const [dates, values] = [series.dates.subarray(first, end), series.values.subarray(first, end)];
  const spoilt = misprinted(code, { dates, values }, accepted);
  const odd = Array.from(values, (rate) => openDoubt(code, base, rate, accepted) !== undefined);
  const hasUsual = odd.includes(false);
  const isSound = (_: number, row: number) => !spoilt.has(row) && !(hasUsual && odd[row]);
  return {
    series: { dates: dates.filter(isSound), values: values.filter(isSound) },
    doubted: [...dates.filter((date, row) => date >= from && !isSound(date, row))],
  };
}

/** `affects` are the markets in that currency. A doubt about the rate itself comes before its age. */
export function doubtfulRate(
  code: string,
  affects: string[],
  { currency: base, fx, fxDates }: Account,
  asOf: Day,
  accepted: Acceptance[],
): MorningFinding[] {
  if (code === base || !Object.hasOwn(fx, code)) return [];
  const rate = fx[code];
  const common = { code: 'rate' as const, market: null, affects, currency: code };
  const found: MorningFinding[] = [];

  const message = doubtOfRate(code, base, rate);
  if (message) {
    const vouched = vouching(code, base, rate, accepted);
    found.push({
      ...common,
      name: `fx:${code}`,
      key: vouched?.key ?? `${ratePrefix(code, base)}${rate}`,
      message,
      severity: 'blocker',
    });
  }
  const age = Object.hasOwn(fxDates, code) ? asOf - parseDay(fxDates[code]) : 0;
  if (age > AGE.noted)
    found.push({
      ...common,
      name: `fx-age:${code}`,
      key: `rate-age:${code}:${base}:${fxDates[code]}:${Math.floor(age / AGE.blocks)}`,
      message: `The rate of ${rate} ${base} for one ${code} was set on ${fxDates[code]}, ${counted(age, 'day')} ago.`,
      severity: age >= AGE.blocks ? 'blocker' : 'warning',
    });
  return found;
}

/** An imported series is checked as prices are, against the date of the weights. */
export function doubtfulSeries(
  code: string,
  affects: string[],
  { dates, values }: RateSeries,
  pricedOn: Day,
  asOf: Day,
): MorningFinding[] {
  const common = {
    code: 'rate' as const,
    market: null,
    affects,
    currency: code,
    severity: 'blocker' as const,
  };
  const last = lastOnOrBefore(dates, asOf);
  const first = Math.max(last - SERIES.memory, 0);
  const recent = values.subarray(first, last + 1);
  const isLeap = movesOf(recent);
  const found: MorningFinding[] = [...recent.keys()].slice(-SERIES.fresh).flatMap((row) => {
    if (!isLeap(row)) return [];
    const date = formatDay(dates[first + row]);
    return {
      ...common,
      name: `fx-print:${code}:${date}`,
      key: printKey(code, dates[first + row], recent[row]),
      message: `The imported rate of ${code} went from ${rough(recent[row - 1], 5)} to ${rough(recent[row], 5)} on ${date}, far more than it usually moves.`,
    };
  });
  if (addWeekdays(dates[last], SERIES.grace) < pricedOn)
    found.push({
      ...common,
      name: `${LATE_RATE}:${code}`,
      key: `rate-late:${code}:${formatDay(pricedOn)}`,
      message: `The imported rates of ${code} end on ${formatDay(dates[last])}, and the prices are of ${formatDay(pricedOn)}.`,
    });
  return found;
}

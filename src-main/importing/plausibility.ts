// Data that parses, but cannot be what it is said to be.

import { weekday } from '../common/dates';
import type { Refusal } from '../common/refusal';
import { fileFault, question, quoted } from './faults';
import type { ImportOptions } from './options';

/** Daily rows are at most a long weekend apart, as a rule. */
const LONGEST_DAILY_GAP = 4;
/** No futures market moves this much on a typical day, but many move this many percent. */
const IMPLAUSIBLE_MEDIAN = 0.08;
/** A real price goes below zero for a day or two at most. An additively adjusted one stays there. */
const MOST_NON_POSITIVE = 5;

/** A stray stop, or a dash that a word processor curled, would split one market's rows in two. */
export function withoutPunctuation(name: string): string {
  return name
    .replace(/\p{Pd}/gu, '-')
    .replace(/[‘’“”"]/g, "'")
    .replace(/[.,;]+$/, '');
}

export function namedAlike(first: string, second: string, symbol: string): Refusal {
  return question(
    'names',
    `${first} and ${second} are two series, and would both go into the market ${symbol}. Give one another name, or leave it out.`,
    { kind: 'name', series: second },
    { kind: 'skip', series: second },
  );
}

export function requireDistinct(names: string[]): void {
  const twins = [...Map.groupBy(new Set(names), withoutPunctuation).values()].find(
    (alike) => alike.length > 1,
  );
  if (!twins) return;
  throw question(
    'names',
    `${quoted(twins[0])} and ${quoted(twins[1])} differ only in punctuation. Spell them alike, or say which market one of them goes into.`,
    { kind: 'name', series: twins[1] },
  );
}

export function requireDaily(symbol: string, dates: Int32Array): void {
  const steps = new Int32Array(dates.length);
  const byWeekday = new Int32Array(7);
  let count = 0;
  for (let row = 0; row < dates.length; row++) {
    if (row > 0 && dates[row] === dates[row - 1]) continue;
    if (row > 0) steps[count++] = dates[row] - dates[row - 1];
    byWeekday[weekday(dates[row])]++;
  }
  const gaps = steps.subarray(0, count).sort();
  const median = gaps.at(gaps.length >> 1) ?? 0;
  if (gaps.length >= 3 && median > LONGEST_DAILY_GAP) {
    const frequency = median <= 10 ? 'weekly' : 'monthly or slower';
    throw fileFault(
      `The rows of ${symbol} are ${frequency} (typically ${median} days apart), and Ballast needs daily data. Export it again with a row a day.`,
    );
  }
  const on = (wanted: number) => byWeekday[wanted];
  for (const [weekend, missing] of [
    [6, 4],
    [5, 0],
  ]) {
    if (on(weekend) >= 3 && on(missing) < on(weekend) / 10) {
      throw fileFault(
        `${symbol} has rows on weekends but none on ${missing === 4 ? 'Fridays' : 'Mondays'}, so a time zone has shifted its dates by a day. Export it with the exchange's own dates.`,
      );
    }
  }
}

export function requireReturns(symbol: string, values: Float64Array, options: ImportOptions): void {
  const sizes = values.map(Math.abs).filter(Boolean).sort();
  const typical = Number((sizes.at(sizes.length >> 1) ?? 0).toPrecision(2));
  if (typical <= IMPLAUSIBLE_MEDIAN || options.units) return;
  if (values.length >= 20 && values.every((value) => value > 0)) {
    throw question(
      'as',
      `Every value of ${symbol} is positive, so these are not daily returns. If they are prices, say so.`,
      { kind: 'holds', choices: ['prices'] },
    );
  }
  throw question(
    'units',
    `A typical return of ${symbol} is written as ${typical}. Does that mean ${typical}% or ${Number((100 * typical).toPrecision(2))}%?`,
    { kind: 'units' },
  );
}

export function requirePrices(symbol: string, closes: Float64Array): void {
  // A 0 among positive prices is a placeholder, which the series passes over.
  const negative = closes.filter((close) => close < 0).length;
  if (negative > MOST_NON_POSITIVE) {
    throw question(
      'as',
      `${symbol} is negative on ${negative} days, so it holds returns, blanks written as a mark, or additively adjusted prices, which give no percentage returns. If they are returns, say so.`,
      { kind: 'holds', choices: ['returns'] },
    );
  }
}

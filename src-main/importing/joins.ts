// Whether a file's series fits what its market already has, stored or from earlier in the import.

import { type Day, firstOnOrAfter, formatDay, isWeekend } from '../common/dates';
import { type Finding, warning } from '../common/findings';
import { counted, onDays } from '../common/phrases';
import type { Refusal } from '../common/refusal';
import {
  closeOf,
  type History,
  type PriceKind,
  type Quotes,
  ROUNDING,
  SLOT,
} from '../futures/quotes';
import { question } from './faults';

/** Sources settle and round differently, so a gap under this share is still the same series. */
const SAME_PRICE = 5e-4;
/** With fewer common quotes than this, a mismatch is taken for a restatement. */
const TELLING_OVERLAP = 10;
/** Calendar days. A longer gap between a market and its next file is more than a holiday. */
const LONGEST_JOIN = 30;
/** No market's price changes this many times over in that long. */
const WIDEST_JUMP = 8;

/** A vendor corrects its last few closes as a matter of course. Changes on more dates are the user's choice. */
const ROUTINE_DATES = 5;

/** Some of a market's quotes, under the name that a message gives them. */
export interface Part {
  name: string;
  quotes: Quotes;
}

export interface Comparison {
  /** Quotes that the market already has, and those of them that the file really changes. */
  overlap: number;
  differing: number;
  /** The file's closes, with the known one wherever the two differ only by rounding. */
  closes: Float64Array;
}

export interface Joining {
  /** As the file names it. */
  series: string;
  history: History;
  /** Oldest first, since later ones replace them. */
  parts: Part[];
  /** Whether the user allows a join that looks false. */
  restate?: boolean;
  /** The market's own prices stand wherever it has them. */
  keepStored?: boolean;
  findings: Finding[];
}

export function falseJoin(series: string, cause: string): Refusal {
  return question(
    'restate',
    `${cause} Give it another name, leave it out, or import it anyway.`,
    { kind: 'symbol' },
    { kind: 'name', series },
    { kind: 'skip', series },
    { kind: 'restate' },
  );
}

const isAdjusted = (kind: PriceKind) => kind === 'prices' || kind === 'adjusted';
const lastOf = ({ dates }: Quotes) => dates[dates.length - 1];

function isNear(kind: PriceKind, a: number, b: number, share: number): boolean {
  return Math.abs(a - b) <= share * (kind === 'returns' ? 1 : Math.abs(b));
}

/** The known close for each of the file's quotes, or NaN, and the part that shares most. */
function knownCloses({ history: { quotes }, parts }: Joining) {
  const known = new Float64Array(quotes.dates.length).fill(NaN);
  const contracts = new Set(quotes.contracts);
  let most = { name: '', shared: 0 };
  for (const part of parts) {
    const to = firstOnOrAfter(quotes.dates, lastOf(part.quotes) + 1);
    const from = firstOnOrAfter(quotes.dates, part.quotes.dates[0]);
    if (from >= to || !part.quotes.contracts.some((contract) => contracts.has(contract))) continue;
    let shared = 0;
    for (let row = from; row < to; row++) {
      const close = closeOf(part.quotes, quotes.dates[row], quotes.contracts[row]);
      if (Number.isNaN(close)) continue;
      known[row] = close;
      shared++;
    }
    if (shared >= most.shared) most = { name: part.name, shared };
  }
  return { known, other: most.name };
}

/** Each roll shifts an adjusted series' whole past, so there the day's move is what must agree. */
function rowsApart({ kind, quotes }: History, known: Float64Array): number[] {
  const apart: number[] = [];
  let before: [was: number, is: number] | undefined;
  known.forEach((was, row) => {
    if (Number.isNaN(was)) return;
    const is = quotes.closes[row];
    let agrees = isNear(kind, was, is, SAME_PRICE);
    if (isAdjusted(kind) && quotes.contracts[row] === SLOT.series) {
      if (before) {
        const moved =
          kind === 'prices' ? (before[1] * was) / before[0] : before[1] + was - before[0];
        agrees ||= isNear(kind, moved, is, SAME_PRICE);
      }
      before = [was, is];
    }
    if (!agrees) apart.push(row);
  });
  return apart;
}

function seriesDates({ dates, contracts }: Quotes): Int32Array {
  return dates.filter((date, row) => contracts[row] === SLOT.series && !isWeekend(date));
}

/** A join is wherever the series passes between the file and what it leaves standing: at either end, or at a hole. */
function checkLevels(joining: Joining, known: Float64Array): void {
  const { series, history, parts, restate, findings } = joining;
  const { kind, quotes } = history;
  const own = new Set(seriesDates(quotes));
  const owners = new Map<Day, string>();
  for (const { name, quotes: theirs } of parts)
    for (const date of seriesDates(theirs)) owners.set(date, name);
  const shared = Int32Array.from(known.keys()).filter(
    (row) => quotes.contracts[row] === SLOT.series && !Number.isNaN(known[row]),
  );
  const sharedDates = shared.map((row) => quotes.dates[row]);
  const dates = Int32Array.from(new Set([...own, ...owners.keys()])).sort();
  for (let at = 1; at < dates.length; at++) {
    const enters = own.has(dates[at]);
    if (enters === own.has(dates[at - 1])) continue;
    const [day, other] = [formatDay(dates[at]), owners.get(dates[enters ? at - 1 : at])];
    const doubt = "If the series was adjusted again in between, that day's return is wrong.";
    if (shared.length === 0) {
      findings.push(
        warning(
          'join-unchecked',
          null,
          `It shares no date with ${other}, so the join on ${day} could not be checked. ${doubt}`,
        ),
      );
      return;
    }
    const next = firstOnOrAfter(sharedDates, dates[at]);
    const row = shared[Math.min(Math.max(enters ? next : next - 1, 0), shared.length - 1)];
    if (restate || isNear(kind, known[row], quotes.closes[row], SAME_PRICE)) continue;
    // One value before any new ones is the everyday correction of a close.
    if (shared.length === 1 && quotes.dates[row] === quotes.dates[0]) {
      if (own.size > 1)
        findings.push(
          warning(
            'join-unchecked',
            null,
            `Its one date in common with ${other} has a different price, so the join on ${day} could not be checked. ${doubt}`,
          ),
        );
      return;
    }
    throw falseJoin(
      series,
      `${series} ${enters ? 'starts' : 'stops'} at a different level from ${other} on ${formatDay(quotes.dates[row])}, as an adjusted series does after a roll, so the return of ${day} would be wrong. Import the whole history as one file.`,
    );
  }
}

/** The middle one of the closes around a date, which one bad print does not move. */
export function levelAround({ dates, closes }: Quotes, date: Day): number {
  const row = firstOnOrAfter(dates, date);
  const near = closes
    .slice(Math.max(row - 7, 0), row + 8)
    .filter((close) => close > 0)
    .sort();
  return near.at(near.length >> 1) ?? NaN;
}

/** With too few quotes in common to compare, prices of about the same date must be of one size. */
function checkSize({ series, history: { quotes }, parts }: Joining): void {
  const meets = (theirs: Quotes) => Math.max(quotes.dates[0], theirs.dates[0]);
  const part = parts.findLast(
    ({ quotes: theirs }) =>
      meets(theirs) - Math.min(lastOf(quotes), lastOf(theirs)) <= LONGEST_JOIN,
  );
  if (!part) return;
  const [own, theirs] = [quotes, part.quotes].map((side) => levelAround(side, meets(part.quotes)));
  if (Math.max(own / theirs, theirs / own) > WIDEST_JUMP)
    throw falseJoin(
      series,
      `${series} is near ${Number(own.toPrecision(4))} where ${part.name} is near ${Number(theirs.toPrecision(4))}, so it looks like another market or unit.`,
    );
}

/** New rows of an adjusted series follow on only from stored ones that stand at their level. */
function requireSameLevel(
  { series, history: { kind, quotes } }: Joining,
  known: Float64Array,
): void {
  const rows = [...known.keys()].filter((row) => quotes.contracts[row] === SLOT.series);
  const isNew = (at: number) => at >= 0 && at < rows.length && Number.isNaN(known[rows[at]]);
  const edge = rows.find(
    (row, at) =>
      !isNew(at) &&
      (isNew(at - 1) || isNew(at + 1)) &&
      !isNear(kind, known[row], quotes.closes[row], SAME_PRICE),
  );
  if (edge !== undefined)
    throw question(
      'restate',
      `${series} is at a different level from the stored prices on ${formatDay(quotes.dates[edge])}, so keeping those would give a wrong return. Replace them.`,
      { kind: 'restate' },
    );
}

export function checkJoin(joining: Joining): Comparison {
  const { series, history, parts, restate, keepStored } = joining;
  const { kind, quotes } = history;
  if (parts.length === 0) return { overlap: 0, differing: 0, closes: quotes.closes };
  const { known, other } = knownCloses(joining);
  const overlap = known.filter((close) => !Number.isNaN(close)).length;
  if (keepStored && isAdjusted(kind)) requireSameLevel(joining, known);
  if (!restate && overlap >= TELLING_OVERLAP) {
    const apart = rowsApart(history, known).length;
    if (apart > overlap / 2)
      throw falseJoin(
        series,
        `${apart} of the ${counted(overlap, 'value')} that ${series} shares with ${other} differ, so it looks like another series or unit.`,
      );
  }
  if (isAdjusted(kind)) checkLevels(joining, known);
  const isCorrection = overlap === known.length;
  if (
    !restate &&
    overlap < TELLING_OVERLAP &&
    !isCorrection &&
    kind !== 'returns' &&
    kind !== 'adjusted'
  )
    checkSize(joining);
  const closes = quotes.closes.map((close, row) =>
    (keepStored && !Number.isNaN(known[row])) || isNear(kind, known[row], close, ROUNDING)
      ? known[row]
      : close,
  );
  const differing = known.filter((was, row) => !Number.isNaN(was) && was !== closes[row]).length;
  return { overlap, differing, closes };
}

/**
 * Refuses to replace many stored prices unasked. `shares` are all of an import's for one market, oldest
 * first, and each answers only for the quotes that no later one gives.
 */
export function findRestatement<Share extends Part & { read: { found: string; history: History } }>(
  stored: Part,
  shares: Share[],
): { share: Share; refusal: Refusal }[] {
  return shares.flatMap((share, at) => {
    const { kind } = share.read.history;
    const [history, series] = [{ ...share.read.history, quotes: share.quotes }, share.read.found];
    const among = (parts: Part[]) => knownCloses({ series, history, parts, findings: [] }).known;
    const known = among([stored]);
    const { dates, closes } = share.quotes;
    if (known.every((was, row) => Number.isNaN(was) || was === closes[row])) return [];
    among(shares.slice(at + 1)).forEach((close, row) => Number.isNaN(close) || (known[row] = NaN));
    const rows = isAdjusted(kind)
      ? rowsApart(history, known)
      : [...known.keys()].filter((row) => !Number.isNaN(known[row]) && known[row] !== closes[row]);
    const days = [...new Set(rows.map((row) => dates[row]))];
    if (days.length <= ROUTINE_DATES) return [];
    const refusal = question(
      'restate',
      `It would replace ${counted(rows.length, 'price')} of ${stored.name} with other values, ${onDays(days)}. Say whether to replace them, or to keep them and add only what is new.`,
      { kind: 'restate' },
      { kind: 'keepStored' },
    );
    return { share, refusal };
  });
}

/** The first two neighbours among a market's parts that lie too far apart, whatever their order. */
export function findGap<Each extends Part>(
  parts: Each[],
  isAllowed: (before: Each, after: Each) => boolean,
): { before: Each; after: Each; days: number } | undefined {
  const spans = parts
    .map((part) => ({ part, dates: seriesDates(part.quotes) }))
    .filter(({ dates }) => dates.length > 0)
    .map(({ part, dates }) => ({ part, first: dates[0], last: dates[dates.length - 1] }))
    .sort((a, b) => a.first - b.first);
  let [reach] = spans;
  for (const span of spans) {
    const days = span.first - reach.last;
    if (days > LONGEST_JOIN && !isAllowed(reach.part, span.part))
      return { before: reach.part, after: span.part, days };
    if (span.last > reach.last) reach = span;
  }
  return undefined;
}

// Gathers one market's quotes in any order, and keeps the day's last for each contract.

import type { Day } from '../common/dates';
import type { Contract } from '../futures/contracts';
import { emptyQuotes, type Quotes } from '../futures/quotes';
import type { Stamp } from './cells/reader';

const [DATE, CONTRACT, SECONDS, CLOSE, VOLUME, OPEN_INTEREST, LINE, FIELDS] = [
  0, 1, 2, 3, 4, 5, 6, 7,
];
/** Records live in pages of 1,024, so that growing never copies them. */
const PAGE_BITS = 10;
const PAGE_MASK = (1 << PAGE_BITS) - 1;
/** Intraday rows repeat a few contracts, so a short look back catches them before they pile up. */
const LOOK_BACK = 4;

/** Two rows that give one contract different values for one date. */
export interface Clash {
  date: Day;
  lines: [number, number];
  sameTime: boolean;
}

export class QuoteCollector {
  private pages: Float64Array[] = [];
  count = 0;

  constructor(private readonly onClash: (clash: Clash) => void) {}

  add(
    { date, seconds }: Stamp,
    contract: Contract,
    close: number,
    line: number,
    volume = NaN,
    openInterest = NaN,
  ): void {
    const record = this.count;
    if (record >> PAGE_BITS === this.pages.length)
      this.pages.push(new Float64Array(FIELDS << PAGE_BITS));
    const page = this.pages[record >> PAGE_BITS];
    const at = (record & PAGE_MASK) * FIELDS;
    page[at + DATE] = date;
    page[at + CONTRACT] = contract;
    page[at + SECONDS] = seconds;
    page[at + CLOSE] = close;
    page[at + VOLUME] = volume;
    page[at + OPEN_INTEREST] = openInterest;
    page[at + LINE] = line;
    for (
      let earlier = record - 1;
      earlier >= Math.max(record - LOOK_BACK, 0) && this.get(earlier, DATE) === date;
      earlier--
    ) {
      if (this.get(earlier, CONTRACT) === contract) {
        this.merge(earlier, record);
        return;
      }
    }
    this.count++;
  }

  /** Empties the collector. */
  finish(): Quotes {
    const order = (a: number, b: number) =>
      this.get(a, DATE) - this.get(b, DATE) || this.get(a, CONTRACT) - this.get(b, CONTRACT);
    const records = Array.from({ length: this.count }, (_, record) => record).sort(order);
    let kept = 0;
    for (const record of records) {
      if (kept > 0 && order(records[kept - 1], record) === 0) this.merge(records[kept - 1], record);
      else records[kept++] = record;
    }
    const quotes = emptyQuotes(kept);
    for (let row = 0; row < kept; row++) {
      quotes.dates[row] = this.get(records[row], DATE);
      quotes.contracts[row] = this.get(records[row], CONTRACT);
      quotes.closes[row] = this.get(records[row], CLOSE);
      quotes.volumes[row] = this.get(records[row], VOLUME);
      quotes.openInterests[row] = this.get(records[row], OPEN_INTEREST);
    }
    [this.pages, this.count] = [[], 0];
    return quotes;
  }

  private get(record: number, field: number): number {
    return this.pages[record >> PAGE_BITS][(record & PAGE_MASK) * FIELDS + field];
  }

  /** The later time wins, and at one time the later row or column. */
  private merge(kept: number, later: number): void {
    const wait = this.get(later, SECONDS) - this.get(kept, SECONDS);
    if (
      this.get(kept, CLOSE) !== this.get(later, CLOSE) &&
      this.get(kept, LINE) !== this.get(later, LINE)
    ) {
      this.onClash({
        date: this.get(kept, DATE),
        lines: [this.get(kept, LINE), this.get(later, LINE)],
        sameTime: wait === 0,
      });
    }
    if (wait < 0) return;
    for (let field = SECONDS; field < FIELDS; field++)
      this.pages[kept >> PAGE_BITS][(kept & PAGE_MASK) * FIELDS + field] = this.get(later, field);
  }
}

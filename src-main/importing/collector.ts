// Gathers one market's quotes in any order, and keeps the day's last for each contract.

import type { Day } from '../common/dates';
import { sharedDoubles, sharedIntegers } from '../common/shared-arrays';
import type { Contract } from '../futures/contracts';
import type { Quotes } from '../futures/quotes';
import type { Stamp } from './cells/reader';

const enum Field {
  Date,
  Contract,
  Seconds,
  Close,
  Line,
  Count,
}

/** Intraday rows repeat a few contracts, so a short look back catches them before they pile up. */
const LOOK_BACK = 4;

/** Two rows that give one contract different values for one date. */
export interface Clash {
  date: Day;
  lines: [number, number];
  sameTime: boolean;
}

export class QuoteCollector {
  private records = new Float64Array(64 * Field.Count);
  private count = 0;

  constructor(private readonly onClash: (clash: Clash) => void) {}

  add({ date, seconds }: Stamp, contract: Contract, close: number, line: number): void {
    if ((this.count + 1) * Field.Count > this.records.length) {
      const grown = new Float64Array(2 * this.records.length);
      grown.set(this.records);
      this.records = grown;
    }
    const { records } = this;
    const at = this.count * Field.Count;
    records[at + Field.Date] = date;
    records[at + Field.Contract] = contract;
    records[at + Field.Seconds] = seconds;
    records[at + Field.Close] = close;
    records[at + Field.Line] = line;
    const stop = Math.max(at - LOOK_BACK * Field.Count, 0);
    for (
      let earlier = at - Field.Count;
      earlier >= stop && records[earlier + Field.Date] === date;
      earlier -= Field.Count
    ) {
      if (records[earlier + Field.Contract] === contract) {
        this.merge(earlier, at);
        return;
      }
    }
    this.count++;
  }

  finish(): Quotes {
    const { records } = this;
    const order = (a: number, b: number) =>
      records[a + Field.Date] - records[b + Field.Date] ||
      records[a + Field.Contract] - records[b + Field.Contract];
    const sorted = Array.from({ length: this.count }, (_, index) => index * Field.Count).sort(
      order,
    );
    const kept: number[] = [];
    for (const at of sorted) {
      if (kept.length > 0 && order(kept[kept.length - 1], at) === 0)
        this.merge(kept[kept.length - 1], at);
      else kept.push(at);
    }
    const quotes = {
      dates: sharedIntegers(kept.length),
      contracts: sharedIntegers(kept.length),
      closes: sharedDoubles(kept.length),
    };
    kept.forEach((at, row) => {
      quotes.dates[row] = records[at + Field.Date];
      quotes.contracts[row] = records[at + Field.Contract];
      quotes.closes[row] = records[at + Field.Close];
    });
    return quotes;
  }

  /** The later time wins, and at one time the later row or column. */
  private merge(kept: number, later: number): void {
    const { records } = this;
    const lines: Clash['lines'] = [records[kept + Field.Line], records[later + Field.Line]];
    if (records[kept + Field.Close] !== records[later + Field.Close] && lines[0] !== lines[1]) {
      const sameTime = records[kept + Field.Seconds] === records[later + Field.Seconds];
      this.onClash({ date: records[kept + Field.Date], lines, sameTime });
    }
    if (records[later + Field.Seconds] >= records[kept + Field.Seconds])
      records.copyWithin(kept, later, later + Field.Count);
  }
}

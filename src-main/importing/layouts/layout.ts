import { formatDay } from '../../common/dates';
import { counted } from '../../common/phrases';
import type { Clash } from '../collector';
import { fileFault } from '../faults';
import type { Frame } from '../frame';
import type { ImportOptions } from '../options';
import type { Table } from '../tables/table';

export interface LayoutInput {
  /** The file's name without its folder and extension. */
  stem: string;
  table: Table;
  frame: Frame;
  options: ImportOptions;
  onProgress: (done: number) => void;
}

const LONGEST_SYMBOL = 120;
/** Daily rows are at most a long weekend apart, as a rule. */
const LONGEST_DAILY_GAP = 4;

export function requireSymbol(symbol: string): void {
  if (symbol.length === 0 || symbol.length > LONGEST_SYMBOL) {
    throw fileFault(`A market's name must have 1 to ${LONGEST_SYMBOL} characters. Rename it.`);
  }
}

export function requireDaily(symbol: string, dates: Int32Array): void {
  const gaps = dates
    .subarray(1)
    .map((date, index) => date - dates[index])
    .filter(Boolean)
    .sort();
  const median = gaps.at(gaps.length >> 1) ?? 0;
  if (gaps.length >= 3 && median > LONGEST_DAILY_GAP) {
    const frequency = median <= 10 ? 'weekly' : 'monthly or slower';
    throw fileFault(
      `The rows of ${symbol} are ${frequency} (typically ${median} days apart), and Ballast needs daily data. Export it again with a row a day.`,
    );
  }
}

/** Several rows a day are normal. Two prices for one moment are worth a note. */
export class ClashNotes {
  private count = 0;
  private first: Clash | undefined;

  readonly add = (clash: Clash): void => {
    if (!clash.sameTime) return;
    this.count++;
    this.first ??= clash;
  };

  notes(): string[] {
    if (!this.first) return [];
    const { date, lines } = this.first;
    return [
      `${counted(this.count, 'value')} given twice and differently, first on ${formatDay(date)} (lines ${lines.join(' and ')}). The later line counts.`,
    ];
  }
}

import type { History, Quotes } from '../futures/quotes';

/** What one file was understood to hold. Nothing has been saved yet. */
export interface Reading {
  file: string;
  layout: string;
  markets: { symbol: string; history: History }[];
  features: { name: string; symbol: string; values: Quotes }[];
  /** Whatever was skipped or interpreted. */
  notes: string[];
}

export type Contents = Omit<Reading, 'file'>;

/** A market's symbol is the user's own name for it, in upper case. */
export function toSymbol(name: string): string {
  return name.normalize('NFC').trim().replace(/\s+/g, ' ').toUpperCase();
}

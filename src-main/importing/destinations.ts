// The markets that an import finds in the workspace, and its files' shares of them.

import type { Day } from '../common/dates';
import type { Finding } from '../common/findings';
import type { Specification } from '../futures/catalogue';
import type { PriceKind, Quotes } from '../futures/quotes';
import type { Part } from './joins';
import type { ReadMarket } from './reading';

export interface KnownMarket {
  symbol: string;
  importedAs: string;
  kind: PriceKind;
  catalogueId: string | null;
  quoteScale: number | null;
}

/** What the workspace holds before the import. */
export interface Known {
  markets: KnownMarket[];
  catalogue: Specification[];
  /** The market that a file's symbol goes into. */
  target: (symbol: string) => KnownMarket | undefined;
  quotes: (symbol: string, dates?: [first: Day, last: Day]) => Quotes;
}

export interface Destination {
  symbol: string;
  kind: PriceKind;
  isNew: boolean;
  catalogueId: string | null;
  /** Quotes that the market already has, and those of them that the file gives otherwise. */
  overlap: number;
  differing: number;
  /** A new market's own, where one was chosen, and the one that its prices suggest. */
  quoteScale?: number;
  proposedScale?: number;
  /** Why this series keeps its file out. */
  fault?: Finding;
}

/** A file's share of a market. */
export interface Share extends Part {
  file: number;
  /** Whether the user lets that file change what is stored. */
  restate: boolean | undefined;
  read: ReadMarket;
  destination: Destination;
}

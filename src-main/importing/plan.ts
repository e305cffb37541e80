// Where each series of an import would go, and whether it fits what is already there.

import { type Day, isWeekend } from '../common/dates';
import { type Finding, note, warning } from '../common/findings';
import { counted, listed } from '../common/phrases';
import { Refusal } from '../common/refusal';
import type { Specification } from '../futures/catalogue';
import { RATES } from '../futures/fx';
import {
  type History,
  isContinuous,
  NO_LEGS,
  type PriceKind,
  type Quotes,
  SLOT,
} from '../futures/quotes';
import { deriveSeries } from '../futures/series';
import { faultOf, fileFault } from './faults';
import { choiceFor } from './options';
import { requireDaily } from './plausibility';
import type { Reading, ReadMarket } from './reading';
import { checkJoin, falseJoin, findGap, findRestatement, type Part } from './joins';
import { linkOf, matchColumns, proposeScale } from './links';

/** So many contracts' quotes are sure to give a series, and slow to roll just to see that. */
const PLENTY_OF_QUOTES = 5000;
/** Days either side of an import for which stored contracts are read. */
const MARGIN = 40;
/** A few dates of single contracts say nothing of how often their market is quoted. */
const FEWEST_JUDGED = 20;

interface KnownMarket {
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

export interface FilePlan {
  /** One for each market of the reading, and the closes to save for it. */
  destinations: Destination[];
  closes: Float64Array[];
  /** For each of its features, the markets that will read it. */
  readers: string[][];
  findings: Finding[];
  fault?: Finding;
}

/** A file's share of a market. */
interface Share extends Part {
  file: number;
  read: ReadMarket;
  destination: Destination;
}

function refusalOf(check: () => void): Refusal | undefined {
  try {
    check();
    return undefined;
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    return error;
  }
}

function attempt(market: string, check: () => void): Finding | undefined {
  const refusal = refusalOf(check);
  return refusal && faultOf(refusal, market);
}

function givesDates(history: History, entry: Specification | undefined): boolean {
  const { kind, quotes } = history;
  if (isContinuous(kind))
    return quotes.dates.some(
      (date, row) =>
        quotes.contracts[row] === SLOT.series && (kind === 'returns' || !isWeekend(date)),
    );
  return quotes.dates.length > PLENTY_OF_QUOTES || deriveSeries(history, entry).dates.length > 0;
}

class Planner {
  private readonly stored = new Map<string, Part[]>();
  /** The links chosen for new markets, in whichever of their files. */
  private readonly links = new Map<string, string>();
  /** By market, from the files that fit so far. */
  private shares = new Map<string, Share[]>();
  private features = new Map<string, Part[]>();

  constructor(
    private readonly known: Known,
    private readonly readings: Reading[],
  ) {
    for (const { markets, options } of readings)
      for (const { symbol, found } of markets) {
        const chosen = choiceFor(options.links, found, symbol);
        if (chosen !== undefined) this.links.set(symbol, chosen);
      }
  }

  /** A file that turns out not to fit with all the others is set aside, and the rest are planned again. */
  plan(): FilePlan[] {
    const setAside = new Map<number, FilePlan>();
    for (;;) {
      this.shares = new Map();
      this.features = new Map();
      const plans = this.readings.map(
        (reading, file) => setAside.get(file) ?? this.planFile(reading, file),
      );
      const misfits = [...this.shares].flatMap(
        ([symbol, shares]) => this.misfit(symbol, shares) ?? [],
      );
      for (const { share, refusal } of misfits) {
        share.destination.fault = faultOf(refusal, share.destination.symbol);
        plans[share.file].fault ??= share.destination.fault;
        setAside.set(share.file, plans[share.file]);
      }
      if (misfits.length > 0) continue;
      for (const shares of this.shares.values()) this.settleScale(shares, plans);
      this.findReaders(plans);
      return plans;
    }
  }

  private storedPart(market: KnownMarket): Part[] {
    const loaded = this.stored.get(market.symbol);
    if (loaded) return loaded;
    const dates = this.readings
      .flatMap(({ markets }) => markets.filter((read) => this.known.target(read.symbol) === market))
      .flatMap(({ history: { quotes } }) => [
        quotes.dates[0],
        quotes.dates[quotes.dates.length - 1],
      ])
      .sort((a, b) => a - b);
    const quotes = isContinuous(market.kind)
      ? this.known.quotes(market.symbol)
      : this.known.quotes(market.symbol, [dates[0] - MARGIN, dates[dates.length - 1] + MARGIN]);
    const parts = quotes.dates.length > 0 ? [{ name: `the market ${market.symbol}`, quotes }] : [];
    this.stored.set(market.symbol, parts);
    return parts;
  }

  private planFile(reading: Reading, file: number): FilePlan {
    const plan: FilePlan = {
      destinations: [],
      closes: [],
      readers: [],
      findings: [],
      fault: reading.fault,
    };
    if (reading.fault) return plan;
    const own: Share[] = [];
    for (const read of reading.markets) own.push(this.planMarket(read, file, own, plan));
    const featureKeys = reading.features.map(({ name, symbol }) => `${name}\n${symbol}`);
    const faults = [
      ...own.map(({ destination }) => destination.fault),
      ...reading.features.map(({ symbol, found, values }, at) =>
        attempt(symbol, () => {
          const history = { kind: 'returns', quotes: values, legs: NO_LEGS } as const;
          const parts = this.features.get(featureKeys[at]) ?? [];
          const { restate } = reading.options;
          checkJoin({ series: found, history, parts, restate, findings: [] });
        }),
      ),
    ];
    plan.fault = faults.find(Boolean);
    if (plan.fault) {
      const others = own.filter(({ destination: { fault } }) => fault && fault !== plan.fault);
      if (others.length > 0)
        plan.fault = {
          ...plan.fault,
          message: `${counted(others.length + 1, 'series', 'series')} cannot go in, among them ${listed(others.map(({ read }) => read.found))}. ${plan.fault.message}`,
        };
      return plan;
    }
    for (const share of own) {
      const { symbol } = share.destination;
      this.shares.set(symbol, [...(this.shares.get(symbol) ?? []), share]);
    }
    reading.features.forEach(({ values }, at) =>
      this.features.set(featureKeys[at], [
        ...(this.features.get(featureKeys[at]) ?? []),
        { name: reading.file, quotes: values },
      ]),
    );
    return plan;
  }

  private planMarket(read: ReadMarket, file: number, own: Share[], plan: FilePlan): Share {
    const { options, file: name } = this.readings[file];
    const { history, found: series } = read;
    const existing = this.known.target(read.symbol);
    const symbol = existing?.symbol ?? read.symbol;
    const earlier = [
      ...(this.shares.get(symbol) ?? []),
      ...own.filter(({ destination }) => destination.symbol === symbol),
    ];
    const known = existing ?? earlier.at(0)?.destination;
    const destination: Destination = {
      symbol,
      kind: history.kind,
      isNew: !existing,
      catalogueId: known?.catalogueId ?? null,
      overlap: 0,
      differing: 0,
    };
    let { closes } = history.quotes;
    destination.fault = attempt(symbol, () => {
      if (known && known.kind !== history.kind)
        throw fileFault(
          `The market ${symbol} holds ${known.kind}${existing ? '' : ` in ${earlier[0].name},`} and this file holds ${history.kind}, which cannot be merged. The older of two markets can serve as the history of the newer. Import it under another name, or leave it out.`,
          { kind: 'symbol' },
          { kind: 'name', series },
          { kind: 'skip', series },
        );
      const chosen = choiceFor(options.links, series, read.symbol);
      if (!known)
        destination.catalogueId = linkOf(
          read,
          chosen ?? this.links.get(symbol),
          this.known.catalogue,
          plan.findings,
        );
      else if (chosen !== undefined && chosen !== (known.catalogueId ?? 'NONE'))
        plan.findings.push(
          warning(
            'choice-ignored',
            symbol,
            `${symbol} keeps the catalogue link that it has. Change that in its settings.`,
          ),
        );
      const parts = [...(existing ? this.storedPart(existing) : []), ...earlier];
      const { restate, keepStored } = options;
      const joined = checkJoin({
        series,
        history,
        parts,
        restate,
        keepStored,
        findings: plan.findings,
      });
      Object.assign(destination, { overlap: joined.overlap, differing: joined.differing });
      closes = joined.closes;
      if (joined.differing > 0 && !existing)
        plan.findings.push(
          warning(
            'restated',
            symbol,
            `It changes ${counted(joined.differing, 'value')} of ${symbol} from an earlier file of this import.`,
          ),
        );
    });
    plan.destinations.push(destination);
    plan.closes.push(closes);
    return { name, quotes: { ...history.quotes, closes }, file, read, destination };
  }

  /** What can be seen only from all of a market's files together. */
  private misfit(symbol: string, shares: Share[]): { share: Share; refusal: Refusal } | undefined {
    const { kind, catalogueId } = shares[0].destination;
    const existing = this.known.markets.find((market) => market.symbol === symbol);
    const entry = this.known.catalogue.find(({ id }) => id === catalogueId);
    if (!existing && !shares.some(({ read }) => givesDates(read.history, entry))) {
      const [share] = shares;
      const lack = share.quotes.contracts.every((slot) => slot === SLOT.second)
        ? 'This is only the second nearby series, which gives carry. Import it with or after the first'
        : `It lacks ${kind === 'contracts' ? 'a weekday quote of a contract before its deadline' : 'a price on a weekday'}. Import more of its history with it`;
      const refusal = fileFault(`${symbol} would have no dates at all. ${lack}, or leave it out.`, {
        kind: 'skip',
        series: share.read.found,
      });
      return { share, refusal };
    }
    const stored = existing ? this.storedPart(existing) : [];
    const unasked = stored
      .flatMap((part) => findRestatement(part, shares))
      .find(({ share }) => !this.readings[share.file].options.restate);
    if (unasked) return unasked;
    // A far contract may well be quoted only now and then, so it is the market that must be daily.
    if (kind === 'contracts' && !existing) {
      const dates = Int32Array.from(
        new Set(shares.flatMap(({ quotes }) => [...new Set(quotes.dates)])),
      ).sort();
      const refusal =
        dates.length > FEWEST_JUDGED ? refusalOf(() => requireDaily(symbol, dates)) : undefined;
      if (refusal) return { share: shares[0], refusal };
    }
    // Returns and the closes of named contracts need no price from the other side of a gap.
    if (!isContinuous(kind) || kind === 'returns') return undefined;
    const among = (...parts: Part[]) => shares.filter((share) => parts.includes(share));
    const gap = findGap([...stored, ...shares], (...parts) =>
      among(...parts).some(({ file }) => this.readings[file].options.restate),
    );
    const share = gap && among(gap.before, gap.after).at(-1);
    if (!share) return undefined;
    const other = share === gap.before ? gap.after : gap.before;
    const cause = `There is a gap of ${counted(gap.days, 'day')} between ${share.read.found} and the prices of ${other.name}, and the whole move would count as one day's return. Import the missing dates with it.`;
    return { share, refusal: falseJoin(share.read.found, cause) };
  }

  private settleScale(shares: Share[], plans: FilePlan[]): void {
    const { symbol, isNew, catalogueId } = shares[0].destination;
    const quoteScale = shares
      .map(({ file, read }) =>
        choiceFor(this.readings[file].options.quoteScales, read.found, read.symbol),
      )
      .find(Boolean);
    if (!isNew) {
      if (quoteScale && quoteScale !== this.known.target(symbol)?.quoteScale)
        plans[shares[0].file].findings.push(
          warning(
            'choice-ignored',
            symbol,
            `${symbol} keeps the quote scale that it has. Change that in its settings.`,
          ),
        );
      return;
    }
    const end = ({ quotes: { dates } }: Share) => dates[dates.length - 1];
    const latest = shares.reduce((a, b) => (end(b) > end(a) ? b : a));
    const entry = this.known.catalogue.find(({ id }) => id === catalogueId);
    const proposal = entry && proposeScale(symbol, latest.read.history, entry);
    if (proposal && !quoteScale) plans[latest.file].findings.push(proposal.finding);
    for (const { destination } of shares)
      Object.assign(destination, { quoteScale, proposedScale: proposal?.scale });
  }

  private findReaders(plans: FilePlan[]): void {
    const added = [...this.shares.values()].flatMap(([{ destination }]) =>
      destination.isNew ? { ...destination, importedAs: destination.symbol } : [],
    );
    const markets = [...this.known.markets, ...added];
    this.readings.forEach(({ features }, file) => {
      const columns = features.flatMap(({ name, symbol }) => (name === RATES ? [] : symbol));
      const matches = [...matchColumns(columns, markets, this.known.catalogue)];
      const { findings } = plans[file];
      const readers = columns.map((column) =>
        matches.flatMap(([market, match]) => (match === column ? market : [])),
      );
      plans[file].readers = readers;
      const linked = matches.filter(([market, column]) => market !== column);
      if (linked.length > 0)
        findings.push(
          note(
            'feature-matched',
            null,
            `Matched to markets with a different name: ${listed(linked.map(([market, column]) => `${column} to ${market}`))}.`,
          ),
        );
      const strays = columns.filter((_, at) => readers[at].length === 0);
      if (strays.length > 0)
        findings.push(
          warning(
            'feature-unmatched',
            null,
            `There is no market named ${listed(strays)} yet. The values are kept until there is.`,
          ),
        );
    });
  }
}

export function planFiles(known: Known, readings: Reading[]): FilePlan[] {
  return new Planner(known, readings).plan();
}

// Where each series of an import would go, and whether it fits what is already there.

import { type Finding, note, warning } from '../common/findings';
import { counted, listed } from '../common/phrases';
import { RATES } from '../futures/fx';
import { isContinuous, NO_LEGS } from '../futures/quotes';
import type { Destination, Known, KnownMarket, Share } from './destinations';
import { faultOf, fileFault, refusalOf } from './faults';
import { checkJoin, type Part } from './joins';
import { linkOf, matchColumns, proposeScale } from './links';
import { findMisfit } from './misfits';
import { choiceFor } from './options';
import type { Reading, ReadMarket } from './reading';

/** Days either side of an import for which stored contracts are read. */
const MARGIN = 40;

export interface FilePlan {
  /** One for each market of the reading, and the closes to save for it. */
  destinations: Destination[];
  closes: Float64Array[];
  /** For each of its features, the markets that will read it. */
  readers: string[][];
  findings: Finding[];
  fault?: Finding;
}

function attempt(market: string, check: () => void): Finding | undefined {
  const refusal = refusalOf(check);
  return refusal && faultOf(refusal, market);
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
      const misfits = [...this.shares].flatMap(([symbol, shares]) => {
        const existing = this.known.markets.find((market) => market.symbol === symbol);
        const stored = existing ? this.storedPart(existing) : [];
        return findMisfit(shares, stored, this.known.catalogue) ?? [];
      });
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
    const { restate, keepStored } = options;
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
    return { name, quotes: { ...history.quotes, closes }, file, restate, read, destination };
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

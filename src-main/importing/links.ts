// What a file's names stand for: a new market's catalogue entry and unit, and a feature's markets.

import { type Finding, warning } from '../common/findings';
import { listed } from '../common/phrases';
import { entryNamed, possibleEntries, recognise, type Specification } from '../futures/catalogue';
import { unitsApart } from '../futures/instrument';
import type { History } from '../futures/quotes';
import { question } from './faults';
import { parseTicker } from './layouts/tickers';
import type { ReadMarket } from './reading';
import { levelAround } from './joins';

/** The entry that a name surely stands for, be it a word, a root or a front month's ticker. */
function entryMeant(name: string, catalogue: Specification[]): Specification | undefined {
  const ticker = parseTicker(name);
  if (ticker?.rank !== 1) return recognise(name, catalogue);
  if (!ticker.bloomberg) return recognise(name, catalogue) ?? recognise(ticker.root, catalogue);
  return /COMDTY$/i.test(name)
    ? catalogue.find(({ bloomberg }) => bloomberg === ticker.root)
    : undefined;
}

export function linkOf(
  { symbol, found, root, history }: ReadMarket,
  chosen: string | undefined,
  catalogue: Specification[],
  findings: Finding[],
): string | null {
  if (chosen !== undefined) return chosen === 'NONE' ? null : entryNamed(catalogue, chosen).id;
  const named = symbol === found ? undefined : entryMeant(symbol, catalogue);
  if (root === 'bloomberg')
    return (catalogue.find(({ bloomberg }) => bloomberg === found) ?? named)?.id ?? null;
  // A new name that means nothing leaves the link as the file's own name gives it.
  const meant = root || possibleEntries(symbol, catalogue).length === 0 ? found : symbol;
  const possible = possibleEntries(meant, catalogue);
  const sure = named ?? (root === 'chinese' ? undefined : entryMeant(meant, catalogue));
  if (sure || possible.length === 0) return sure?.id ?? null;
  const doubt = `${found} may mean ${listed(possible.map(({ name }) => name))}, but the same root names other markets ${root === 'chinese' ? 'in China, and these are Chinese codes' : 'elsewhere'}`;
  // Contracts roll by their entry's deadline, so for them the answer cannot wait.
  if (history.kind === 'contracts' && root !== 'chinese')
    throw question('links', `${doubt}. Say which catalogue entry it is.`, {
      kind: 'link',
      market: found,
      entry: possible[0].id,
    });
  if (root || symbol.length > 1)
    findings.push(
      warning(
        'unlinked',
        symbol,
        `${doubt}, so it is not linked to the catalogue. Link it in its settings.`,
      ),
    );
  return null;
}

/** A quote scale a hundred times from the entry's, where the latest prices are that far from its own. */
export function proposeScale(
  symbol: string,
  { kind, quotes }: History,
  entry: Specification,
): { scale: number; finding: Finding } | undefined {
  if (kind === 'returns') return undefined;
  const level = levelAround(quotes, quotes.dates[quotes.dates.length - 1]);
  const factor = unitsApart(level, entry);
  if (factor === undefined) return undefined;
  const scale = Number((entry.quoteScale * factor).toPrecision(12));
  const worth = (each: number) =>
    Number((level * each * entry.size).toPrecision(3)).toLocaleString('en-US');
  return {
    scale,
    finding: warning(
      'quote-scale',
      symbol,
      `${symbol} ends near ${Number(level.toPrecision(4))}, where ${entry.name} is typically ${entry.typicalPrice}, so one contract would be worth ${worth(entry.quoteScale)} ${entry.currency}. If its prices are in ${factor < 1 ? 'cents' : 'whole units'}, set its quote scale to ${scale}, which makes that ${worth(scale)}.`,
    ),
  };
}

/**
 * The column that each market reads. A column that bears a market's name is that market's alone.
 * Any other serves the markets that are linked to what it names, unless two columns name the same.
 */
export function matchColumns(
  columns: string[],
  markets: { symbol: string; importedAs: string; catalogueId: string | null }[],
  catalogue: Specification[],
): Map<string, string> {
  const symbols = new Set(markets.map(({ symbol }) => symbol));
  const free = columns.filter((column) => !symbols.has(column));
  const byEntry = Map.groupBy(free, (column) => entryMeant(column, catalogue)?.id);
  return new Map(
    markets.flatMap(({ symbol, importedAs, catalogueId }) => {
      const linked = (catalogueId && byEntry.get(catalogueId)) || [];
      const column = columns.includes(symbol)
        ? symbol
        : free.includes(importedAs)
          ? importedAs
          : linked.length === 1 && linked[0];
      return column ? [[symbol, column] as const] : [];
    }),
  );
}

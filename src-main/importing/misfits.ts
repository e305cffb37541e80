// The faults that can be seen only from all of a market's files together.

import { isWeekend } from '../common/dates';
import { counted } from '../common/phrases';
import type { Refusal } from '../common/refusal';
import type { Specification } from '../futures/catalogue';
import { type History, isContinuous, SLOT } from '../futures/quotes';
import { deriveSeries } from '../futures/series';
import type { Share } from './destinations';
import { fileFault, refusalOf } from './faults';
import { falseJoin, findGap, findRestatement, type Part } from './joins';
import { requireDaily } from './plausibility';

/** So many contracts' quotes are sure to give a series, and slow to roll just to see that. */
const PLENTY_OF_QUOTES = 5000;
/** A few dates of single contracts say nothing of how often their market is quoted. */
const FEWEST_JUDGED = 20;

function givesDates(history: History, entry: Specification | undefined): boolean {
  const { kind, quotes } = history;
  if (isContinuous(kind))
    return quotes.dates.some(
      (date, row) =>
        quotes.contracts[row] === SLOT.series && (kind === 'returns' || !isWeekend(date)),
    );
  return quotes.dates.length > PLENTY_OF_QUOTES || deriveSeries(history, entry).dates.length > 0;
}

/** The share that keeps its file out, if any. `stored` is what the market holds already. */
export function findMisfit(
  shares: Share[],
  stored: Part[],
  catalogue: Specification[],
): { share: Share; refusal: Refusal } | undefined {
  const { symbol, kind, isNew, catalogueId } = shares[0].destination;
  const entry = catalogue.find(({ id }) => id === catalogueId);
  if (isNew && !shares.some(({ read }) => givesDates(read.history, entry))) {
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
  const unasked = stored
    .flatMap((part) => findRestatement(part, shares))
    .find(({ share }) => !share.restate);
  if (unasked) return unasked;
  // A far contract may well be quoted only now and then, so it is the market that must be daily.
  if (kind === 'contracts' && isNew) {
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
    among(...parts).some(({ restate }) => restate),
  );
  const share = gap && among(gap.before, gap.after).at(-1);
  if (!share) return undefined;
  const other = share === gap.before ? gap.after : gap.before;
  const cause = `There is a gap of ${counted(gap.days, 'day')} between ${share.read.found} and the prices of ${other.name}, and the whole move would count as one day's return. Import the missing dates with it.`;
  return { share, refusal: falseJoin(share.read.found, cause) };
}

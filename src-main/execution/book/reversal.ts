// Putting a mistake right. The entry stays in the book, and another says that it does not count.

import { formatDay } from '../../common/dates';
import { type Finding, note, warning } from '../../common/findings';
import { Refusal } from '../../common/refusal';
import { type NewEntry, samePositions } from './book';
import { changeableEntry } from './entries';
import { openLists, realLists } from './exports';
import { type Book, lastValuation, withEntries } from './state';

/** The entries that pay money in or out after the last NAV, in another currency than it has. */
function uncountedFlows({ standing }: Book): number[] {
  const last = standing.findLastIndex(({ valuation, keepsNav }) => valuation && !keepsNav);
  const base = standing.at(last)?.valuation?.currency;
  return standing
    .slice(last + 1)
    .flatMap(({ id, flow }) => (flow && flow.currency !== base ? id : []));
}

export function reverse(book: Book, id: number): { entry: NewEntry; findings: Finding[] } {
  const wrong = changeableEntry(book.entries, book, id);
  const entry: NewEntry = { kind: 'reversal', date: wrong.date, reverses: id };
  const [after] = withEntries(book, [entry]);
  if (!lastValuation(after))
    throw new Refusal('input', `Entry ${id} is the only NAV. Enter the right one first.`);
  const lost = uncountedFlows(after).find((own) => !uncountedFlows(book).includes(own));
  if (lost !== undefined)
    throw new Refusal(
      'input',
      `The money in entry ${lost} would then not be in the base currency, and would drop out of the NAV. Reverse that entry first.`,
    );
  const places = after.standing.map(({ place }) => place);
  if (new Set(places).size < places.length)
    throw new Refusal(
      'input',
      `Entry ${id} cannot be reversed, since another correction of the same fills now applies. Reverse that one first.`,
    );

  const reopened = openLists(after).filter((list) => book.statuses.get(list) !== 'open');
  const findings: Finding[] = reopened.map(({ tradeDate }) =>
    note('reopened', null, `The orders for ${formatDay(tradeDate)} await their fills again.`),
  );
  const say = (message: string) => findings.push(warning('positions', null, message));
  if (wrong.replaces !== null)
    findings.push(note('restored', null, `Entry ${wrong.replaces} counts again.`));
  if (book.positions && !after.positions)
    say('That was the only statement of positions. No orders go out until you say what is held.');
  else if (samePositions(book.positions ?? [], after.positions ?? [])) {
    if (wrong.replaces === null && wrong.trades.some(({ quantity }) => quantity !== 0))
      say('The positions stay as they are, since another entry has the same positions or fills.');
  } else if (realLists(book.lists).some(({ afterEntry }) => afterEntry >= id))
    say("Later orders were sized with this entry. Check the positions against the broker's.");
  return { entry, findings };
}

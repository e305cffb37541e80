// Which of a file's tables list positions or trades, and what kind of report they are from.

import { faultAt, fileFault } from '../faults';
import { hasColumn, NAMING_FIELDS, type Section } from './columns';

type Wanted = 'positions' | 'trades';
type Contents = Wanted | 'orders' | 'own' | 'other';

/** A log may have been taken during the day. A statement is made after the close. */
export type FillsSource = 'own' | 'log' | 'statement';

const STATEMENT_TRADES = ['trades', 'trnt', 'transactionhistory'];
const TITLES: Record<Wanted, string[]> = {
  positions: ['openpositions', 'longopenpositions', 'shortopenpositions', 'post'],
  trades: [...STATEMENT_TRADES, 'tcnf', 'tradeconfirms'],
};
const SECTION_NAMES = { positions: 'Open Positions', trades: 'Trades' };

function listsContracts(section: Section): boolean {
  return hasColumn(section, 'quantity') && NAMING_FIELDS.some((field) => hasColumn(section, field));
}

/** What a table that lists contracts is. One of the user's own could be positions or fills. */
export function contentsOf(section: Section): Contents {
  const { title, names, rows } = section;
  const has = (...wanted: string[]) => wanted.some((name) => names.includes(name));
  // Trade confirmations are known by their columns, under any title.
  if (has('execid') && has('price') && listsContracts(section) && title !== '') return 'trades';
  if (title !== '' && (rows.length === 0 || listsContracts(section)))
    return (
      (['positions', 'trades'] as const).find((kind) => TITLES[kind].includes(title)) ?? 'other'
    );
  if (!listsContracts(section)) return 'other';
  if (has('baskettag', 'timeinforce')) return 'orders';
  if (hasColumn(section, 'market')) return 'own';
  if (has('tradeprice', 'tprice', 'ibexecid', 'execid', 'tradeid')) return 'trades';
  if (has('action', 'buysell') && has('price')) return 'trades';
  if (hasColumn(section, 'mark') || has('position', 'levelofdetail')) return 'positions';
  // Transfers and corporate actions also have symbols and quantities.
  return has('transactionid', 'actionid', 'transactiontype') ? 'other' : 'own';
}

export function isHistory({ title }: Section): boolean {
  return title === 'transactionhistory';
}

function sourceOfTable(section: Section): FillsSource {
  const { title, names } = section;
  if (title !== '') return STATEMENT_TRADES.includes(title) ? 'statement' : 'log';
  if (contentsOf(section) === 'own' || (hasColumn(section, 'month') && !hasColumn(section, 'time')))
    return 'own';
  // Trade confirmations call these Price, Commission and ExecID.
  const statementNames = ['tradeprice', 'tprice', 'ibcommission', 'ibexecid'];
  return statementNames.some((name) => names.includes(name)) ? 'statement' : 'log';
}

/** A file is a statement only if all its tables are. */
export function sourceOf(tables: Section[]): FillsSource {
  const [first, ...others] = tables.map(sourceOfTable);
  return others.every((source) => source === first) ? first : 'log';
}

/** IB translates a statement's titles and headers, but not the words that give it its shape. */
function isTranslated(section: Section): boolean {
  const { title, names } = section;
  if (title === 'statement') return !names.includes('fieldname');
  return names.includes('datadiscriminator') && !hasColumn(section, 'quantity');
}

function whyNone(sections: Section[], wanted: Wanted, columns: string): string {
  const name = SECTION_NAMES[wanted];
  if (sections.some(isTranslated))
    return "This is an IB statement in a language other than English. Choose English as the statement's language, and download it again.";
  if (sections.some(isHistory) && wanted === 'positions')
    return `This is IB's transaction history, which has no positions. Export an activity statement or a Flex query with ${name}.`;
  if (sections.some(({ title }) => title !== ''))
    return `This IB statement has no ${name} section, which does not show that ${
      wanted === 'positions'
        ? 'nothing is held. Export it with that section. If the account is flat, give a file with only the header market,contract,quantity.'
        : 'nothing was traded. Export it with that section. If nothing was, there are no fills to book.'
    }`;
  const other = sections.map(contentsOf).find((kind) => kind !== 'other');
  return `${other ? `The file lists ${other}, not ${wanted}.` : 'No header was found.'} It needs the columns ${columns}.`;
}

/** IB's tables of what is wanted, or failing those the user's own. */
export function tablesOf(sections: Section[], wanted: Wanted, columns: string): Section[] {
  const contents = sections.map(contentsOf);
  const unread = sections.find(
    ({ title }, index) => TITLES[wanted].includes(title) && contents[index] !== wanted,
  );
  if (unread && !sections.some(isTranslated))
    throw faultAt(
      unread.header.line,
      `The ${wanted} have no column for the symbol or none for the quantity. Export them with both, and with column headers.`,
    );
  const found = contents.includes(wanted) ? wanted : 'own';
  if (unread || !contents.includes(found)) throw fileFault(whyNone(sections, wanted, columns));
  return sections.filter((_, index) => contents[index] === found);
}

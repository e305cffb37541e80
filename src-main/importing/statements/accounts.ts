// The rows of one account. Several accounts are never added together.

import { faultAt, fileFault } from '../faults';
import { cellOf, NAMING_FIELDS, type Section, type SectionRow } from './columns';

export const TOTAL = /^(sub|grand )?totals?\b/i;

/** A spreadsheet's sum of each column, whose label may stand under the account or the date. */
function isTotal(row: SectionRow): boolean {
  return (
    TOTAL.test(row.cells.find(Boolean) ?? '') &&
    NAMING_FIELDS.every((field) => !cellOf(row, field) || TOTAL.test(cellOf(row, field)))
  );
}

/** A transaction history hides the middle of the account's number: U***00001. */
function masks(written: string, account: string): boolean {
  const parts = written.split(/\*+/);
  return parts.length === 2 && account.startsWith(parts[0]) && account.endsWith(parts[1]);
}

/** `tables` are those that speak of the account, with or without rows. */
export function chooseAccount(
  sections: Section[],
  wanted: string | undefined,
): { tables: Section[]; rows: SectionRow[]; accounts: string[]; notes: string[] } {
  const all = sections.flatMap((section) => section.rows);
  const rows = all.filter((row) => !isTotal(row));
  const notes = all.filter(isTotal).map(({ line }) => `Line ${line} is a total, and was skipped.`);
  for (const { line, cells, section } of rows)
    if (cells.slice(section.names.length).some(Boolean))
      throw faultAt(
        line,
        'The row has more cells than the header. Remove the extra cells, or put quotes around a value that contains a comma.',
      );
  const empty = sections.filter((section) => section.rows.length === 0);
  // A remark on a line of its own is no account.
  const filled = rows.filter(({ cells }) => cells.filter(Boolean).length > 1);
  const accounts = [...new Set([...filled, ...empty].map(({ account }) => account))].filter(
    Boolean,
  );
  if (wanted === undefined ? accounts.length < 2 : accounts.length === 0)
    return { tables: sections, rows, accounts, notes };
  const chosen = accounts.filter((each) => each === wanted || (wanted && masks(each, wanted)));
  if (chosen.length !== 1)
    throw fileFault(
      `${wanted === undefined ? 'The file holds several accounts:' : `The file has no account ${wanted}, only`} ${accounts.join(', ')}. Choose one.`,
      { kind: 'account', choices: accounts },
    );
  const unowned = rows.find((row) => row.account === '' && /[1-9]/.test(cellOf(row, 'quantity')));
  if (unowned && accounts.length > 1)
    throw faultAt(unowned.line, 'The row names no account, and the file has several. Fill it in.');
  const isChosen = ({ account }: { account: string }) => [chosen[0], ''].includes(account);
  return {
    tables: sections.filter((section) => isChosen(section) || section.rows.some(isChosen)),
    rows: rows.filter(isChosen),
    accounts,
    notes,
  };
}

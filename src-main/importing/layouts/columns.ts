// A table's columns while their roles are being worked out, and the user's say in them.

import { suggestion } from '../../common/phrases';
import { isMissing } from '../cells/numbers';
import { question } from '../faults';
import type { Frame } from '../frame';
import type { ImportOptions, Role } from '../options';
import type { Row } from '../tables/table';
import type { Field } from './fields';

export interface Column {
  header: string;
  role: Role;
  /** The series that it belongs to, where a header names one. */
  series: string;
}

export interface Guess extends Column {
  field?: Field;
  rank: number;
}

export const cellAt = (row: Row | undefined, column: number) => row?.cells.at(column) ?? '';

/** The sample's cells in one column, without blanks and footers. */
export function filled({ dated }: Frame, column: number): string[] {
  return dated.map((row) => cellAt(row, column)).filter((cell) => !isMissing(cell));
}

/** `key` is a header, or a number from 1. */
export function columnNamed(columns: Column[], key: string, option: 'columns' | 'rows'): number {
  const named = columns.findIndex(({ header }) => header.toLowerCase() === key.toLowerCase());
  if (named >= 0) return named;
  if (/^[1-9]\d*$/.test(key) && Number(key) <= columns.length) return Number(key) - 1;
  const known = columns.map(({ header }, index) => header || String(index + 1));
  throw question(option, `There is no column "${key}". ${suggestion(key, known)}`);
}

/** Returns the columns that the user chose a role for. */
export function applyChoices(
  columns: Guess[],
  choices: NonNullable<ImportOptions['columns']>,
): Guess[] {
  const chosen = Object.entries(choices).map(([key, role]) => ({
    column: columns[columnNamed(columns, key, 'columns')],
    role,
  }));
  for (const { column, role } of chosen) {
    // The user's choice takes the role from whichever column of that series was guessed to have it.
    for (const other of columns)
      if (other.role === role && other.series === column.series && role !== 'date')
        other.role = 'ignore';
  }
  for (const { column, role } of chosen) column.role = role;
  return chosen.map(({ column }) => column);
}

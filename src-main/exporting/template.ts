// A column template: a line of headers, then a line of patterns with {fields}.

import Papa from 'papaparse';
import { suggestion } from '../common/phrases';
import { Refusal, refuseField } from '../common/refusal';
import type { Cell, Sheet } from './document';
import { toCsv } from './formats';

/** Every field, as it would be for a sale of corn. */
const SAMPLE = {
  market: 'CORN',
  contract: 202503,
  held: 10,
  target: -12,
  trade: -22,
  action: 'SELL',
  quantity: 22,
  price: 450.25,
  value: 22_512.5,
  date: '2025-01-14',
  trade_date: '2025-01-15',
  order_type: 'MKT',
  symbol: 'ZC',
  exchange: 'CBOT',
  bloomberg: 'C H5 Comdty',
  ib_symbol: 'ZC',
  ib_exchange: 'CBOT',
  currency: 'USD',
  multiplier: 5000,
  tag: 'BALLAST20250115',
};

export type TemplateField = keyof typeof SAMPLE;

export interface Template {
  columns: string[];
  patterns: string[];
  fields: TemplateField[];
}

const NAMES = Object.keys(SAMPLE);
const FIELD = /\{([^{}]*)\}/g;
const ANY_NAME = `(${NAMES.join('|')})`;
/** As other programs mark a field. */
const OTHER_MARKS = new RegExp(String.raw`[[<(%$]\s*${ANY_NAME}\s*([\]>)%]|$)`, 'i');
/** Words that no broker wants as they stand, unlike MARKET or TRADE. */
const BARE_NAME =
  /^(action|quantity|contract|symbol|bloomberg|multiplier|currency|(ib|order|trade)_\w+)$/;

function isField(name: string): name is TemplateField {
  return NAMES.includes(name);
}

/** It says where the fault is, since a stored template may be refused far from its form. */
function fault(message: string) {
  return refuseField('template', `The template ${message}`);
}

function fieldsIn(pattern: string): TemplateField[] {
  const rest = pattern.replace(FIELD, ' ');
  if (/[{}｛｝]/.test(rest) || /\$\{(?!price|value)/.test(pattern))
    throw fault(`has a stray mark in "${pattern}". Write each field as in {action}.`);
  const unbraced = OTHER_MARKS.exec(rest)?.[1] ?? BARE_NAME.exec(pattern)?.[1];
  if (unbraced)
    throw fault(`would write "${pattern}" as it stands. Write it as {${unbraced.toLowerCase()}}.`);
  return [...pattern.matchAll(FIELD)].map(([, name]) => {
    if (isField(name)) return name;
    const tidied = name
      .trim()
      .toLowerCase()
      .replace(/[\s-]+/g, '_');
    const hint = isField(tidied) ? `Write it as {${tidied}}.` : suggestion(tidied, NAMES);
    throw fault(`has an unknown field, {${name}}. ${hint}`);
  });
}

export function readTemplate(text: string): Template {
  const { data, errors } = Papa.parse<string[]>(text.trim().replace(/\r\n?/g, '\n'), {
    skipEmptyLines: 'greedy',
    delimiter: ',',
    transform: (cell) => cell.trim(),
  });
  const [columns = [], patterns = []] = data;
  if (
    columns.some((name) => /[;\t|]/.test(name)) ||
    patterns.some((cell) => /\}\s*[;\t|]\s*\{/.test(cell))
  )
    throw fault('has semicolons, tabs or bars between its columns. Separate them with commas.');
  if (errors.length > 0 || patterns.some((cell) => /^"|"$/.test(cell)))
    throw fault('has a misplaced quotation mark. Put it straight after the comma, and close it.');
  if (data.length !== 2 || columns.length !== patterns.length)
    throw fault(
      'must be two lines with as many columns each, separated by commas: the headers, then a pattern such as {action},{quantity},{bloomberg}.',
    );
  if (columns.some((name) => /[{}]/.test(name)))
    throw fault(
      'has braces in its first line, which is written as it stands. Put the headers first.',
    );
  const fields = patterns.flatMap(fieldsIn);
  if (fields.length === 0) throw fault('names no field. Write each in braces, as in {action}.');
  if (fields.includes('quantity') && !fields.includes('action') && !fields.includes('trade'))
    throw fault(
      'cannot tell a sale from a purchase, since {quantity} has no sign. Add {action}, or use {trade}.',
    );
  return { columns, patterns, fields };
}

/** One that is already stored is let through, so that it stops only its own export. */
export function checkNewTemplate(text: string | undefined, stored?: string): void {
  try {
    if (text && text !== stored) readTemplate(text);
  } catch (error) {
    throw error instanceof Refusal ? refuseField('account.template', error.message) : error;
  }
}

export function fillTemplate(
  { columns, patterns }: Template,
  orders: ((field: TemplateField) => Cell)[],
): Sheet {
  // A field alone keeps its type, so that a negative number is not guarded as a formula.
  const rows = orders.map((lookUp) =>
    patterns.map((pattern) =>
      /^\{\w+\}$/.test(pattern)
        ? lookUp(pattern.slice(1, -1) as TemplateField)
        : pattern.replace(FIELD, (_, name: TemplateField) => String(lookUp(name))),
    ),
  );
  return { name: 'orders', columns, rows };
}

/** The file that a sale of 22 March corn would make, and what it leaves unsaid. */
export function previewTemplate(text: string): { sample: string; warnings: string[] } {
  const template = readTemplate(text);
  const needs: [string, TemplateField[]][] = [
    ['market', ['market', 'symbol', 'ib_symbol', 'bloomberg']],
    ['delivery month', ['contract', 'bloomberg']],
    ['number of contracts to trade', ['quantity', 'trade']],
  ];
  return {
    sample: toCsv(fillTemplate(template, [(field) => SAMPLE[field]])),
    warnings: needs
      .filter(([, fields]) => !fields.some((field) => template.fields.includes(field)))
      .map(([what, [field]]) => `The template gives no ${what}. Add {${field}} if it is needed.`),
  };
}

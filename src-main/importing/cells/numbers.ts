// Numbers as spreadsheets and people write them.

import type { DecimalMark } from '../options';

const MISSING = /^(#(n\/a.*|[a-z/0]+[!?])|n\/?a|n\.a\.|nan|null|none|nil|nat|[-–—.]+)$/i;
const PLAIN = /^-?\d+(\.\d+)?$/;
/** Thousands must come in threes, so that a wrong decimal mark is an error and not a wrong number. */
const GRAMMAR = {
  point: /^(?:\d*|[1-9]\d{0,2}(?:[,\s'’]\d{3})+)(?:\.\d*)?$/,
  comma: /^(?:\d*|[1-9]\d{0,2}(?:[.\s'’]\d{3})+)(?:,\d*)?$/,
};

/** Blank, or a mark such as #N/A. */
export function isMissing(cell: string): boolean {
  return cell === '' || MISSING.test(cell);
}

interface Dressed {
  negative: boolean;
  digits: string;
  exponent: number;
}

/** Takes off the sign, currency, percent sign and exponent. */
function undress(cell: string): Dressed {
  let text = cell.replace(/^[$€£]\s*|(?<=^[-+−(])[$€£]|\s*[$€£](?=\)?$)/, '');
  let negative = false;
  if (/^\(.*\)$/.test(text)) [negative, text] = [true, text.slice(1, -1)];
  else if (/^[-−–]/.test(text)) [negative, text] = [true, text.slice(1)];
  else if (text.endsWith('-')) [negative, text] = [true, text.slice(0, -1)];
  else if (text.startsWith('+')) text = text.slice(1);
  let exponent = 0;
  if (text.endsWith('%')) [exponent, text] = [-2, text.slice(0, -1).trimEnd()];
  const power = /e([-+]?\d{1,3})$/i.exec(text);
  if (power) [exponent, text] = [exponent + Number(power[1]), text.slice(0, power.index)];
  return { negative, digits: text, exponent };
}

/** NaN if the cell is no number under that decimal mark. "1.2%" is 0.012. */
export function parseNumber(cell: string, decimal: DecimalMark): number {
  if (cell.length > 60) return NaN;
  if (decimal === 'point' && PLAIN.test(cell)) return Number(cell);
  const { negative, digits, exponent } = undress(cell);
  if (!/\d/.test(digits) || !GRAMMAR[decimal].test(digits)) return NaN;
  const plain =
    decimal === 'point'
      ? digits.replace(/[^\d.]/g, '')
      : digits.replace(/[^\d,]/g, '').replace(',', '.');
  // Shifting the exponent in the text avoids the rounding of a division by 100.
  const value = Number(`${negative ? '-' : ''}${plain}e${exponent}`);
  return Number.isFinite(value) ? value : NaN;
}

export function looksNumeric(cell: string): boolean {
  return !Number.isNaN(parseNumber(cell, 'point')) || !Number.isNaN(parseNumber(cell, 'comma'));
}

// The markets and stored series that a formula names.

import type { Reading } from '../../data/readings';
import type { Input } from '../kind';
import {
  type Call,
  FormulaFault,
  isAcrossMarkets,
  type Term,
  termsWithin,
  tryFormula,
} from './parse';
import type { InputName } from './vocabulary';

const STORED: Partial<Record<InputName, Reading>> = {
  price: { series: 'prices', isReal: true },
  carry: { series: 'carry' },
  nextRet: { series: 'nextReturns' },
  volume: { series: 'volumes' },
  openInterest: { series: 'openInterests' },
};

export function importedName({ subject, days }: Call): string {
  return `imported("${subject?.name ?? ''}"${days === undefined ? '' : `, ${days}`})`;
}

/** `from` says whose values the term is wanted for. */
export function inputsOf(term: Term, from: Input['from'] = 'own'): Input[] {
  if (term.kind === 'number') return [];
  if (term.kind === 'input') {
    const reading = STORED[term.name];
    return reading ? [{ name: term.name, reading, from }] : [];
  }
  const subject = term.kind === 'call' ? term.subject?.name : undefined;
  if (term.kind === 'call' && term.name === 'imported' && subject !== undefined) {
    const reading = {
      imported: subject,
      lag: term.days ?? 0,
      isLagStated: term.days !== undefined,
      validDays: undefined,
    };
    return [{ name: importedName(term), reading, from }];
  }
  const within = isAcrossMarkets(term) ? 'all' : subject === undefined ? from : { market: subject };
  return term.operands.flatMap((operand) => inputsOf(operand, within));
}

/** In the order of the text. A formula with a fault names none. */
export function subjectsOf(text: string, of: 'of' | 'imported') {
  const term = tryFormula(text);
  return (term instanceof FormulaFault ? [] : termsWithin(term)).flatMap((own) =>
    own.kind === 'call' && own.name === of ? (own.subject ?? []) : [],
  );
}

export function renameInFormula(text: string, rename: (market: string) => string): string {
  return subjectsOf(text, 'of').reduceRight((renamed, { name, start, end }) => {
    const now = rename(name);
    return now === name
      ? renamed
      : renamed.slice(0, start) + JSON.stringify(now) + renamed.slice(end);
  }, text);
}

/** The same for terms that are written alike, wherever they stand. */
export function keyOf(term: Term | FormulaFault): string {
  return JSON.stringify(term, (key, value: unknown) =>
    key === 'start' || key === 'end' ? undefined : value,
  );
}

/** The same for formulas that differ only in spacing and needless brackets. */
export function meaningOf(text: string): string {
  return keyOf(tryFormula(text));
}

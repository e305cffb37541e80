// A formula's values, a whole column at a time. NaN is absent. No term can name a later row.

import { ABSENT } from '../../data/absent';
import type { Past, Universe } from '../kind';
import { demeaned, ranked } from './across';
import { finite, finiteValues } from './arithmetic';
import { importedName, keyOf } from './names';
import { type Call, isAcrossMarkets, type Term, termsWithin } from './parse';
import { startOf, takeStep } from './steps';
import type { InputName } from './vocabulary';

/** This thread's columns for work in hand. A new one for every step would keep the garbage collector busy. */
const scratch: (Float64Array | undefined)[] = [];

function column(slot: number, days: number): Float64Array {
  const kept = scratch[slot];
  return kept?.length === days ? kept : (scratch[slot] = new Float64Array(days));
}

/** A column that is absent before its `start`, as most are for years. No step need look there. */
interface Values {
  values: Float64Array;
  start: number;
}

function firstPresent(values: Float64Array): number {
  let row = 0;
  while (row < values.length && Number.isNaN(values[row])) row++;
  return row;
}

function started(values: Float64Array): Values {
  return { values, start: firstPresent(values) };
}

function whileOpen(result: Float64Array, values: Float64Array, ages: Int32Array): Float64Array {
  for (let row = 0, days = result.length; row < days; row++)
    result[row] = ages[row] === 0 ? ABSENT : finite(values[row]);
  return result;
}

function levels(result: Float64Array, returns: Float64Array, ages: Int32Array): Float64Array {
  for (let row = 0, level = 1, days = result.length; row < days; row++) {
    level = ages[row] === 0 ? 1 : level * (1 + returns[row]);
    result[row] = ages[row] === 0 ? ABSENT : finite(level);
  }
  return result;
}

/** Gives any market's values. */
export function evaluator(
  formula: Term,
  universe: Universe,
): (market: Past, result: Float64Array) => Float64Array {
  const terms = termsWithin(formula);
  const keys = terms.map(keyOf);
  /** Terms that are written alike share a slot, and are worked out once. */
  const slots = new Map(terms.map((term, at) => [term, keys.indexOf(keys[at])]));
  /** By slot: every market's values of the terms that look beyond their own, and one market's of the rest. */
  const shared: (Float64Array[] | undefined)[] = [];
  let known: (Values | undefined)[] = [];

  const stored = (result: Float64Array, name: string, market: Past) =>
    finiteValues(result, universe.input(name, market, result));

  function inputOf(result: Float64Array, name: InputName, market: Past): Float64Array {
    if (name === 'ret') return whileOpen(result, market.returns, market.ages);
    if (name === 'vol') return whileOpen(result, market.volatilities(), market.ages);
    if (name === 'level') return levels(result, market.returns, market.ages);
    return stored(result, name, market);
  }

  function workedOut(result: Float64Array, term: Term, market: Past): Values {
    if (term.kind === 'number') return started(result.fill(finite(term.value)));
    if (term.kind === 'input') return started(inputOf(result, term.name, market));
    if (term.kind === 'call' && term.name === 'imported')
      return started(stored(result, importedName(term), market));
    const operands = term.operands.map((operand) => valuesOf(operand, market));
    const start = startOf(
      term,
      operands.map((own) => own.start),
    );
    const parts = operands.map(({ values }) => values.subarray(start));
    takeStep(result.subarray(start), term, parts);
    return { values: result.fill(NaN, 0, start), start };
  }

  function valuesOf(term: Term, market: Past): Values {
    const slot = slots.get(term) ?? 0;
    const across = shared[slot]?.[market.index];
    return (known[slot] ??= across
      ? started(across)
      : workedOut(column(slot, universe.days), term, market));
  }

  function copyOf(
    term: Term,
    market: Past,
    result: Float64Array = new Float64Array(universe.days),
  ): Float64Array {
    known = [];
    result.set(valuesOf(term, market).values);
    return result;
  }

  function acrossMarkets({ name, operands: [operand], subject }: Call): Float64Array[] {
    if (subject)
      return new Array<Float64Array>(universe.size).fill(
        copyOf(operand, universe.named(subject.name)),
      );
    const columns = universe
      .markets()
      .map((own) => ({ values: copyOf(operand, own), eligible: own.eligible }));
    return name === 'rank' ? ranked(columns) : demeaned(columns);
  }

  /** The innermost come first. */
  const beyond = terms
    .filter((term) => term.kind === 'call')
    .filter((term) => term.name === 'of' || isAcrossMarkets(term))
    .reverse();
  return (market, result) => {
    for (const term of beyond) shared[slots.get(term) ?? 0] ??= acrossMarkets(term);
    return copyOf(formula, market, result);
  };
}

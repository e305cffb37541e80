// A formula's values, a whole column at a time. NaN is absent. No term can name a later row.

import { ABSENT, isAbsent } from '../../data/absent';
import { inputLabel } from '../../data/readings';
import type { Past, Universe } from '../kind';
import { demeaned, ranked } from './across';
import { finite, finiteValues } from './arithmetic';
import { importedName, keyOf } from './names';
import { type Call, isAcrossMarkets, type Term, termsWithin } from './parse';
import { startOf, takeStep } from './steps';
import type { InputName } from './vocabulary';

/** This thread's columns for work in hand. A new one for every step would keep the garbage collector busy. */
const scratch = new Map<number | InputName, Float64Array>();

function column(slot: number | InputName, days: number): Float64Array {
  let kept = scratch.get(slot);
  if (kept?.length !== days) scratch.set(slot, (kept = new Float64Array(days)));
  return kept;
}

/** A column that is absent before its `start`, as most are for years. No step need look there. */
interface Values {
  values: Float64Array;
  start: number;
}

function started(values: Float64Array): Values {
  const days = values.length;
  let start = 0;
  while (start < days && isAbsent(values[start])) start++;
  return { values, start };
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

function stored(result: Float64Array, name: string, market: Past, universe: Universe): Values {
  const { values, start } = started(universe.stored(inputLabel(name), market, result));
  const present = values.subarray(start);
  finiteValues(present, present);
  return { values, start };
}

function readInput(name: InputName, market: Past, universe: Universe): Values {
  const result = column(name, universe.days);
  if (name === 'ret') return started(whileOpen(result, market.returns, market.ages));
  if (name === 'vol') return started(whileOpen(result, market.volatilities(), market.ages));
  if (name === 'level') return started(levels(result, market.returns, market.ages));
  return stored(result, name, market, universe);
}

/** Whose values each input's column holds now, since a market's formulas mostly read the same ones. */
const inputs = new Map<InputName, Values & { market: Past }>();

function inputOf(name: InputName, market: Past, universe: Universe): Values {
  let kept = inputs.get(name);
  if (kept?.market !== market)
    inputs.set(name, (kept = { ...readInput(name, market, universe), market }));
  return kept;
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

  function workedOut(slot: number, term: Term, market: Past): Values {
    if (term.kind === 'input') return inputOf(term.name, market, universe);
    const result = column(slot, universe.days);
    if (term.kind === 'number') return started(result.fill(finite(term.value)));
    if (term.kind === 'call' && term.name === 'imported')
      return stored(result, importedName(term), market, universe);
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
    return (known[slot] ??= across ? started(across) : workedOut(slot, term, market));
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

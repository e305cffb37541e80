// A formula's values, a whole column at a time. NaN is absent. No term can name a later row.

import { ABSENT } from '../../data/absent';
import type { Past, Universe } from '../kind';
import { demeaned, ranked } from './across';
import { chosen, clipped, combined, filled, finite, finiteValues, mapped } from './arithmetic';
import { importedName, keyOf } from './names';
import { type Call, isAcrossMarkets, type Term, termsWithin } from './parse';
import type { InputName } from './vocabulary';
import { exponentialMeans, extremes, lagged, spreads, sums } from './windows';

/** This thread's columns for work in hand. A new one for every step would keep the garbage collector busy. */
const scratch: (Float64Array | undefined)[] = [];

function column(slot: number, days: number): Float64Array {
  const kept = scratch[slot];
  return kept?.length === days ? kept : (scratch[slot] = new Float64Array(days));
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
  let known: (Float64Array | undefined)[] = [];

  const stored = (result: Float64Array, name: string, market: Past) =>
    finiteValues(result, universe.input(name, market, result));

  function inputOf(result: Float64Array, name: InputName, market: Past): Float64Array {
    if (name === 'ret') return whileOpen(result, market.returns, market.ages);
    if (name === 'vol') return whileOpen(result, market.volatilities(), market.ages);
    if (name === 'level') return levels(result, market.returns, market.ages);
    return stored(result, name, market);
  }

  function called(result: Float64Array, term: Call, market: Past): Float64Array {
    const { name, days = 1 } = term;
    const operands = term.operands.map((operand) => valuesOf(operand, market));
    switch (name) {
      case 'imported':
        return stored(result, importedName(term), market);
      case 'lag':
        return lagged(result, operands[0], days);
      case 'sum':
      case 'mean':
        return sums(result, operands[0], days, name === 'mean' ? days : 1);
      case 'std':
      case 'zscore':
        return spreads(result, operands[0], days, name === 'zscore');
      case 'highest':
      case 'lowest':
        return extremes(result, operands[0], days, name === 'highest' ? 1 : -1);
      case 'ema':
        return exponentialMeans(result, operands[0], days);
      case 'clip':
        return clipped(result, operands);
      case 'fill':
        return filled(result, operands);
      default:
        return mapped(result, operands[0], Math[name as 'abs' | 'sign' | 'sqrt' | 'log']);
    }
  }

  function workedOut(result: Float64Array, term: Term, market: Past): Float64Array {
    if (term.kind === 'number') return result.fill(finite(term.value));
    if (term.kind === 'input') return inputOf(result, term.name, market);
    if (term.kind === 'call') return called(result, term, market);
    const operands = term.operands.map((operand) => valuesOf(operand, market));
    if (term.operator === 'choice') return chosen(result, operands);
    if (term.operator === 'negative') return combined(result, '-', result.fill(0), operands[0]);
    return combined(result, term.operator, operands[0], operands[1]);
  }

  function valuesOf(term: Term, market: Past): Float64Array {
    const slot = slots.get(term) ?? 0;
    return (
      shared[slot]?.[market.index] ??
      (known[slot] ??= workedOut(column(slot, universe.days), term, market))
    );
  }

  function copyOf(
    term: Term,
    market: Past,
    result: Float64Array = new Float64Array(universe.days),
  ): Float64Array {
    known = [];
    result.set(valuesOf(term, market));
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

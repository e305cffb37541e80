// A formula's values, a whole column at a time. NaN is absent. No term can name a later row.

import type { Past, Universe } from '../kind';
import { demeaned, ranked } from './across';
import { chosen, clipped, combined, filled, finite, finiteValues, mapped } from './arithmetic';
import { importedName } from './names';
import type { Call, Term } from './parse';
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
    result[row] = ages[row] === 0 ? NaN : finite(values[row]);
  return result;
}

function levels(result: Float64Array, returns: Float64Array, ages: Int32Array): Float64Array {
  for (let row = 0, level = 1, days = result.length; row < days; row++) {
    level = ages[row] === 0 ? 1 : level * (1 + returns[row]);
    result[row] = ages[row] === 0 ? NaN : finite(level);
  }
  return result;
}

/** Gives any market's values. */
export function evaluator(formula: Term, universe: Universe): (market: Past) => Float64Array {
  /** For the terms that are worked out once for all markets. */
  const shared = new Map<Term, Float64Array[]>();
  const once = (term: Term, work: () => Float64Array[]) => {
    const columns = shared.get(term) ?? work();
    shared.set(term, columns);
    return columns;
  };

  const stored = (result: Float64Array, name: string, market: Past) =>
    finiteValues(result, universe.input(name, market, result));

  function inputOf(result: Float64Array, name: InputName, market: Past): Float64Array {
    if (name === 'ret') return whileOpen(result, market.returns, market.ages);
    if (name === 'vol') return whileOpen(result, market.volatilities(), market.ages);
    if (name === 'level') return levels(result, market.returns, market.ages);
    return stored(result, name, market);
  }

  function called(result: Float64Array, term: Call, market: Past, slot: number): Float64Array {
    const { name, days = 1, subject } = term;
    const operands = (own = market) => operandsOf(term, own, slot);
    const kept = (own: Past) => operands(own)[0].slice();
    const everywhere = () =>
      universe.markets().map((own) => ({ values: kept(own), eligible: own.eligible }));
    switch (name) {
      case 'imported':
        return stored(result, importedName(term), market);
      case 'lag':
        return lagged(result, operands()[0], days);
      case 'sum':
      case 'mean':
        return sums(result, operands()[0], days, name === 'mean' ? days : 1);
      case 'std':
      case 'zscore':
        return spreads(result, operands()[0], days, name === 'zscore');
      case 'highest':
      case 'lowest':
        return extremes(result, operands()[0], days, name === 'highest' ? 1 : -1);
      case 'ema':
        return exponentialMeans(result, operands()[0], days);
      case 'rank':
        return once(term, () => ranked(everywhere()))[market.index];
      case 'demean':
        return once(term, () => demeaned(everywhere()))[market.index];
      case 'of':
        return once(term, () => [kept(universe.named(subject?.name ?? ''))])[0];
      case 'clip':
        return clipped(result, operands());
      case 'fill':
        return filled(result, operands());
      default:
        return mapped(result, operands()[0], Math[name]);
    }
  }

  function operandsOf({ operands }: { operands: Term[] }, market: Past, slot: number) {
    return operands.map((operand, at) => valuesOf(operand, market, slot + 1 + at));
  }

  /** It may use the scratch columns from `slot` on, and its answer lasts until that slot is used again. */
  function valuesOf(term: Term, market: Past, slot: number): Float64Array {
    const result = column(slot, universe.days);
    if (term.kind === 'number') return result.fill(finite(term.value));
    if (term.kind === 'input') return inputOf(result, term.name, market);
    if (term.kind === 'call') return called(result, term, market, slot);
    const operands = operandsOf(term, market, slot);
    if (term.operator === 'choice') return chosen(result, operands);
    if (term.operator === 'negative') return combined(result, '-', result.fill(0), operands[0]);
    return combined(result, term.operator, operands[0], operands[1]);
  }

  return (market) => valuesOf(formula, market, 0).slice();
}

// One step of a formula, from its operands' columns to its own.

import { chosen, clipped, combined, filled, mapped } from './arithmetic';
import type { Term } from './parse';
import { exponentialMeans, extremes, lagged, spreads, sums } from './windows';

export type Step = Extract<Term, { operands: Term[] }>;

/** The row before which a step is absent throughout, from those of its operands. */
export function startOf(step: Step, starts: number[]): number {
  if (step.kind === 'operation' && step.operator === 'choice') return starts[0];
  return step.kind === 'call' && step.name === 'fill' ? Math.min(...starts) : Math.max(...starts);
}

/** Only for the steps that read nothing but their operands, in their own market. */
export function takeStep(result: Float64Array, step: Step, operands: Float64Array[]): Float64Array {
  const [values, other] = operands;
  if (step.kind === 'operation') {
    if (step.operator === 'choice') return chosen(result, operands);
    if (step.operator === 'negative') return combined(result, '-', result.fill(0), values);
    return combined(result, step.operator, values, other);
  }
  const { name, days = 1 } = step;
  switch (name) {
    case 'lag':
      return lagged(result, values, days);
    case 'sum':
    case 'mean':
      return sums(result, values, days, name === 'mean' ? days : 1);
    case 'std':
    case 'zscore':
      return spreads(result, values, days, name === 'zscore');
    case 'highest':
    case 'lowest':
      return extremes(result, values, days, name === 'highest' ? 1 : -1);
    case 'ema':
      return exponentialMeans(result, values, days);
    case 'clip':
      return clipped(result, operands);
    case 'fill':
      return filled(result, operands);
    case 'abs':
    case 'sign':
    case 'sqrt':
    case 'log':
      return mapped(result, values, (value) => Math[name](value));
    default:
      throw new Error(`${name} reads more than its operands`);
  }
}

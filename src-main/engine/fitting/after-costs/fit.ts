// IPO after costs: the coefficients that minimise the realised MVO cost plus the cost of trading.

import { type Fit, groupsOf, type Quadratic, solveFold, type Training } from '../closed-form';
import { parameterRows } from '../coefficient-limits';
import type { Fold } from '../folds';
import { chargedIn, normalEquations } from './fold';
import { leastAfterCosts } from './search';
import type { Trades } from './trades';

/**
 * One fold, from no other's result, so that folds can run in any order. A coefficient that had no effect
 * of its own in IPO's `closedForm` has none here either. `onStep` may throw, to cancel.
 */
export function fitAfterCosts(
  trades: Trades,
  training: Omit<Training, 'segments' | 'lossIndex'>,
  fold: Fold,
  closedForm: Pick<Fit, 'present' | 'eligible' | 'redundant'>,
  onStep: () => void,
): Fit {
  // The trades have a column a group, so the fit runs on those and is spread out again at the end.
  const groupOf = groupsOf(training, training.pooled);
  const present = new Int32Array(trades.width - 1);
  const featureOf = Int32Array.from(present.keys());
  groupOf.forEach((group, column) => {
    if (!closedForm.redundant.includes(column)) present[group] += closedForm.present[column];
    featureOf[group] = training.featureOf[column];
  });
  const grouped = { ...training, featureOf, rows: parameterRows(training.rows ?? [], groupOf) };
  const sums = normalEquations(trades, fold);

  const charged = chargedIn(trades, fold);

  let unpaid = false;
  const fit = solveFold(grouped, { sums, present, eligible: present }, (quadratic: Quadratic) => {
    const minimum = leastAfterCosts(quadratic, charged, onStep);
    unpaid = minimum.isZero;
    return minimum;
  });

  return {
    ...fit,
    present: closedForm.present,
    eligible: closedForm.eligible,
    theta: Float64Array.from(groupOf, (group) => fit.theta[group]),
    parameterOf: groupOf.map((group) => fit.parameterOf[group]),
    redundant: [...groupOf.keys()].filter(
      (column) => closedForm.redundant.includes(column) || fit.redundant.includes(groupOf[column]),
    ),
    afterCosts: { unpaid },
  };
}

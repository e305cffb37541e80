// The settings that the window offers to sweep. The command line takes any path.

import type { Axis, Study } from '../../../src-main/api/contract';
import { compact } from '../../format';

export interface Sweepable {
  path: string;
  label: string;
  /** Values are typed as percentages. */
  percent?: boolean;
  usual: string;
}

const GENERAL: Sweepable[] = [
  { path: 'constraints.box', label: 'Box', percent: true, usual: '2.5 5 7.5 10 12.5 20 none' },
  { path: 'riskAversion', label: 'Risk aversion', usual: '10 25 50 100 200' },
  { path: 'constraints.gross', label: 'Gross cap', percent: true, usual: '50 100 150 200 none' },
  { path: 'constraints.turnover', label: 'Turnover cap', percent: true, usual: '2 5 10 20 none' },
  { path: 'constraints.volatility', label: 'Volatility cap', percent: true, usual: '1 2 3 5 none' },
  { path: 'constraints.net', label: 'Net exposure', percent: true, usual: '0 25 50 100 none' },
  { path: 'costs.bps', label: 'Cost in bp', usual: '0 1 2 3 5 10' },
  { path: 'covariance.decay', label: 'Covariance decay', usual: '0.94 0.96 0.98 0.99' },
  { path: 'covariance.shrinkage', label: 'Shrinkage', percent: true, usual: '0 25 50 75 100' },
  { path: 'models.*.ridge', label: 'Ridge', usual: '0 0.1 0.3 1 3 10' },
  { path: 'rebalance', label: 'Rebalancing', usual: 'daily weekly monthly' },
  { path: 'executionLag', label: 'Execution lag', usual: '0 1 2 5' },
  { path: 'walkForward.refitMonths', label: 'Months between refits', usual: '6 12 24 48' },
  { path: 'walkForward.trainYears', label: 'Years of training', usual: '3 5 10 none' },
];

export function sweepables({ features }: Study): Sweepable[] {
  const windows = features.flatMap((feature, index) =>
    feature.kind === 'trend'
      ? {
          path: `features.${index}.window`,
          label: `Trend window (now ${feature.window})`,
          usual: '21 63 126 252',
        }
      : [],
  );
  return [...GENERAL, ...windows];
}

/** Values are separated by spaces. What is no number stays text, for the backend to refuse by name. */
export function readValues({ percent }: Sweepable, text: string): Axis['values'] {
  return text
    .split(/[,;]?\s+/)
    .flatMap((word) => (/,.*,/.test(word) ? word.split(',') : word))
    .map((word) => (percent ? word.replace(/%$/, '') : word))
    .filter(Boolean)
    .map((word) => {
      if (word.toLowerCase() === 'none') return null;
      return /^-?\d*\.?\d+$/.test(word) ? Number(`${word}e${percent ? -2 : 0}`) : word;
    });
}

export function showValue({ percent }: Sweepable, value: Axis['values'][number]): string {
  if (typeof value !== 'number') return String(value ?? 'none');
  return percent ? `${compact(100 * value, 6)}%` : compact(value, 6);
}

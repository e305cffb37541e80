// The settings that the window offers to sweep. The command line takes any path.

import {
  type Axis,
  featureName,
  type Field,
  inMoney,
  isSized,
  LIMIT_SETS,
  parseAmount,
  type Study,
  studyFields,
} from '../../../src-main/api/contract';
import { compact } from '../../format';

export interface Sweepable extends Pick<Field, 'type' | 'choices' | 'isAmount' | 'isFormula'> {
  path: string;
  label: string;
  /** The heading that it is listed under. */
  group: string;
  /** Values are typed as percentages. */
  percent?: boolean;
  usual: string;
  /** What "none" stands for, if the setting can be left out. */
  blank?: string;
}

/** By the first key of a setting's path, as the form's sections have them. */
const GROUPS = {
  Account: ['account'],
  Trading: ['trading'],
  Risk: ['volatilityTarget', 'riskAversion', 'covariance'],
  Limits: ['constraints'],
  Costs: ['costs'],
  Models: ['models'],
  'Walk-forward': ['walkForward', 'rebalance', 'executionLag'],
};

/** With neither a spread nor a commission, trading is not free: the basis points are charged. */
function fallsBackToBps({ costs }: Study, path: string): boolean {
  const { ticks, commission } = costs;
  return (
    (path === 'costs.ticks' && commission === undefined) ||
    (path === 'costs.commission' && ticks === undefined)
  );
}

/** Every setting that has usual values, with the features' last. One of a model is swept in all models together. */
export function sweepables(study: Study, pins: number[] = []): Sweepable[] {
  const all = studyFields(study).flatMap(
    ({ path, label, unit = '', type, choices, blank, isAmount, isFormula, ...field }) => {
      const [list, index] = path.split('.');
      const own = list === 'features' ? study.features[Number(index)] : undefined;
      const usual = isFormula && own?.kind === 'formula' ? own.formula : field.usual;
      if (usual === undefined || (list === 'models' && index !== '0')) return [];
      if (!isSized(study) && ['costs.impact', 'constraints.liquidity'].includes(path)) return [];
      const percent = unit.startsWith('%');
      // What follows a colon explains the setting, and is too long for an axis.
      const [short] = label.split(':');
      const named = unit === '' || percent ? short : `${short} (${unit})`;
      const feature = own && featureName(own);
      return {
        path: path.replace('models.0.', 'models.*.'),
        label: feature === undefined ? named : `${feature}: ${named}`,
        group:
          feature ?? Object.entries(GROUPS).find(([, keys]) => keys.includes(list))?.[0] ?? 'Other',
        percent,
        usual,
        type,
        choices,
        isAmount,
        isFormula,
        blank: fallsBackToBps(study, path) ? 'basis points' : blank?.toLowerCase(),
      };
    },
  );
  const isFeature = ({ path }: Sweepable) => Number(path.startsWith('features.'));
  const limitSets: Sweepable = {
    path: LIMIT_SETS,
    label: 'Set of limits',
    group: 'Limits',
    type: 'number',
    usual: pins.join(' ') || 'none',
    blank: 'none',
  };
  return [...all, limitSets].sort((a, b) => isFeature(a) - isFeature(b));
}

export function valuesHint({ path, blank, isFormula }: Sweepable): string {
  if (isFormula) return 'Separated by semicolons.';
  if (path === LIMIT_SETS)
    return 'Numbers of the saved runs whose limits to use. “none” means no limits.';
  if (blank === undefined) return 'Separated by spaces.';
  return `Separated by spaces. “none” ${blank === 'none' ? 'leaves the setting out' : `stands for “${blank}”`}.`;
}

/** Values are separated by spaces. What is no number stays text, for the backend to refuse by name. */
export function readValues(
  { percent, type, blank, isAmount, isFormula }: Sweepable,
  text: string,
): Axis['values'] {
  if (isFormula) return text.split(';').flatMap((own) => own.trim() || []);
  return text
    .split(/[,;]?\s+/)
    .flatMap((word) =>
      /,.*,/.test(word) && !(isAmount && parseAmount(word)) ? word.split(',') : word,
    )
    .map((word) => (percent ? word.replace(/%$/, '') : word))
    .filter(Boolean)
    .map((word) => {
      if (word.toLowerCase() === 'none' && blank !== undefined) return null;
      if (isAmount) return parseAmount(word) || word;
      if (type === 'flag' && (word === 'yes' || word === 'no')) return word === 'yes';
      return /^-?\d*\.?\d+$/.test(word) ? Number(`${word}e${percent ? -2 : 0}`) : word;
    });
}

export function showValue(
  { percent, choices, isAmount, blank = 'none' }: Partial<Sweepable>,
  value: Axis['values'][number],
): string {
  if (value === null) return blank;
  if (typeof value === 'boolean') return value ? 'yes' : 'no';
  if (typeof value === 'string') return choices?.[value]?.toLowerCase() ?? value;
  if (isAmount) return inMoney(value);
  return percent ? `${compact(100 * value, 6)}%` : compact(value, 6);
}

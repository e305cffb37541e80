// A grid of studies, and what can honestly be said of its best cell.

import { z } from 'zod';
import { counted, percent, spokenName } from '../../common/phrases';
import { type Line, Refusal, refuseProblems } from '../../common/refusal';
import { fields, validate } from '../../common/validation';
import { deflate, type Deflation, type Trial } from '../inference/deflated-sharpe';
import { isBoxOverridden, OVERRIDDEN_BOX } from '../limits/limits';
import type { Performance } from './result';
import { withBps } from '../study/costs';
import { wordingAt } from '../study/description';
import { type Constraints, type Study, studySchema } from '../study/schema';
import { isObject } from '../study/walk';
import { ratio } from './verdict';

export const MOST_CELLS = 400;
export const MOST_AXES = 3;
const CONVINCING = 0.95;
/** The path whose values are the numbers of saved runs, each of which stands for its whole set of limits. */
export const LIMIT_SETS = 'constraints';

export const DEFLATION_LEAVES_OUT =
  'The deflated Sharpe ratio allows only for picking the best cell of this sweep, for one model. It leaves out every other setting tried, the choice of signals, markets and model, whether the costs are right, and whether the returns were earned lately.';

/** A value of null leaves the setting out, which for a limit means none. */
export const axesSchema = z
  .array(
    fields({
      path: z.string().min(1),
      values: z
        .array(z.union([z.number(), z.string(), z.boolean(), z.null()]))
        .min(1, 'Give at least one value.'),
    }),
  )
  .min(1, 'Give a setting to vary.')
  .max(MOST_AXES, `A sweep varies at most ${MOST_AXES} settings.`);

export type Axis = z.output<typeof axesSchema>[number];
export type Settings = Record<string, Axis['values'][number]>;

export interface LimitSet {
  run: number;
  constraints: Constraints;
}

export type CellModel = Performance & { netShape: Pick<Trial, 'skewness' | 'kurtosis'> };

export interface SweepCell {
  /** Its place in the grid, where the last axis runs fastest. */
  index: number;
  settings: Settings;
  study: Study;
  /** Empty where the study was refused, for instance because its limits cannot hold. */
  models: CellModel[];
  error?: string;
  /** The same, for a host to word. */
  refusal?: Line[];
}

export interface BestCell extends Deflation {
  model: string;
  index: number;
  netSharpe: number;
  /** The cells counted as trials. */
  trials: number;
  sentence: string;
}

function withSetting(part: unknown, [key, ...rest]: string[], value: unknown): unknown {
  if (key === '*' && Array.isArray(part)) return part.map((item) => withSetting(item, rest, value));
  const entries: [string, unknown][] =
    typeof part === 'object' && part !== null ? Object.entries(part) : [];
  const changed = new Map(entries);
  changed.set(key, rest.length > 0 ? withSetting(changed.get(key), rest, value) : value);
  if (changed.get(key) === null) changed.delete(key);
  if (!Array.isArray(part)) return Object.fromEntries(changed);
  if (!Object.hasOwn(part, key) || key === 'length')
    throw new Refusal(
      'input',
      `"${key}" is not a position in a list of ${part.length}. Count from 0, as in features.0.window.`,
    );
  return [...changed.values()];
}

function valuesAt(part: unknown, [key, ...rest]: string[]): unknown[] {
  if (!isObject(part)) return [];
  const found = key === '*' ? Object.values(part) : [part[key]];
  return rest.length > 0 ? found.flatMap((item) => valuesAt(item, rest)) : found;
}

/** Leaving out a setting that has a default, such as the cost, would run that default as "none". */
function requireNoneMeansNone(cell: Study, settings: Settings): void {
  for (const [path, value] of Object.entries(settings)) {
    if (value !== null || wordingAt(path)?.blank !== undefined) continue;
    if (valuesAt(cell, path.split('.')).some(Boolean))
      throw refuseProblems([
        { path, message: 'This always has a value, so it cannot be "none". Give the value.' },
      ]);
  }
}

/** The saved runs whose limits a sweep borrows. */
export function runsNamed(axes: Axis[]): number[] {
  const values = axes.find(({ path }) => path === LIMIT_SETS)?.values ?? [];
  return values.flatMap((value) => {
    if (value === null) return [];
    if (typeof value === 'number') return value;
    throw refuseProblems([
      { path: LIMIT_SETS, message: 'Name each set by the number of a saved run that has it.' },
    ]);
  });
}

/** Refuses a sweep that is too large, or any of whose studies is invalid, before any work is done. */
export function sweepGrid(
  study: Study,
  axes: Axis[],
  limitSets: LimitSet[] = [],
): Omit<SweepCell, 'models'>[] {
  const size = axes.reduce((product, { values }) => product * values.length, 1);
  if (size > MOST_CELLS)
    throw new Refusal(
      'input',
      `This sweep has ${counted(size, 'cell')}, and the limit is ${MOST_CELLS}. Use fewer values.`,
    );
  const twice = axes.find(({ path }, at) => axes.findIndex((axis) => axis.path === path) < at);
  if (twice)
    throw refuseProblems([
      { path: twice.path, message: 'This is varied twice. Choose different settings.' },
    ]);
  const grid = axes.reduce<Settings[]>(
    (cells, { path, values }) =>
      cells.flatMap((cell) => values.map((value) => ({ ...cell, [path]: value }))),
    [{}],
  );
  const variesBps = axes.some(({ path }) => path === 'costs.bps');
  const costs = variesBps ? withBps(study.costs, study.costs.bps) : study.costs;
  return grid.map((settings, index) => {
    // A whole set of limits goes in first, so that another axis can change one of them.
    const { [LIMIT_SETS]: run, ...others } = settings;
    const constraints =
      LIMIT_SETS in settings
        ? (limitSets.find((set) => set.run === run)?.constraints ?? {})
        : study.constraints;
    const changed = Object.entries(others).reduce<unknown>(
      (part, [path, value]) => withSetting(part, path.split('.'), value),
      { ...study, constraints, costs },
    );
    const cell = validate(studySchema, changed);
    requireNoneMeansNone(cell, settings);
    if ('constraints.box' in settings && isBoxOverridden(cell.constraints))
      throw new Refusal('input', `${OVERRIDDEN_BOX} Remove one of them to sweep the box.`);
    return { index, settings, study: cell };
  });
}

export function bestCells(cells: SweepCell[]): BestCell[] {
  const trials = cells
    .flatMap(({ index, models }) => models.map((model) => ({ ...model, index })))
    .filter(({ netMetrics }) => !Number.isNaN(netMetrics.sharpe));
  return [...Map.groupBy(trials, ({ name }) => name)].map(([model, own]) => {
    const { index, netMetrics, netShape } = own.reduce((best, trial) =>
      trial.netMetrics.sharpe > best.netMetrics.sharpe ? trial : best,
    );
    const deflation = deflate(
      { ...netMetrics, ...netShape },
      own.map((trial) => trial.netMetrics.sharpe),
    );
    const judgement =
      deflation.deflatedSharpe >= CONVINCING
        ? 'more than luck is likely to explain'
        : netMetrics.sharpe > 0
          ? 'so it could be luck'
          : 'and no cell made money';
    const sentence = `The best cell of ${spokenName(model)} has a net Sharpe ratio of ${ratio(netMetrics.sharpe)}. Counting this sweep's ${counted(own.length, 'cell')}, and nothing else you have tried, its deflated Sharpe ratio is ${deflation.deflatedSharpe > 0.99 ? 'over 99%' : percent(deflation.deflatedSharpe, 0)}, ${judgement}.`;
    return {
      model,
      index,
      netSharpe: netMetrics.sharpe,
      trials: own.length,
      ...deflation,
      sentence,
    };
  });
}

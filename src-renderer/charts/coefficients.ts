import type { CustomSeriesOption } from 'echarts';
import {
  type Cell,
  type Coefficient,
  type Model,
  nameOfLabel,
  type Output,
  spokenName,
  type Study,
} from '../../src-main/api/contract';
import { compact, compactPercent, fixed, percent } from '../format';
import {
  baseOption,
  categoryAxis,
  type Figure,
  type Formatter,
  legendStyle,
  pointedIndex,
  tooltipHtml,
  tooltipStyle,
  valueAxis,
  type View,
} from './base';

export const POOLED = 'All (pooled)';

export const AFTER_COSTS_ERRORS =
  'IPO after costs has only robust standard errors. They are approximate, since they leave out the curvature of the costs.';

export type ErrorKind = 'robustStdError' | 'stdError';

export interface ModelCoefficients {
  name: string;
  colour: string;
  pooled: boolean;
  /** Of one feature. */
  coefficients: Coefficient[];
}

/** The rows of the chart: one for the pooled models together, and one a market for the others. */
export function coefficientRows(
  models: Pick<ModelCoefficients, 'pooled'>[],
  markets: string[],
): string[] {
  return [
    ...(models.some(({ pooled }) => pooled) ? [POOLED] : []),
    ...(models.some(({ pooled }) => !pooled) ? markets : []),
  ];
}

export function coefficientHeight(rows: number, models: number): number {
  return 72 + Math.max(rows * (8 + 8 * models), 70);
}

interface BarLayout {
  rows: string[];
  models: Pick<ModelCoefficients, 'name' | 'colour'>[];
  /** For each model and row, on the axis's scale. */
  bars: (Coefficient | undefined)[][];
  applies: (model: number, row: number) => boolean;
  quantity: string;
  tick: Formatter;
  figure: Formatter;
}

function barsWithErrors(
  view: View,
  { rows, models, bars, applies, quantity, tick, figure }: BarLayout,
  errorKind: ErrorKind,
): Figure['option'] {
  const presence = rows.map((_, row) => bars.map((column) => column[row]).find(Boolean)?.presence);
  const barMaxWidth = 22;

  const whiskers = (model: number): CustomSeriesOption => ({
    type: 'custom',
    name: models[model].name,
    silent: true,
    z: 3,
    encode: { y: 0, x: [1, 2] },
    data: bars[model].flatMap((bar, row) =>
      bar && Number.isFinite(bar[errorKind])
        ? [[row, bar.value - bar[errorKind], bar.value + bar[errorKind]]]
        : [],
    ),
    renderItem: (_, api) => {
      const offset =
        api.barLayout({ count: models.length, barGap: '0%', barCategoryGap: '30%', barMaxWidth })?.[
          model
        ].offsetCenter ?? 0;
      const [[x1, centre], [x2]] = [1, 2].map((end) => api.coord([api.value(end), api.value(0)]));
      const y = centre + offset;
      const points = [
        [x1, y - 2],
        [x1, y + 2],
        [x1, y],
        [x2, y],
        [x2, y - 2],
        [x2, y + 2],
      ];
      return {
        type: 'polyline',
        shape: { points },
        style: { stroke: view.palette.text, fill: 'none', lineWidth: 1, opacity: 0.75 },
      };
    },
  });

  return {
    ...baseOption(view),
    legend: { ...legendStyle(view), left: 0 },
    grid: { left: 4, right: 4, top: 24, bottom: 4, outerBoundsMode: 'same' },
    // Above the bars, since with many markets their foot is out of sight.
    xAxis: {
      position: 'top',
      ...valueAxis(
        view,
        `${quantity}, ±1 ${errorKind === 'stdError' ? "standard error (the paper's)" : 'robust standard error'}`,
        tick,
        true,
      ),
    },
    yAxis: [
      {
        ...categoryAxis(view, rows),
        inverse: true,
        axisLabel: { ...categoryAxis(view, rows).axisLabel, width: 150, interval: 0 },
      },
      {
        ...categoryAxis(
          view,
          presence.map((share) => (share === undefined ? 'not estimated' : percent(share, 0))),
        ),
        inverse: true,
        name: 'Days\npresent',
        nameLocation: 'start',
        nameGap: 20,
        nameTextStyle: { color: view.palette.muted, align: 'left', lineHeight: 12 },
        axisLine: { show: false, onZero: false },
        axisLabel: { color: view.palette.muted, interval: 0 },
      },
    ],
    tooltip: {
      ...tooltipStyle(view),
      trigger: 'axis',
      axisPointer: { type: 'shadow', axis: 'y' },
      formatter: (pointed) => {
        const row = pointedIndex(pointed);
        const describe = (bar?: Coefficient) =>
          bar ? `${figure(bar.value)} ± ${figure(bar[errorKind])}` : 'not estimated';
        const lines = models.flatMap((model, index): [string, string, string][] =>
          applies(index, row) ? [[model.name, describe(bars[index][row]), model.colour]] : [],
        );
        return tooltipHtml(rows[row], [
          ...lines,
          ['Feature present on', `${percent(presence[row] ?? NaN, 0)} of training days`],
        ]);
      },
    },
    series: [
      ...models.map(({ name, colour }, model) => ({
        type: 'bar' as const,
        name,
        color: colour,
        barGap: '0%',
        barCategoryGap: '30%',
        barMaxWidth,
        data: bars[model].map((bar) => bar?.value ?? NaN),
      })),
      ...models.map((_, model) => whiskers(model)),
    ],
  };
}

/** A row a bar. `columns` and `cellsOf` are what stands between its model and its estimate. */
function barTable(
  models: BarLayout['models'],
  bars: BarLayout['bars'],
  columns: string[],
  cellsOf: (bar: Coefficient, model: number, row: number) => Cell[],
) {
  const estimate = ['value', 'robustStdError', 'stdError', 'presence'] as const;
  return {
    columns: ['model', ...columns, ...estimate],
    rows: models.flatMap(({ name }, model) =>
      bars[model].flatMap((bar, row) =>
        bar ? [[name, ...cellsOf(bar, model, row), ...estimate.map((key) => bar[key])]] : [],
      ),
    ),
  };
}

/** One feature's coefficients, with a row a market. */
export function coefficientChart(
  view: View,
  models: ModelCoefficients[],
  markets: string[],
  errorKind: ErrorKind,
): Figure {
  const rows = coefficientRows(models, markets);
  const applies = (model: number, row: number) => models[model].pooled === (rows[row] === POOLED);
  const bars = models.map(({ coefficients, pooled }, model) =>
    rows.map((name, row) =>
      applies(model, row)
        ? coefficients.find(({ market }) => pooled || market === name)
        : undefined,
    ),
  );
  return {
    option: barsWithErrors(
      view,
      {
        rows,
        models,
        bars,
        applies,
        quantity: 'Coefficient',
        tick: compact,
        figure: (value) => fixed(value, 3),
      },
      errorKind,
    ),
    table: () =>
      barTable(models, bars, ['market', 'feature'], (bar, _, row) => [rows[row], bar.feature]),
  };
}

export function pooledHeight({ features, models }: Study): number {
  return (
    coefficientHeight(features.length, models.filter(({ pooled }) => pooled).length) +
    4 * features.length
  );
}

/**
 * Every feature's coefficient in the pooled models. Signals differ in size, so each is drawn as
 * the annual return that it forecasts when its signal has its typical size in that fold.
 */
export function pooledChart(
  view: View,
  {
    study,
    fitted,
    colours,
    signals,
    fold,
  }: {
    study: Study;
    fitted: { coefficients: Coefficient[] }[];
    colours: string[];
    signals: Pick<Output<'runs.signals'>, 'features'>;
    fold: number;
  },
  errorKind: ErrorKind,
): Figure {
  const { features } = signals;
  const byFeature = features.map(({ label }) =>
    featureBars(study.models, fitted, colours, label).filter(({ pooled }) => pooled),
  );
  const models = byFeature[0];
  const rows = features.map(({ label }) => nameOfLabel(study.features, label));
  const raw = models.map((_, model) => byFeature.map((own) => own[model].coefficients.at(0)));
  const bars = raw.map((column) =>
    column.map((bar, row) => {
      const scale = 252 * features[row].typical[fold];
      return (
        bar && {
          ...bar,
          value: scale * bar.value,
          stdError: scale * bar.stdError,
          robustStdError: scale * bar.robustStdError,
        }
      );
    }),
  );
  return {
    option: barsWithErrors(
      view,
      {
        rows,
        models,
        bars,
        applies: () => true,
        quantity: 'Annual return forecast at a typical signal',
        tick: compactPercent,
        figure: (value) => percent(value, 2),
      },
      errorKind,
    ),
    table: () =>
      barTable(models, raw, ['feature', 'forecast', 'typicalSignal'], (bar, model, row) => [
        bar.feature,
        bars[model][row]?.value ?? NaN,
        features[row].typical[fold],
      ]),
  };
}

export function featureBars(
  settings: Model[],
  fitted: { coefficients: Coefficient[] }[],
  colours: string[],
  feature: string,
): ModelCoefficients[] {
  return settings.map(({ name, pooled }, index) => ({
    name: spokenName(name),
    colour: colours[index],
    pooled,
    coefficients: fitted[index].coefficients.filter(
      (coefficient) => coefficient.feature === feature,
    ),
  }));
}

import type { CustomSeriesOption } from 'echarts';
import { type Coefficient, type Model, spokenName } from '../../src-main/api/contract';
import { compact, fixed, percent } from '../format';
import {
  baseOption,
  categoryAxis,
  type Figure,
  legendStyle,
  pointedIndex,
  tooltipHtml,
  tooltipStyle,
  valueAxis,
  type View,
} from './base';

export const POOLED = 'All (pooled)';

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
  return 64 + Math.max(rows * (8 + 8 * models), 70);
}

export function coefficientChart(
  view: View,
  models: ModelCoefficients[],
  markets: string[],
  errorKind: ErrorKind,
): Figure {
  const rows = coefficientRows(models, markets);
  const applies = (model: ModelCoefficients, row: string) => model.pooled === (row === POOLED);
  const bars = models.map((model) =>
    rows.map((row) =>
      applies(model, row)
        ? model.coefficients.find(({ market }) => model.pooled || market === row)
        : undefined,
    ),
  );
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
    option: {
      ...baseOption(view),
      legend: { ...legendStyle(view), left: 0 },
      grid: { left: 4, right: 4, top: 16, bottom: 4, outerBoundsMode: 'same' },
      xAxis: valueAxis(
        view,
        `Coefficient, ±1 ${errorKind === 'stdError' ? "standard error (the paper's)" : 'robust standard error'}`,
        compact,
        true,
      ),
      yAxis: [
        {
          ...categoryAxis(view, rows),
          inverse: true,
          axisLabel: { ...categoryAxis(view, rows).axisLabel, interval: 0 },
        },
        {
          ...categoryAxis(
            view,
            presence.map((share) => (share === undefined ? 'not estimated' : percent(share, 0))),
          ),
          inverse: true,
          name: 'Days present',
          nameLocation: 'start',
          nameGap: 8,
          nameTextStyle: { color: view.palette.muted },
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
            bar ? `${fixed(bar.value, 3)} ± ${fixed(bar[errorKind], 3)}` : 'not estimated';
          const lines = models.flatMap((model, index): [string, string, string][] =>
            applies(model, rows[row])
              ? [[model.name, describe(bars[index][row]), model.colour]]
              : [],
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
    },
    table: () => ({
      columns: ['model', 'market', 'feature', 'value', 'robustStdError', 'stdError', 'presence'],
      rows: bars.flatMap((column, model) =>
        column.flatMap((bar, row) =>
          bar
            ? [
                [
                  models[model].name,
                  rows[row],
                  bar.feature,
                  bar.value,
                  bar.robustStdError,
                  bar.stdError,
                  bar.presence,
                ],
              ]
            : [],
        ),
      ),
    }),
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

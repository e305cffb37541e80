// Lines over time, in one or more panes above one axis of dates.

import type { LineSeriesOption } from 'echarts';
import { firstOnOrAfter, formatDay } from '../../src-main/api/contract';
import { compact } from '../format';
import {
  baseOption,
  type Figure,
  type Formatter,
  legendOverflow,
  legendStyle,
  referenceLine,
  tooltipHtml,
  tooltipStyle,
  valueAxis,
  type View,
} from './base';
import { dateAxis, DAY_MS, MARGINS, visibleRows, zoomSlider } from './date-axis';
import { spreadLabels } from './end-labels';
import { logTicks } from './log-ticks';

/** About two points a pixel. More cannot be seen, and slow every redraw. */
const BUCKETS = 700;
/** A filled line is traced three times. */
const FILLED_BUCKETS = 350;
const FAINT_BUCKETS = 150;

/** Legend keys drawn as the lines are, where colour alone does not tell them apart. */
const PATTERN_KEYS = {
  icon: undefined,
  itemWidth: 22,
  itemHeight: 14,
  itemGap: 8,
  itemStyle: { opacity: 0 },
};
const REFERENCE_DASHES = ['dashed', 'dotted'] as const;

export interface TimeSeries {
  name: string;
  colour: string;
  values: ArrayLike<number>;
  dash?: number[];
  filled?: boolean;
  thin?: boolean;
  /** A backdrop: pale, coarser, and left out of the legend. */
  faint?: boolean;
  /** Written at the line's end. */
  tag?: string;
  /** What the tooltip says in place of the value. */
  describe?: (row: number) => string;
}

export interface Pane {
  /** The axis's name, with its unit. */
  name: string;
  format: Formatter;
  lines: TimeSeries[];
  logarithmic?: boolean;
  fromZero?: boolean;
  /** Its share of the height, relative to the other panes. */
  weight?: number;
  /** Level lines, at most two. */
  references?: { value: number; label?: string }[];
}

/** The rows of each bucket's lowest and highest value, so that no spike is lost, and both ends. */
function thin({ values, faint, filled }: TimeSeries, from: number, to: number): number[] {
  const size = Math.ceil((to - from) / (faint ? FAINT_BUCKETS : filled ? FILLED_BUCKETS : BUCKETS));
  const rows = new Set([from]);
  for (let start = from; start < to; start += size) {
    let low = start;
    let high = start;
    for (let row = start + 1; row < Math.min(start + size, to); row++) {
      if (values[row] < values[low]) low = row;
      if (values[row] > values[high]) high = row;
    }
    rows.add(Math.min(low, high)).add(Math.max(low, high));
  }
  return [...rows.add(to - 1)];
}

/** Times and values in turn. ECharts takes a typed array as it is, and would deep-copy any other. */
function points(
  dates: ArrayLike<number>,
  values: ArrayLike<number>,
  rows: number[],
  logarithmic = false,
): Float64Array {
  const flat = new Float64Array(2 * rows.length);
  rows.forEach((row, at) => {
    const value = logarithmic ? Math.log(values[row]) : values[row];
    flat[2 * at] = dates[row] * DAY_MS;
    flat[2 * at + 1] = Number.isFinite(value) ? value : NaN;
  });
  return flat;
}

/** The lowest and the highest value among some lines' points. Infinite if there are none. */
function extremes(lines: Float64Array[]): [low: number, high: number] {
  let [low, high] = [Infinity, -Infinity];
  for (const flat of lines) {
    for (let at = 1; at < flat.length; at += 2) {
      if (flat[at] < low) low = flat[at];
      if (flat[at] > high) high = flat[at];
    }
  }
  return [low, high];
}

function paneAxis(view: View, pane: Pane, [lowest, highest]: [number, number]) {
  if (!pane.logarithmic) {
    const references = (pane.references ?? []).map(({ value }) => value);
    const axis = {
      ...valueAxis(view, pane.name, (value) =>
        pane.format(value).replace(/(?:\.0+|(\.\d*[1-9])0+)(?=\D*$)/, '$1'),
      ),
      scale: !pane.fromZero,
      splitNumber: pane.weight ? 4 : 2,
    };
    return references.every((value) => highest >= value)
      ? axis
      : { ...axis, max: Number((1.1 * Math.max(...references)).toPrecision(2)) };
  }
  const [low, high] = lowest <= highest ? [lowest, highest] : [0, 0];
  const margin = Math.max(0.03 * (high - low), 0.005);
  const customValues = logTicks(low - margin, high + margin);
  const axis = valueAxis(view, pane.name, (value) =>
    Math.abs(value) > 11 ? Math.exp(value).toExponential(0) : compact(Math.exp(value)),
  );
  return {
    ...axis,
    min: low - margin,
    max: high + margin,
    axisLabel: { ...axis.axisLabel, customValues },
    axisTick: { show: false, customValues },
  };
}

export function timeChart(
  view: View,
  dates: ArrayLike<number>,
  panes: Pane[],
  height: number,
): Figure {
  const [from, to] = visibleRows(dates, view.range);
  const named = [
    ...new Set(
      panes.flatMap(({ lines }) => lines.flatMap(({ name, faint }) => (faint ? [] : name))),
    ),
  ];
  const [top, gap, bottom] = [
    34 + (view.printed ? legendOverflow(named) : 0),
    38,
    view.printed ? 24 : 48,
  ];
  const unit =
    (height - top - bottom - gap * (panes.length - 1)) /
    panes.reduce((sum, { weight = 1 }) => sum + weight, 0);
  const heights = panes.map(({ weight = 1 }) => unit * weight);
  const series = panes.map((pane, index) =>
    pane.lines.map((line) => ({
      type: 'line' as const,
      name: line.name,
      xAxisIndex: index,
      yAxisIndex: index,
      color: line.colour,
      symbol: 'none',
      // Without this ECharts still compares every point with the last drawing's.
      showSymbol: false,
      silent: true,
      lineStyle: {
        width: (line.thin ?? line.filled) ? 1 : 1.6,
        type: line.dash ?? ('solid' as const),
        opacity: line.faint ? 0.3 : 1,
      },
      areaStyle: line.filled ? { opacity: 0.14 } : undefined,
      endLabel: {
        show: line.tag !== undefined,
        formatter: () => line.tag ?? '',
        color: line.colour,
        fontWeight: 'bold' as const,
        distance: 4,
        offset: [0, 0],
      },
      dimensions: ['time', 'value'],
      data: points(dates, line.values, thin(line, from, to), pane.logarithmic),
    })),
  );
  const axes = panes.map((pane, index) =>
    paneAxis(view, pane, extremes(series[index].map(({ data }) => data))),
  );
  // Only an axis with both ends fixed says where a line will end.
  axes.forEach((axis, index) => {
    if (!('min' in axis)) return;
    const ends = series[index].map(({ endLabel, data }) =>
      endLabel.show
        ? (heights[index] * (axis.max - data[data.length - 1])) / (axis.max - axis.min)
        : NaN,
    );
    spreadLabels(ends, heights[index]).forEach(
      (move, line) => (series[index][line].endLabel.offset = [0, move]),
    );
  });
  const references = panes.flatMap((pane, index) => referenceSeries(view, pane, index));
  const levels = references.flatMap(({ name }) => name ?? []);
  const label = (pane: Pane, line: TimeSeries) =>
    panes.length > 1
      ? `${line.name}: ${pane.name.replace(/ \([^(]*\)$/, '').toLowerCase()}`
      : line.name;

  return {
    option: {
      ...baseOption(view),
      legend: {
        ...legendStyle(view),
        right: 0,
        width: '78%',
        data: [...named, ...levels],
        ...((levels.length > 0 || panes[0].lines.some(({ dash }) => dash)) && PATTERN_KEYS),
      },
      grid: heights.map((size, index) => ({
        ...MARGINS,
        outerBoundsMode: 'none',
        height: size,
        top: top + heights.slice(0, index).reduce((sum, above) => sum + above + gap, 0),
      })),
      xAxis: panes.map((_, index) => ({
        ...dateAxis(view, dates),
        gridIndex: index,
        show: index === panes.length - 1,
        axisPointer: { snap: false },
      })),
      yAxis: axes.map((axis, index) => ({ ...axis, gridIndex: index })),
      axisPointer: { link: [{ xAxisIndex: 'all' }] },
      dataZoom: zoomSlider(view, dates, [...panes.keys()]),
      tooltip: {
        ...tooltipStyle(view),
        trigger: 'axis',
        formatter: (pointed) => {
          const [time] = [pointed].flat()[0].value as number[];
          const row = firstOnOrAfter(dates, time / DAY_MS);
          return tooltipHtml(
            formatDay(dates[row]),
            panes.flatMap((pane) =>
              pane.lines.map((line): [string, string, string] => [
                label(pane, line),
                line.describe?.(row) ?? pane.format(line.values[row]),
                line.colour,
              ]),
            ),
          );
        },
      },
      // ECharts' declarations omit the typed arrays that its lines accept.
      series: [...(series.flat() as unknown as LineSeriesOption[]), ...references],
    },
    period: { from: formatDay(dates[from]), to: formatDay(dates[to - 1]) },
    table: () => ({
      columns: ['date', ...panes.flatMap((pane) => pane.lines.map((line) => label(pane, line)))],
      rows: Array.from(dates, (date, row) => [
        formatDay(date),
        ...panes.flatMap(({ lines }) => lines.map(({ values }) => values[row])),
      ]).slice(from, to),
    }),
  };
}

/** ECharts hangs each on a series. The legend names them, since a label would lie over the data. */
function referenceSeries(view: View, { references = [] }: Pane, index: number) {
  return references.map(({ value, label }, order) => {
    const lineStyle = { color: view.palette.muted, width: 1, type: REFERENCE_DASHES[order] };
    return {
      type: 'line' as const,
      name: label,
      xAxisIndex: index,
      yAxisIndex: index,
      lineStyle,
      markLine: { ...referenceLine(view, { yAxis: value }), lineStyle },
    };
  });
}

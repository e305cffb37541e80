// The axis of dates that charts over time share, and its slider.

import type { EChartsOption } from 'echarts';
import { firstOnOrAfter } from '../../src-main/api/contract';
import type { DayRange, View } from './base';

export const DAY_MS = 86_400_000;
export const MARGINS = { left: 58, right: 30 };

export function visibleRows(
  dates: ArrayLike<number>,
  range: DayRange | undefined,
): [from: number, to: number] {
  const [from, to] = range
    ? [firstOnOrAfter(dates, range[0]), firstOnOrAfter(dates, range[1] + 1)]
    : [0, dates.length];
  return from < to ? [from, to] : [0, dates.length];
}

/** The axis of dates, which always spans them all so that the slider can zoom out again. Paper has none. */
export function dateAxis({ palette, printed, range }: View, dates: ArrayLike<number>) {
  const [from, to] = visibleRows(dates, printed ? range : undefined);
  return {
    type: 'time',
    min: dates[from] * DAY_MS,
    max: dates[to - 1] * DAY_MS,
    axisLine: { onZero: false, lineStyle: { color: palette.edge } },
    axisTick: { show: false },
    axisLabel: {
      color: palette.muted,
      hideOverlap: true,
      formatter: { year: '{yyyy}', month: '{MMM}', day: '{d} {MMM}' },
    },
    splitNumber: 9,
  } as const;
}

export function zoomSlider(
  { palette, range, printed, isFixed }: View,
  dates: ArrayLike<number>,
  axes: number[],
): EChartsOption['dataZoom'] {
  if (printed ?? isFixed) return undefined;
  const [from, to] = visibleRows(dates, range);
  return {
    type: 'slider',
    xAxisIndex: axes,
    filterMode: 'none',
    realtime: false,
    startValue: dates[from] * DAY_MS,
    endValue: dates[to - 1] * DAY_MS,
    minValueSpan: 14 * DAY_MS,
    bottom: 6,
    height: 10,
    brushSelect: false,
    showDataShadow: false,
    showDetail: false,
    borderColor: 'transparent',
    backgroundColor: palette.grid,
    fillerColor: `${palette.edge}66`,
    handleSize: '160%',
    handleStyle: { color: palette.surface, borderColor: palette.muted },
  };
}

// A row for each market and a colour for each stretch of days.

import { formatDay } from '../../src-main/api/contract';
import {
  baseOption,
  categoryAxis,
  colourKey,
  type Figure,
  type Formatter,
  pointedIndex,
  tooltipHtml,
  tooltipStyle,
  type View,
} from './base';
import { dateAxis, DAY_MS, MARGINS, visibleRows, zoomSlider } from './date-axis';

const MOST_CELLS = 6000;
/** More rows share the same height, and only some are named. */
const MOST_NAMED = 56;

export interface Strip {
  rows: string[];
  dates: Int32Array;
  /** A row a date and a column for each of `rows`. */
  values: Float64Array;
  valueName: string;
  format: Formatter;
  /** What the two ends of the colour scale mean: negative, then positive. */
  ends: [string, string];
  /** The value with the strongest colour. By default all but the largest 2% fit under it. */
  extent?: number;
}

export function stripHeight(rows: number): number {
  return 90 + 16 * Math.min(rows, MOST_NAMED);
}

export function heatStrip(
  view: View,
  { rows, dates, values, valueName, format, ends, extent }: Strip,
): Figure {
  const [from, to] = visibleRows(dates, view.range);
  const size = Math.ceil((to - from) / Math.max(MOST_CELLS / rows.length, 60));
  const cells: [start: number, end: number, row: number, mean: number, lastDay: number][] = [];
  for (let start = from; start < to; start += size) {
    const stop = Math.min(start + size, to);
    rows.forEach((_, row) => {
      let sum = 0;
      for (let day = start; day < stop; day++) sum += values[day * rows.length + row];
      // A neutral sector sums to rounding error, which must not get a colour.
      if (Math.abs(sum) > 1e-9)
        cells.push([
          dates[start] * DAY_MS,
          dates[Math.min(stop, to - 1)] * DAY_MS,
          row,
          sum / (stop - start),
          dates[stop - 1],
        ]);
    });
  }
  const sizes = Float64Array.from(cells, (cell) => Math.abs(cell[3])).sort();
  const reach = extent ?? Number((sizes.at(Math.floor(0.98 * sizes.length)) ?? 1).toPrecision(3));
  const names = categoryAxis(view, rows);
  const keyEnds = [ends[1], ends[0]].map((end) =>
    extent ? end : `${end} ${format(reach)} or more`,
  );

  return {
    option: {
      ...baseOption(view),
      legend: { show: false },
      grid: { ...MARGINS, top: 34, bottom: view.printed ? 24 : 48 },
      xAxis: dateAxis(view, dates),
      yAxis: {
        ...names,
        inverse: true,
        axisLine: { show: false },
        axisLabel: { ...names.axisLabel, interval: rows.length > MOST_NAMED ? 'auto' : 0 },
      },
      dataZoom: zoomSlider(view, dates, [0]),
      visualMap: {
        dimension: 3,
        min: -reach,
        max: reach,
        ...colourKey(view, view.palette.diverging, keyEnds),
        right: 20,
        itemHeight: 150,
      },
      tooltip: {
        ...tooltipStyle(view),
        formatter: (pointed) => {
          const [start, , row, mean, lastDay] = cells[pointedIndex(pointed)];
          const when =
            size > 1 ? `${formatDay(start / DAY_MS)} to ${formatDay(lastDay)}` : formatDay(lastDay);
          return tooltipHtml(`${rows[row]}, ${when}`, [
            [size > 1 ? `Mean ${valueName}` : valueName, format(mean)],
          ]);
        },
      },
      series: {
        type: 'custom',
        progressive: 0,
        clip: true,
        encode: { x: [0, 1], y: 2 },
        data: cells,
        renderItem: (_, api) => {
          const [[left, centre], [right]] = [0, 1].map((end) =>
            api.coord([api.value(end), api.value(2)]),
          );
          const height = (api.size?.([0, 1]) as number[])[1];
          const shape = {
            x: left,
            y: centre - height / 2,
            width: right - left + 0.6,
            height: height > 6 ? height - 1 : height,
          };
          return { type: 'rect', shape, style: { fill: api.visual('color') as string } };
        },
      },
    },
    period: { from: formatDay(dates[from]), to: formatDay(dates[to - 1]) },
    table: () => ({
      columns: ['date', ...rows],
      rows: Array.from(dates, (date, day) => [
        formatDay(date),
        ...values.subarray(day * rows.length, (day + 1) * rows.length),
      ]).slice(from, to),
    }),
  };
}

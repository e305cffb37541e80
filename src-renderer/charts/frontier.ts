// Net return against what it takes: volatility, or turnover.

import { listed } from '../../src-main/api/contract';
import { percent } from '../format';
import {
  baseOption,
  type Figure,
  type Formatter,
  legendOverflow,
  legendStyle,
  tooltipHtml,
  tooltipStyle,
  valueAxis,
  type View,
} from './base';

export interface FrontierCurve {
  name: string;
  colour: string;
  dash?: number[];
  /** `index` is the cell's place in its sweep, and `place` its settings in words. */
  points: { index: number; place: string; x: number; netReturn: number }[];
}

/** Beyond this ratio, a set with no limits would squeeze all the others into a corner. */
const WIDE_RANGE = 20;
const NET_RETURN = 'Annual return after costs';

/** So many have a line each in the legend, since their names are long. More are paged. */
const MOST_LISTED = 8;

/** Short names share a line. */
const isListed = (curves: FrontierCurve[]) =>
  curves.length <= MOST_LISTED &&
  legendOverflow(
    curves.map(({ name }) => name),
    700,
  ) > 0;

export function frontierLegendHeight(curves: FrontierCurve[]): number {
  return isListed(curves) ? 18 * curves.length : 14;
}

/** Each curve's return against the best, read off between its points at a volatility that most of them reach. */
export function whatLimitsCost(all: FrontierCurve[]): string {
  const sorted = all
    .map(({ name, points }) => ({ name, points: points.toSorted((a, b) => a.x - b.x) }))
    .filter(({ points }) => points.length > 0)
    .map((curve) => ({
      ...curve,
      low: curve.points[0].x,
      high: curve.points[curve.points.length - 1].x,
    }));
  if (sorted.length < 2) return '';
  const curves = sorted
    .map(({ low: x }) => sorted.filter(({ low, high }) => low <= x && x <= high))
    .reduce((most, own) => (own.length > most.length ? own : most));
  if (curves.length < 2)
    return 'These curves do not overlap in volatility, so their returns cannot be compared at equal risk. Sweep a wider range of sizes.';
  const shared =
    (Math.max(...curves.map(({ low }) => low)) + Math.min(...curves.map(({ high }) => high))) / 2;
  const rest =
    curves.length < sorted.length ? ' The other curves do not reach that volatility.' : '';
  const [best, ...others] = curves
    .map(({ name, points }) => {
      const next = points.findIndex(({ x }) => x >= shared);
      const [a, b] = [points[Math.max(next - 1, 0)], points[next]];
      const way = (shared - a.x) / (b.x - a.x) || 0;
      return {
        name: `“${name.replace(/^Limits: /, '')}”`,
        made: a.netReturn + way * (b.netReturn - a.netReturn),
      };
    })
    .sort((a, b) => b.made - a.made);
  const costs = others
    .slice(0, MOST_LISTED)
    .map(({ name, made }) => `${name} gave up ${percent(best.made - made, 2)}`);
  return `At ${percent(shared)} volatility, ${best.name} did best, with ${percent(best.made, 2)} a year after costs. By comparison, ${listed(costs)} a year. A small gap may be luck.${rest}`;
}

export function frontierChart(
  view: View,
  curves: FrontierCurve[],
  along: { label: string; format: Formatter },
): Figure {
  const xs = curves.flatMap(({ points }) => points.map(({ x }) => x));
  const [least, most] = [Math.min(...xs), Math.max(...xs)];
  const xAxis = valueAxis(view, along.label, along.format, true);
  return {
    option: {
      ...baseOption(view),
      legend: {
        ...legendStyle(view),
        right: 0,
        ...(!isListed(curves)
          ? { width: '78%' }
          : { type: 'plain', orient: 'vertical', align: 'left', itemGap: 6 }),
      },
      grid: {
        left: 4,
        right: 24,
        top: 22 + frontierLegendHeight(curves),
        bottom: 4,
        outerBoundsMode: 'same',
      },
      xAxis:
        least > 0 && most > WIDE_RANGE * least
          ? { ...xAxis, type: 'log', logBase: 2, name: `${along.label} (log scale)` }
          : xAxis,
      yAxis: valueAxis(view, NET_RETURN, percent),
      tooltip: {
        ...tooltipStyle(view),
        formatter: (pointed) => {
          const { seriesIndex = 0, dataIndex } = [pointed].flat()[0];
          const { place, x, netReturn } = curves[seriesIndex].points[dataIndex];
          return tooltipHtml(`Click to open ${place}`, [
            [NET_RETURN, percent(netReturn)],
            [along.label, along.format(x)],
          ]);
        },
      },
      series: curves.map(({ name, colour, dash, points }) => ({
        type: 'line',
        name,
        color: colour,
        data: points.map(({ x, netReturn }) => [x, netReturn]),
        symbol: 'circle',
        symbolSize: 8,
        showAllSymbol: true,
        lineStyle: { width: 1.8, type: dash ?? 'solid' },
      })),
    },
    table: () => ({
      columns: ['curve', 'cell', along.label, NET_RETURN],
      rows: curves.flatMap(({ name, points }) =>
        points.map(({ place, x, netReturn }) => [name, place, x, netReturn]),
      ),
    }),
  };
}

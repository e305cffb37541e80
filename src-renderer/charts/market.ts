import type { Output } from '../../src-main/api/contract';
import { compact, fixed, percent } from '../format';
import type { Figure, View } from './base';
import { type Pane, timeChart } from './time';

export function marketChart(
  view: View,
  symbol: string,
  { dates, growth, prices, carry }: Output<'markets.series'>,
  height: number,
): Figure {
  const line = (values: Float64Array) => [{ name: symbol, colour: view.palette.text, values }];
  const panes: Pane[] = [
    {
      name: 'Growth of 1 held long (log scale)',
      format: (value) => fixed(value, 3),
      logarithmic: true,
      weight: 1.6,
      lines: line(growth),
    },
    {
      name: 'Price of the held contract (as quoted)',
      format: (value) => compact(value, 6),
      lines: line(prices),
    },
    { name: 'Carry (a year)', format: percent, lines: line(carry.map((rate) => 252 * rate)) },
  ];
  const figure = timeChart(
    view,
    dates,
    panes.filter(({ lines }) => (lines[0].values as Float64Array).some(Number.isFinite)),
    height,
  );
  return { ...figure, option: { ...figure.option, legend: { show: false } } };
}

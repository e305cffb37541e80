import type { Output } from '../../src-main/api/contract';
import { compact, contractName, fixed, percent } from '../format';
import type { Figure, View } from './base';
import { DAY_MS } from './date-axis';
import { type Pane, timeChart } from './time';

const MONTH_DAYS = 30.44;

function firstOfMonth(contract: number): number {
  return Date.UTC(Math.floor(contract / 100), (contract % 100) - 1) / DAY_MS;
}

export interface ShownSignal {
  name: string;
  /** Otherwise it has units of its own. */
  isRate: boolean;
  /** The backtest's calendar, which can lack some of the market's dates. */
  dates: Int32Array;
  values: Float64Array;
}

export function signalPane(
  view: View,
  symbol: string,
  dates: Int32Array,
  signal: ShownSignal,
): Pane {
  const byDate = new Map(Array.from(signal.dates, (date, row) => [date, signal.values[row]]));
  const values = Float64Array.from(
    dates,
    (date) => (signal.isRate ? 252 : 1) * (byDate.get(date) ?? NaN),
  );
  return {
    name: `Signal${signal.name && `: ${signal.name}`} (${signal.isRate ? 'a year' : 'in its own units'})`,
    format: signal.isRate ? percent : (value) => compact(value),
    weight: 1.3,
    references: [{ value: 0 }],
    lines: [{ name: symbol, colour: view.palette.diverging[0], values }],
  };
}

export function marketChart(
  view: View,
  symbol: string,
  { dates, growth, prices, carry, held, joinedOn }: Output<'markets.series'>,
  height: number,
  signal?: ShownSignal,
): Figure {
  const line = (values: Float64Array) => [{ name: symbol, colour: view.palette.text, values }];
  const panes: Pane[] = [
    {
      name: 'Growth of 1 held long (log scale)',
      format: (value) => fixed(value, 3),
      logarithmic: true,
      weight: 1.6,
      lines:
        joinedOn === undefined
          ? line(growth)
          : [
              {
                name: 'Earlier history',
                colour: view.palette.series[0],
                values: growth.map((value, row) => (dates[row] <= joinedOn ? value : NaN)),
              },
              ...line(growth.map((value, row) => (dates[row] >= joinedOn ? value : NaN))),
            ],
    },
    ...(signal ? [signalPane(view, symbol, dates, signal)] : []),
    {
      name: 'Real price (as quoted)',
      format: (value) => compact(value, 6),
      lines: line(prices),
    },
    { name: 'Carry (a year)', format: percent, lines: line(carry.map((rate) => 252 * rate)) },
    {
      name: 'Months to delivery (each jump is a roll)',
      format: (months) => fixed(months, 1),
      fromZero: true,
      lines: [
        {
          ...line(
            Float64Array.from(held, (contract, row) =>
              contract ? (firstOfMonth(contract) - dates[row]) / MONTH_DAYS : NaN,
            ),
          )[0],
          describe: (row) => contractName(held[row]),
        },
      ],
    },
  ];
  const figure = timeChart(
    view,
    dates,
    panes.filter(({ lines }) => (lines[0].values as Float64Array).some(Number.isFinite)),
    height,
  );
  return { ...figure, option: { ...figure.option, legend: { show: false } } };
}

import { METHODS, type Output } from '../../src-main/api/contract';
import { abbreviated, fixed } from '../format';
import type { Figure, View } from './base';
import type { Palette } from './palette';
import { DAY_MS } from './date-axis';
import { timeChart } from './time';

type Statement = Output<'portfolios.pnl'>;

/** Why the account differs from its model. They add up to the gap. */
const GAP_PARTS = [
  {
    key: 'untraded',
    label: 'Not traded',
    meaning: "Trades towards the model's weights that were not worth their cost",
  },
  { key: 'rounding', label: 'Rounding', meaning: 'Whole contracts against fractions' },
  {
    key: 'heldBack',
    label: 'Held back',
    meaning: 'Markets that a restriction, a limit or the band kept from their weights',
  },
  { key: 'months', label: 'Other months', meaning: "Holding a different month from the model's" },
  {
    key: 'drift',
    label: 'Drift',
    meaning: 'Moves in prices, rates and NAV since the orders were sized',
  },
  { key: 'unfilled', label: 'Unfilled', meaning: 'Orders that were not filled, or never placed' },
  { key: 'slippage', label: 'Slippage', meaning: "Fills against their date's close" },
  { key: 'costs', label: 'Costs', meaning: "The model's assumed costs less the commissions paid" },
] as const;

/** Less the two that most accounts never have, unless this one does. */
export function gapParts({ days }: Statement) {
  return GAP_PARTS.filter(
    ({ key }) => (key !== 'heldBack' && key !== 'months') || days.some((day) => day[key] !== 0),
  );
}

function line(name: string, colour: string, values: number[]) {
  return { name, colour, values, describe: (row: number) => fixed(values[row], 0) };
}

function toDateChart(
  view: View,
  { days, currency }: Statement,
  lines: ReturnType<typeof line>[],
  height: number,
): Figure {
  const dates = days.map(({ date }) => Date.parse(date) / DAY_MS);
  const pane = { name: `To date (${currency})`, format: abbreviated, lines };
  return timeChart(view, dates, [pane], height);
}

export function pnlChart(
  view: View,
  statement: Statement,
  modelColour: string,
  height: number,
): Figure {
  const of = (key: 'toDate' | 'modelToDate') => statement.days.map((day) => day[key]);
  const lines = [
    line('Account', view.palette.text, of('toDate')),
    line('Model', modelColour, of('modelToDate')),
  ];
  return toDateChart(view, statement, lines, height);
}

/** Each part keeps its colour whichever others are drawn, and none has a model's. */
export function gapColours({ series }: Palette): string[] {
  return GAP_PARTS.map((_, at) => series[Object.keys(METHODS).length + at]);
}

export function gapChart(view: View, statement: Statement, height: number): Figure {
  const hues = gapColours(view.palette);
  const lines = gapParts(statement).map((part) => {
    let sum = 0;
    const running = statement.days.map((day) => (sum += day[part.key]));
    return line(part.label, hues[GAP_PARTS.indexOf(part)], running);
  });
  return toDateChart(view, statement, lines, height);
}

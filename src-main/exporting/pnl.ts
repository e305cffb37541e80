// An account's P&L as a table: a row a month, a day or a market.

import type { Performance } from '../execution/pnl/performance';
import { PNL_FIGURES } from '../execution/pnl/statement';
import type { Document } from './document';

export const PNL_ROWS = ['month', 'day', 'market'] as const;

function table<Row extends Record<Key, string | number>, Key extends string>(
  rows: Row[],
  keys: readonly Key[],
) {
  return {
    name: 'pnl',
    columns: keys.map((key) => key.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`)),
    rows: rows.map((row) => keys.map((key) => row[key])),
  };
}

export function pnlDocument(
  name: string,
  synthetic: boolean,
  { period, currency, verdict, months, days, markets }: Performance,
  by: (typeof PNL_ROWS)[number],
): Omit<Document, 'warnings'> {
  const sheets = {
    month: () =>
      table(months, [
        'month',
        'opening',
        'pnl',
        'flow',
        'restated',
        'nav',
        'return',
        'model',
        'modelReturn',
      ]),
    day: () => table(days, ['date', 'nav', 'flow', 'restated', 'return', ...PNL_FIGURES]),
    market: () => table(markets, ['market', ...PNL_FIGURES]),
  };
  const dates = { from: period?.from ?? '', to: period?.to ?? '' };
  return {
    title: `${synthetic ? 'synthetic ' : ''}pnl ${name} ${dates.from} ${dates.to}`,
    sheet: sheets[by](),
    about: { portfolio: name, currency, ...dates, synthetic, verdict },
  };
}

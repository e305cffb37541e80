import { formatDay } from '../common/dates';
import type { DailySeries } from '../futures/series';
import type { Document } from './document';
import { SYNTHETIC_NOTE } from './weights';

export function seriesDocument(
  symbol: string,
  synthetic: boolean,
  { dates, returns, carry, held, prices }: DailySeries,
): Document {
  const mark = synthetic ? [SYNTHETIC_NOTE] : [];
  return {
    title: `${symbol} series`,
    about: { market: symbol, synthetic },
    sheet: {
      name: 'series',
      columns: ['date', 'return', 'carry', 'contract', 'price', ...mark.map(() => 'note')],
      rows: Array.from(dates, (date, row) => [
        formatDay(date),
        returns[row],
        carry[row],
        held[row] || null,
        prices[row],
        ...mark,
      ]),
    },
    warnings: mark,
  };
}

// What a list of orders should cost, at the catalogue's typical spreads and commissions and the usual impact.

import { typicalCommission } from '../../engine/accounting/cost-model';
import { USUAL_IMPACT } from '../../engine/study/costs';
import { inQuoteUnit, pointValueOf } from '../../futures/instrument';
import { type OrderLine, outrightOf } from './lines';

/** In the base currency. `volatility` is its market's daily one. The part that goes as a spread pays no impact. */
export function costOfOrder(line: OrderLine, volatility: number): number {
  const { instrument, contract, trade, price, value, volume } = line;
  const { tick = NaN, spread = 1, currency } = instrument.specification;
  const each =
    (spread * inQuoteUnit(instrument, tick) || 0) +
    typicalCommission(currency) / pointValueOf(instrument, contract);
  const outright = Math.abs(outrightOf(line));
  const impact = volume ? USUAL_IMPACT * volatility * Math.sqrt(outright / volume) : 0;
  return value * ((Math.abs(trade) * each) / price + outright * impact);
}

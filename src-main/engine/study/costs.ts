// What a study pays to trade.

import { z } from 'zod';
import { fields, numberFrom } from '../../common/validation';
import { alone, setting, symbol } from './setting';

export const USUAL_IMPACT = 0.5;
const FALLBACK_BPS = 3;
const basisPoints = numberFrom(0, 1000);

/** What a study pays if it names no basis points, ticks or commission. */
const OWN = { ticks: 'typical', commission: 'typical' } as const;

export function isOwnCosts({
  ticks,
  commission,
}: {
  ticks?: unknown;
  commission?: unknown;
}): boolean {
  return ticks === 'typical' && commission === 'typical';
}

export const costsSchema = fields({
  bps: setting(basisPoints.optional(), {
    label: 'Trading cost',
    unit: 'bp',
    hint: 'On every trade, and on both legs of every roll.',
    usual: '0 1 2 3 5 10',
    phrase(text, costs) {
      if (isOwnCosts(costs) && costs.bps === FALLBACK_BPS) return '';
      return (costs.ticks ?? costs.commission) === undefined ? text : `${text} as a fallback`;
    },
  }),
  markets: setting(z.record(symbol, basisPoints).optional(), {
    label: "A market's own cost",
    unit: 'bp',
    phrase: alone,
  }),
  ticks: setting(
    z
      .union([numberFrom(0, 1000), z.literal('typical')], { error: 'Enter ticks, or "typical".' })
      .optional(),
    {
      label: 'Spread paid',
      unit: 'ticks',
      blank: 'None',
      hint: 'Replaces basis points in markets with a tick size and a real price.',
      usual: 'none 0.5 1 2 typical',
      phrase(text, costs) {
        if (isOwnCosts(costs)) return "each market's own";
        return text === 'typical' ? 'typical spreads' : text;
      },
    },
  ),
  commission: setting(
    z
      .union([numberFrom(0, 1e6), z.literal('typical')], {
        error: 'Enter an amount, or "typical".',
      })
      .optional(),
    {
      label: 'Commission',
      unit: 'a contract',
      blank: 'None',
      hint: "Each way, in the contract's currency. It also replaces basis points.",
      usual: '0 1 2.5 5',
      phrase: (text, costs) => (isOwnCosts(costs) ? '' : `commission ${text}`),
    },
  ),
  impact: setting(numberFrom(0, 100).optional(), {
    label: 'Market impact',
    blank: String(USUAL_IMPACT),
    hint: "With an account size: trading a whole day's volume costs this many daily volatilities.",
    usual: '0 0.25 0.5 1',
  }),
  drift: setting(z.boolean().default(false), {
    label: 'Charge for drift',
    hint: 'Keeping a weight constant while prices move takes small trades too.',
    usual: 'no yes',
    phrase: () => 'drift charged',
  }),
  rollsPerYear: setting(numberFrom(0, 52).default(6), {
    label: 'Assumed rolls',
    unit: 'a year',
    hint: 'Charged to markets whose data names no contracts.',
    quiet: true,
  }),
}).transform(({ bps, ...costs }) => ({
  bps: bps ?? FALLBACK_BPS,
  ...costs,
  ...((bps ?? costs.ticks ?? costs.commission) === undefined && OWN),
}));

export type Costs = z.output<typeof costsSchema>;

export function isPerContract({ ticks, commission }: Costs): boolean {
  return (ticks ?? commission) !== undefined;
}

/** Basis points take the place of each market's own costs, and without any those come back. */
export function withBps(costs: Costs, bps: number | undefined): Costs {
  if (bps === undefined) return { ...costs, ...OWN, bps: FALLBACK_BPS };
  return isOwnCosts(costs)
    ? { ...costs, bps, ticks: undefined, commission: undefined }
    : { ...costs, bps };
}

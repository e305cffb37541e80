// The limits that a study can put on its weights.

import { z } from 'zod';
import { percent } from '../../common/phrases';
import { fields, numberFrom, positiveUpTo } from '../../common/validation';
import { alone, name, setting, symbol, symbols } from './setting';

export const USUAL_LIQUIDITY = 0.25;
const MOST_ROWS = 200;
const OF_NAV = { unit: '% of NAV', blank: 'None' };
/** A fraction of NAV. */
const weight = numberFrom(-1000, 1000);
const share = (side: number) => percent(side, 10).replace('-', '−');
const cap = positiveUpTo(1000).optional();

const atLeast = setting(weight.optional(), { label: 'At least', ...OF_NAV });
const atMost = setting(weight.optional(), { label: 'At most', ...OF_NAV });

const gross = setting(cap, {
  label: 'Gross cap',
  ...OF_NAV,
  hint: 'Its longs plus its shorts.',
  phrase: (text) => `gross ≤ ${text}`,
});

function namedRows<Shape extends z.ZodRawShape>(label: string, noun: string, shape: Shape) {
  const title = setting(name, { label: 'Name', phrase: (text) => `${noun} ${text}` });
  const row = fields({ name: title, ...shape, min: atLeast, max: atMost });
  return setting(z.array(row).max(MOST_ROWS).optional(), { label, phrase: alone });
}

export const constraintsSchema = fields({
  net: setting(weight.optional(), {
    label: 'Net exposure',
    ...OF_NAV,
    hint: 'Longs less shorts. 0 is market-neutral.',
    usual: '0 25 50 100 none',
    phrase: (text) => `net ${text}`,
  }),
  box: setting(cap, {
    label: 'Box',
    ...OF_NAV,
    hint: 'The most in one market, long or short.',
    usual: '2.5 5 7.5 10 12.5 20 none',
    phrase: (text, { lower, upper }) => {
      if (lower === undefined && upper === undefined) return `box ±${text}`;
      if (lower !== undefined && upper !== undefined) return `box ±${text} (not used)`;
      return lower === 0
        ? `each market ≤ ${text}`
        : `each market ${typeof lower === 'number' ? share(lower) : `−${text}`} to ${typeof upper === 'number' ? share(upper) : text}`;
    },
  }),
  lower: setting(weight.optional(), {
    label: 'Lowest weight',
    ...OF_NAV,
    hint: "Replaces the box's short side.",
    phrase: (text, { box, lower, upper }) =>
      lower === 0
        ? 'long only'
        : box !== undefined && upper === undefined
          ? ''
          : `each market ≥ ${text}`,
  }),
  upper: setting(weight.optional(), {
    label: 'Highest weight',
    ...OF_NAV,
    hint: "Replaces the box's long side.",
    phrase: (text, { box, lower }) =>
      box !== undefined && lower === undefined ? '' : `each market ≤ ${text}`,
  }),
  bounds: setting(z.record(symbol, fields({ lower: atLeast, upper: atMost })).optional(), {
    label: "A market's own bounds",
    phrase: alone,
  }),
  groups: namedRows('Limits on groups', 'group', {
    markets: setting(symbols, { label: 'Members' }),
    gross,
  }),
  sectors: namedRows('Limits on sectors', 'sector', { gross }),
  linear: namedRows('Limits on weighted sums', 'sum', {
    weights: setting(z.record(symbol, weight), { label: 'Multiples' }),
  }),
  sectorNeutral: setting(z.boolean().optional(), {
    label: 'Neutral within every sector',
    phrase: () => 'sector-neutral',
  }),
  gross: setting(cap, {
    label: 'Gross cap',
    ...OF_NAV,
    hint: 'Longs plus shorts.',
    usual: '50 100 150 200 none',
    phrase: (text) => `gross ≤ ${text}`,
  }),
  turnover: setting(cap, {
    label: 'Turnover cap',
    ...OF_NAV,
    hint: 'On one rebalance. Other limits take priority.',
    usual: '2 5 10 20 none',
    phrase: (text) => `turnover a rebalance ≤ ${text}`,
  }),
  marketRisk: setting(positiveUpTo(10).optional(), {
    label: 'Risk in one market',
    unit: '% a year',
    blank: 'None',
    hint: "Caps each weight times its market's predicted volatility, so a volatile market gets less room.",
    usual: '1 2 3 5 none',
    phrase: (text) => `risk a market ≤ ${text}`,
  }),
  volatility: setting(positiveUpTo(10).optional(), {
    label: 'Volatility cap',
    unit: '% a year',
    blank: 'None',
    hint: 'Caps predicted volatility. Realised is often far higher: each run shows by how much.',
    usual: '1 2 3 5 none',
    phrase: (text) => `volatility ≤ ${text}`,
  }),
  liquidity: setting(cap, {
    label: 'Liquidity cap',
    unit: "% of a day's volume",
    blank: String(100 * USUAL_LIQUIDITY),
    hint: 'With an account size: the largest position in one market.',
    usual: '5 10 25 50 100',
    phrase: (text) => `a position ≤ ${text} of a day's volume`,
  }),
});

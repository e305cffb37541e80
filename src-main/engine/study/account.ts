// The account that a study is tested for.

import { z } from 'zod';
import { fields, positiveUpTo } from '../../common/validation';
import { currencyCode } from '../../futures/currencies';
import { alone, name, setting, symbol } from './setting';

export const testedAccountSchema = fields({
  nav: setting(positiveUpTo(1e13).optional(), {
    label: 'Account size',
    isAmount: true,
    blank: 'None',
    hint: "Tests whole contracts, within each market's liquidity. Without it, contracts can be fractional.",
    usual: '1m 10m 100m 1bn',
    phrase: alone,
  }),
  currency: setting(currencyCode.default('USD'), {
    label: 'Currency',
    phrase: (text, { nav }) => (nav === undefined ? '' : text),
  }),
  fx: setting(z.record(currencyCode, positiveUpTo(1e6)).optional(), {
    label: 'FX rates',
    hint: "The price of one unit of a currency in the account's. Without one, an imported series is used, or else a typical rate.",
    phrase: alone,
  }),
  contracts: setting(z.record(symbol, name.toUpperCase()).optional(), {
    label: 'Contracts traded',
    hint: "Trades another contract, such as the micro, on a market's prices.",
    phrase: (text) => `trading ${text}`,
  }),
});

// An order plan as a list, as an Interactive Brokers basket, or in the user's own columns.

import { messagesOf, withSeverity } from '../common/findings';
import { refuseField, Refusal } from '../common/refusal';
import { advice } from '../common/remedies';
import type { Account } from '../execution/account';
import { type OrderLine, outrightOf } from '../execution/orders/lines';
import type { OrderPlan } from '../execution/orders/plan';
import { bloombergTicker } from '../futures/contracts';
import { sizeIn } from '../futures/specification';
import type { Cell, Document, Sheet } from './document';
import { fillTemplate, readTemplate, type TemplateField } from './template';
import { SYNTHETIC_NOTE, weightsSheet } from './weights';

export const ORDER_LAYOUTS = ['list', 'ib-basket', 'template', 'weights'] as const;
export type OrderLayout = (typeof ORDER_LAYOUTS)[number];

/** These hold trades alone, so loading one twice doubles them. */
export function isBrokerLayout(layout: OrderLayout): boolean {
  return layout === 'ib-basket' || layout === 'template';
}

function fieldsOf(
  { instrument: { specification }, market, contract, held, target, ...line }: OrderLine,
  plan: OrderPlan,
  account: Account,
): Record<TemplateField, Cell> {
  return {
    market,
    contract,
    held,
    target,
    trade: line.trade,
    price: line.price,
    value: line.value,
    action: line.trade > 0 ? 'BUY' : 'SELL',
    quantity: Math.abs(line.trade),
    date: plan.date,
    trade_date: plan.tradeDate,
    order_type: account.orderType,
    bloomberg:
      specification.bloomberg &&
      bloombergTicker(specification.bloomberg, contract, Number(plan.date.slice(0, 4))),
    symbol: specification.id,
    exchange: specification.exchange,
    ib_symbol: specification.ibSymbol,
    ib_exchange: specification.ibExchange,
    currency: specification.currency,
    multiplier: sizeIn(specification, contract),
    tag: `BALLAST${plan.tradeDate.replaceAll('-', '')}`,
  };
}

// The multiplier is the contract's size, and is always written: SI is two contracts at IB.
const IB_BASKET = `Action,Quantity,Symbol,SecType,LastTradingDayOrContractMonth,Exchange,Currency,Multiplier,TimeInForce,OrderType,BasketTag
{action},{quantity},{ib_symbol},FUT,{contract},{ib_exchange},{currency},{multiplier},DAY,{order_type},{tag}`;

function templateSheet(template: string, plan: OrderPlan, account: Account): Sheet {
  const orders = plan.lines
    .filter(({ trade }) => trade !== 0)
    .map((line) => (field: TemplateField) => {
      const value = fieldsOf(line, plan, account)[field];
      if (value === '')
        throw new Refusal(
          'data',
          `${line.market}: Its catalogue entry has no ${field.replace('_', ' ')}. Fill it in on the Data page.`,
        );
      if (Number.isNaN(value))
        throw new Refusal(
          'data',
          `${line.market}: ${line.contract} has no ${field} to write. Import its price, or take {${field}} out of the template.`,
        );
      return value;
    });
  return fillTemplate(readTemplate(template), orders);
}

const RESTRICTIONS = { freeze: 'Frozen.', close: 'Closed.', reduce: 'Only reduced.' };

/** `trade` is the whole order in each month. `spread` and `outright` are its two parts. */
function listSheet(plan: OrderPlan, { nav }: Account, note: string): Sheet {
  return {
    name: 'orders',
    columns: [
      'market',
      'contract',
      'held',
      'target',
      'trade',
      'price',
      'contract_value',
      'target_notional',
      'target_weight',
      'date',
      'trade_date',
      'note',
      'roll',
      'spread',
      'outright',
      'share_of_volume',
      'share_of_open_interest',
      'symbol',
      'later',
    ],
    rows: [
      ...plan.lines.map(
        ({ market, contract, held, target, trade, price, value, roll, ...line }) => [
          market,
          contract,
          held,
          target,
          trade,
          price,
          value,
          target * value,
          (target * value) / nav,
          plan.date,
          plan.tradeDate,
          [
            note,
            line.formerly && `In ${line.formerly}.`,
            line.restriction && RESTRICTIONS[line.restriction],
            line.later &&
              `Leaves ${Math.abs(line.later)} to ${line.later > 0 ? 'buy' : 'sell'} later.`,
            line.priceNote,
          ]
            .filter(Boolean)
            .join(' '),
          roll ? `${roll.from.join(' and ')} to ${roll.to}` : '',
          roll?.spread ?? 0,
          outrightOf({ trade, roll }),
          line.ofVolume ?? null,
          line.ofOpenInterest ?? null,
          line.instrument.specification.id,
          line.later ?? 0,
        ],
      ),
      ...plan.leftAlone.map(({ market, contract, quantity, instrument }) => [
        market,
        contract,
        quantity,
        quantity,
        0,
        null,
        null,
        null,
        null,
        plan.date,
        plan.tradeDate,
        `Not recognised, so left alone. ${note}`.trim(),
        '',
        0,
        0,
        null,
        null,
        instrument?.specification.id ?? null,
        0,
      ]),
    ],
  };
}

export function orderDocument(
  name: string,
  synthetic: boolean,
  plan: OrderPlan,
  account: Account,
  layout: OrderLayout,
): Document {
  if (synthetic && isBrokerLayout(layout))
    throw new Refusal(
      'input',
      "Orders on synthetic data never go into a broker's format. Export the order list instead.",
    );
  if (layout === 'template' && !account.template)
    throw refuseField(
      'template',
      advice('There is no column template yet. Give one.', { kind: 'template' }),
    );
  const note = synthetic ? SYNTHETIC_NOTE : '';
  const root = (symbol: string) =>
    synthetic
      ? null
      : (plan.lines.find(({ market }) => market === symbol)?.instrument.specification.bloomberg ??
        null);
  const sheets = {
    list: () => listSheet(plan, account, note),
    'ib-basket': () => templateSheet(IB_BASKET, plan, account),
    template: () => templateSheet(account.template ?? '', plan, account),
    weights: () =>
      weightsSheet(
        plan.date,
        plan.tradeDate,
        plan.markets.map((market) => ({ ...market, bloomberg: root(market.symbol) })),
        Number(plan.date.slice(0, 4)),
        note,
      ),
  };
  return {
    title: `${synthetic ? 'synthetic ' : ''}${layout === 'list' ? 'orders' : layout} ${name} ${plan.tradeDate}`,
    sheet: sheets[layout](),
    about: {
      portfolio: name,
      date: plan.date,
      tradeDate: plan.tradeDate,
      nav: account.nav,
      currency: account.currency,
      trackingError: plan.rounding.trackingError,
      minimumNav: plan.rounding.minimumNav,
      ...(plan.margin && { marginToEquity: plan.margin.toEquity }),
      synthetic,
    },
    warnings: [...(synthetic ? [note] : []), ...messagesOf(withSeverity(plan.findings, 'warning'))],
  };
}

// What a catalogue entry says of a contract, and how far orders can rest on it.

import { z } from 'zod';
import { daysInMonth } from '../common/dates';
import { listed } from '../common/phrases';
import { type Advice, advice } from '../common/remedies';
import { fields, numberFrom, positiveUpTo, wholeFrom } from '../common/validation';
import { type Contract, deliveryMonth, deliveryYear } from './contracts';

const text = z.string().trim().max(60);
const required = text.min(1, 'This cannot be blank.');

/** The fields that an entry can mark as unconfirmed, as a sentence names them. */
const FACTS = {
  size: 'size',
  currency: 'currency',
  quoteScale: 'quote scale',
  tick: 'tick',
  cycle: 'months',
  deadline: 'deadline',
  bloomberg: 'Bloomberg root',
  ibSymbol: 'IB symbol',
  ibExchange: 'IB exchange',
};
export type Fact = keyof typeof FACTS;

export const specificationSchema = fields({
  /** The exchange's symbol, or a usual longer one where that means other things too. */
  id: required.toUpperCase(),
  name: required,
  sector: required,
  bloomberg: text.toUpperCase().default(''),
  exchange: text.default(''),
  ibSymbol: text.default(''),
  ibExchange: text.default(''),
  currency: text.toUpperCase().regex(/^[A-Z]{3}$/, 'Enter three letters, such as USD.'),
  /** Units of the commodity in one contract, which is also IB's multiplier. */
  size: positiveUpTo(1e9),
  unit: text.default(''),
  /** Currency per unit of the usual quote: 0.01 for cents. A market can override it. */
  quoteScale: positiveUpTo(1e6),
  /** In the usual quote. */
  typicalPrice: positiveUpTo(1e9),
  /** The smallest change in the usual quote. */
  tick: positiveUpTo(1e6).optional(),
  /** What a trade typically pays, in ticks. */
  spread: numberFrom(0, 1000).optional(),
  /** Contracts traded a day in its busiest month. */
  volume: positiveUpTo(1e9).optional(),
  /** Month letters of the liquid cycle. */
  cycle: text
    .toUpperCase()
    .regex(/^(?=.)F?G?H?J?K?M?N?Q?U?V?X?Z?$/, 'Enter month letters in order, such as HKNUZ.'),
  /**
   * A conservative stand-in for first notice or last trade, whichever is earlier: so many weekdays
   * before a day of the delivery month, or of a month before it.
   */
  deadline: fields({
    monthsBefore: wholeFrom(0, 6),
    day: wholeFrom(1, 28),
    weekdaysBefore: wholeFrom(0, 60),
    /** Further business days by which orders, but not a series, leave the contract. */
    ordersEarly: wholeFrom(0, 60).optional(),
    /** Orders also leave at least this many business days before the last trading day. */
    beforeLastTrade: wholeFrom(0, 60).optional(),
  }),
  /**
   * So many business days before the last one on or before a day of the month, where 31 is the end
   * of any month. A negative count goes forward.
   */
  lastTrade: fields({
    monthsBefore: wholeFrom(0, 6),
    day: wholeFrom(1, 31),
    businessDaysBefore: wholeFrom(-20, 60),
  }).optional(),
  /** Other names that mean this market and no other. */
  aliases: z.array(required).max(50).default([]),
  /** Fields that neither the exchange nor two sources gave, and that the user has not checked. */
  unconfirmed: z
    .array(z.enum(Object.keys(FACTS) as Fact[]))
    .max(50)
    .default([]),
  /** A contract has one unit for each hour of its month, so `size` is only a typical one. */
  hourly: z.boolean().optional(),
  /** IB takes no market-on-close order for it. */
  noMarketOnClose: z.boolean().optional(),
  /** For a mini or micro contract, the entry whose prices serve for it. */
  fullContract: required.optional(),
  note: z.string().trim().max(400).optional(),
});

export type Specification = z.output<typeof specificationSchema>;
export type DeadlineRule = Specification['deadline'];
export type LastTradeRule = NonNullable<Specification['lastTrade']>;

export function factNames(facts: Fact[]): string {
  return listed(facts.map((fact) => FACTS[fact]));
}

/** The unconfirmed fields that stop orders. A tick only enters the estimate of costs. */
export function blockingFacts({ unconfirmed }: Specification): Fact[] {
  return unconfirmed.filter((fact) => fact !== 'tick');
}

/** The size of one month's contract. Europe's clocks go forward in March and back in October. */
export function sizeIn(
  { size, hourly }: Pick<Specification, 'size' | 'hourly'>,
  contract: Contract,
): number {
  if (!hourly || contract === 0) return size;
  const [year, month] = [deliveryYear(contract), deliveryMonth(contract)];
  const clockChange = Number(month === 10) - Number(month === 3);
  return 24 * daysInMonth(year, month) + clockChange;
}

/** Why no order may rest on the entry, if there is a reason. */
export function doubtAbout(entry: Specification): Advice | undefined {
  const facts = blockingFacts(entry);
  if (facts.length === 0) return undefined;
  return advice(
    `Its catalogue entry ${entry.id} needs its ${factNames(facts)} confirmed. Check with your broker, then confirm or correct the entry.`,
    { kind: 'confirmEntry', entry: entry.id },
  );
}

// Chooses each date's held contract from per-contract quotes. What one close shows is traded at the
// next, as an order would be, and so earns from the day after that.

import { z } from 'zod';
import { addWeekdays, calendarDate, type Day, formatDay } from '../common/dates';
import { counted, listed, onDays } from '../common/phrases';
import { fields, wholeFrom } from '../common/validation';
import {
  type Contract,
  contractOf,
  deliveryMonth,
  isInCycle,
  MONTH_CODES,
  monthsBetween,
  nextInCycle,
} from './contracts';
import { deadlineOf } from './deadlines';
import { remark, type SeriesFinding } from './findings';
import {
  ENDED_DAYS,
  hasEnded,
  Liquidity,
  showsTotals,
  tradingDays,
  type Offer,
  recentOffers,
  standInFor,
} from './offers';
import type { Legs, Quotes } from './quotes';
import type { DeadlineRule } from './specification';

export const rollRuleSchema = fields({
  /** How many of the nearest contracts may be held. */
  candidates: wholeFrom(1, 12).default(3),
  /** Without it, the nearest contract of the liquid cycle is held. */
  followLiquidity: z.boolean().default(true),
  /** Brings every deadline forward by this many weekdays. */
  weekdaysEarly: wholeFrom(0, 120).default(0),
});

export type RollRule = z.output<typeof rollRuleSchema>;

export interface Conventions {
  rule: RollRule;
  cycle: string;
  deadline: DeadlineRule;
}

/** `near` and `carry` are the two nearest contracts still trading. */
export interface Rolled extends Legs {
  near: Int32Array;
  /** The contract that the date's own figures call for. `forward` is its successor. */
  next: Int32Array;
  /** A busier contract that moves for the held one on a day when that did not trade, or 0. */
  standIns: Int32Array;
  findings: SeriesFinding[];
  /** Dates on which contracts had the very same volume and open interest. */
  sameLiquidity: Day[];
}

const FAR_MONTHS = 12;
/** Trading days from a close to the first return of the contract that it calls for. */
const ROLL_LAG = 2;

function monthOf(date: Day): Contract {
  const { year, month } = calendarDate(date);
  return contractOf(year, month);
}

export function rollContracts(quotes: Quotes, { rule, cycle, deadline }: Conventions): Rolled {
  const deadlines = new Map(
    [...new Set(quotes.contracts)].map((contract) => [
      contract,
      deadlineOf(contract, {
        ...deadline,
        weekdaysBefore: deadline.weekdaysBefore + rule.weekdaysEarly,
      }),
    ]),
  );
  const canHold = (contract: Contract, date: Day) => date < (deadlines.get(contract) ?? -Infinity);
  const legs = {
    dates: [] as Day[],
    held: [] as Contract[],
    near: [] as Contract[],
    next: [] as Contract[],
    standIns: [] as Contract[],
    carry: [] as Contract[],
    forward: [] as Contract[],
  };
  const [sameLiquidity, unheld]: Day[][] = [[], []];
  let [held, next, forward] = [0, 0, 0];
  /** The day from which `next` is held, and the calendar month of the last roll that was not forced. */
  let [due, voluntaryMonth] = [0, 0];
  /** Each contract that was left because its quotes ended, with the date of leaving. */
  const ended = new Map<Contract, Day>();
  const days = tradingDays(quotes);
  const inCycle = (offers: Offer[]) =>
    offers.find(({ contract }) => isInCycle(contract, cycle)) ?? offers.at(0);

  for (const [day, { date, offers }] of days.entries()) {
    const isOpen = (contract: Contract) =>
      canHold(contract, date) && !hasEnded(days, day, contract);
    const recent = recentOffers(days, day);
    if (!isOpen(held)) {
      const open = recent.filter(({ contract }) => contract > held && isOpen(contract));
      const planned = [next, forward].find((own) => open.some(({ contract }) => contract === own));
      const successor = planned ?? inCycle(open.slice(0, rule.candidates))?.contract;
      if (successor !== undefined) {
        if (canHold(held, date)) ended.set(held, date);
        held = next = successor;
      }
    } else if (day >= due && next !== held) next = held = isOpen(next) ? next : held;

    const earnsFrom = addWeekdays(date, ROLL_LAG);
    const candidates = recent
      .filter(({ contract }) => canHold(contract, earnsFrom))
      .slice(0, rule.candidates);
    const totals = showsTotals(candidates);
    if (totals) sameLiquidity.push(date);
    const liquidity =
      rule.followLiquidity && !totals ? new Liquidity(days, day, candidates) : undefined;
    const leaderOf = (own: Offer[]) =>
      liquidity?.measures.length && own.length > 0 ? liquidity.leader(own) : undefined;
    const ahead = candidates.filter(({ contract }) => contract >= held);
    if (next === held && ahead.at(0)?.contract === held && voluntaryMonth !== monthOf(earnsFrom)) {
      next = leaderOf(ahead)?.contract ?? held;
      if (next !== held) [due, voluntaryMonth] = [day + ROLL_LAG, monthOf(earnsFrom)];
    }
    // Once the orders for a deadline are out, their month stands.
    if (forward <= next || canHold(next, addWeekdays(date, 1))) {
      const later = candidates.filter(({ contract }) => contract > next);
      const first = inCycle(later);
      const leader = leaderOf(later);
      forward = (leader && liquidity?.isMaterial(leader) ? leader : first)?.contract ?? 0;
    }

    const isQuoted = offers.some(({ contract }) => contract === held);
    const standIn = isQuoted ? 0 : standInFor(days, day, held);
    if (!canHold(held, date)) unheld.push(date);
    else if (isQuoted || standIn) {
      legs.dates.push(date);
      legs.held.push(held);
      legs.near.push(offers[0].contract);
      legs.next.push(next);
      legs.standIns.push(standIn);
      legs.carry.push(offers.at(1)?.contract ?? 0);
      legs.forward.push(forward);
    }
  }

  return {
    dates: Int32Array.from(legs.dates),
    held: Int32Array.from(legs.held),
    near: Int32Array.from(legs.near),
    next: Int32Array.from(legs.next),
    standIns: Int32Array.from(legs.standIns),
    carry: Int32Array.from(legs.carry),
    forward: Int32Array.from(legs.forward),
    sameLiquidity,
    findings:
      legs.dates.length > 0
        ? [
            ...rollWarnings(legs, unheld, cycle, new Set(deadlines.keys())),
            ...endingWarnings(ended, legs, days[days.length - 1].date, unheld),
          ].map((message) => remark('roll', 'warning', message))
        : [],
  };
}

function endingWarnings(
  ended: Map<Contract, Day>,
  { dates, held }: { dates: Day[]; held: Contract[] },
  lastQuoted: Day,
  unheld: Day[],
): string[] {
  const warnings: string[] = [];
  const last = dates[dates.length - 1];
  if (ended.size > 0)
    warnings.push(
      `The held contract's quotes ended before its deadline, so it was left ${onDays([...ended.values()])} (${listed([...ended.keys()].map(String), 3)}). If it expires that early, give its catalogue entry an earlier deadline, which also applies to orders.`,
    );
  if (last < lastQuoted && unheld.every((date) => date < last))
    warnings.push(
      `The series ends on ${formatDay(last)}, the last quote of ${held[held.length - 1]}, though other contracts continue. Import its later quotes. After ${ENDED_DAYS} days without any, the series rolls out of it.`,
    );
  return warnings;
}

function rollWarnings(
  { dates, held }: { dates: Day[]; held: Contract[] },
  unheld: Day[],
  cycle: string,
  quoted: Set<Contract>,
): string[] {
  const warnings: string[] = [];
  const last = dates[dates.length - 1];
  const missing: Contract[] = [];
  for (
    let contract = held[0];
    contract < held[held.length - 1];
    contract = nextInCycle(contract, cycle)
  ) {
    if (!quoted.has(contract)) missing.push(contract);
  }
  if (missing.length > 0) {
    const letters = [...new Set(missing.map(deliveryMonth))]
      .sort((a, b) => a - b)
      .map((month) => MONTH_CODES[month - 1]);
    warnings.push(
      `${counted(missing.length, 'delivery month')} with no quotes skipped, from ${missing[0]} to ${missing[missing.length - 1]} (months ${listed(letters, 12)}).`,
    );
  }
  const breaks = unheld.filter((date) => date > dates[0] && date < last);
  if (breaks.length > 0)
    warnings.push(
      `No contract could be held ${onDays(breaks)}, so the series breaks off there and starts again.`,
    );
  if (unheld.some((date) => date > last))
    warnings.push(
      `The series ends on ${formatDay(last)}, because all later quotes are for contracts at or past their deadlines. Import the next contracts.`,
    );
  const far = dates.filter((date, row) => monthsBetween(monthOf(date), held[row]) > FAR_MONTHS);
  if (far.length > 0)
    warnings.push(
      `The held contract is more than ${FAR_MONTHS} months out ${onDays(far)}. Import the nearer contracts, or start studies later.`,
    );
  return warnings;
}

// Deadlines of the months that are really held. They come before all else that is said of the orders.

import { type Day, formatDay } from '../../common/dates';
import { type Finding, warning } from '../../common/findings';
import type { Contract } from '../../futures/contracts';
import { lastTradingDay } from '../../futures/deadlines';
import { tradingDayFrom } from '../../futures/holidays';
import type { Holding } from './holding';
import type { OrderLine } from './lines';
import { calendarFor, deadlineFor } from './market';

/** Calendar days within which a deadline counts as soon. */
const NOTICE_DAYS = 14;

export interface DueRoll {
  market: string;
  contract: Contract;
  /** The first date on which it may not be held at the close. */
  deadline: string;
}

/** The months, held or to be held, whose deadline is near or past. The most urgent come first. */
export function dueRolls(lines: Map<Holding, OrderLine[]>, tradesOn: Day): DueRoll[] {
  return [...lines]
    .flatMap(([{ market }, own]) =>
      own.map(({ contract, held, target }) => {
        const deadline = deadlineFor(market, contract);
        const notice = target === 0 ? 0 : NOTICE_DAYS;
        const isDue = (held !== 0 || target !== 0) && deadline <= tradesOn + notice;
        return isDue ? { market: market.symbol, contract, deadline: formatDay(deadline) } : [];
      }),
    )
    .flat()
    .sort((a, b) => a.deadline.localeCompare(b.deadline));
}

export function isDeadline({ code }: Finding): boolean {
  return ['roll-missed', 'roll-due', 'stopped'].includes(code);
}

/** `isBlocked` says that the orders which would roll them cannot go out as they are. */
export function rollFindings(holdings: Holding[], tradesOn: Day, isBlocked: boolean): Finding[] {
  const found = holdings.flatMap(({ market, held, obstacle, isFormer }) => {
    const { symbol, instrument } = market;
    const session = tradingDayFrom(calendarFor(market), tradesOn);
    return [...held].flatMap(([contract, quantity]) => {
      // A month that has stopped trading cannot be rolled, and has a finding of its own.
      if (!instrument || lastTradingDay(contract, instrument.specification) < session) return [];
      const deadline = deadlineFor(market, contract);
      if (deadline > session) return [];
      const month = isFormer ? `${instrument.specification.id} ${contract}` : contract;
      const [code, state] =
        deadline < session
          ? [
              'roll-missed',
              `Missed roll: ${quantity} of ${month} had to go by ${formatDay(deadline)}`,
            ]
          : ['roll-due', `Roll due: ${quantity} of ${month} must go on ${formatDay(deadline)}`];
      const message = `${symbol}: ${state}.`;
      return isBlocked && obstacle?.code !== 'stopped'
        ? warning(code, symbol, `${message} The rolls can go out alone.`, { kind: 'rollsOnly' })
        : warning(code, symbol, message);
    });
  });
  return found.sort((a, b) => Number(b.code === 'roll-missed') - Number(a.code === 'roll-missed'));
}

import { addWeekdays, type Day, toDay } from '../common/dates';
import { type Contract, deliveryMonth, deliveryYear } from './contracts';

/**
 * A conservative stand-in for first notice or last trade, whichever is earlier: so many weekdays
 * before a day of the delivery month, or of a month before it. It is no exchange calendar.
 */
export interface DeadlineRule {
  monthsBefore: number;
  day: number;
  weekdaysBefore: number;
}

/** The first date on which a contract may no longer be held. */
export function deadlineOf(
  contract: Contract,
  { monthsBefore, day, weekdaysBefore }: DeadlineRule,
): Day {
  return addWeekdays(
    toDay(deliveryYear(contract), deliveryMonth(contract) - monthsBefore, day),
    -weekdaysBefore,
  );
}

/** No contract trades past the end of its delivery month, whatever a filled-in sheet shows. */
export function hasExpired(contract: Contract, date: Day): boolean {
  return date >= toDay(deliveryYear(contract), deliveryMonth(contract) + 1, 1);
}

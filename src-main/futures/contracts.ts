/** A delivery month as YYYYMM. 0 stands for a series that names no contract. */
export type Contract = number;

export const MONTH_CODES = 'FGHJKMNQUVXZ';

export function contractOf(year: number, month: number): Contract {
  return 100 * year + month;
}

export function deliveryYear(contract: Contract): number {
  return Math.floor(contract / 100);
}

export function deliveryMonth(contract: Contract): number {
  return contract % 100;
}

export function monthsBetween(near: Contract, far: Contract): number {
  return 12 * (deliveryYear(far) - deliveryYear(near)) + deliveryMonth(far) - deliveryMonth(near);
}

export function isInCycle(contract: Contract, cycle: string): boolean {
  return cycle.includes(MONTH_CODES[deliveryMonth(contract) - 1]);
}

/** The first contract after `contract` whose month letter is in `cycle`. */
export function nextInCycle(contract: Contract, cycle: string): Contract {
  let next = contract;
  do {
    next = deliveryMonth(next) === 12 ? contractOf(deliveryYear(next) + 1, 1) : next + 1;
  } while (!isInCycle(next, cycle));
  return next;
}

/**
 * "C H5 Comdty". One digit names the nearest such year that has not expired, so a contract from
 * before `currentYear` gets two, as the terminal gives it.
 */
export function bloombergTicker(root: string, contract: Contract, currentYear: number): string {
  const year = deliveryYear(contract);
  const digits = String(year).slice(year < currentYear ? -2 : -1);
  return `${root.padEnd(2)}${MONTH_CODES[deliveryMonth(contract) - 1]}${digits} Comdty`;
}

// The rates that convert the P&L. As with the orders, one that the morning check doubts is not used.

import type { Day } from '../../common/dates';
import { type Finding, warning } from '../../common/findings';
import { onDays } from '../../common/phrases';
import { isImpossibleRate } from '../../futures/typed-rates';
import type { Acceptance } from '../morning/findings';
import { openDoubt, soundSeries } from '../morning/rates';
import type { PnlRequest } from './marking';

type Rates = Pick<PnlRequest, 'rates' | 'typedRates'>;

/** Where all typed rates are doubted, only the impossible ones are left out. */
function doubtedEntries(
  code: string,
  base: string,
  typed: Rates['typedRates'],
  accepted: Acceptance[],
) {
  const stating = typed.filter(({ fx }) => Object.hasOwn(fx, code));
  const doubted = stating.filter(({ fx }) => openDoubt(code, base, fx[code], accepted));
  return doubted.length < stating.length
    ? doubted
    : doubted.filter(({ fx }) => isImpossibleRate(code, { currency: base, fx }));
}

/** Only the rates of `codes` are judged, and only within `period`. */
export function soundRates(
  given: Rates,
  codes: Set<string>,
  base: string,
  period: [Day, Day],
  accepted: Acceptance[],
): Rates & { findings: Finding[] } {
  const rates = new Map(given.rates);
  const typedRates = given.typedRates.map((own) => ({ ...own, fx: { ...own.fx } }));
  const findings = [...codes].flatMap((code) => {
    const imported = rates.get(code);
    const sound = imported && soundSeries(code, base, imported, period, accepted);
    if (sound) rates.set(code, sound.series);
    const typed = doubtedEntries(code, base, typedRates, accepted);
    for (const own of typed)
      own.fx = Object.fromEntries(Object.entries(own.fx).filter(([other]) => other !== code));
    const dates = [...typed.map(({ date }) => Math.max(date, period[0])), ...(sound?.doubted ?? [])]
      .filter((date) => date <= period[1])
      .sort((a, b) => a - b);
    if (dates.length === 0) return [];
    const message = `The rate of ${code} ${onDays([...new Set(dates)])} is doubtful, so the P&L uses the last good one.${typed.length > 0 ? ' If it was typed by mistake, reverse its entry in the book.' : ''}`;
    return warning('unsound-rate', null, message);
  });
  return { rates, typedRates, findings };
}

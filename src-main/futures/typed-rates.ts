// Whether a typed FX rate can be right, for an account and for a study alike.

import { typicalRate } from './currencies';

/** Any two of these are within a factor of five, so a rate beyond that is a slip. */
const NEAR_PARITY = { codes: ['USD', 'EUR', 'GBP', 'CHF', 'CAD', 'AUD', 'NZD', 'SGD'], factor: 5 };
/** A rate is far from the typical one beyond this factor. */
const FAR = 1.5;
/** Near parity an inverted rate is not far, but it is off by the first while its inverse is within the second. */
const INVERTED = { off: 1.18, within: 1.1 };

export const apart = (a: number, b: number) => Math.max(a / b, b / a);
export const rough = (rate: number, digits: number) => Number(rate.toPrecision(digits));

/** Why a rate of this size is more likely a slip, if it is. */
export function doubtOfRate(code: string, base: string, rate: number): string | undefined {
  const typical = typicalRate(code, base);
  const stated = `One ${code} is set at ${rate} ${base}`;
  if (Number.isNaN(typical))
    return `${stated}, so one ${base} buys ${rough(1 / rate, 5)} ${code}. Ballast knows no typical rate for this pair, and cannot tell whether that is the right way round.`;
  const [off, inverseOff] = [apart(rate, typical), apart(1 / rate, typical)];
  if (off <= FAR && (off <= INVERTED.off || inverseOff > INVERTED.within)) return undefined;
  const hint =
    inverseOff <= FAR ? ` It looks inverted: the other way round it is ${rough(1 / rate, 5)}.` : '';
  return `${stated}, but is typically worth about ${rough(typical, 2)}.${hint}`;
}

/** No permission allows such a rate. */
export function isImpossibleRate(
  code: string,
  { currency, fx = {} }: { currency: string; fx?: Record<string, number> },
): boolean {
  const rate = code !== currency && Object.hasOwn(fx, code) ? fx[code] : 1;
  return (
    [currency, code].every((own) => NEAR_PARITY.codes.includes(own)) &&
    Math.max(rate, 1 / rate) > NEAR_PARITY.factor
  );
}

export function wordImpossibleRate(code: string, rate: number, base: string): string {
  return `One ${code} cannot be worth ${rate} ${base}. Correct the rate.`;
}

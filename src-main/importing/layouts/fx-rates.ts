// A file's series as FX rates: each needs its pair, and must be the right way round.

import { formatDay } from '../../common/dates';
import { pairIn, typicalRate } from '../../futures/currencies';
import { RATES } from '../../futures/fx';
import type { Quotes } from '../../futures/quotes';
import { fileFault, question } from '../faults';
import { levelAround } from '../joins';
import type { Contents } from '../reading';
import type { LayoutInput } from './layout';

/** Its last rates are this many times from the typical one, and their inverse is not. */
const INVERTED = 1.5;

export function asRates(
  { symbol, found, quotes }: { symbol: string; found: string; quotes: Quotes },
  { options, stem }: LayoutInput,
  isAlone: boolean,
): Contents['features'][number] {
  const typed = symbol !== found && /^[A-Z]{6}$/.test(symbol) ? symbol : undefined;
  const pair = typed ?? pairIn(symbol) ?? (isAlone ? pairIn(stem) : undefined);
  const naming = isAlone
    ? ({ kind: 'symbol' } as const)
    : ({ kind: 'name', series: found } as const);
  if (!pair)
    throw question(
      'symbol',
      `Nothing says which pair ${found} is. Name it, as EURUSD for the price of a euro in dollars.`,
      naming,
    );
  const wrong = quotes.closes.findIndex((rate) => rate <= 0);
  if (wrong >= 0)
    throw fileFault(
      `${pair} is ${quotes.closes[wrong]} on ${formatDay(quotes.dates[wrong])}, which is not a valid rate. Correct it or leave it blank.`,
    );

  const [code, base] = [pair.slice(0, 3), pair.slice(3)];
  const level = levelAround(quotes, quotes.dates[quotes.dates.length - 1]);
  const isFar = (rate: number) =>
    Math.abs(Math.log(rate / typicalRate(code, base))) > Math.log(INVERTED);
  if (!options.restate && isFar(level) && !isFar(1 / level))
    throw question(
      'restate',
      `${pair} ends near ${Number(level.toPrecision(4))}, which looks like the price of one ${base} in ${code}. Name it ${base}${code}, or import it anyway.`,
      naming,
      { kind: 'restate' },
    );
  return { name: RATES, symbol: pair, found, values: quotes };
}

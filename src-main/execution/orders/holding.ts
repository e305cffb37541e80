// One market on its way to orders: what it holds, the month that it should, and how free it is.

import { type Day, formatDay } from '../../common/dates';
import { blocker, type Finding } from '../../common/findings';
import { Refusal } from '../../common/refusal';
import type { Target } from '../../engine/deciding/explanation';
import type { Contract } from '../../futures/contracts';
import { lastTradeRule, lastTradingDay } from '../../futures/deadlines';
import { tradingDayFrom } from '../../futures/holidays';
import { identityOf } from '../../futures/instrument';
import { type Account, ownValue } from '../account';
import type { Held, Month } from '../book/book';
import type { Permissions, Restriction } from '../portfolio';
import { largestOrder } from './bounds';
import {
  calendarFor,
  isBeforeDeadline,
  type Lot,
  type QuotedMarket,
  requireConfirmed,
  targetLot,
  targetMonth,
} from './market';

export interface Holding {
  market: QuotedMarket;
  held: Map<Contract, number>;
  /** Absent for a market that is held, but not in the study. */
  target?: Target;
  /** What it holds in an instrument that the market no longer trades is a holding of its own. */
  isFormer?: boolean;
  /** Where it is sized. */
  lot?: Lot;
  /** Where it is not: what it holds after the orders. */
  kept?: Map<Contract, number>;
  /** It is being closed, so what it keeps is left for later. */
  isClosing?: boolean;
  restriction?: Restriction;
  /** Why it could not be sized. */
  obstacle?: Finding<'dormant' | 'unsized' | 'stopped' | 'edited'>;
}

export interface Terms {
  account: Account;
  permissions: Permissions;
  /** The first date on which the orders can be in the market. */
  tradesOn: Day;
  /** Currencies whose rate is in doubt, so that nothing is sized on it. */
  unrated: string[];
  /** What frozen markets still have to trade, because the legs of a roll filled unevenly. */
  owed: Held[];
}

/** A position goes with a market of the study that trades its instrument, or else with its own. */
export function marketOf<Market extends Pick<QuotedMarket, 'symbol' | 'instrument'>>(
  { market, instrument }: Month,
  markets: Market[],
  universe: string[],
): Market | undefined {
  const linked = markets.filter(
    (own) => instrument && own.instrument?.specification.id === instrument.specification.id,
  );
  const studied = linked.filter(({ symbol }) => universe.includes(symbol));
  const isOwn = ({ symbol }: Market) => symbol === market;
  return studied.find(isOwn) ?? studied.at(0) ?? markets.find(isOwn) ?? linked.at(0);
}

export function owedBy({ market, target }: Holding, { owed }: Terms): Held[] {
  const id = market.instrument?.specification.id;
  return target?.dormant
    ? []
    : owed.filter((own) => own.market === market.symbol && own.instrument?.specification.id === id);
}

/** The same positions, but for those at their deadline, which move to the month to hold. */
function rolledOnly(holding: Holding, terms: Terms) {
  const [{ market, held }, { account, tradesOn }] = [holding, terms];
  const owed = owedBy(holding, terms).map(({ contract, quantity }) => [contract, quantity]);
  const kept = new Map<Contract, number>();
  for (const [contract, quantity] of [...held, ...owed]) {
    const month = isBeforeDeadline(market, contract, tradesOn)
      ? contract
      : targetMonth(market, account, tradesOn);
    kept.set(month, (kept.get(month) ?? 0) + quantity);
  }
  return kept;
}

/** No order names a month that has stopped trading, whatever the book holds. */
function stoppedMonth({ market, held }: Holding, tradesOn: Day): Holding['obstacle'] {
  const { symbol, instrument } = market;
  const session = tradingDayFrom(calendarFor(market), tradesOn);
  for (const [contract, quantity] of held) {
    const last = instrument ? lastTradingDay(contract, instrument.specification) : Infinity;
    if (last >= session) continue;
    const state =
      instrument && lastTradeRule(instrument.specification)
        ? `has expired: it stopped trading on ${formatDay(last)}`
        : `may have expired: its deadline was ${formatDay(last)}, and its catalogue entry gives no last trading day`;
    const message = `${symbol}: The book holds ${quantity} of ${contract}, which ${state}. Import the broker's trades that closed it, or say what is held.`;
    return blocker('stopped', symbol, message, { kind: 'positions' });
  }
  return undefined;
}

/** A month at its deadline goes whole. So does a former instrument, since the new one takes its place. */
function closed({ market, held, isFormer }: Holding, terms: Terms): Partial<Holding> {
  if (held.size > 0) requireConfirmed(market);
  const kept = [...held].flatMap(([contract, quantity]) => {
    const canWait = !isFormer && isBeforeDeadline(market, contract, terms.tradesOn);
    const left = canWait ? Math.abs(quantity) - largestOrder(market, contract, terms) : 0;
    return left > 0 ? [[contract, Math.sign(quantity) * left] as const] : [];
  });
  return { kept: new Map(kept), isClosing: true };
}

/** Refuses a market whose data or terms allow no order. */
function outlook(holding: Holding, terms: Terms): Partial<Holding> {
  const { market, held, target, restriction, isFormer } = holding;
  const { account, permissions, tradesOn, unrated } = terms;
  const { symbol, instrument } = market;
  const obstacle = stoppedMonth(holding, tradesOn);
  if (obstacle) return { kept: held, obstacle };
  if (restriction === 'close') return closed(holding, terms);
  if (restriction === 'freeze' || (restriction && (held.size === 0 || isFormer))) {
    const due = [...held.keys()].find((month) => !isBeforeDeadline(market, month, tradesOn));
    if (due !== undefined && target?.dormant)
      throw new Refusal(
        'data',
        `${symbol}: The deadline of ${due} has come, and the market has no recent prices to roll on. Close it, or import newer prices.`,
      );
    return { kept: rolledOnly(holding, terms) };
  }
  const isDormant = target?.dormant === true && held.size > 0;
  if (!isDormant && target?.weight) {
    if (instrument && unrated.includes(instrument.specification.currency)) return { kept: held };
    const allowStale = permissions.allowStale || restriction !== undefined;
    return { lot: targetLot(market, account, tradesOn, allowStale) };
  }
  if (!isDormant) return closed(holding, terms);
  requireConfirmed(market);
  const message = `${symbol}: It has no new price since ${formatDay(market.lastDate)}, so the model cannot give it a weight, but you hold it. Choose to hold or close it.`;
  const choice = blocker('dormant', symbol, message, { kind: 'dormant', market: symbol });
  return { kept: held, obstacle: choice };
}

function holdingOf(
  start: Pick<Holding, 'market' | 'target' | 'isFormer'>,
  positions: Held[],
  terms: Terms,
): Holding {
  const { symbol } = start.market;
  const restriction = ownValue(terms.permissions.restrict, symbol);
  const held = new Map(positions.map(({ contract, quantity }) => [contract, quantity]));
  const holding = { ...start, held, restriction };
  try {
    return { ...holding, ...outlook(holding, terms) };
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    const { message, remedies = [] } = error.advice;
    const obstacle =
      restriction === 'freeze'
        ? blocker('unsized', symbol, message, ...remedies)
        : blocker(
            'unsized',
            symbol,
            `${message.slice(0, -1)}, or freeze it and trade the rest.`,
            ...remedies,
            { kind: 'freeze', markets: [symbol] },
          );
    return { ...holding, kept: held, obstacle };
  }
}

/** The market's own holding, then one for each other instrument that it has `positions` in, which are net. */
export function holdingsOf(
  market: QuotedMarket,
  positions: Held[],
  target: Target | undefined,
  terms: Terms,
): Holding[] {
  const { symbol, instrument: linked } = market;
  const isLinked = ({ instrument, contract }: Held) =>
    !instrument || (linked && identityOf(instrument, contract) === identityOf(linked, contract));
  const others = positions.filter((position) => !isLinked(position));
  const own = holdingOf({ market, target }, positions.filter(isLinked), terms);
  const former = [
    ...Map.groupBy(others, ({ instrument }) => instrument?.specification.id).values(),
  ].map((same) =>
    holdingOf(
      {
        market: { ...market, instrument: same[0].instrument ?? null, liquidity: undefined },
        isFormer: true,
      },
      same,
      terms,
    ),
  );
  const edited = former.find(
    (one) => one.market.instrument?.specification.id === linked?.specification.id,
  );
  const [was, is] = [edited?.market.instrument?.specification, linked?.specification];
  if (!was || !is || own.restriction === 'freeze') return [own, ...former];
  const message = `${symbol}: The book holds ${was.id} of ${was.size} ${was.unit} in ${was.currency}, and the catalogue now has ${is.size} ${is.unit} in ${is.currency}. Undo the catalogue change, or if it is right, say what is held again.`;
  const obstacle = blocker('edited', symbol, message, { kind: 'positions' });
  return [
    { ...own, lot: undefined, kept: own.held, isClosing: false, obstacle },
    ...former.map((one) => ({ ...one, kept: one.held, isClosing: false })),
  ];
}

export function netHeld({ held }: Holding): number {
  return [...held.values()].reduce((sum, quantity) => sum + quantity, 0);
}

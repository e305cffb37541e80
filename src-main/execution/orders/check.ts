// All that there is to say about sized orders, beyond the morning check and the book.

import { calendarDate, type Day, formatDay } from '../../common/dates';
import { blocker, type Finding, warning } from '../../common/findings';
import { counted, listed, percent, suggestion } from '../../common/phrases';
import { type Contract, deliveryYear, isInCycle } from '../../futures/contracts';
import { calendarOf, isTradingDay, tradingDayFrom } from '../../futures/holidays';
import { ownValue } from '../account';
import { type Position, RESTRICTED } from '../portfolio';
import { type Holding, owedBy, type Terms } from './holding';
import type { OrderLine } from './lines';
import { type SizedOrders, TRACKABLE } from './sizing';

/** A month with no price that delivers more years ahead than this is a slip. */
const FURTHEST_YEARS = 6;

function twinMarkets(holdings: Holding[]): Finding[] {
  const used = holdings
    .filter(({ target, held }) => target !== undefined || held.size > 0)
    .filter(({ isFormer }) => !isFormer);
  return [...Map.groupBy(used, ({ market }) => market.instrument?.specification.id)]
    .filter(([id, linked]) => id !== undefined && linked.length > 1)
    .map(([id = '', linked]) =>
      blocker(
        'twins',
        null,
        `${listed(linked.map(({ market }) => market.symbol))} are the same exchange contract, ${id}, so their orders would collide. Run the study with one of them.`,
      ),
    );
}

/** A misspelt name would leave the market that was meant without its restriction, limit or pin. */
function strayNames(holdings: Holding[], { account, permissions }: Terms): Finding[] {
  const namesOf = (some: Holding[]) => some.map(({ market }) => market.symbol);
  const all = namesOf(holdings);
  const settings: [object, string[], string][] = [
    [permissions.restrict, all, 'is to be frozen or only reduced'],
    [account.maxContracts, all, 'has a limit in contracts'],
    [account.contracts, all, 'has a contract to trade'],
    [account.margins, all, 'has a margin'],
    [account.pins, namesOf(holdings.filter(({ target }) => target)), 'has a pinned month'],
  ];
  return settings.flatMap(([record, known, what]) =>
    Object.keys(record)
      .filter((name) => !known.includes(name))
      .map((name) =>
        blocker(
          'stray-name',
          name,
          `${name} ${what}, but is not in this portfolio. Correct or remove that. ${suggestion(name, known)}`,
        ),
      ),
  );
}

function doubtfulMonths({ market, held }: Holding, tradesOn: Day): Finding[] {
  const { symbol, instrument, prices } = market;
  const about = (contract: Contract, what: string) =>
    `${symbol}: The positions hold ${contract}, which ${what}`;
  return [...held.keys()].flatMap((contract): Finding | [] => {
    const isRemote =
      !prices.has(contract) &&
      deliveryYear(contract) > calendarDate(tradesOn).year + FURTHEST_YEARS;
    const remote = `has no price and is over ${FURTHEST_YEARS} years away. Correct the month, or remove the position.`;
    if (isRemote) return blocker('wrong-month', symbol, about(contract, remote));
    if (!instrument || prices.has(contract) || isInCycle(contract, instrument.specification.cycle))
      return [];
    const fault =
      'is not one of its liquid months and has no price. Check that the month is right.';
    return warning('odd-month', symbol, about(contract, fault));
  });
}

function freedom({ market, target, restriction, held, isClosing, isFormer }: Holding): Finding[] {
  const { symbol, instrument } = market;
  const isClosed = !target && held.size > 0 && isClosing && restriction !== 'close';
  const why = isFormer
    ? `${symbol} now trades another contract, so the position in ${instrument?.specification.id ?? ''} is closed`
    : `${symbol} is not in this portfolio's universe, so its position is closed`;
  if (isClosed) return [warning('closed', symbol, `${why}.`)];
  if (!restriction || isFormer) return [];
  return [
    warning('restricted', symbol, `${symbol} ${RESTRICTED[restriction]}, whatever its weight.`),
  ];
}

function unevenRoll({ market, quantity }: Position): Finding {
  const message = `${market}: The legs of its roll filled unevenly, so these orders ${quantity > 0 ? 'buy' : 'sell'} ${Math.abs(quantity)} to bring it back to its frozen size. To keep it as it is, lift the freeze and set it again.`;
  return warning('uneven-roll', market, message);
}

function orderType(lines: OrderLine[], { account }: Terms): Finding[] {
  const refusing = lines.filter(
    ({ trade, instrument }) => trade !== 0 && instrument.specification.noMarketOnClose,
  );
  const markets = [...new Set(refusing.map(({ market }) => market))];
  const message = `IB takes no market-on-close order in ${listed(markets)}. Choose another order type, or freeze ${markets.length > 1 ? 'them' : 'it'}.`;
  return account.orderType === 'MOC' && markets.length > 0
    ? [blocker('order-type', null, message, { kind: 'freeze', markets })]
    : [];
}

function holidays(lines: OrderLine[], tradesOn: Day): Finding[] {
  const day = tradingDayFrom('weekdays', tradesOn);
  const shut = lines.filter(
    ({ trade, instrument }) =>
      trade !== 0 && !isTradingDay(calendarOf(instrument.specification), day),
  );
  const message = `${formatDay(day)} is an exchange holiday for ${listed([...new Set(shut.map(({ market }) => market))], 30)}. Those orders may be rejected, or wait for the next session.`;
  return shut.length > 0 ? [warning('holiday', null, message)] : [];
}

function valuation({ market, contract, priceNote, value }: OrderLine): Finding[] {
  const unvalued = `${market} ${contract} could not be valued, so the pre-trade limits do not count it.`;
  return [
    ...(priceNote ? [warning('other-price', market, `${market} ${contract}: ${priceNote}`)] : []),
    ...(Number.isNaN(value) ? [warning('unvalued', market, unvalued)] : []),
  ];
}

/** What the account's limits on size made of the orders. */
function shaping({ lines, atLimit }: SizedOrders, { account }: Terms): Finding[] {
  const slowed = [...lines.values()].flat().flatMap(({ market, later }) => {
    if (!later) return [];
    const message = `${market}: The limit on an order's size leaves ${counted(Math.abs(later), 'contract')} to ${later > 0 ? 'buy' : 'sell'} on later days.`;
    return warning('later', market, message);
  });
  const limited = atLimit.map((market) => {
    const most = counted(ownValue(account.maxContracts, market) ?? 0, 'contract');
    return warning(
      'at-limit',
      market,
      `${market}: The model wants more than its limit of ${most}.`,
    );
  });
  return [...slowed, ...limited];
}

/** Opening orders that reach less than this share of the model's gross exposure surprise a manager. */
const WELL_SHORT = 0.8;

/** From flat, many trades do not pay within the month that `size` allows them. */
function shortOpening({ lines, weights, heldBack }: SizedOrders): Finding[] {
  const holdings = [...lines.keys()];
  if (holdings.some(({ held }) => held.size > 0)) return [];
  const free = weights.flatMap((weight, at) => {
    const { market, lot, target } = holdings[at];
    const [aim, size] = [target?.weight ?? 0, weight].map(Math.abs);
    return lot && !heldBack[at] ? { symbol: market.symbol, aim, size } : [];
  });
  const [aimed, reached] = (['aim', 'size'] as const).map((key) =>
    free.reduce((sum, own) => sum + own[key], 0),
  );
  if (reached >= WELL_SHORT * aimed) return [];
  const furthest = free
    .filter(({ aim, size }) => size < aim)
    .sort((one, other) => other.aim - other.size - (one.aim - one.size))
    .slice(0, 3);
  const message = `These opening orders reach a gross exposure of ${percent(reached, 0)}, against the model's ${percent(aimed, 0)}, and fall shortest in ${listed(furthest.map(({ symbol }) => symbol))}. The rest is under one contract, or would not repay its trading cost within a month.`;
  return [warning('short-opening', null, message)];
}

/** Of NAV. Missing a smaller contract than this changes nothing that a manager would notice. */
const NOTICEABLE = 0.01;

/** Markets whose weight is less than one contract, where a smaller contract exists. */
function coarseMarkets(holdings: Holding[], { account }: Terms): Finding[] {
  return holdings.flatMap(({ market: { symbol, smaller }, lot, target }) => {
    const [weight, value] = [Math.abs(target?.weight ?? 0), (lot?.value ?? 0) / account.nav];
    if (!smaller || value < NOTICEABLE || weight >= value || weight < smaller.share * value)
      return [];
    const message = `${symbol}: One contract is ${percent(value, 1)} of NAV, and its weight is ${percent(weight)}. ${smaller.entry} is ${percent(smaller.share * value)}, so consider trading that.`;
    return warning('coarse', symbol, message, {
      kind: 'trade',
      market: symbol,
      entry: smaller.entry,
    });
  });
}

export function checkOrders(sized: SizedOrders, leftAlone: Position[], terms: Terms): Finding[] {
  const [holdings, lines] = [[...sized.lines.keys()], [...sized.lines.values()].flat()];
  const { minimumNav } = sized.rounding;
  const tooSmall = `Below a NAV of about ${Number(minimumNav.toPrecision(2)).toLocaleString('en-US')}, plain rounding to whole contracts would add tracking error of over ${percent(TRACKABLE, 0)} of the predicted volatility.`;
  return [
    ...strayNames(holdings, terms),
    ...twinMarkets(holdings),
    // The page shows only the first until they are opened, so what may stop an order leads, and advice ends.
    ...holidays(lines, terms.tradesOn),
    ...holdings.flatMap(freedom),
    ...holdings.flatMap((holding) => owedBy(holding, terms).map(unevenRoll)),
    ...holdings.flatMap((holding) => doubtfulMonths(holding, terms.tradesOn)),
    ...shaping(sized, terms),
    ...orderType(lines, terms),
    ...lines.flatMap(valuation),
    ...leftAlone.map(({ market, contract, quantity }) =>
      warning(
        'left-alone',
        null,
        `Not recognised, so left alone: ${quantity} of ${market} ${contract}.`,
      ),
    ),
    ...shortOpening(sized),
    ...coarseMarkets(holdings, terms),
    ...(terms.account.nav < minimumNav ? [warning('too-small', null, tooSmall)] : []),
  ];
}

/** The study's limits that the orders leave unmet, with what keeps them so. */
export function missedLimits({ lines, rounding, misses }: SizedOrders): Finding[] {
  const named = (kind: Holding['restriction'], words: string) => {
    const own = [...lines.keys()].filter(
      ({ restriction, isFormer }) => restriction === kind && !isFormer,
    );
    return own.length > 0 ? [`${listed(own.map(({ market }) => market.symbol))} ${words}`] : [];
  };
  const causes = [
    ...named('freeze', 'frozen'),
    ...named('close', 'closed'),
    ...named('reduce', 'only reduced'),
    ...(rounding.alone.dropped > 0 ? ['the no-trade band'] : []),
    ...([...lines.values()].flat().some(({ later }) => later) ? ['trades left for later'] : []),
  ];
  const cause = causes.length > 0 ? `, with ${listed(causes)},` : '';
  return misses.map(({ name, value, limit }) =>
    warning(
      'missed-limit',
      null,
      `In whole contracts${cause} ${name} is ${percent(value, 3)}, against a ${value < limit && limit !== 0 ? 'floor' : 'limit'} of ${percent(limit, 3)}.`,
    ),
  );
}

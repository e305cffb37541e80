// An account's NAV from close to close: what was last stated, the money paid in and out since, and the P&L.

import type { Day } from '../../common/dates';
import type { Account } from '../account';
import type { Book } from '../book/state';

export interface Capital {
  /** Until an event says otherwise. Where it does not follow, the P&L leaves it alone, as a trading level. */
  follows: boolean;
  /** By date, and within one in the order of booking. Each holds from its date's close. The first states a NAV. */
  events: ({ date: Day; nav: number; follows?: boolean } | { date: Day; flow: number })[];
}

/** What is in an earlier base currency says nothing of this one. An undated opening entry comes before all. */
export function capitalOf({ standing }: Book, { currency, navFollows }: Account): Capital {
  const events = standing
    .flatMap(({ date: own, valuation, keepsNav, flow }): Capital['events'] => {
      const date = own ?? -Infinity;
      if (flow?.currency === currency) return [{ date, flow: flow.amount }];
      return valuation?.currency === currency && !keepsNav
        ? [{ date, nav: valuation.nav, follows: valuation.navFollows }]
        : [];
    })
    .sort((one, other) => one.date - other.date || 0);
  const first = events.map(switchOf).find((follows) => follows !== undefined);
  return {
    follows: first === undefined ? navFollows : !first,
    events: events.slice(events.findIndex((event) => 'nav' in event)),
  };
}

function switchOf(event: Capital['events'][number]): boolean | undefined {
  return 'nav' in event ? event.follows : undefined;
}

function followsAfter({ follows }: Capital, events: Capital['events']): boolean {
  return events.reduce((last, event) => switchOf(event) ?? last, follows);
}

/**
 * The NAV that stands on a date but for the P&L, and the date from which that counts. Today's trading
 * level is the last one entered, whatever its date, so that it sizes the very next orders.
 */
export function statedNav(
  capital: Capital,
  date: Day,
): { nav: number; since: Day; follows: boolean } {
  const events = followsAfter(capital, capital.events)
    ? capital.events.filter((event, at) => at === 0 || event.date <= date)
    : capital.events;
  const follows = followsAfter(capital, events);
  const [stated, ...later] = events.slice(events.findLastIndex((event) => 'nav' in event));
  const flows = later.map((event) => ('flow' in event && event.date <= date ? event.flow : 0));
  return {
    nav: flows.reduce((sum, flow) => sum + flow, 'nav' in stated ? stated.nav : NaN),
    since: stated.date,
    follows,
  };
}

export interface NavDay {
  /** At the close before, which is what the day's return is on. */
  opening: number;
  nav: number;
  /** Paid in since the date before. */
  flow: number;
  /** By how much a stated NAV differed from the one that the book had reached: fees and interest, mostly. */
  restated: number;
  /** Whether the day's P&L moved it. */
  navFollows: boolean;
}

/** `pnl` has an entry for each date. The first stated NAV stands before its own date too. */
export function navPath(capital: Capital, dates: Day[], pnl: number[]): NavDay[] {
  const { events } = capital;
  let { follows } = capital;
  let [nav, next] = ['nav' in events[0] ? events[0].nav : NaN, 0];
  return dates.map((date, row) => {
    let [flow, restated] = [0, 0];
    const applyBefore = (day: Day) => {
      for (; next < events.length && events[next].date < day; next++) {
        const event = events[next];
        if ('flow' in event) flow += event.flow;
        else restated += event.nav - nav;
        nav = 'flow' in event ? nav + event.flow : event.nav;
        follows = switchOf(event) ?? follows;
      }
    };
    applyBefore(date);
    // What came before the first date is part of the opening NAV.
    if (row === 0) flow = restated = 0;
    const [opening, navFollows] = [nav, follows];
    if (follows) nav += pnl[row];
    applyBefore(date + 1);
    return { opening, nav, flow, restated, navFollows };
  });
}

// The risk of what a portfolio holds, and of what it would hold after today's orders.

import { type Day, formatDay } from '../../common/dates';
import { type Finding, warning, withSeverity } from '../../common/findings';
import { listed } from '../../common/phrases';
import { Refusal } from '../../common/refusal';
import { advice } from '../../common/remedies';
import { symbolsOf } from '../../engine/data/panel';
import type { RiskBook, Shocks } from '../../engine/reporting/risk';
import { type OrderLine, sumOf } from '../../execution/orders/lines';
import { marginOf } from '../../execution/orders/pre-trade';
import { permissionsSchema } from '../../execution/portfolio';
import { studyPanel } from '../data/study-panel';
import { withMarkets } from '../data/universe';
import type { Services } from '../runtime/services';
import { atSize } from './live';
import { type Ticket, writeTicket } from './ticket';
import { positionsAsOf, type Trader, traderOf } from './trader';

/** Months of one market offset each other in its weight, but each has to be closed. */
function bookOf(symbols: string[], lines: OrderLine[], nav: number): RiskBook {
  const byMarket = Map.groupBy(lines, ({ market }) => market);
  const column = (part: (line: OrderLine) => number) =>
    Float64Array.from(symbols, (symbol) =>
      sumOf(byMarket.get(symbol)?.filter(({ target }) => target !== 0) ?? [], part),
    );
  return {
    weights: column(({ target, value }) => (target * value) / nav || 0),
    contracts: column(({ target }) => target),
    ofVolume: column(({ target, volume }) => Math.abs(target) / (volume ?? NaN)),
  };
}

/** What is held can be measured even where the model cannot be run. */
async function ticketFor(
  services: Services,
  trader: Trader,
): Promise<Ticket & { hasOrders: boolean }> {
  try {
    return { ...(await writeTicket(services, trader)), hasOrders: true };
  } catch (error) {
    if (!(error instanceof Refusal) || error.kind === 'cancelled') throw error;
    const permissions = { ...trader.permissions, rollsOnly: true };
    return { ...(await writeTicket(services, { ...trader, permissions })), hasOrders: false };
  }
}

function caveatsOf({ lines, leftAlone, findings, date, asOf }: Ticket): Finding[] {
  const unvalued = [...lines.filter(({ held, value }) => held !== 0 && !value), ...leftAlone];
  const names = listed([...new Set(unvalued.map(({ market }) => market))], 30);
  const has = (...codes: string[]) => findings.filter(({ code }) => codes.includes(code));
  const stopped = has('stopped').flatMap(({ market }) => market ?? []);
  const say = (code: string, message: string) => warning(code, null, message);
  return [
    ...(unvalued.length > 0
      ? [
          say(
            'unvalued',
            `Held, but left out of these figures, because a price, a rate or the market is missing: ${names}.`,
          ),
        ]
      : []),
    ...has('unconfirmed')
      .map(() => say('unconfirmed', 'Some orders still await their fills, and count as not held.'))
      .slice(0, 1),
    ...has('stale')
      .map(() => say('stale', `The figures use the prices of ${date}, and today is ${asOf}.`))
      .slice(0, 1),
    ...withSeverity(has('print', 'crawl', 'nav'), 'blocker').map((own) => ({
      ...own,
      severity: 'warning' as const,
    })),
    ...(stopped.length > 0
      ? [
          say(
            'stopped',
            `These figures count contracts that have expired, in ${listed(stopped, 30)}. Book the trades that closed them.`,
          ),
        ]
      : []),
    ...has('no-model'),
  ];
}

export async function riskOfPortfolio(
  services: Services,
  { name, date, shocks }: { name: string; date?: Day; shocks: Shocks },
) {
  const permissions = permissionsSchema.parse({});
  const present = await traderOf(services, {
    from: { portfolio: name },
    account: {},
    permissions,
    date,
    isSure: false,
  });
  if (!present.positions)
    throw new Refusal(
      'input',
      advice('The positions are not known. Say what is held, even if it is nothing.', {
        kind: 'positions',
      }),
    );
  const trader = { ...present, positions: positionsAsOf(present, date) };
  const ticket = await ticketFor(services, trader);
  const { account, study } = trader;

  const wanted = new Set([...(study.markets ?? []), ...ticket.lines.map(({ market }) => market)]);
  const known = await withMarkets(services, study.synthetic, (all) =>
    all.map(({ symbol }) => symbol),
  );
  const { panel } = await studyPanel(services, {
    ...atSize(trader, trader.decidedAt).study,
    markets: [...wanted].filter((symbol) => known.includes(symbol)),
    end: ticket.asOf,
    ...(!ticket.hasOrders && { features: [] }),
  });
  if (panel.dates.length === 0)
    throw new Refusal('data', `There are no prices up to ${ticket.asOf}. Choose a later date.`);

  const sides = [ticket.lines.map((line) => ({ ...line, target: line.held })), ticket.lines];
  const books = sides.map((lines) => bookOf(symbolsOf(panel), lines, account.nav));
  const last = panel.dates.length - 1;
  const risks = await services.runner.run(services.job, 'measureRisk', [
    panel,
    study.covariance,
    last,
    books,
    shocks,
  ]);
  const [held, after] = risks.map((risk, side) => ({
    ...risk,
    margin: marginOf(sides[side], account),
  }));
  return {
    ...held,
    nav: account.nav,
    currency: account.currency,
    /** Null if there are no orders to go by. They may be blocked. */
    after: ticket.hasOrders && ticket.isWhole ? after : null,
    areOrdersBlocked: withSeverity(ticket.findings, 'blocker').length > 0,
    findings: caveatsOf({ ...ticket, date: formatDay(panel.dates[last]) }),
  };
}

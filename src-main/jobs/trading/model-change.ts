// Another model on the same book: what it would trade, and the change itself.

import { type Day, formatDay, lastOnOrBefore, parseDay, today } from '../../common/dates';
import { withSeverity } from '../../common/findings';
import { counted, inMoney, listed, percent, spokenName } from '../../common/phrases';
import { Refusal, refuseField } from '../../common/refusal';
import { dateText } from '../../execution/book/view';
import { costOfOrder } from '../../execution/orders/cost';
import { modelsOf, permissionsSchema } from '../../execution/portfolio';
import { requirePast } from '../../execution/typed-numbers';
import { addEntry } from '../../store/book';
import { savePortfolio } from '../../store/portfolios';
import { withMarkets } from '../data/universe';
import type { Services } from '../runtime/services';
import type { Dated } from './bookkeeping';
import { modelOfRun } from './live';
import { type Snapshot, snapshotOf } from './snapshot';
import { type Ticket, writeTicket } from './ticket';
import { traderOf } from './trader';
import { lastClose } from './valuation';

const VOLATILITY_ROWS = 63;

export interface ModelChange extends Dated {
  name: string;
  run: number;
  model?: string;
}

function candidateFor(services: Services, { portfolio }: Snapshot, { run, model }: ModelChange) {
  const candidate = { ...modelOfRun(services, run, model), runId: run };
  if (candidate.study.synthetic !== portfolio.study.synthetic)
    throw refuseField(
      'run',
      'One of the two is on synthetic markets and the other on real ones. Choose another run, or adopt it as a portfolio of its own.',
    );
  if (run === portfolio.runId && candidate.study.models[0].name === portfolio.study.models[0].name)
    throw refuseField('run', `That is already the model of ${portfolio.name}.`);
  return candidate;
}

async function withCosts(services: Services, synthetic: boolean, { lines, date }: Ticket) {
  const orders = lines.filter(({ trade }) => trade !== 0);
  return withMarkets(services, synthetic, (markets) =>
    orders.map((line) => {
      const { dates = [], returns = new Float64Array() } =
        markets.find(({ symbol }) => symbol === line.market)?.series() ?? {};
      const end = lastOnOrBefore(dates, parseDay(date)) + 1;
      const recent = returns.slice(Math.max(end - VOLATILITY_ROWS, 0), end).filter(Number.isFinite);
      const volatility =
        Math.sqrt(recent.reduce((sum, change) => sum + change ** 2, 0) / recent.length) || 0;
      const { market, contract, held, target, trade, value } = line;
      return {
        market,
        contract,
        held,
        target,
        trade,
        notional: trade * value,
        cost: costOfOrder(line, volatility),
      };
    }),
  );
}

/** The first orders that it would give. Nothing is saved. */
export async function previewModelChange(services: Services, change: ModelChange) {
  const snapshot = snapshotOf(services.workspace, change.name);
  const candidate = candidateFor(services, snapshot, change);
  const { date, isSure } = change;
  const permissions = permissionsSchema.parse({ allowStale: true });
  const trader = await traderOf(services, {
    from: { portfolio: change.name },
    account: {},
    permissions,
    date,
    isSure,
  });
  const ticket = await writeTicket(services, { ...trader, ...candidate });
  const orders = await withCosts(services, candidate.study.synthetic, ticket);
  const cost = orders.reduce((sum, order) => sum + (order.cost || 0), 0);
  const { nav, currency } = trader.account;
  const [before, after] = [trader, candidate].map(({ study }) => study.markets ?? []);
  const moved = (verb: string, these: string[], those: string[]) => {
    const names = listed(
      these.filter((symbol) => !those.includes(symbol)),
      30,
    );
    return names && ` It ${verb} ${names}.`;
  };
  const named = `${spokenName(candidate.study.models[0].name)} of run ${change.run}`;
  return {
    verdict: `On the prices of ${ticket.date}, switching to ${named} takes ${counted(orders.length, 'order')} for ${percent(ticket.turnover.actual, 1)} of NAV. They should cost about ${inMoney(cost)} ${currency}, or ${percent(cost / nav, 3)} of NAV, in spreads, commissions and impact.${moved('adds', after, before)}${moved('drops', before, after)}`,
    date: ticket.date,
    currency,
    turnover: ticket.turnover.actual,
    cost,
    predictedVolatility: ticket.predictedVolatility,
    orders,
    findings: withSeverity(ticket.findings, 'blocker').map((own) => ({
      ...own,
      severity: 'warning' as const,
      message: `This would block the orders: ${own.message}`,
    })),
  };
}

/** The book, its restrictions and its record go on. Reversing the entry brings the earlier model back. */
export async function changeModel(services: Services, change: ModelChange) {
  if (!change.isSure) requirePast(change.date, today());
  const snapshot = snapshotOf(services.workspace, change.name);
  const candidate = candidateFor(services, snapshot, change);
  const date: Day | null = change.date ?? (await lastClose(services, snapshot));
  return snapshot.write(({ portfolio, book }, database) => {
    if (portfolio.entry !== snapshot.portfolio.entry)
      throw new Refusal(
        'input',
        'The model changed in the meantime, so your change was not saved. Try again.',
      );
    const last = book.standing.findLast(({ model }) => model);
    if (last?.date && (date ?? Infinity) < last.date)
      throw refuseField(
        'date',
        `Entry ${last.id} changed the model on ${formatDay(last.date)}. Give that date or a later one, or reverse that entry first.`,
      );
    const model = { runId: change.run, name: candidate.study.models[0].name };
    const entryId = addEntry(database, portfolio, { kind: 'model', date, model });
    savePortfolio(database, {
      ...portfolio,
      ...candidate,
      entry: entryId,
      others: modelsOf(portfolio),
    });
    return { entryId, date: dateText(date) };
  });
}

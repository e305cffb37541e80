// Recording orders. They are logged before their file is saved, so none can go out unrecorded.

import { parseDay } from '../../common/dates';
import { type Finding, withSeverity } from '../../common/findings';
import { Refusal } from '../../common/refusal';
import { monthOf, type Order, samePositions } from '../../execution/book/book';
import { type Admission, admit, checkRepeats, isWhatIf } from '../../execution/book/outgoing';
import { heldView } from '../../execution/book/view';
import { stopsWeights } from '../../execution/morning/findings';
import type { OrderPlan } from '../../execution/orders/plan';
import { isDeadline } from '../../execution/orders/rolls';
import { capitalOf } from '../../execution/pnl/nav';
import type { Position } from '../../execution/portfolio';
import { requireNearNav } from '../../execution/typed-numbers';
import type { ExportedFile, Format } from '../../exporting/document';
import { isBrokerLayout, orderDocument, type OrderLayout } from '../../exporting/orders';
import { ticketJson } from '../../exporting/ticket';
import { loadBook } from '../../store/book';
import type { Database } from '../../store/database';
import { exportIds, loadExportRecord, logExport } from '../../store/order-log';
import { APP_VERSION } from '../backtest/runs';
import type { Services } from '../runtime/services';
import { proposalOf, repeatsOfRun, type Ticket, writeTicket } from './ticket';
import type { Trader } from './trader';

export interface ExportChoice {
  layout: OrderLayout;
  format: Format;
  /** Leave to write the day's orders a second time. */
  again: boolean;
  /** The trades that the user was shown. */
  shown?: Position[];
  /** The file's name, if it is not to be the suggested one. */
  savedAs?: string;
}

function ordersOf({ lines, leftAlone }: OrderPlan): Order[] {
  return [
    ...lines.map(({ held, target, price, ...line }) => ({
      ...monthOf(line),
      held,
      target,
      price: Number.isFinite(price) ? price : null,
    })),
    ...leftAlone.map(({ quantity, ...month }) => ({
      ...month,
      held: quantity,
      target: quantity,
      price: null,
    })),
  ];
}

async function record(
  services: Services,
  trader: Trader,
  plan: Ticket,
  { layout, format, again, shown, savedAs }: ExportChoice,
) {
  const { name, runId, account, study, folds, permissions, snapshot, own } = trader;
  const isForBroker = isBrokerLayout(layout);
  const blockers = withSeverity(plan.findings, 'blocker').filter(
    (blocker) => layout !== 'weights' || stopsWeights(blocker),
  );
  const document = orderDocument(name ?? `run ${runId}`, study.synthetic, plan, account, layout);
  if (blockers.length > 0)
    throw new Refusal('data', [...blockers, { message: 'No orders were written.' }]);
  const proposal = proposalOf(trader, plan, parseDay(plan.asOf));
  const byName = proposal.trades.map((trade) => ({ ...trade, instrument: null }));
  if (shown && !samePositions(shown, byName))
    throw new Refusal(
      'data',
      'The orders have changed since they were shown, so none were written. Look at them again.',
    );
  const file = await services.runner.run(services.job, 'renderFile', [document, format]);

  const log = (database: Database, { findings, ...admission }: Admission) => {
    // A list that is not to be traded must not be saved over that day's real one.
    const fileName = admission.isLook && layout !== 'weights' ? `preview-${file.name}` : file.name;
    const about = { createdAt: new Date().toISOString(), file: savedAs ?? fileName, layout };
    const exportId = logExport(
      database,
      { bookId: snapshot?.portfolio.id ?? null, synthetic: study.synthetic },
      {
        ...about,
        appVersion: APP_VERSION,
        portfolio: name,
        runId,
        plan: ticketJson(plan),
        supersedes: admission.supersedes ?? undefined,
        account,
        permissions,
        positions: trader.positions?.map(heldView) ?? [],
        coefficients: folds[folds.length - 1].coefficients,
      },
      {
        ...account,
        ...about,
        ...admission,
        isForBroker,
        pricedOn: parseDay(plan.date),
        tradeDate: proposal.tradeDate,
        orders: ordersOf(plan),
        weights: plan.markets.map((each) => ({ ...each, market: each.symbol })),
      },
    );
    return { ...file, name: fileName, exportId, findings: [...trader.findings, ...findings] };
  };
  const sending = {
    purpose: layout === 'weights' ? layout : isForBroker ? 'broker' : 'list',
    isWhatIf: own !== undefined && isWhatIf(own, account),
    again,
  } as const;
  if (snapshot)
    return snapshot.write(({ portfolio, book }, database) => {
      const admission = admit(book, proposal, sending);
      if (isForBroker && !trader.isSure) requireNearNav(own ?? account, account);
      if (JSON.stringify(book.restrictions) !== JSON.stringify(snapshot.book.restrictions))
        throw new Refusal(
          'data',
          'A restriction changed while these orders were being sized. Try again.',
        );
      const capital = (entries: typeof book) =>
        JSON.stringify(capitalOf(entries, portfolio.account));
      if (portfolio.entry !== snapshot.portfolio.entry || capital(book) !== capital(snapshot.book))
        throw new Refusal(
          'data',
          'The model or the NAV changed while these orders were being sized. Try again.',
        );
      return log(database, admission);
    });
  return services.workspace.write((database) => {
    const repeats = repeatsOfRun(database, trader, proposal);
    const findings = checkRepeats(repeats, proposal.tradeDate, sending);
    const isLook = layout === 'weights';
    return log(database, {
      isAwaited: false,
      isLook,
      positionsGiven: true,
      supersedes: null,
      findings,
    });
  });
}

/** Its `findings` are those of the export itself. The file's warnings are those of its orders. */
export async function exportOrders(
  services: Services,
  trader: Trader,
  choice: ExportChoice,
): Promise<ExportedFile & { exportId: number; findings: Finding[] }> {
  const ticket = await writeTicket(services, trader);
  try {
    return await record(services, trader, ticket, choice);
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    const lines = new Set([...ticket.findings.filter(isDeadline), ...error.lines]);
    throw new Refusal(error.kind, [...lines], error.problems);
  }
}

/** Newest first, and all of them without a `limit`. */
export function listExports(database: Database, bookId: number | null, limit = Infinity) {
  const { lists, statuses } = loadBook(database, bookId);
  const byId = new Map(lists.map((list) => [list.id, list]));
  return exportIds(database, bookId)
    .reverse()
    .slice(0, limit)
    .map((id) => {
      const [logged, list] = [loadExportRecord(database, id), byId.get(id)];
      const status = (list && statuses.get(list)) ?? 'replaced';
      return {
        id,
        status,
        ...logged,
        file: list?.file ?? logged.file,
        isLook: list?.isLook ?? false,
      };
    });
}

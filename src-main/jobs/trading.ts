// Today's orders for a portfolio or a run, and their export.

import { type Day, formatDay, today } from '../common/dates';
import { Refusal } from '../common/refusal';
import type { OrderPlan } from '../execution/orders';
import {
  type Account,
  type LiveModel,
  type Permissions,
  type Position,
  renameInModel,
} from '../execution/portfolio';
import type { ExportedFile, Format } from '../exporting/document';
import { isBrokerLayout, orderDocument, type OrderLayout } from '../exporting/orders';
import { modelIndex } from '../exporting/weights';
import { importTarget, marketRecords } from '../store/markets';
import { listExports, logExport, type LoggedExport, settleExports } from '../store/portfolios';
import { loadRun } from '../store/runs';
import { instrumentOf } from './instruments';
import { adoptModel, liveTargets } from './live';
import { APP_VERSION } from './runs';
import type { Services } from './services';
import { withMarkets } from './universe';

export interface Trader extends LiveModel {
  /** Null for orders made straight from a run. */
  name: string | null;
  runId: number;
  account: Account;
  positions: Position[] | null;
}

export interface Ticket extends OrderPlan {
  asOf: string;
  refitDue: string | null;
  /** When these very orders went out before, and in which layouts. */
  repeats: { createdAt: string; layout: string }[];
}

/** A run's model under the markets' present names. */
export function modelOfRun(
  { workspace }: Services,
  id: number,
  name: string | undefined,
): LiveModel {
  const run = loadRun(workspace.database, id);
  const markets = run.panel.synthetic ? [] : marketRecords(workspace.database);
  return renameInModel(
    adoptModel(run, modelIndex(run.result.study, name)),
    (symbol) => importTarget(markets, symbol)?.symbol ?? symbol,
  );
}

/** Synthetic data never grows, so its own last date stands for today. */
export async function orderDate(
  services: Services,
  { study }: LiveModel,
  stated: Day | undefined,
): Promise<Day> {
  return (
    stated ??
    (study.synthetic ? withMarkets(services, true, ([market]) => market.summary.last) : today())
  );
}

function tradesOf({ tradeDate, lines }: OrderPlan): string {
  return JSON.stringify([
    tradeDate,
    lines
      .filter(({ trade }) => trade !== 0)
      .map(({ market, contract, trade }) => [market, contract, trade]),
  ]);
}

function repeatsOf(log: LoggedExport[], plan: OrderPlan): Ticket['repeats'] {
  const same = plan.lines.some(({ trade }) => trade !== 0)
    ? log.filter(
        (entry) =>
          entry.layout !== 'weights' &&
          entry.status !== 'unsaved' &&
          tradesOf(entry.plan) === tradesOf(plan),
      )
    : [];
  return same.map(({ createdAt, layout }) => ({ createdAt, layout }));
}

export async function writeTicket(
  services: Services,
  trader: Trader,
  permissions: Permissions,
  stated: Day | undefined,
): Promise<Ticket> {
  const { study, account } = trader;
  const asOf = await orderDate(services, trader, stated);
  const { targets, refitDue, warnings } = await liveTargets(services, trader, asOf);
  const positions = trader.positions ?? [];
  const instruments = await withMarkets(services, study.synthetic, (markets) =>
    markets
      .filter(
        ({ symbol }) =>
          study.markets?.includes(symbol) || positions.some(({ market }) => market === symbol),
      )
      .map((market) => instrumentOf(market, targets.date, asOf)),
  );
  const plan = await services.runner.run(services.job, 'planOrders', [
    {
      targets,
      instruments,
      positions,
      account,
      permissions,
      asOf,
      executionLag: study.executionLag,
    },
  ]);
  const log = listExports(services.workspace.database, trader.name);

  if (!trader.positions)
    plan.blockers.unshift({
      message:
        'Say what is held now, even if it is nothing (--positions FILE or --flat). Otherwise the whole book could be bought twice.',
    });
  const open = log.find(({ status }) => status === 'open');
  if (
    open &&
    open.plan.tradeDate !== plan.tradeDate &&
    JSON.stringify(open.positions) === JSON.stringify(positions)
  ) {
    plan.blockers.unshift({
      message: `The orders for ${open.plan.tradeDate} have not been confirmed, so the positions may be out of date. Confirm their fills, or say what is held (ballast portfolio confirm NAME).`,
    });
  }
  for (const symbol of Object.keys(account.pins).filter(
    (pinned) => !study.markets?.includes(pinned),
  )) {
    plan.blockers.push({
      message: `${symbol} has a pinned month but is not in this portfolio. Correct or remove the pin.`,
    });
  }
  return {
    ...plan,
    warnings: [...warnings, ...plan.warnings],
    asOf: formatDay(asOf),
    refitDue,
    repeats: repeatsOf(log, plan),
  };
}

export interface ExportChoice {
  layout: OrderLayout;
  format: Format;
  /** Leave to send a portfolio's orders to a broker a second time. */
  again: boolean;
}

/** The orders are logged before their file is saved, so none can go out unrecorded. */
export async function exportOrders(
  services: Services,
  trader: Trader,
  permissions: Permissions,
  stated: Day | undefined,
  { layout, format, again }: ExportChoice,
): Promise<ExportedFile & { exportId: number }> {
  const { name, runId, account, study, folds } = trader;
  const plan = await writeTicket(services, trader, permissions, stated);
  // Weights need no contracts, so only stale data stops them.
  const blockers = plan.blockers.filter(
    ({ lift }) => layout !== 'weights' || lift?.kind === 'stale',
  );
  const document = orderDocument(name ?? `run ${runId}`, study.synthetic, plan, account, layout);
  if (blockers.length > 0)
    throw new Refusal(
      'data',
      [...blockers.map(({ message }) => message), 'No orders were written.'].join('\n'),
    );
  const file = await services.runner.run(services.job, 'renderFile', [document, format]);

  return services.workspace.write((database) => {
    const log = listExports(database, name);
    const repeats = layout === 'weights' ? [] : repeatsOf(log, plan);
    const warning =
      repeats.length > 0
        ? [
            `These same orders were already exported at ${repeats[0].createdAt}. Sending both would double them.`,
          ]
        : [];
    if (
      name !== null &&
      !again &&
      isBrokerLayout(layout) &&
      repeats.some((earlier) => isBrokerLayout(earlier.layout as OrderLayout))
    ) {
      throw new Refusal(
        'input',
        `${warning[0]} If the first file was never sent, say so (--again).`,
      );
    }
    const awaitsFills = name !== null && layout !== 'weights';
    if (awaitsFills) settleExports(database, name, 'replaced');
    const inputs = {
      account,
      permissions,
      positions: trader.positions ?? [],
      coefficients: folds[folds.length - 1].coefficients,
    };
    const exportId = logExport(
      database,
      {
        createdAt: new Date().toISOString(),
        appVersion: APP_VERSION,
        portfolio: name,
        runId,
        file: file.name,
        layout,
        plan,
        supersedes: awaitsFills ? log.find(({ status }) => status === 'open')?.id : undefined,
        ...inputs,
      },
      awaitsFills ? 'open' : 'replaced',
    );
    return { ...file, exportId, warnings: [...warning, ...file.warnings] };
  });
}

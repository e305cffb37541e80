// A portfolio's P&L: its book, marked on the workspace's sound prices, beside the models that it has had.

import { type Day, formatDay } from '../../common/dates';
import { type Finding, warning } from '../../common/findings';
import { Refusal, refuseField } from '../../common/refusal';
import { openLists } from '../../execution/book/exports';
import { inTurn, type ModelRecord } from '../../execution/pnl/model';
import { type Performance, withPerformance } from '../../execution/pnl/performance';
import { drawUpStatement } from '../../execution/pnl/statement';
import { modelsInTurn, type PortfolioModel } from '../../execution/portfolio';
import type { Services } from '../runtime/services';
import { atSize, livePath, orderDate, setUpTo, withoutDoubts } from './live';
import { type Marking, markingOf } from './marking';
import { snapshotOf } from './snapshot';
import { ratesFor, statedAccount } from './valuation';

/** A model's days, or why there are none. The account's own P&L does not depend on them. */
async function recordOf(
  services: Services,
  model: PortfolioModel & { from: Day },
  account: Parameters<typeof atSize>[1],
  { prints, request: { until } }: Marking,
): Promise<ModelRecord & { from: Day; findings: Finding[] }> {
  const { from } = model;
  try {
    const doubts = prints.filter(({ market }) => model.study.markets?.includes(market));
    const setup = withoutDoubts(await setUpTo(services, atSize(model, account), until), doubts);
    const { panel, study, folds } = setup;
    const { path } = await livePath(services, model, setup);
    const record = await services.runner.run(services.job, 'modelDays', [
      panel,
      study,
      folds[0].start,
      path.weights,
      from,
    ]);
    return { ...record, from, findings: [] };
  } catch (error) {
    if (!(error instanceof Refusal) || error.kind === 'cancelled') throw error;
    const message = `The model could not be run, so its P&L is shown as 0, and the breakdown of the gap means little. ${error.message}`;
    return {
      days: new Map(),
      expected: null,
      from,
      findings: [warning('no-model', null, message)],
    };
  }
}

export async function portfolioPnl(
  services: Services,
  name: string,
  { from = -Infinity, date }: { from?: Day; date?: Day },
): Promise<Performance> {
  const state = snapshotOf(services.workspace, name);
  const { portfolio, book } = state;
  const until = await orderDate(services, portfolio, date);
  if (from > until)
    throw refuseField(
      'from',
      `The period starts on ${formatDay(from)}, after it ends on ${formatDay(until)}. Swap the two.`,
    );
  const rates = ratesFor(services, portfolio);
  const marking = await markingOf(services, state, rates, until);
  const account = statedAccount(state, rates, until);
  const records = await Promise.all(
    modelsInTurn(portfolio, book.standing, until - 1).map((model) =>
      recordOf(
        services,
        { ...model, from: Math.max(model.from, marking.opening) },
        account,
        marking,
      ),
    ),
  );
  // Here and not in a worker, since copying years of fills to one takes as long as marking them.
  const statement = drawUpStatement({ ...marking.request, from, model: inTurn(records) });
  const awaited = openLists(book)
    .map(({ tradeDate }) => formatDay(tradeDate))
    .filter((tradeDate) => statement.days.some((day) => day.date >= tradeDate))
    .map((tradeDate) =>
      warning(
        'unconfirmed',
        null,
        `The orders for ${tradeDate} await their fills, and count as unfilled until you book them.`,
      ),
    );
  const findings = [
    ...records.flatMap((own) => own.findings),
    ...awaited,
    ...marking.findings,
    ...statement.findings,
  ];
  const expected = records.map((own) => ({ from: own.from, moments: own.expected }));
  return withPerformance({ ...statement, findings }, expected);
}

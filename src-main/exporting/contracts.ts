// The whole contracts that a run's account held, on one decision date or on all of them.

import { type Day, formatDay, lastOnOrBefore } from '../common/dates';
import { listed } from '../common/phrases';
import { Refusal } from '../common/refusal';
import { advice } from '../common/remedies';
import { symbolsOf } from '../engine/data/panel';
import type { Document } from './document';
import { describeExport, type ExportedRun, outsideTest, SYNTHETIC_NOTE } from './weights';

const NOT_ORDERS = "A backtest's positions, not orders: they take no account of what you hold.";

/** A row a decision date, with null where a market was held in fractions or had no price yet. */
function contractRows({ result, panel, backtest }: ExportedRun, model: number) {
  const { account, weights } = backtest.models[model].path;
  if (!account)
    throw new Refusal(
      'input',
      advice(`Run ${result.id} has no account size, and so no contracts. Run it again with one.`, {
        kind: 'nav',
      }),
    );
  const width = panel.markets.length;
  const isFraction = (at: number) => Number.isNaN(account.contracts[at]) && weights[at] !== 0;
  const inFractions = symbolsOf(panel).filter((_, market) =>
    account.variances.some((_, day) => isFraction(day * width + market)),
  );
  return {
    on: (day: number) =>
      Array.from({ length: width }, (_, market) =>
        isFraction(day * width + market) ? null : account.contracts[day * width + market] || 0,
      ),
    warnings: [
      ...(panel.synthetic ? [SYNTHETIC_NOTE] : []),
      ...(inFractions.length > 0
        ? [`Blank where contracts are fractional: ${listed(inFractions)}.`]
        : []),
    ],
  };
}

/** Those decided on the last date up to `wanted`. */
export function contractsOn(run: ExportedRun, model: number, wanted: Day | undefined): Document {
  const { panel, backtest } = run;
  const { on, warnings } = contractRows(run, model);
  const row = lastOnOrBefore(panel.dates, wanted ?? Infinity);
  if (row < backtest.folds[0].start) throw outsideTest(run);
  const date = formatDay(panel.dates[row]);
  const note = panel.synthetic ? SYNTHETIC_NOTE : NOT_ORDERS;
  return {
    ...describeExport(run, model, 'contracts', date),
    sheet: {
      name: 'contracts',
      columns: ['date', 'market', 'contracts', 'contract', 'symbol', 'note'],
      rows: on(row - backtest.folds[0].start).map((count, market) => [
        date,
        panel.markets[market].symbol,
        count,
        panel.marks?.months[row * panel.markets.length + market] || null,
        panel.quoting?.terms[market]?.entry ?? null,
        note,
      ]),
    },
    warnings,
  };
}

export function contractHistory(run: ExportedRun, model: number): Document {
  const { panel, backtest } = run;
  const { on, warnings } = contractRows(run, model);
  const dates = [...panel.dates.subarray(backtest.folds[0].start)];
  return {
    ...describeExport(run, model, 'contracts', 'history'),
    sheet: {
      name: 'contracts',
      columns: ['date', ...symbolsOf(panel)],
      rows: dates.map((date, day) => [formatDay(date), ...on(day)]),
    },
    warnings,
  };
}

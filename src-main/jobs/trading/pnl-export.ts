// A portfolio's P&L as a table, or as a page that prints.

import { type Day, formatDay, parseDay, today } from '../../common/dates';
import { messagesOf } from '../../common/findings';
import { spokenName } from '../../common/phrases';
import type { ExportedFile, Format } from '../../exporting/document';
import { type PNL_ROWS, pnlDocument } from '../../exporting/pnl';
import { APP_VERSION } from '../backtest/runs';
import type { Services } from '../runtime/services';
import { portfolioPnl } from './pnl';
import { riskOfPortfolio } from './risk';
import { snapshotOf } from './snapshot';

interface PnlExport {
  name: string;
  from?: Day;
  date?: Day;
  by: (typeof PNL_ROWS)[number];
  format: Format | 'html';
}

export async function exportPnl(
  services: Services & { reportFile: string },
  { name, by, format, ...period }: PnlExport,
): Promise<ExportedFile> {
  const { runner, job, workspace, reportFile } = services;
  const pnl = await portfolioPnl(services, name, period);
  const { portfolio, book } = snapshotOf(workspace, name);
  const { synthetic, models } = portfolio.study;
  const document = { ...pnlDocument(name, synthetic, pnl, by), warnings: messagesOf(pnl.findings) };
  if (format !== 'html') return runner.run(job, 'renderFile', [document, format]);

  const risk =
    pnl.period &&
    (await riskOfPortfolio(services, { name, date: parseDay(pnl.period.to), shocks: {} }));
  const changes = book.standing.flatMap((entry) =>
    entry.model && entry.date !== null
      ? `On ${formatDay(entry.date)} it switched to ${spokenName(entry.model.name)} of run ${entry.model.runId}`
      : [],
  );
  const heading = { name, synthetic, date: formatDay(today()), appVersion: APP_VERSION };
  const model = { ...models[0], runId: portfolio.runId };
  return runner.run(job, 'writeStatement', [
    reportFile,
    { ...heading, model, changes, pnl, risk },
    document.title,
  ]);
}

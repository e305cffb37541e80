// Reads files side by side, then saves them all or none.

import { Refusal } from '../common/refusal';
import type { ImportOptions } from '../importing/options';
import type { SourceFile } from '../importing/tables/table';
import type { ImportReport } from '../store/imports';
import type { Services } from './services';

const READING_SHARE = 0.6;

export async function importFiles(
  { runner, job, workspace }: Services,
  sources: SourceFile[],
  options: ImportOptions,
): Promise<ImportReport> {
  const shares = sources.map(() => 0);
  const reads = sources.map((source, index) =>
    runner.run(job, 'readFile', [source, options], (done) => {
      shares[index] = done;
      job.report({
        stage: `Reading ${source.name}`,
        done: (READING_SHARE * shares.reduce((sum, share) => sum + share)) / sources.length,
      });
    }),
  );
  const faults = (await Promise.allSettled(reads)).flatMap((read) =>
    read.status === 'rejected' ? [read.reason as unknown] : [],
  );
  if (faults.length > 0) throw combine(faults);
  return runner.run(job, 'saveImport', [workspace.path, await Promise.all(reads)], (done) => {
    job.report({ stage: 'Saving', done: READING_SHARE + (1 - READING_SHARE) * done });
  });
}

/** One refusal that lists every file at fault, so that they can all be mended in one go. */
function combine(faults: unknown[]): unknown {
  const refusals = faults.filter(
    (fault): fault is Refusal => fault instanceof Refusal && fault.kind !== 'cancelled',
  );
  if (refusals.length < faults.length)
    return faults.find((fault) => !refusals.includes(fault as Refusal));
  const message = [...refusals.map((refusal) => refusal.message), 'Nothing was imported.'].join(
    '\n',
  );
  return new Refusal(
    'data',
    message,
    refusals.flatMap(({ problems }) => problems),
  );
}

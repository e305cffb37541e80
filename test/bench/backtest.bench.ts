import { cpus } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, test } from 'vitest';
import { PAPER_END, presetStudy } from '../../src-main/engine/presets';
import { runBacktest } from '../../src-main/jobs/backtest';
import { Job } from '../../src-main/jobs/job';
import { defaultWorkerCount, WorkerPool } from '../../src-main/jobs/pool';
import { StageCache } from '../../src-main/jobs/stage-cache';
import { studyPanel } from '../../src-main/jobs/study-panel';
import { setUp } from '../../src-main/jobs/training';
import { Workspace } from '../../src-main/store/workspace';
import { hasSharedData, SHARED, WORKER_FILE } from '../support/environment';
import { Scratch, scratch } from '../support/scratch';
import { hasReference, peakMemory, referenceTimes, report, REPORT_MEMORY, timed } from './harness';

const REAL_FILES = join(SHARED, 'data/multiple-prices');
const place = new Scratch();
const runner = new WorkerPool(WORKER_FILE);
const workspace = new Workspace(place.workspace);
let reference;

beforeAll(() => {
  console.log(
    `${cpus()[0].model}, ${defaultWorkerCount()} workers, Node ${process.versions.node}, ${hasSharedData ? 'real' : 'synthetic'} data`,
  );
  if (!hasReference)
    console.log(
      'No reference: it needs ../shared, and BALLAST_PYTHON naming a Python with numpy, scipy, pandas and daqp.',
    );
  if (hasSharedData) place.json('import', REAL_FILES);
  reference = referenceTimes('paper-1', 'paper-6');
});
afterAll(async () => {
  await runner.close();
  workspace.close();
  await place.remove();
});

test.each(['paper-1', 'paper-6'])('%s', async (name) => {
  const study = { ...presetStudy(name), end: PAPER_END, synthetic: !hasSharedData };
  const services = () => ({ runner, workspace, cache: new StageCache(), job: new Job() });
  const panel = await studyPanel(services(), study);
  const toMetrics = async () => {
    const compute = services();
    const finished = await runBacktest(compute, await setUp(compute, panel, study));
    await runner.run(compute.job, 'preview', [
      finished.panel,
      finished.study,
      finished.backtest,
      false,
    ]);
  };
  report(`${name}, series to metrics, no cache`, await timed(toMetrics, 15, 5), reference[name]);
});

test.skipIf(!hasSharedData)('import', async () => {
  let stderr;
  const importAfresh = () =>
    ({ stderr } = Object.assign(scratch(), { env: { NODE_OPTIONS: REPORT_MEMORY } }).ballast(
      'import',
      REAL_FILES,
    ));
  report(
    'Import of the 21 files, whole process',
    await timed(importAfresh, 3),
    reference.read,
    peakMemory(stderr),
  );
});

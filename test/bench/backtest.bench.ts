import { createWriteStream } from 'node:fs';
import { cpus } from 'node:os';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { afterAll, beforeAll, test } from 'vitest';
import { Arena } from '../../native/arena';
import { BlockMoments } from '../../native/moments';
import { formatDay } from '../../src-main/common/dates';
import { blockTables, buildDesign } from '../../src-main/engine/fitting/design';
import { IN_SAMPLE, SimulatedMarket } from '../../src-main/engine/paper/simulated-market';
import { PAPER_END, presetStudy } from '../../src-main/engine/study/presets';
import { runBacktest } from '../../src-main/jobs/backtest/backtest';
import { setUp } from '../../src-main/jobs/backtest/training';
import { studyPanel } from '../../src-main/jobs/data/study-panel';
import { previewModels } from '../../src-main/jobs/research/previews';
import { runSweep } from '../../src-main/jobs/research/sweeps';
import { Job } from '../../src-main/jobs/runtime/job';
import { defaultWorkerCount, WorkerPool } from '../../src-main/jobs/runtime/pool';
import { StageCache } from '../../src-main/jobs/runtime/stage-cache';
import { Workspace } from '../../src-main/store/workspace';

import { hasSharedData, SHARED, WORKER_FILE } from '../support/environment';
import { panelOf, randomReturns, returnsCsv, studyOf, weekdays } from '../support/markets';
import { Scratch, scratch } from '../support/scratch';
import {
  hasReference,
  peakMemory,
  referenceTimeOfManaged,
  referenceTimeOn,
  referenceTimes,
  report,
  REPORT_MEMORY,
  timed,
} from './harness';

const REAL_FILES = join(SHARED, 'data/multiple-prices');
const place = new Scratch();
const runner = new WorkerPool(WORKER_FILE);
const workspace = new Workspace(place.workspace);
const paper = (name) => ({ ...presetStudy(name), end: PAPER_END, synthetic: !hasSharedData });
const services = () => ({ runner, workspace, cache: new StageCache(), job: new Job() });
const watched = () => Object.assign(scratch(), { env: { NODE_OPTIONS: REPORT_MEMORY } });
let reference;

async function toMetrics(keyed, study) {
  const compute = services();
  const finished = await runBacktest(compute, await setUp(compute, keyed, study));
  await previewModels(compute, finished);
  return finished;
}

beforeAll(() => {
  console.log(
    `${cpus()[0].model}, ${defaultWorkerCount()} workers, Node ${process.versions.node}, ${hasSharedData ? 'real' : 'synthetic'} data`,
  );
  if (!hasReference)
    console.log(
      'No reference: it needs ../shared, and BALLAST_PYTHON naming a Python with numpy, scipy, pandas and daqp.',
    );
  if (hasSharedData) place.json('import', REAL_FILES, '--close', 'last-row');
  reference = referenceTimes('paper-1', 'paper-6');
});
afterAll(async () => {
  await runner.close();
  workspace.close();
  await place.remove();
});

test.each(['paper-1', 'paper-6'])('%s', async (name) => {
  const panel = await studyPanel(services(), paper(name));
  const { iterations, design, folds } = await toMetrics(panel, paper(name));
  const perSolve = `${(iterations / (2 * (design.days - folds[0].start))).toFixed(2)} QP iterations a solve`;
  report(
    `${name}, series to metrics, no cache`,
    await timed(() => toMetrics(panel, paper(name)), 21, 10),
    reference[name],
    perSolve,
  );
});

test('managed', async () => {
  const study = { ...presetStudy('managed'), synthetic: !hasSharedData };
  const panel = await studyPanel(services(), study);
  const time = await timed(() => toMetrics(panel, study), 11, 4);
  report('managed, series to metrics, no cache', time, referenceTimeOfManaged());
});

test('sweep', async () => {
  const steps = (unit) => Array.from({ length: 10 }, (_, step) => unit * (step + 1));
  const axes = [
    { path: 'constraints.box', values: steps(0.025) },
    { path: 'riskAversion', values: steps(10) },
  ];
  report(
    'paper-6 over 10 boxes x 10 risk aversions',
    await timed(() => runSweep(services(), paper('paper-6'), axes), 3),
    100 * reference['paper-6'],
  );
});

test('whole process', async () => {
  const flags = [
    'run',
    '--preset',
    'paper-6',
    '--paper-end',
    ...(hasSharedData ? [] : ['--synthetic']),
  ];
  report(
    'ballast run of paper-6, whole process',
    await timed(() => place.ballast(...flags), 7, 1),
    reference['paper-6'],
  );
  report('ballast --version, whole process', await timed(() => place.ballast('--version'), 5));
});

test('memory under a sweep that overflows the cache', () => {
  const decays = Array.from({ length: 100 }, (_, step) => (0.89 + step / 1000).toFixed(3));
  const own = watched();
  const study = own.write('study.json', JSON.stringify(paper('paper-6')));
  const flags = ['--db', place.workspace, '--vary', `covariance.decay=${decays}`];
  console.log(
    `paper-6 over 100 decays: ${peakMemory(own.ballast('sweep', study, ...flags).stderr)}`,
  );
});

test('gradient', async () => {
  const market = new SimulatedMarket({
    seed: 1,
    assets: 10,
    featuresEach: 3,
    rho: 0,
    signalToNoise: 0.005,
    degree: 1,
    window: 100,
  });
  const fit = market.fit('ewma', {}, 10);
  let steps;
  const time = await timed(
    () =>
      ({ iterations: steps } = market.descend(
        market.objective({ box: 0.25 }, 10, 1),
        fit,
        fit.theta,
        10,
        { steps: 100, tolerance: 0 },
      )),
    5,
    1,
  );
  report(`${steps} IPO-GRAD steps on ${IN_SAMPLE.length} days`, time, reference['paper-6']);
});

const wideStudy = (days, settings = {}) =>
  studyOf({
    features: [21, 63, 252].map((window) => ({ kind: 'trend', window })),
    covariance: { shrinkage: 0.3 },
    constraints: { net: 0 },
    models: [{ method: 'ols' }, { method: 'ipo', realised: 'ewma' }],
    walkForward: { firstTest: formatDay(weekdays(0.4 * days + 1).at(-1)), refitMonths: 24 },
    ...settings,
  });

/** The same study through the command, for the peak memory of a process that does nothing else. */
function runAlone(returns, study) {
  const own = watched();
  own.ballast('import', own.write('returns.csv', returnsCsv(returns)), '--as', 'returns');
  const file = own.write('study.json', JSON.stringify(study));
  const { stderr } = own.ballast('sweep', file, '--vary', 'seed=1');
  return { returnsFile: own.path('returns.csv'), memory: peakMemory(stderr) };
}

test.each([100, 250])('%i markets', async (markets) => {
  const [returns, study] = [randomReturns(1, markets, 2500), wideStudy(2500)];
  const panel = { key: 'wide', panel: panelOf(returns) };
  const time = await timed(() => toMetrics(panel, study), markets > 100 ? 3 : 7);
  const { returnsFile, memory } = runAlone(returns, study);
  const compared = referenceTimeOn(returnsFile, study, markets > 100 ? 1 : 3);
  report(`${markets} markets, 2,500 days`, time, compared, memory);
});

test('managed on 100 markets', () => {
  const { memory } = runAlone(randomReturns(1, 100, 9500), {
    ...presetStudy('managed'),
    start: undefined,
  });
  console.log(`managed on 100 markets, 9,500 days: ${memory}`);
});

test('more coefficients than training days', async () => {
  const study = wideStudy(620, { walkForward: { firstTest: formatDay(weekdays(561).at(-1)) } });
  for (const markets of [250, 500]) {
    const panel = { key: 'short', panel: panelOf(randomReturns(1, markets, 620)) };
    const time = await timed(() => toMetrics(panel, study), 3);
    report(`${markets} markets, ${3 * markets} coefficients, 620 days`, time);
  }
});

test('gross, turnover and volatility caps', async () => {
  const panel = { key: 'capped', panel: panelOf(randomReturns(1, 120, 1500)) };
  const limits = { net: 0, box: 0.05, gross: 3 };
  const ungrossed = wideStudy(1500, { constraints: { ...limits, gross: undefined } });
  report('120 markets, net and box', await timed(() => toMetrics(panel, ungrossed), 5, 1));
  let plain;
  for (const [name, caps] of [
    ['net, box and gross', {}],
    ['and a turnover cap', { turnover: 0.1 }],
    ['and a volatility cap too', { turnover: 0.1, volatility: 0.02 }],
  ]) {
    const study = wideStudy(1500, { constraints: { ...limits, ...caps } });
    const time = await timed(() => toMetrics(panel, study), 5, 1);
    plain ??= time;
    report(
      `120 markets, ${name}`,
      time,
      undefined,
      `${(time / plain).toFixed(1)} times the gross cap's`,
    );
  }
});

test('ten times the days', async () => {
  for (const days of [2500, 25_000]) {
    const [returns, study] = [randomReturns(1, 24, days), wideStudy(days)];
    const panel = { key: 'long', panel: panelOf(returns) };
    const time = await timed(() => toMetrics(panel, study), 9, 2);
    report(`24 markets, ${days} days`, time, undefined, runAlone(returns, study).memory);
  }
});

test('kernel', async () => {
  for (const markets of [24, 249]) {
    const tables = {
      ...blockTables(
        buildDesign(
          panelOf(randomReturns(1, markets, 520)),
          studyOf({ features: [{ kind: 'trend', window: 5 }], covariance: { shrinkage: 0.3 } }),
        ),
        1,
      ),
      days: 64,
    };
    const settings = {
      ahead: 2,
      equalities: { rows: new Float64Array(), targets: new Float64Array() },
    };
    const repeats = markets > 100 ? 3 : 201;
    const fitting = await timed(
      () => new BlockMoments(tables, settings).normalEquations([0, 64], [{ loss: 'ewma' }]),
      repeats,
      repeats,
    );
    const arena = new Arena();
    arena.kernel.setBlock(markets, 0, 0);
    const [product, a, b] = [0, 1, 2].map(() => arena.reserve(16 * markets ** 2));
    const multiplying = await timed(
      () => arena.kernel.multiply(product, a, b, 0),
      10 * repeats,
      repeats,
    );
    const rate = (flops, milliseconds) => `${(flops / milliseconds / 1e6).toFixed(1)} GFLOP/s`;
    // A day is n^3 for the inverse and n^3 for Q D Q. Work of order n^2 is timed but not counted.
    console.log(
      `Kernel at n = ${markets}, one thread: ${rate(64 * 2 * markets ** 3, fitting)}; its matrix product alone ${rate(4 * markets ** 3, multiplying)}`,
    );
  }
});

test.skipIf(!hasSharedData)('import', async () => {
  let stderr;
  report(
    'Import of the 21 files, whole process',
    await timed(() => ({ stderr } = watched().ballast('import', REAL_FILES)), 3),
    reference.read,
    peakMemory(stderr),
  );
});

test.each([500_000, 5_000_000])('import of %i rows', async (rows) => {
  const own = watched();
  function* lines() {
    yield 'date,market,contract,close,volume,open interest\n';
    for (const [day, date] of weekdays(rows / 500, '1985-01-07')
      .map(formatDay)
      .entries()) {
      const year = Number(date.slice(0, 4));
      yield Array.from(
        { length: 500 },
        (_, at) =>
          `${date},MKT${at % 100},${year + 1 + Math.floor(at / 100)}03,${(100 + ((day * 7 + at) % 31) / 8).toFixed(3)},${900 - at},${950 - at}\n`,
      ).join('');
    }
  }
  await pipeline(Readable.from(lines()), createWriteStream(own.path('long.csv')));
  let stderr;
  report(
    `Import of ${rows} rows, whole process`,
    await timed(() => ({ stderr } = own.ballast('import', 'long.csv')), 1),
    undefined,
    `${peakMemory(stderr)}, ${own.json('markets').length} markets`,
  );
});

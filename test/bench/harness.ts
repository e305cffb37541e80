import { execFileSync, spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { hasSharedData, SHARED } from '../support/environment';

const PYTHON = process.env.BALLAST_PYTHON ?? 'python3';
// Settings that pin OpenBLAS to a slower kernel would flatter Ballast.
const env = { ...process.env, OPENBLAS_CORETYPE: undefined, OPENBLAS_L2_SIZE: undefined };

export const hasReference =
  hasSharedData &&
  spawnSync(PYTHON, ['-c', 'import numpy, scipy, pandas, daqp'], { env }).status === 0;

export function median(values) {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

/** The median of `repeats` timings in milliseconds, after `warmUps` that do not count. */
export async function timed(work, repeats, warmUps = 0) {
  const times = [];
  for (let repeat = 0; repeat < warmUps + repeats; repeat++) {
    const start = performance.now();
    await work(repeat);
    times.push(performance.now() - start);
  }
  return median(times.slice(warmUps));
}

/** The same for several pieces of work, taken in turn, so that a machine that slows down slows them alike. */
export async function timedInTurn(works, repeats, warmUps = 0) {
  const times = works.map(() => []);
  for (let repeat = 0; repeat < warmUps + repeats; repeat++)
    for (const [at, work] of works.entries()) times[at].push(await timed(work, 1));
  return times.map((own) => median(own.slice(warmUps)));
}

/** Runs Python with the reference's modules importable, and returns the JSON that it prints. */
export function python(script, ...parameters) {
  return JSON.parse(
    execFileSync(PYTHON, ['-B', '-c', script, ...parameters], {
      cwd: join(SHARED, 'reference'),
      env,
      encoding: 'utf8',
    }),
  );
}

const TIME_REAL_STUDIES = `
import json, sys, time, backtest, futures
from pathlib import Path
began = time.perf_counter()
returns, carry = futures.load_folder(Path('../data/multiple-prices'), None, '1986-03-01', '2020-12-31')
times = {'read': [time.perf_counter() - began]}
for name in sys.argv[1:]:
    study = json.loads(Path(f'../expected/real/{name}.study.json').read_text())
    times[name] = [backtest.run(study, returns, {'carry': carry})[1] for _ in range(5)]
print(json.dumps(times))`;

/** The reference's median milliseconds to read the real files, and to compute each study. */
export function referenceTimes(...studies) {
  if (!hasReference) return {};
  return Object.fromEntries(
    Object.entries(python(TIME_REAL_STUDIES, ...studies)).map(([name, seconds]) => [
      name,
      1000 * median(seconds),
    ]),
  );
}

const TIME_MANAGED = `
import json, after_costs
study = json.load(open('../expected/after-costs/real-managed.study.json'))
tables = after_costs.load(study, '../data/multiple-prices')
print(json.dumps([after_costs.run(study, *tables)[1] for _ in range(3)]))`;

export function referenceTimeOfManaged() {
  return hasReference ? 1000 * median(python(TIME_MANAGED)) : undefined;
}

const TIME_AT_SIZE = `
import json, sys, at_size
study = json.loads(sys.argv[1])
print(json.dumps(at_size.run(study, *at_size.load(study, sys.argv[2], '../data/terms.csv'))[1]))`;

/** `folder` has each market's exported series. */
export function referenceTimeAtSize(study, folder) {
  return hasReference ? 1000 * python(TIME_AT_SIZE, JSON.stringify(study), folder) : undefined;
}

const TIME_WIDE_STUDY = `
import json, sys, backtest, pandas
returns = pandas.read_csv(sys.argv[1], index_col=0, parse_dates=True)
print(json.dumps([backtest.run(json.loads(sys.argv[2]), returns, {})[1] for _ in range(int(sys.argv[3]))]))`;

export function referenceTimeOn(returnsFile, study, repeats) {
  return hasReference
    ? 1000 * median(python(TIME_WIDE_STUDY, returnsFile, JSON.stringify(study), String(repeats)))
    : undefined;
}

export function report(work, milliseconds, reference = undefined, remark = '') {
  const time = (value) =>
    (value < 1000 ? `${value.toFixed(0)} ms` : `${(value / 1000).toFixed(2)} s`).padStart(9);
  const comparison = reference
    ? `  reference ${time(reference)}  ${(reference / milliseconds).toFixed(1).padStart(5)}x`
    : '';
  console.log(`${work.padEnd(44)}${time(milliseconds)}${comparison}  ${remark}`.trimEnd());
}

/** Linux starts `maxRSS` at the parent's size, so there the kernel's own high-water mark is read. */
const PRINT_PEAK = `
import { readFileSync } from 'node:fs';
import { isMainThread } from 'node:worker_threads';
const peak = () => process.platform === 'linux'
  ? /VmHWM:\\s*(\\d+)/.exec(readFileSync('/proc/self/status', 'utf8'))[1]
  : process.resourceUsage().maxRSS;
if (isMainThread) process.on('exit', () => console.error('peak', peak()));`;

/** Makes a process print its peak memory as it exits. */
export const REPORT_MEMORY = `--import=data:text/javascript,${encodeURIComponent(PRINT_PEAK)}`;

export function peakMemory(stderr) {
  return `peak ${Math.round(Number(/peak (\d+)/.exec(stderr)[1]) / 1024)} MB`;
}

// Installs and builds a checkout, whenever it is missing or out of date.

import { createRequire } from 'node:module';

// Required for speed, as in node-runtime.js.
const require = createRequire(import.meta.url);
const {
  existsSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} = require('node:fs');
const { dirname, join } = require('node:path');
const { fileURLToPath } = require('node:url');

export const ROOT = dirname(dirname(fileURLToPath(import.meta.url)));

const SOURCES = ['src-main', 'src-renderer', 'native', 'build/vite.config.ts', 'package.json'];
const STAMP = join(ROOT, 'out', '.built');

function readJson(...path) {
  return JSON.parse(readFileSync(join(ROOT, ...path), 'utf8'));
}

/** Stops the process if the command fails. `quiet` keeps its output off stdout, and shows it only then. */
export function run(command, parameters, { quiet = false, ...options } = {}) {
  const { status, error, output } = require('node:child_process').spawnSync(command, parameters, {
    cwd: ROOT,
    stdio: quiet ? 'pipe' : 'inherit',
    ...options,
  });
  if (status === 0) return;
  console.error(error?.message ?? output.join(''));
  process.exit(status ?? 1);
}

/** The script behind a package's command. Running it with this Node needs no shell and no PATH. */
export function toolPath(packageName, command = packageName) {
  const { bin } = readJson('node_modules', packageName, 'package.json');
  return join(ROOT, 'node_modules', packageName, typeof bin === 'string' ? bin : bin[command]);
}

export function runTool(packageName, parameters, { command, ...options } = {}) {
  run(process.execPath, [toolPath(packageName, command), ...parameters], options);
}

export function ensureInstalled() {
  const { dependencies, devDependencies } = readJson('package.json');
  const isInstalled = ([name, version]) =>
    existsSync(join(ROOT, 'node_modules', name, 'package.json')) &&
    readJson('node_modules', name, 'package.json').version === version;
  if (Object.entries({ ...dependencies, ...devDependencies }).every(isInstalled)) return;
  console.error('Installing dependencies…');
  run('npm ci --ignore-scripts --include=dev', [], { shell: true, stdio: ['ignore', 2, 2] });
}

/** A folder's own time counts, since deleting a file changes nothing else. */
function lastChange(path) {
  const status = statSync(path);
  if (!status.isDirectory()) return status.mtimeMs;
  return Math.max(status.mtimeMs, ...readdirSync(path).map((name) => lastChange(join(path, name))));
}

export function build() {
  console.error('Building Ballast…');
  rmSync(STAMP, { force: true });
  runTool('assemblyscript', ['--config', 'native/asconfig.json'], { command: 'asc', quiet: true });
  runTool('vite', ['build', '--config', 'build/vite.config.ts'], { quiet: true });
  writeFileSync(STAMP, '');
}

export function ensureBuilt() {
  // An installed package has its build and no sources.
  if (!existsSync(join(ROOT, 'src-main'))) return;
  if (
    existsSync(STAMP) &&
    SOURCES.every((source) => lastChange(join(ROOT, source)) <= statSync(STAMP).mtimeMs)
  )
    return;
  ensureInstalled();
  build();
}

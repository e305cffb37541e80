// Finds a Node that can run Ballast. The SQLite driver crashes on anything before 22.14.

import module from 'node:module';

// Every command comes through here. Importing these would load all that they can, where most need little.
const require = module.createRequire(import.meta.url);
const { existsSync, mkdirSync, rmSync, writeFileSync } = require('node:fs');
const { constants, homedir } = require('node:os');
const { delimiter, dirname, join } = require('node:path');

const IS_WINDOWS = process.platform === 'win32';
const INSTALLERS = ['micromamba', 'mamba', 'conda'];

export function isNodeNewEnough(version) {
  const [major, minor] = version.split('.').map(Number);
  return major >= 24 || (major === 23 && minor >= 6) || (major === 22 && minor >= 14);
}

function cacheFolder() {
  if (IS_WINDOWS) return join(process.env.LOCALAPPDATA ?? homedir(), 'ballast', 'Cache');
  if (process.platform === 'darwin') return join(homedir(), 'Library', 'Caches', 'ballast');
  return join(process.env.XDG_CACHE_HOME || join(homedir(), '.cache'), 'ballast');
}

/** Keeps compiled code between commands, which shortens each start. */
export function enableCache() {
  const { directory } = module.enableCompileCache(join(cacheFolder(), 'compiled'));
  if (directory) process.env.NODE_COMPILE_CACHE = directory;
}

/** The path of conda-forge's Node 24, installed on first use, or undefined if it cannot be had. */
function provideNode() {
  const prefix = join(cacheFolder(), 'node-24');
  const node = IS_WINDOWS ? join(prefix, 'node.exe') : join(prefix, 'bin', 'node');
  // Written last, so that an interrupted installation is never used.
  const marker = join(prefix, '.complete');
  if (existsSync(marker)) return node;

  const { spawnSync } = require('node:child_process');
  for (const installer of INSTALLERS) {
    if (spawnSync(installer, ['--version'], { stdio: 'ignore' }).status !== 0) continue;
    console.error(
      `Node ${process.versions.node} is too old for Ballast. Installing Node 24 from conda-forge into ${prefix}.`,
    );
    rmSync(prefix, { recursive: true, force: true });
    mkdirSync(dirname(prefix), { recursive: true });
    const options = [
      'create',
      '--yes',
      '--quiet',
      '--prefix',
      prefix,
      '--override-channels',
      '--channel',
      'conda-forge',
      'nodejs=24',
    ];
    if (
      spawnSync(installer, options, { stdio: ['ignore', 2, 2] }).status === 0 &&
      existsSync(node)
    ) {
      writeFileSync(marker, '');
      return node;
    }
  }
  return undefined;
}

export function rerunOnNewerNode(parameters) {
  const node = provideNode();
  if (!node) {
    console.error(
      `Ballast needs Node 22.14 or later, and this is ${process.versions.node}: install Node 24 from nodejs.org.`,
    );
    process.exit(2);
  }
  if (process.stderr.isTTY || parameters[1] === '--task') {
    console.error(`Node ${process.versions.node} is too old for Ballast, so it runs on ${node}.`);
  }
  const env = { ...process.env, PATH: `${dirname(node)}${delimiter}${process.env.PATH ?? ''}` };
  follow(require('node:child_process').spawn(node, parameters, { stdio: 'inherit', env }));
}

export function passSignals(child) {
  // A terminal sends Ctrl-C to the child itself.
  process.on('SIGINT', () => process.stdin.isTTY || child.kill('SIGINT'));
  process.on('SIGTERM', () => child.kill('SIGTERM'));
}

/** Makes this process stand for its child: signals go down, and the exit code comes up. */
export function follow(child) {
  passSignals(child);
  child.on('exit', (code, signal) => process.exit(code ?? 128 + constants.signals[signal]));
}

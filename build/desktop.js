// `npm start`: the desktop app where it can run, and its browser twin where it cannot.

import { spawn, spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { follow } from './node-runtime.js';
import { ROOT, toolPath } from './setup.js';

const DOWNLOAD_TIMEOUT_MS = 300_000;

function installedRuntime() {
  const folder = join(ROOT, 'node_modules', 'electron');
  if (!existsSync(join(folder, 'path.txt'))) return undefined;
  const runtime = join(folder, 'dist', readFileSync(join(folder, 'path.txt'), 'utf8'));
  return existsSync(runtime) ? runtime : undefined;
}

function downloadRuntime() {
  console.error("Fetching Electron's runtime (once, about 120 MB)…");
  spawnSync(process.execPath, [toolPath('electron', 'install-electron')], {
    stdio: 'ignore',
    timeout: DOWNLOAD_TIMEOUT_MS,
  });
  return installedRuntime();
}

function serveInstead(reason, parameters) {
  console.error(`${reason}, so Ballast runs in your browser instead.`);
  follow(
    spawn(process.execPath, [join(ROOT, 'build', 'launcher.js'), 'serve', ...parameters], {
      stdio: 'inherit',
    }),
  );
}

export function start(parameters) {
  if (process.platform === 'linux' && !process.env.DISPLAY && !process.env.WAYLAND_DISPLAY) {
    return serveInstead('There is no display', parameters);
  }
  const runtime = installedRuntime() ?? downloadRuntime();
  if (!runtime) return serveInstead("Electron's runtime could not be downloaded", parameters);

  // Editors built on Electron set this for their terminals, and it would start a plain Node.
  const env = { ...process.env, ELECTRON_RUN_AS_NODE: undefined };
  // Chromium refuses to sandbox as root.
  const flags = process.getuid?.() === 0 ? ['--no-sandbox'] : [];
  const desktop = spawn(runtime, [ROOT, ...flags, ...parameters], { stdio: 'inherit', env });
  desktop.on('error', ({ code }) =>
    serveInstead(`Electron could not be started (${code})`, parameters),
  );
  desktop.on('exit', (code, signal) => {
    // Chromium aborts where the system forbids its sandbox (Ubuntu 24.04), and 127 is a missing library.
    if (signal === 'SIGTRAP' || signal === 'SIGABRT' || code === 127)
      serveInstead('Electron cannot run on this system', parameters);
    else process.exit(code ?? 1);
  });
}

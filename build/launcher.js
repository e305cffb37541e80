#!/usr/bin/env node
// The one door for the `ballast` command and for every npm script (`--task NAME`).
// It must itself run on an old Node, and with nothing installed.

import { enableCache, isNodeNewEnough, rerunOnNewerNode } from './node-runtime.js';

const [first, task, ...rest] = process.argv.slice(2);

if (!isNodeNewEnough(process.versions.node)) {
  rerunOnNewerNode(process.argv.slice(1));
} else if (first === '--task') {
  const { runTask } = await import('./tasks.js');
  await runTask(task, rest);
} else {
  const { ensureBuilt } = await import('./setup.js');
  ensureBuilt();
  enableCache();
  await import('../out/main/cli.mjs');
}

import { existsSync } from 'node:fs';
import { delimiter, join, resolve } from 'node:path';

export const ROOT = resolve(import.meta.dirname, '../..');
export const FIXTURES = join(ROOT, 'test/fixtures');
export const LAUNCHER = join(ROOT, 'build/launcher.js');
export const WORKER_FILE = join(ROOT, 'out/main/worker.cjs');

/** Vendors' prices cannot be committed, so they live beside the project where they exist at all. */
export const SHARED = resolve(ROOT, '../shared');
export const hasSharedData = existsSync(join(SHARED, 'data/multiple-prices'));

export function findChromium() {
  // The headless shell has no window to draw, and so starts far sooner.
  const names = ['chromium-headless-shell', 'chromium', 'chromium-browser', 'google-chrome'];
  const folders = (process.env.PATH ?? '').split(delimiter);
  const onPath = names.flatMap((name) => folders.map((folder) => join(folder, name)));
  const usual = [
    '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
    'C:/Program Files/Google/Chrome/Application/chrome.exe',
  ];
  return (process.env.CHROMIUM ? [process.env.CHROMIUM] : [...onPath, ...usual]).find((path) =>
    existsSync(path),
  );
}

// `--self-test`: proves on a real runtime what the browser twin cannot. The page itself runs the
// backtest, so the window, the preload script, IPC, a worker, the kernel and SQLite all take part.

import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { app } from 'electron';
import { upkeep } from '../../api/upkeep';
import type { Desktop } from './desktop';
import { log, loggedFailure } from './log';

const [POLL_MS, PATIENCE_MS] = [100, 120_000];

async function waitFor({ window }: Desktop, selector: string): Promise<void> {
  const script = `document.querySelector(${JSON.stringify(selector)}) !== null`;
  while (!(await window.webContents.executeJavaScript(script))) await setTimeout(POLL_MS);
}

/** Rejects on whatever would otherwise hang the test, or end it as if it had passed. */
function mishap({ window }: Desktop, signal: AbortSignal): Promise<never> {
  return new Promise((_, reject) => {
    const fail = (cause: string) => () => reject(new Error(cause));
    setTimeout(PATIENCE_MS, undefined, { signal }).then(fail('It timed out.'), () => undefined);
    window.webContents.on('render-process-gone', fail("The page's process ended."));
    app.on('window-all-closed', fail('The window was closed.'));
    // A listener also keeps Electron from opening its error box.
    process.on('uncaughtException', reject);
    signal.addEventListener('abort', () => process.off('uncaughtException', reject));
  });
}

function check(what: string, holds: boolean): void {
  if (!holds) throw new Error(`Not so: ${what}`);
  log.info(`ok: ${what}`);
}

async function exercise(desktop: Desktop): Promise<void> {
  await desktop.open(join(app.getPath('userData'), 'self-test.ballast'));
  await waitFor(desktop, 'form[aria-label=Settings]');
  log.info('ok: the window shows the page, which has called the backend');
  check(
    'the page cannot reach Node',
    (await desktop.window.webContents.executeJavaScript('typeof require + typeof process')) ===
      'undefinedundefined',
  );

  desktop.command('run');
  await waitFor(desktop, 'figure canvas');
  const [{ id }] = await desktop.backend.call('runs.list', {});
  const { result } = await desktop.backend.call('runs.open', { id });
  check(
    'a backtest ran on the kernel, and was charted',
    result.models.every(({ metrics }) => metrics.volatility > 0),
  );
  const { bytes } = await desktop.backend.call('exports.report', { ids: [id] });
  check('a worker wrote the report', bytes.length > 0);
  const { runs } = await upkeep(desktop.installation.workerFile, 'verifyWorkspace', [desktop.path]);
  check('SQLite holds the run, and passes its integrity check', runs === 1);
}

/** Resolves to the exit code. */
export async function selfTest(desktop: Desktop): Promise<number> {
  const finished = new AbortController();
  try {
    await Promise.race([exercise(desktop), mishap(desktop, finished.signal)]);
    log.info('The self-test passed.');
    return 0;
  } catch (error) {
    log.error(`The self-test failed. ${loggedFailure(error).message}`);
    return 1;
  } finally {
    finished.abort();
    await desktop.close();
  }
}

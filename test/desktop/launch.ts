import { join } from 'node:path';
import { expect, onTestFinished, vi } from 'vitest';
import { pack, unpack } from '../../src-main/api/contract';
import { ROOT } from '../support/environment';

/** Loads the built main process against a fresh stand-in, and waits for its window or its exit. */
export async function launch(workspace) {
  vi.resetModules();
  vi.stubEnv('BALLAST_DB', workspace);
  const electron = await import('./stand-in');
  vi.doMock('electron', () => electron);
  await import(join(ROOT, 'out/main/electron.mjs'));
  electron.becomeReady();
  const { state, app } = electron;
  await expect.poll(() => state.windows[0]?.page ?? state.exitCode).toBeDefined();
  onTestFinished(async () => {
    app.emit('window-all-closed');
    await expect.poll(() => state.exitCode).toBeDefined();
  });

  const [window] = state.windows;
  /** Calls through the built preload, as the page does. */
  const call = (method, input = {}, onProgress = () => {}) =>
    new Promise((resolve) => {
      window.world.ballast.call(pack({ id: method, method, input }), (bytes) => {
        const reply = unpack(bytes);
        if ('progress' in reply) onProgress(reply.progress);
        else resolve(reply);
      });
    });
  return { electron, state, window, call };
}

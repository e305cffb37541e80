// The desktop app's entry point.

import { app, dialog } from 'electron';
import { Backend } from '../../api/backend';
import { Channel } from '../../api/channel';
import { toFailure } from '../../common/refusal';
import { locateInstallation } from '../installation';
import { listenForCalls } from './ipc';
import { registerScheme, servePages } from './scheme';
import { openWindow } from './window';

const { workerFile, pagesFolder, preloadFile } = locateInstallation(import.meta.url);

async function start(): Promise<void> {
  const backend = new Backend({ workerFile });
  const channel = new Channel(backend, console.error);
  servePages(pagesFolder);
  listenForCalls(channel);
  app.on('window-all-closed', () => {
    channel.cancelAll();
    void backend.close().finally(() => {
      app.quit();
    });
  });
  await openWindow(preloadFile);
}

registerScheme();
// A top-level await here would hang: `ready` waits for this module to finish loading.
app
  .whenReady()
  .then(start)
  .catch((error: unknown) => {
    dialog.showErrorBox('Ballast cannot start', toFailure(error).message);
    app.exit(1);
  });

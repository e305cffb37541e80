// The desktop app's entry point: its life from launch to exit.

import { mkdtempSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { app, dialog } from 'electron';
import { z } from 'zod';
import { version } from '../../../package.json';
import { defaultWorkspacePath } from '../../api/upkeep';
import { locateInstallation } from '../installation';
import { Desktop } from './desktop';
import { listenToPage } from './ipc';
import { readLaunchOptions, type WorkspaceRequest } from './launch-options';
import { log, loggedFailure } from './log';
import { showMenu } from './menu';
import { registerScheme, servePages } from './scheme';
import { confineContents, confineSession } from './security';
import { selfTest } from './self-test';
import { attempt, openFirst, openRequested } from './workspaces';

const installation = locateInstallation(import.meta.url);
const options = readLaunchOptions(process.argv);
const secondLaunch = z.object({ workspace: z.object({ path: z.string(), create: z.boolean() }) });
let running: Desktop | undefined;

/** The system or a second launch asks for a workspace, perhaps before there is a window. */
function request(workspace: WorkspaceRequest | undefined): void {
  const desktop = running;
  if (!desktop) {
    options.workspace = workspace ?? options.workspace;
    return;
  }
  if (desktop.window.isDestroyed()) return;
  if (desktop.window.isMinimized()) desktop.window.restore();
  desktop.window.focus();
  if (workspace && workspace.path !== desktop.path)
    attempt(desktop, () => openRequested(desktop, workspace));
}

async function offerReload(desktop: Desktop, reason: string): Promise<void> {
  log.error(`The page's process ended: ${reason}`);
  const { response } = await dialog.showMessageBox(desktop.window, {
    type: 'error',
    message: 'The window stopped working.',
    detail: 'Your data and saved runs are safe. Settings that were never run are lost.',
    buttons: ['Reload', 'Quit'],
    cancelId: 1,
  });
  if (response === 0) await desktop.showPage();
  else app.quit();
}

async function start(): Promise<void> {
  log.info(`Ballast ${version} on Electron ${process.versions.electron}, ${process.platform}`);
  confineSession();
  servePages(installation.pagesFolder);
  app.setAboutPanelOptions({ applicationName: 'Ballast', applicationVersion: version });
  const desktop = (running = new Desktop(installation));
  listenToPage(desktop);
  showMenu(desktop);
  desktop.on('opened', () => showMenu(desktop));
  if (options.selfTest) {
    app.exit(await selfTest(desktop));
    return;
  }

  desktop.window.webContents.on('render-process-gone', (_, { reason }) => {
    if (reason !== 'clean-exit') attempt(desktop, () => offerReload(desktop, reason));
  });
  // Closing the last window quits, as does the Quit item. Both pass through here.
  app.once('will-quit', (event) => {
    event.preventDefault();
    void desktop.upkeep.then(() => desktop.close()).finally(() => app.exit(0));
  });
  const last = process.env.BALLAST_DB ? undefined : desktop.memory.workspaces.at(0);
  const first = options.workspace ?? {
    path: last ?? defaultWorkspacePath(),
    create: last === undefined,
  };
  await desktop.inTurn(() => openFirst(desktop, first));
}

function fail(error: unknown): void {
  const { message } = loggedFailure(error);
  // Closing the window while its page loads is no fault. Nobody is there to close a self-test's box.
  if (running?.window.isDestroyed()) return;
  if (!options.selfTest) dialog.showErrorBox('Ballast cannot start', message);
  app.exit(1);
}

// The lock is per data folder, so a self-test runs beside the user's app and touches nothing of it.
if (options.selfTest) app.setPath('userData', mkdtempSync(join(tmpdir(), 'ballast-self-test-')));

log.transports.console.level = options.selfTest && 'info';

if (app.requestSingleInstanceLock({ workspace: options.workspace ?? null })) {
  process.on('uncaughtExceptionMonitor', (error) => log.error(error));
  registerScheme();
  confineContents();
  app.on('second-instance', (_event, _argv, _folder, data) =>
    request(secondLaunch.safeParse(data).data?.workspace),
  );
  app.on('open-file', (event, path) => {
    event.preventDefault();
    request({ path, create: false });
  });
  // A top-level await here would hang: `ready` waits for this module to finish loading.
  app.whenReady().then(start).catch(fail);
} else app.exit(0);

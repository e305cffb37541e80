import { join } from 'node:path';
import { app, BrowserWindow, nativeTheme } from 'electron';
import { log } from './log';

export function createWindow(preloadFile: string): BrowserWindow {
  const window = new BrowserWindow({
    // The name is the key under which Electron keeps the window's size and place.
    name: 'main',
    windowStatePersistence: true,
    title: 'Ballast',
    // Windows and macOS take the icon from the executable.
    icon: process.platform === 'linux' ? join(app.getAppPath(), 'build/icon.png') : undefined,
    width: 1440,
    height: 900,
    minWidth: 1100,
    minHeight: 700,
    backgroundColor: nativeTheme.shouldUseDarkColors ? '#11151b' : '#f5f6f8',
    webPreferences: {
      preload: preloadFile,
      contextIsolation: true,
      sandbox: true,
      nodeIntegration: false,
      webviewTag: false,
      spellcheck: false,
      devTools: !app.isPackaged,
    },
  });
  // The title names the workspace, and is not the page's to set.
  window.on('page-title-updated', (event) => {
    event.preventDefault();
  });
  window.webContents.on('preload-error', (_event, _path, error) => log.error(error));
  window.webContents.on('console-message', ({ level, message }) => {
    if (level === 'error') log.error(`In the page: ${message}`);
  });
  return window;
}

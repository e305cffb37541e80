import { app, Menu, type MenuItemConstructorOptions as Item, shell } from 'electron';
import { type MenuCommand, PLACES } from '../../api/desktop';
import type { Desktop } from './desktop';
import { logFile } from './log';
import { attempt, backUp, newWorkspace, openExisting, openWorkspace, restore } from './workspaces';

const SEPARATOR: Item = { type: 'separator' };

/** Call it again when the workspace changes, for the list of recent ones. */
export function showMenu(desktop: Desktop): void {
  const isMac = process.platform === 'darwin';
  const only = (wanted: boolean, ...items: Item[]) => (wanted ? items : []);
  const action = (label: string, run: (on: Desktop) => Promise<void>, accelerator?: string) => ({
    label,
    accelerator,
    click: () => attempt(desktop, () => run(desktop)),
  });
  const command = (label: string, name: MenuCommand, accelerator: string) => ({
    label,
    accelerator,
    click: () => desktop.command(name),
  });
  // A single ampersand in a label would mark a mnemonic.
  const recent = desktop.memory.workspaces
    .filter((path) => path !== desktop.path)
    .map((path) => action(path.replaceAll('&', '&&'), () => openExisting(desktop, path)));

  const template: Item[] = [
    ...only(isMac, { role: 'appMenu' }),
    {
      label: '&File',
      submenu: [
        action('New Workspace…', newWorkspace, 'CmdOrCtrl+N'),
        action('Open Workspace…', openWorkspace, 'CmdOrCtrl+O'),
        { label: 'Open Recent', enabled: recent.length > 0, submenu: recent },
        SEPARATOR,
        command('Import Files…', 'import-files', 'CmdOrCtrl+I'),
        command('Import a Folder…', 'import-folder', 'CmdOrCtrl+Shift+I'),
        SEPARATOR,
        action('Back Up Workspace…', backUp),
        action('Restore a Backup…', restore),
        SEPARATOR,
        { role: isMac ? 'close' : 'quit' },
      ],
    },
    { role: 'editMenu' },
    {
      label: '&View',
      submenu: [
        ...PLACES.map((place, index) => command(place, place, `CmdOrCtrl+${index + 1}`)),
        SEPARATOR,
        command('Switch Theme', 'theme', 'CmdOrCtrl+Shift+L'),
        { role: 'resetZoom' },
        { role: 'zoomIn' },
        { role: 'zoomOut' },
        { role: 'togglefullscreen' },
        ...only(!app.isPackaged, SEPARATOR, { role: 'toggleDevTools', accelerator: 'F12' }),
      ],
    },
    { label: '&Study', submenu: [command('Run Backtest', 'run', 'CmdOrCtrl+R')] },
    { role: 'windowMenu' },
    {
      role: 'help',
      submenu: [
        { label: 'Show Workspace File', click: () => shell.showItemInFolder(desktop.path) },
        { label: 'Show Log File', click: () => shell.showItemInFolder(logFile()) },
        ...only(!isMac, SEPARATOR, { role: 'about' }),
      ],
    },
  ];
  Menu.setApplicationMenu(Menu.buildFromTemplate(template));
}

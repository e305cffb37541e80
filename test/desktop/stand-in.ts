// Electron, as far as Ballast uses it. Unlike the other tests this file is type-checked, against
// Electron's own declarations. It keeps the rules from Electron's docs that bite at launch.

import { EventEmitter } from 'node:events';
import { readFileSync } from 'node:fs';
import { runInNewContext } from 'node:vm';
import type * as Electron from 'electron';

type ProtocolHandler = Parameters<Electron.Protocol['handle']>[1];

export const state = {
  ready: false,
  exitCode: undefined as number | undefined,
  errorBoxes: [] as string[],
  schemes: [] as Electron.CustomScheme[],
  handlers: new Map<string, ProtocolHandler>(),
  windows: [] as BrowserWindow[],
};

function requireReady(what: string): void {
  if (!state.ready) throw new Error(`${what} needs the app to be ready`);
}

let resolveReady: () => void;
const whenReady = new Promise<void>((resolve) => (resolveReady = resolve));

/** Electron becomes ready only after the entry module has finished loading. */
export function becomeReady(): void {
  state.ready = true;
  resolveReady();
}

export const app = Object.assign(new EventEmitter(), {
  whenReady: () => whenReady,
  quit: () => void (state.exitCode = 0),
  exit: (code = 0) => void (state.exitCode = code),
} satisfies Partial<Electron.App>);

export const protocol = {
  registerSchemesAsPrivileged(schemes) {
    if (state.ready) throw new Error('Schemes must be registered before the app is ready');
    state.schemes.push(...schemes);
  },
  handle(scheme, handler) {
    requireReady('protocol.handle');
    state.handlers.set(scheme, handler);
  },
} satisfies Partial<Electron.Protocol>;

export const dialog = {
  showErrorBox: (title, content) => void state.errorBoxes.push(`${title}: ${content}`),
} satisfies Partial<Electron.Dialog>;

export const nativeTheme = { shouldUseDarkColors: false } satisfies Partial<Electron.NativeTheme>;

export const ipcMain = new EventEmitter();

export class BrowserWindow extends EventEmitter implements Pick<Electron.BrowserWindow, 'loadURL'> {
  /** What the preload script has exposed to the page. */
  readonly world: Record<string, unknown> = {};
  readonly frame = { url: '', parent: null } satisfies Partial<Electron.WebFrameMain>;
  readonly ipcRenderer = new EventEmitter();
  page?: Response;
  openHandler?: Parameters<Electron.WebContents['setWindowOpenHandler']>[0];

  readonly webContents = Object.assign(new EventEmitter(), {
    isDestroyed: () => false,
    setWindowOpenHandler: (handler) => void (this.openHandler = handler),
    send: (channel, ...values: unknown[]) =>
      void setImmediate(() => this.ipcRenderer.emit(channel, {}, ...structuredClone(values))),
  } satisfies Partial<Electron.WebContents>);

  constructor(readonly options: Electron.BrowserWindowConstructorOptions) {
    super();
    requireReady('A window');
    state.windows.push(this);
  }

  async loadURL(url: string): Promise<void> {
    this.frame.url = url;
    this.runPreload();
    this.page = await fetchFromApp(url);
  }

  /** A sandboxed preload is a plain script that can require nothing but `electron`. */
  private runPreload(): void {
    const event = { sender: this.webContents, senderFrame: this.frame };
    const electron = {
      contextBridge: {
        exposeInMainWorld: (key, api: unknown) => void (this.world[key] = api),
      } satisfies Partial<Electron.ContextBridge>,
      ipcRenderer: Object.assign(this.ipcRenderer, {
        send: (channel, ...values: unknown[]) =>
          void setImmediate(() => ipcMain.emit(channel, event, ...structuredClone(values))),
      } satisfies Partial<Electron.IpcRenderer>),
    };
    const require = (name: string) => {
      if (name !== 'electron') throw new Error(`A sandboxed preload cannot require ${name}`);
      return electron;
    };
    runInNewContext(readFileSync(this.options.webPreferences?.preload ?? '', 'utf8'), { require });
  }
}

export async function fetchFromApp(url: string): Promise<Response> {
  const handler = state.handlers.get(new URL(url).protocol.slice(0, -1));
  if (!handler) throw new Error(`Nothing handles ${url}`);
  return handler(new Request(url));
}

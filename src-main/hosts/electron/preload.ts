// All that the sandboxed page can reach. Only plain data crosses, never an Electron object.

import { contextBridge, ipcRenderer, webUtils } from 'electron';
import type { DesktopBridge, MenuCommand } from '../../api/desktop';
import { CALL, CANCEL, COMMAND, DROP, PICK, PROGRESS, REPLY, SAVE } from './ipc-names';

const listeners = new Map<number, (reply: Uint8Array) => void>();
// A reloaded page must not take a late reply to its predecessor for its own.
let nextCall = Date.now() * 1000;

ipcRenderer.on(REPLY, (_, call: number, reply: Uint8Array | null) => {
  if (reply) listeners.get(call)?.(reply);
  else listeners.delete(call);
});

const bridge: DesktopBridge = {
  call(request, onReply) {
    listeners.set(nextCall, onReply);
    ipcRenderer.send(CALL, nextCall++, request);
  },
  cancel(id) {
    ipcRenderer.send(CANCEL, id);
  },
  pickSources: (kind) => ipcRenderer.invoke(PICK, kind),
  // Only a file that the user really dropped has a path. One made by a script has none.
  dropSources: (files) =>
    ipcRenderer.invoke(
      DROP,
      files.map((file) => webUtils.getPathForFile(file)),
    ),
  save: (name, bytes) => ipcRenderer.invoke(SAVE, { name, bytes }),
  showProgress(done) {
    ipcRenderer.send(PROGRESS, done);
  },
  onCommand(listener) {
    ipcRenderer.on(COMMAND, (_, command: MenuCommand) => {
      listener(command);
    });
  },
};

contextBridge.exposeInMainWorld('ballast', bridge);

// All that the sandboxed page can reach. Only bytes and ids cross, never an Electron object.

import { contextBridge, ipcRenderer } from 'electron';
import type { DesktopBridge } from '../../api/contract';
import { CALL, CANCEL, REPLY } from './ipc-names';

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
};

contextBridge.exposeInMainWorld('ballast', bridge);

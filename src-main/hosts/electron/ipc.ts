import { ipcMain, type IpcMainEvent } from 'electron';
import type { Channel } from '../../api/channel';
import { CALL, CANCEL, REPLY } from './ipc-names';
import { PAGE_URL } from './scheme';

function isOwnPage({ senderFrame }: IpcMainEvent): boolean {
  return senderFrame?.parent === null && senderFrame.url.startsWith(PAGE_URL);
}

export function listenForCalls(channel: Channel): void {
  ipcMain.on(CALL, (event, call: unknown, request: unknown) => {
    if (!isOwnPage(event) || typeof call !== 'number' || !(request instanceof Uint8Array)) return;
    const send = (reply: Uint8Array | null) => {
      if (!event.sender.isDestroyed()) event.sender.send(REPLY, call, reply);
    };
    void channel.serve(request, send).then(() => {
      send(null);
    });
  });
  ipcMain.on(CANCEL, (event, id: unknown) => {
    if (isOwnPage(event) && typeof id === 'string') channel.cancel(id);
  });
}

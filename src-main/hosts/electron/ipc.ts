// The main process's side of the bridge. Every message is checked for its sender and its shape.

import { ipcMain, type IpcMainEvent, type IpcMainInvokeEvent } from 'electron';
import { z } from 'zod';
import type { Answer } from '../../api/desktop';
import { Refusal } from '../../common/refusal';
import { fields, validate } from '../../common/validation';
import type { Desktop } from './desktop';
import { pickSources, saveFile } from './files';
import { CALL, CANCEL, DROP, PICK, PROGRESS, REPLY, SAVE } from './ipc-names';
import { loggedFailure } from './log';
import { PAGE_URL } from './scheme';

const NO_PROGRESS_BAR = -1;
const droppedPaths = z
  .array(z.string().min(1, 'That is not a file on this computer. Save it first, then drop it.'))
  .min(1, 'Drop files or a folder.');

function isOwnPage({ senderFrame }: IpcMainEvent | IpcMainInvokeEvent): boolean {
  return senderFrame?.parent === null && senderFrame.url.startsWith(PAGE_URL);
}

function answer<Schema extends z.ZodType, Value>(
  name: string,
  schema: Schema,
  respond: (input: z.output<Schema>) => Value | Promise<Value>,
): void {
  ipcMain.handle(name, async (event, input: unknown): Promise<Answer<Value>> => {
    try {
      if (!isOwnPage(event)) throw new Refusal('input', "Only Ballast's own page is answered.");
      return { value: await respond(validate(schema, input)) };
    } catch (error) {
      return { failure: loggedFailure(error) };
    }
  });
}

export function listenToPage(desktop: Desktop): void {
  const { channel } = desktop;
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
  ipcMain.on(PROGRESS, (event, done: unknown) => {
    if (!isOwnPage(event) || desktop.window.isDestroyed()) return;
    const isShare = typeof done === 'number' && done >= 0 && done <= 1;
    desktop.window.setProgressBar(isShare ? done : NO_PROGRESS_BAR);
  });
  answer(PICK, z.enum(['files', 'folder']), (kind) => pickSources(desktop, kind));
  answer(DROP, droppedPaths, (paths) => desktop.backend.sources.addPaths(paths));
  answer(
    SAVE,
    fields({ name: z.string().min(1).max(255), bytes: z.instanceof(Uint8Array) }),
    ({ name, bytes }) => saveFile(desktop, name, bytes),
  );
}

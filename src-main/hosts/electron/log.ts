// The log file. It holds starts, workspace paths and faults, and no prices or positions.

import { join } from 'node:path';
import { app } from 'electron';
// The library's Electron build would add a preload script and IPC channels of its own.
import log from 'electron-log/node';
import { type Failure, toFailure } from '../../common/refusal';

export { log };

export function logFile(): string {
  return join(app.getPath('userData'), 'logs', 'ballast.log');
}

log.transports.file.resolvePathFn = logFile;

/** A bug's stack goes to the log, and no further. */
export function loggedFailure(error: unknown): Failure {
  const { stack, ...failure } = toFailure(error);
  if (stack) log.error(stack);
  return failure;
}

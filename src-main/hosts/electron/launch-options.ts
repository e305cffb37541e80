import { resolve } from 'node:path';
import { parseArgs } from 'node:util';

/** `--db` makes the file if it is missing, as on the command line. A bare path must exist. */
export interface WorkspaceRequest {
  path: string;
  create: boolean;
}

export interface LaunchOptions {
  selfTest: boolean;
  workspace?: WorkspaceRequest;
}

/** Chromium and the system add flags of their own, so unknown ones pass. */
export function readLaunchOptions(argv: string[]): LaunchOptions {
  const { values, positionals } = parseArgs({
    args: argv.slice(1),
    options: { db: { type: 'string' }, 'self-test': { type: 'boolean' } },
    strict: false,
  });
  const selfTest = values['self-test'] === true;
  if (typeof values.db === 'string')
    return { selfTest, workspace: { path: resolve(values.db), create: true } };
  const file = positionals.find((path) => /\.ballast$/i.test(path));
  return { selfTest, workspace: file ? { path: resolve(file), create: false } : undefined };
}

// A release's recording: what it offers, by its own help and source, and what each step gave.

import { execFileSync } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { FIXTURES } from '../support/environment';
import { COMMAND_SESSIONS } from './commands';
import { browserSession } from './handlers';
import { writeInputs } from './inputs';
import { Session } from './session';

const FOLDER = join(FIXTURES, 'released');

export const SESSIONS = { ...COMMAND_SESSIONS, browser: browserSession };

export async function replay(root, name) {
  const session = new Session(root);
  try {
    await writeInputs(session);
    await SESSIONS[name](session);
    return session;
  } finally {
    await session.remove();
  }
}

/** Each command with its flags. Those that every command takes are listed once, under no command. */
function commandsOf(root, words = []) {
  const help = execFileSync(process.execPath, [join(root, 'out/main/cli.mjs'), ...words, '--help']);
  const section = (title) => String(help).split(`\n${title}:\n`)[1]?.split('\n\n')[0] ?? '';
  const flags = section('Options').match(/(?<=^ {2}(-\w, )?)--?[\w-]+/gm);
  const commands = (section('Commands').match(/(?<=^ {2})[\w-]+/gm) ?? []).filter(
    (name) => name !== 'help',
  );
  return Object.assign(
    {
      [words.join(' ')]: flags.filter(
        (flag) => words.length === 0 || !['-h', '--help'].includes(flag),
      ),
    },
    ...commands.map((name) => commandsOf(root, [...words, name])),
  );
}

function handlersOf(root) {
  const folder = join(root, 'src-main/api/handlers');
  return readdirSync(folder, { recursive: true })
    .filter((file) => file.endsWith('.ts'))
    .flatMap(
      (file) => readFileSync(join(folder, file), 'utf8').match(/(?<=^ {2}')\w+\.\w+(?=':)/gm) ?? [],
    )
    .sort();
}

/** JSON with each innermost object or list on one line. */
function readable(value, indent = '') {
  const isNested = (part) => typeof part === 'object';
  if (!isNested(value) || !Object.values(value).some(isNested)) return JSON.stringify(value);
  const lines = Object.entries(value).map(
    ([key, part]) => `${indent}  ${JSON.stringify(key)}: ${readable(part, `${indent}  `)}`,
  );
  return `{\n${lines.join(',\n')}\n${indent}}`;
}

/** Writes the recording of the built checkout at `root`, under its version. */
export async function record(root) {
  const { version } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
  const steps = async (name) => [name, (await replay(root, name)).steps];
  const sessions = Object.fromEntries(await Promise.all(Object.keys(SESSIONS).map(steps)));
  const recording = { commands: commandsOf(root), handlers: handlersOf(root), sessions };
  mkdirSync(FOLDER, { recursive: true });
  writeFileSync(join(FOLDER, `${version}.json`), `${readable(recording)}\n`);
}

export function recordings() {
  return readdirSync(FOLDER).map((file) => ({
    version: file.replace(/\.json$/, ''),
    ...JSON.parse(readFileSync(join(FOLDER, file), 'utf8')),
  }));
}

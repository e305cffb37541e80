import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { onTestFinished } from 'vitest';
import { Backend } from '../../src-main/api/backend';
import { LAUNCHER, WORKER_FILE } from './environment';

/** A temporary folder with a workspace in it. */
export class Scratch {
  folder = mkdtempSync(join(tmpdir(), 'ballast-test-'));
  workspace = join(this.folder, 'test.ballast');
  backends = [];

  path(name) {
    return join(this.folder, name);
  }

  write(name, contents) {
    mkdirSync(dirname(this.path(name)), { recursive: true });
    writeFileSync(this.path(name), contents);
    return this.path(name);
  }

  get backend() {
    return this.backends[0] ?? this.open();
  }

  open(options = {}) {
    const backend = new Backend({ workerFile: WORKER_FILE, workspace: this.workspace, ...options });
    this.backends.push(backend);
    return backend;
  }

  call(method, input = {}, job = undefined) {
    return this.backend.call(method, input, job);
  }

  tokens(paths) {
    return this.backend.sources.addPaths(paths).tokens;
  }

  import(paths, options = {}, job = undefined) {
    return this.call('imports.run', { tokens: this.tokens(paths), options }, job);
  }

  /** Runs the real command, through its launcher, and under the `wrapper` command if there is one. */
  ballast(...parameters) {
    const [program, ...rest] = [...(this.wrapper ?? []), process.execPath, LAUNCHER, ...parameters];
    const env = { ...process.env, BALLAST_DB: this.workspace, ...this.env };
    const { status, stdout, stderr } = spawnSync(program, rest, {
      cwd: this.folder,
      env,
      encoding: 'utf8',
      maxBuffer: 1e9,
    });
    return { status, stdout, stderr };
  }

  json(...parameters) {
    const { status, stdout, stderr } = this.ballast(...parameters, '--json');
    if (status !== 0) throw new Error(stderr);
    return JSON.parse(stdout);
  }

  async remove() {
    await Promise.all(this.backends.map((backend) => backend.close()));
    rmSync(this.folder, { recursive: true, force: true });
  }
}

/** A scratch folder that lasts for the current test. */
export function scratch() {
  const made = new Scratch();
  onTestFinished(() => made.remove());
  return made;
}

export function csvRows(text) {
  return text
    .trimEnd()
    .split('\n')
    .map((line) => line.split(','));
}

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { pack } from '../../src-main/api/contract';
import { expectClose } from '../support/close';
import { FIXTURES } from '../support/environment';
import { scratch } from '../support/scratch';
import { launch } from './launch';

const small = (name) => readFileSync(join(FIXTURES, 'small', name));

test('the built main and preload run a whole backtest', async () => {
  const { call } = await launch(scratch().workspace);
  for (const [name, as] of [
    ['returns.csv', 'returns'],
    ['signal.csv', 'feature:signal'],
  ]) {
    const { value: token } = await call('sources.upload', { name, bytes: small(name) });
    await call('imports.run', { tokens: [token], options: { as } });
  }
  const stages = [];
  const { value } = await call(
    'runs.create',
    JSON.parse(small('neutral-box.study.json')),
    ({ stage }) => stages.push(stage),
  );
  expectClose(value, JSON.parse(small('neutral-box.result.json')), 1e-6, 1e-12);
  expect(stages).toContain('Preparing the data');
});

test('a refusal and a cancellation cross as data', async () => {
  const { call, window } = await launch(scratch().workspace);
  expect(await call('runs.create', { seed: -1 })).toMatchObject({
    failure: { kind: 'input', problems: [{ path: 'seed' }] },
  });
  expect(
    await call('runs.create', { synthetic: true }, () =>
      window.world.ballast.cancel('runs.create'),
    ),
  ).toMatchObject({ failure: { kind: 'cancelled' } });
});

test('the page and each asset that it names come from a secure scheme, under the policy', async () => {
  const { electron, state, window } = await launch(scratch().workspace);
  expect(state.schemes).toMatchObject([
    { scheme: 'ballast', privileges: { standard: true, secure: true } },
  ]);
  expect(window.page.headers.get('content-security-policy')).toContain("script-src 'self'");
  const assets = [...(await window.page.text()).matchAll(/(?:src|href)="([^"]+)"/g)].map(
    ([, path]) => new URL(path, window.frame.url).href,
  );
  const types = await Promise.all(
    assets.map(async (url) => (await electron.fetchFromApp(url)).headers.get('content-type')),
  );
  expect(types.toSorted()).toEqual(['image/svg+xml', 'text/css', 'text/javascript']);
});

test('the window is sandboxed, stays where it is, and only its own page is heard', async () => {
  const { call, window } = await launch(scratch().workspace);
  expect(window.options.webPreferences).toMatchObject({
    sandbox: true,
    contextIsolation: true,
    nodeIntegration: false,
  });
  expect(window.openHandler({ url: 'https://elsewhere.invalid' })).toEqual({ action: 'deny' });
  let prevented = false;
  window.webContents.emit('will-navigate', { preventDefault: () => (prevented = true) });
  expect(prevented).toBe(true);

  const [own, replies] = [window.frame.url, []];
  window.frame.url = 'https://elsewhere.invalid/';
  window.world.ballast.call(pack({ id: 'foreign', method: 'runs.list', input: {} }), (reply) =>
    replies.push(reply),
  );
  await new Promise(setImmediate);
  window.frame.url = own;
  expect([await call('runs.list'), replies]).toEqual([{ value: [] }, []]);
});

test('a workspace that cannot be opened is explained', async () => {
  const { state } = await launch(scratch().write('prices.csv', 'date,A\n'.repeat(100)));
  expect(state).toMatchObject({
    exitCode: 1,
    errorBoxes: [expect.stringContaining('is not a Ballast workspace')],
  });
});

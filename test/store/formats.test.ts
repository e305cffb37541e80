// Every format that was ever released must open whole. A fixture is written once, by the version
// that brings its format (BALLAST_WRITE_FIXTURE=1), and is never changed.

import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { MIGRATIONS } from '../../src-main/store/migrations';
import { expectClose } from '../support/close';
import { FIXTURES } from '../support/environment';
import { scratch } from '../support/scratch';
import { contentsOf, writeFixture } from './fixture';

test.each(MIGRATIONS.map((_, index) => index + 1))('format %i opens whole', async (format) => {
  const stem = join(FIXTURES, `workspaces/format-${format}`);
  const isNew = format === MIGRATIONS.length && !existsSync(`${stem}.ballast.gz`);
  if (isNew && process.env.BALLAST_WRITE_FIXTURE) await writeFixture(stem);

  const place = scratch();
  place.write('test.ballast', gunzipSync(readFileSync(`${stem}.ballast.gz`)));
  const expected = JSON.parse(gunzipSync(readFileSync(`${stem}.json.gz`)));
  expectClose(await contentsOf(place), expected, 1e-9, 1e-12);
  expect(place.json('verify').format).toBe(MIGRATIONS.length);
});

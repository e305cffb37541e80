import { existsSync, readFileSync } from 'node:fs';
import Sqlite from 'better-sqlite3';
import { expect, test } from 'vitest';
import { openDatabase } from '../../src-main/store/database';
import { MIGRATIONS } from '../../src-main/store/migrations';
import { scratch } from '../support/scratch';

const version = (path) => {
  const database = new Sqlite(path);
  const found = database.pragma('user_version', { simple: true });
  database.close();
  return found;
};

function expectRefusedUntouched(path, message) {
  const before = readFileSync(path);
  expect(() => openDatabase(path)).toThrow(message);
  expect(readFileSync(path).equals(before)).toBe(true);
}

test('a migration makes a backup first', () => {
  const { workspace } = scratch();
  openDatabase(workspace).close();
  openDatabase(workspace, [...MIGRATIONS, 'CREATE TABLE later (id INTEGER)']).close();
  expect([version(workspace), version(`${workspace}.format-${MIGRATIONS.length}.backup`)]).toEqual([
    MIGRATIONS.length + 1,
    MIGRATIONS.length,
  ]);
});

test('a migration that fails changes nothing', () => {
  const { workspace } = scratch();
  openDatabase(workspace).close();
  expect(() => openDatabase(workspace, [...MIGRATIONS, 'DROP TABLE runs; NONSENSE'])).toThrow();
  const database = openDatabase(workspace);
  expect(database.prepare('SELECT count(*) FROM runs').pluck().get()).toBe(0);
  database.close();
});

test('a workspace from a newer version is left untouched', () => {
  const { workspace } = scratch();
  openDatabase(workspace, [...MIGRATIONS, 'CREATE TABLE later (id INTEGER)']).close();
  expectRefusedUntouched(workspace, 'saved by a newer Ballast');
});

test("another program's database is left untouched", () => {
  const { workspace } = scratch();
  new Sqlite(workspace).exec('CREATE TABLE theirs (id)').close();
  expectRefusedUntouched(workspace, "another program's database");
  expect(existsSync(`${workspace}-wal`)).toBe(false);
});

test('a file that is no database is left untouched', () => {
  expectRefusedUntouched(
    scratch().write('prices.csv', 'date,A\n'.repeat(100)),
    'is not a Ballast workspace',
  );
});

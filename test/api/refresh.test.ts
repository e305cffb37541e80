// A remembered folder's files are known by their content.

import { cpSync, readdirSync, renameSync, rmSync, utimesSync, writeFileSync } from 'node:fs';
import * as fc from 'fast-check';
import { zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { formatDay } from '../../src-main/common/dates';
import { messagesOf, withSeverity } from '../../src-main/common/findings';
import { weekdays } from '../support/markets';
import { Scratch, scratch } from '../support/scratch';

const DATES = weekdays(70, '2024-01-02').map(formatDay);
const first = (market, row) => 100 + ((row * (market === 'A' ? 7 : 11)) % 13) / 4;
/** `closes` has an entry for each "market row". */
const csv = (closes) =>
  `date,market,contract,close\n${[...closes].map(([key, close]) => `${DATES[key.slice(2)]},${key[0]},202412,${close}\n`).join('')}`;
const rowsOf = (markets, from, to) =>
  new Map(
    markets.flatMap((market) =>
      Array.from({ length: to - from }, (_, at) => [
        `${market} ${from + at}`,
        first(market, from + at),
      ]),
    ),
  );

async function stored(place) {
  const closes = new Map();
  for (const { symbol } of await place.call('markets.list')) {
    const { dates, prices } = await place.call('markets.series', { symbol });
    dates.forEach((date, row) =>
      closes.set(`${symbol} ${DATES.indexOf(formatDay(date))}`, prices[row]),
    );
  }
  return closes;
}

const step = fc.record({
  kind: fc.constantFrom(
    'add',
    'correct',
    'append',
    'edit',
    'revert',
    'touch',
    'rename',
    'copy',
    'swap',
    'move',
    'spoil',
    'refresh',
    'refresh',
  ),
  one: fc.nat(99),
  other: fc.nat(99),
});

test(
  'after any writing, touching, renaming and swapping, it holds what a fresh import of the files in their order gives',
  { timeout: 120_000 },
  async () => {
    await fc.assert(
      fc.asyncProperty(fc.array(step, { minLength: 4, maxLength: 14 }), async (steps) => {
        const [place, fresh] = [new Scratch(), new Scratch()];
        // Oldest first. Every file that is added reaches further than the last, or corrects an earlier price.
        const files = [{ name: 'm.csv', closes: rowsOf(['A', 'U'], 0, 25) }];
        const write = (file) =>
          place.write(
            `in/${file.name}`,
            file.isBad ? 'date,market,contract,close\n2024-13-45,A,202412,1\n' : csv(file.closes),
          );
        const path = ({ name }) => place.path(`in/${name}`);
        let [end, names] = [25, 0];
        const newName = (seed) => `${'azm'[seed % 3]}${names++}.csv`;
        async function refresh() {
          const report = await place.call('imports.reread', { skipBad: true }).catch((error) => {
            expect(
              files.some(({ isBad }) => isBad),
              error.message,
            ).toBe(true);
            return { findings: [{ severity: 'blocker', message: error.message }] };
          });
          const refused = messagesOf(withSeverity(report.findings, 'blocker')).join();
          const bad = files.find(({ isBad }) => isBad);
          if (!bad) return expect(refused).toBe('');
          expect(refused).toContain(bad.name);
          write(Object.assign(bad, { isBad: false }));
          return refresh();
        }
        write(files[0]);
        await place.import([place.path('in')]);
        try {
          for (const { kind, one, other } of steps) {
            const [file, second] = [files[one % files.length], files[other % files.length]];
            const key = [...file.closes.keys()][other % file.closes.size];
            if (kind === 'add')
              files.push({
                name: newName(other),
                closes: rowsOf([['A'], ['U'], ['A', 'U']][one % 3], end - 2, ++end),
              });
            if (kind === 'correct')
              files.push({ name: newName(other), closes: new Map([[key, 101 + names / 8]]) });
            if (kind === 'append')
              file.closes = new Map([...file.closes, ...rowsOf([key[0]], end, ++end)]);
            if (kind === 'edit') file.closes.set(key, 102 + one / 100);
            if (kind === 'revert') file.closes.set(key, first(key[0], Number(key.slice(2))));
            if (kind === 'spoil' && files.every(({ isBad }) => !isBad)) file.isBad = true;
            if (['add', 'correct'].includes(kind)) write(files.at(-1));
            if (['append', 'edit', 'revert', 'spoil'].includes(kind)) write(file);
            if (kind === 'touch') utimesSync(path(file), 1e9 * one, 2e7 * other);
            if (kind === 'move') {
              cpSync(place.path('in'), place.path('new'), {
                recursive: true,
                preserveTimestamps: true,
              });
              rmSync(place.path('in'), { recursive: true });
              renameSync(place.path('new'), place.path('in'));
            }
            // A file that changes both its name and its bytes between two looks is a new one.
            if (['rename', 'swap', 'copy'].includes(kind)) await refresh();
            if (kind === 'rename')
              renameSync(path(file), path(Object.assign(file, { name: newName(other) })));
            if (kind === 'swap') {
              [file.name, second.name] = [second.name, file.name];
              [file, second].forEach(write);
            }
            if (kind === 'copy') {
              const copy = { name: newName(other), closes: new Map(file.closes) };
              write(copy);
              await refresh();
              rmSync(path(copy));
            }
            if (['refresh', 'add', 'correct', 'rename', 'swap'].includes(kind)) await refresh();
          }
          await refresh();
          await fresh.import(files.map(path), { restate: true });
          expect(await stored(place)).toEqual(await stored(fresh));
          expect(await stored(place)).toEqual(new Map(files.flatMap(({ closes }) => [...closes])));
        } finally {
          await Promise.all([place.remove(), fresh.remove()]);
        }
      }),
      { numRuns: 40 },
    );
  },
);

test('a file that was skipped is named at every refresh, stops nothing, and goes in once it is mended', async () => {
  const place = scratch();
  place.write('in/a.csv', csv(rowsOf(['A'], 0, 25)));
  place.write('in/b.csv', csv(rowsOf(['U'], 0, 25)).replace('100.5', 'oops'));
  expect(place.ballast('import', 'in', '--skip-bad').status).toBe(0);
  expect(place.ballast('refresh')).toMatchObject({
    status: 0,
    stderr: expect.stringContaining('Skipped b.csv'),
  });
  place.write('in/b.csv', csv(rowsOf(['U'], 0, 25)));
  expect(place.json('refresh').series).toMatchObject([{ symbol: 'U', added: 25 }]);
  rmSync(place.path('in/a.csv'));
  expect(place.json('refresh').warnings.join()).toMatch(
    /No file .* has changed.*No longer in the folder.*a\.csv/,
  );
});

test("of a folder's files the one that reaches furthest is the newest, in a zip too", async () => {
  const place = scratch();
  const later = rowsOf(['A'], 0, 30).set('A 24', 103.25);
  const files = {
    '01-03-2024.csv': Buffer.from(csv(later)),
    '28-02-2024.csv': Buffer.from(csv(rowsOf(['A'], 0, 25))),
  };
  place.write(
    'in/all.zip',
    zipSync({ ...files, 'readme.md': Buffer.from('hi'), '__MACOSX/._x.csv': Buffer.from([0]) }),
  );
  expect(place.json('import', 'in').warnings.join()).toContain('not tables: readme.md');
  expect(await stored(place)).toEqual(later);
  writeFileSync(
    place.path('in/all.zip'),
    zipSync({ ...files, 'next.csv': Buffer.from(csv(rowsOf(['A'], 30, 31))) }),
  );
  expect(place.json('refresh').series).toMatchObject([{ added: 1, restated: 0 }]);
  expect(readdirSync(place.path('in'))).toEqual(['all.zip']);
});

test('replacing more than a few stored prices is said plainly, and chosen', async () => {
  const place = scratch();
  const before = rowsOf(['A'], 0, 60);
  await place.import([place.write('a.csv', csv(before))]);
  const after = new Map(
    [...rowsOf(['A'], 0, 62)].map(([key, close], row) => [key, row < 12 ? close + 0.5 : close]),
  );
  place.write('b.csv', csv(after));
  expect(place.ballast('import', 'b.csv', '--preview').stdout).toContain(
    'it replaces 12 of 60 stored values',
  );
  expect(place.ballast('import', 'b.csv').stderr).toMatch(
    /would replace 12 prices of the market A.*--restate, or --keep-stored/,
  );
  expect(place.json('import', 'b.csv', '--keep-stored').series).toMatchObject([
    { added: 2, restated: 0 },
  ]);
  expect(await stored(place)).toEqual(new Map([...after, ...before]));
  expect(place.json('import', 'b.csv', '--restate').series).toMatchObject([
    { added: 0, restated: 12 },
  ]);
});

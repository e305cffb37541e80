// Where an import's series go, and whether they fit each other and what is stored.

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { formatDay, isWeekend, parseDay } from '../../src-main/common/dates';
import { FIXTURES, hasSharedData, SHARED } from '../support/environment';
import { scratch } from '../support/scratch';

const layout = (path) => join(FIXTURES, 'layouts', path);
const vendor = (path) => join(SHARED, 'data/vendors', path);
const DAYS = Array.from({ length: 600 }, (_, day) => parseDay('2021-01-04') + day).filter(
  (day) => !isWeekend(day),
);
const wave = (row) => 100 + 5 * Math.sin(row);
const table = (header, from, to, cells = wave) =>
  [
    header,
    ...DAYS.slice(from, to).map((day, row) =>
      [formatDay(day), cells(from + row)].flat().join(header.includes(';') ? ';' : ','),
    ),
  ].join('\n');
const preview = (place, paths, options = {}) =>
  place.call('imports.preview', { tokens: place.tokens(paths), options });
const markets = async (place) =>
  (await place.call('markets.list')).map(({ symbol, catalogue }) => `${symbol} ${catalogue}`);

async function returnOn(place, symbol, date) {
  const { dates, returns } = await place.call('markets.series', { symbol });
  return returns[dates.indexOf(parseDay(date))];
}

const PRICES = { as: 'prices' };

describe('joins', () => {
  test('files of one import are checked against each other as against a stored market', async () => {
    const place = scratch();
    const first = place.write('first.csv', table('date,AAA', 0, 40));
    for (const [second, cause] of [
      [table('date,AAA', 300, 340), "one day's return"],
      [table('date,AAA', 0, 40, (row) => 100 - 9 * Math.sin(3 * row)), 'another series'],
      [table('date,AAA', 40, 60, (row) => 100 * wave(row)), 'another market or unit'],
      [table('date,AAA', 20, 60, (row) => 1.06 * wave(row)), 'a different level'],
    ]) {
      const other = place.write('second.csv', second);
      for (const files of [
        [first, other],
        [other, first],
      ])
        await expect(place.import(files, PRICES)).rejects.toThrow(cause);
    }
    expect(await markets(place)).toEqual([]);
    // A gap that a third file fills is none, in whatever order they come.
    await place.import(
      [
        first,
        place.write('late.csv', table('date,AAA', 300, 340)),
        place.write('middle.csv', table('date,AAA', 35, 305)),
      ],
      PRICES,
    );
    expect((await place.call('markets.series', { symbol: 'AAA' })).dates).toHaveLength(340);
  });

  test('two files with one header in another language are two markets', async () => {
    const place = scratch();
    await place.import(
      ['or', 'blé'].map((name, file) =>
        place.write(
          `${name}.csv`,
          table('Date;Clôture', 0, 20, (row) => 100 * file + row + 50),
        ),
      ),
      PRICES,
    );
    expect(await markets(place)).toEqual(['BLÉ null', 'OR null']);
  });

  test('both ends of a file are joins', async () => {
    const place = scratch();
    await place.import([layout('ratio-join/newer.csv')], PRICES);
    await expect(place.import([layout('ratio-join/older.csv')], PRICES)).rejects.toThrow(
      'a different level',
    );
    expect(await returnOn(place, 'AAA', '2021-03-29')).toBeCloseTo(-0.0048, 4);

    await place.import([place.write('b.csv', table('date,BBB', 0, 60))], PRICES);
    const shifted = (from, to) =>
      place.write(
        'b.csv',
        table('date,BBB', from, to, (row) => 1.06 * wave(row)),
      );
    await expect(place.import([shifted(0, 30)], PRICES)).rejects.toThrow(
      'stops at a different level',
    );
    await expect(place.import([shifted(20, 40)], PRICES)).rejects.toThrow('a different level');
    expect((await place.import([shifted(0, 70)], PRICES)).series).toMatchObject([
      { added: 10, restated: 60 },
    ]);
  });

  test('the preview, the report and its list count the same real differences', async () => {
    const place = scratch();
    const rows = (close, volume) =>
      table('date,close,volume', 0, 30, (row) => [close(row), volume]);
    await place.import([
      place.write(
        'CL=F.csv',
        rows((row) => Math.fround(wave(row)).toFixed(6), 10),
      ),
    ]);
    const again = place.write(
      'CL=F.csv',
      rows((row) => Math.fround(wave(row)) + (row === 7 ? 0.01 : 0), 11),
    );
    expect((await preview(place, [again]))[0].series[0].destination).toMatchObject({
      overlap: 30,
      differing: 1,
    });
    const { series, restatements, findings } = await place.import([again]);
    expect([series[0].restated, restatements.length]).toEqual([1, 1]);
    expect(findings.map(({ message }) => message).join()).toContain(
      '29 quotes of CL kept the close and took a new volume',
    );
  });

  test('a second nearby alone is not ready, and is with its first', async () => {
    const place = scratch();
    const [first, second] = [1, 2].map((rank) =>
      place.write(
        `CME_GC${rank}.csv`,
        table('Date,Settle', 0, 20, (row) => 1800 + rank + row),
      ),
    );
    expect((await preview(place, [second]))[0].fault.message).toContain('only the second nearby');
    await place.import([second, first]);
    expect(await place.call('markets.list')).toMatchObject([{ symbol: 'GC', carryCoverage: 1 }]);
  });
});

test("Norgate's pair is one adjusted market, and half of it is refused", async () => {
  const place = scratch();
  const [real, adjusted] = ['&CL.csv', '&CL_CCB.csv'].map((name) => layout(`norgate-pair/${name}`));
  await expect(place.import([adjusted])).rejects.toThrow('no real price');
  const stranger = place.write(
    '&CL.csv',
    readFileSync(real, 'utf8').replace(/,(\d\d\.\d+)/g, (_, price) => `,${2 * price}`),
  );
  await expect(place.import([adjusted, stranger])).rejects.toThrow('not its real price');
  await place.import([real, adjusted]);
  expect(await place.call('markets.list')).toMatchObject([
    { symbol: 'CL', kind: 'adjusted', catalogue: 'CL' },
  ]);
  expect(await returnOn(place, 'CL', '2023-09-05')).toBeCloseTo(0.00854, 5);
});

describe('names, links and units', () => {
  test("a downloader's prefix is no part of the name, and a Chinese root is not NYMEX's", async () => {
    const place = scratch();
    await place.import([layout('barchart-day-prefix'), layout('contract-codes/yymm.csv')]);
    expect(await markets(place)).toEqual(['CORN ZC', 'RB null']);
  });

  test("a link chosen in any of a new market's files holds", async () => {
    const place = scratch();
    const tokens = place.tokens(
      [0, 10].map((from) => place.write(`${from}.csv`, table('date,AAA', from, from + 20))),
    );
    await place.call('imports.run', {
      tokens,
      options: PRICES,
      optionsByToken: { [tokens[1]]: { links: { AAA: 'KC' } } },
    });
    expect(await markets(place)).toEqual(['AAA KC']);
  });

  test('the command line names, links, scales and skips each series', () => {
    const place = scratch();
    place.write(
      'wide.csv',
      table('date,one,two,three', 0, 20, (row) => [wave(row), wave(row), 'x']).replace(',x', ',1'),
    );
    place.json(
      ...'import wide.csv --as prices --name one=Maize --link one=ZC --quote-scale one=0.02 --skip three'.split(
        ' ',
      ),
    );
    expect(place.json('markets')).toMatchObject([
      { symbol: 'MAIZE', catalogue: 'ZC', overrides: { quoteScale: 0.02 } },
      { symbol: 'TWO' },
    ]);
  });

  test.each([
    ['XB1 Comdty', 200, 0.01],
    ['C 1 Comdty', 4.5, 1],
    ['XB1 Comdty', 2, undefined],
    ['CL1 Comdty', 12, undefined],
  ])('%s at %d is proposed the quote scale %s', async (ticker, level, scale) => {
    const place = scratch();
    const [{ series }] = await preview(place, [
      place.write(
        'p.csv',
        table(`date,${ticker}`, 0, 20, (row) => (level * wave(row)) / 100),
      ),
    ]);
    expect(series[0].destination.proposedScale).toBe(scale);
    expect(series[0].destination.quoteScale).toBeUndefined();
  });

  test('an undone import forgets where its files went, but not how they are read', async () => {
    const place = scratch();
    const file = place.write('oil.csv', table('date,close', 0, 20));
    await place.import([file], { as: 'prices', symbol: 'WRONG', links: { WRONG: 'ZC' } });
    await place.call('imports.undo');
    await place.import([file]);
    expect(await markets(place)).toEqual(['OIL null']);
  });
});

describe('features', () => {
  const COT = {
    as: 'feature:cot',
    columns: { Market_and_Exchange_Names: 'market', Pct_of_OI_M_Money_Long_All: 'close' },
  };

  test('a long table imports whatever its unused columns hold, under names of choice', async () => {
    const place = scratch();
    const { series } = await place.import([layout('cot-long-table/cot.csv')], {
      ...COT,
      names: { 'ALPHA - X': 'corn' },
    });
    expect(series[0]).toMatchObject({ symbol: 'CORN', kind: 'feature:cot', first: '2024-01-02' });
    const [{ series: read }] = await preview(place, [layout('cot-long-table/cot.csv')]);
    expect([...read[0].values].slice(0, 3)).toEqual([20, 20.3, 20.6]);
  });

  test('a column serves the market that is linked to what it names', async () => {
    const place = scratch();
    await place.import(
      [
        place.write(
          'p.csv',
          table('date,MAIZE,OTHER', 0, 400, (row) => [4 * wave(row), wave(2 * row)]),
        ),
      ],
      { ...PRICES, links: { MAIZE: 'ZC' } },
    );
    const signal = async (name, header) => {
      const file = place.write(
        `${name}.csv`,
        table(`date,${header},OTHER`, 0, 400, (row) => [Math.cos(row), 1]),
      );
      await place.import([file], { as: `feature:${name}` });
      const features = [{ kind: 'imported', name }];
      return (await place.call('markets.signals', { symbol: 'MAIZE', features })).signals[0].values;
    };
    const named = await signal('named', 'MAIZE');
    expect(named.filter(Boolean).length).toBeGreaterThan(50);
    for (const header of ['ZC', 'Corn', 'C 1 Comdty'])
      expect(await signal(`by ${header}`, header)).toEqual(named);
  });

  test('a blank name is refused in plain words', () => {
    const place = scratch();
    place.write('s.csv', table('date,AAA', 0, 5));
    const { stderr } = place.ballast('import', 's.csv', '--as', 'feature: ');
    expect(stderr).toBe('error: --as: Give the feature a name.\n');
  });
});

describe.skipIf(!hasSharedData)("vendors' own files", () => {
  test("Quandl's and Yahoo's gold are not joined across five years", async () => {
    await expect(
      scratch().import([vendor('quandl/CME_GC1.csv'), vendor('yahoo/GC=F.csv')]),
    ).rejects.toThrow("one day's return");
  });

  test("Yahoo's two downloads differ only by rounding", async () => {
    const place = scratch();
    await place.import([vendor('yahoo/website/CL=F.csv')]);
    const { series, restatements } = await place.import([vendor('yahoo/history/CL=F.csv')]);
    expect([series[0].restated, restatements]).toEqual([0, []]);
  });
});

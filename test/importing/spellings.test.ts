// Vendors' codes, layouts and spellings, each with the other forms of its kind.

import { readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { messagesOf } from '../../src-main/common/findings';
import { parseDay } from '../../src-main/common/dates';
import { contractOn, isDerivative, tickerOn } from '../../src-main/importing/layouts/tickers';
import { readStudyFile } from '../../src-main/importing/study-file';
import { FIXTURES } from '../support/environment';
import { read, seriesOf } from '../support/reading';

const text = (path) => readFileSync(join(FIXTURES, 'layouts', path), 'utf8');
const fixture = (path, options = {}) => read(text(path), options, basename(path));
const closes = ({ markets }) => [...markets[0].history.quotes.closes];
const contracts = ({ markets }) => [...new Set(markets[0].history.quotes.contracts)];
const kinds = ({ markets }) => markets.map(({ symbol, history }) => `${symbol} ${history.kind}`);
const WEEK = ['2024-01-08', '2024-01-09', '2024-01-10', '2024-01-11', '2024-01-12'];
const column = (cells, header = 'date;close') => [
  header,
  ...cells.map((cell, row) => `${WEEK[row]};${cell}`),
];

describe('contract codes', () => {
  test.each([
    ['CLZ3^2', '2023-09-04', 'CL', 202312],
    ['CLZ3^1', '2012-09-04', 'CL', 201312],
    ['CLG24^2', '2023-09-04', 'CL', 202402],
    ['LCOF0^2', '2019-09-04', 'LCO', 202001],
    ['CL_23Z', '2023-09-04', 'CL', 202312],
    ['CL-2023Z', '2023-09-04', 'CL', 202312],
    ['BRN FMZ0023!', '2023-09-04', 'BRN', 202312],
    ['CL Dec 23', '2023-09-04', 'CL', 202312],
    ['rb2401', '2023-09-04', 'RB', 202401],
    ['CU2401.SHF', '2023-09-04', 'CU', 202401],
    ['SR401', '2023-09-04', 'SR', 202401],
    ['AU2006', '2020-01-06', 'AU', 202006],
    ['AU2006', '2006-01-06', 'A', 200609],
    ['Day_CORN_20240300', '2024-01-08', 'CORN', 202403],
    ['Hour_CORN_20240300', '2024-01-08', 'CORN', 202403],
    ['CLZ23 (1)', '2023-09-04', 'CL', 202312],
  ])('%s on %s is %s %i', (code, date, root, contract) => {
    const ticker = tickerOn(code, parseDay(date));
    expect([ticker.root, contractOn(ticker.delivery, parseDay(date))]).toEqual([root, contract]);
  });

  test.each([
    ['CLc2', 'CL', 2],
    ['LCOc1', 'LCO', 1],
    ['Cc1', 'C', 1],
    ['CC1', 'CC', 1],
    ['CLcv1', 'CL', 1],
    ['CL.c.1', 'CL', 2],
    ['CL.v.0', 'CL', 1],
  ])('%s is the nearby series of %s ranked %i', (code, root, rank) => {
    expect(tickerOn(code, 0)).toMatchObject({ root, rank });
  });

  test('spreads and options are told from outright contracts', () => {
    const derivatives = [
      'CLX3-CLZ3',
      'CL:BF F4-G4-H4',
      'CL:C1 HO-CL X3',
      'UD:1N: VT 2512',
      'CLZ3-F4',
      'LOZ3 C8000',
    ];
    const outrights = ['CLZ3', 'CME-CLK2021', 'CL-2023Z', 'C H5 Comdty', 'BRN FMZ0023!', 'CORN'];
    expect([...derivatives, ...outrights].filter(isDerivative)).toEqual(derivatives);
  });

  test.each([
    ['ric-expired.csv', 'CL', [202312, 202401, 202402], 80.28],
    ['CL_23Z.csv', 'CL', [202312], 80.28],
    ['yymm.csv', 'RB', [202401, 202405], 3612],
  ])('%s holds contracts', async (name, symbol, months, first) => {
    const reading = await fixture(`contract-codes/${name}`);
    expect([kinds(reading), contracts(reading), closes(reading)[0]]).toEqual([
      [`${symbol} contracts`],
      months,
      first,
    ]);
  });

  test('the first two continuations are one market with carry', async () => {
    expect(kinds(await fixture('contract-codes/ric-nearby.csv'))).toEqual([
      'CL nearby',
      'LCO nearby',
    ]);
    const { carry } = await seriesOf(text('contract-codes/ric-nearby.csv'));
    expect(carry[0]).toBeLessThan(0);
  });
});

describe('Databento', () => {
  const STATISTICS = text('databento-statistics/statistics.csv');

  test('statistics give the settlements', async () => {
    const { dates, returns } = await seriesOf(STATISTICS);
    expect(returns[dates.indexOf('2023-09-05')]).toBeCloseTo(0.0082, 4);
  });

  test('a settlement goes under its trading date, and its last word counts', async () => {
    const row = (event, day, price, type = 3, action = 1, quantity = '9223372036854775807') =>
      `2024-01-${event}:00:00Z,2024-01-${day}T00:00:00Z,${price},${quantity},${type},${action},CLH4`;
    const reading = await read([
      'ts_event,ts_ref,price,quantity,stat_type,update_action,symbol',
      row('08T19', '08', 70.1),
      row('09T01', '08', 70.2),
      row('09T02', '08', '', 9, 1, 5000),
      row('09T19', '09', 71),
      row('10T19', '10', 99),
      row('10T20', '10', 99, 3, 2),
    ]);
    expect(closes(reading)).toEqual([70.2, 71]);
    expect([...reading.markets[0].history.quotes.openInterests]).toEqual([5000, NaN]);
  });

  test.each(['databento-statistics/statistics.csv', 'databento-ohlcv/with-spreads.csv'])(
    "%s keeps its days in New York's time",
    async (path) => {
      const local = text(path).replace(/\d{4}-[\d:.T-]+Z/g, (time) =>
        new Date(Date.parse(time) - 4 * 3_600_000)
          .toISOString()
          .replace('T', ' ')
          .replace('Z', '-04:00'),
      );
      const reading = await read(local);
      expect(reading.markets).toEqual((await fixture(path)).markets);
      expect(messagesOf(reading.findings).join()).toContain('converted to UTC');
    },
  );

  test.each(['with-spreads.csv', 'nanoseconds.csv'])('%s starts at 80.28', async (name) => {
    const reading = await fixture(`databento-ohlcv/${name}`);
    expect([
      kinds(reading),
      reading.markets[0].history.quotes.dates[0],
      closes(reading)[0],
    ]).toEqual([['CL contracts'], parseDay('2023-09-04'), 80.28]);
    expect(messagesOf(reading.findings).join()).toMatch(
      name === 'nanoseconds.csv' ? /billionths/ : /Spreads.*CLX3-CLZ3/,
    );
  });
});

test.each([
  ['at several times', ['10:00', '18:00']],
  ['at one time', ['18:00', '18:00']],
])('rows of a day that a column tells apart are asked about, %s', async (_, [early, late]) => {
  const lines = [
    'date,type,close',
    ...WEEK.flatMap((date, row) => [
      `${date} ${early},settle,${70 + row}`,
      `${date} ${late},high,${80 + row}`,
    ]),
  ];
  await expect(read(lines, { as: 'prices' })).rejects.toThrow(
    /"type" tells them apart.*--rows type=VALUE/,
  );
  expect(closes(await read(lines, { as: 'prices', rows: { type: 'Settle' } }))).toEqual([
    70, 71, 72, 73, 74,
  ]);
});

describe('the fields of one series', () => {
  const bars = (header) => [
    header,
    ...WEEK.map((date, row) => `${date};${70 + row};${73 + row};${69 + row};${71 + row};900`),
  ];

  test.each([{}, { columns: { FINAL: 'close' } }])(
    "pysystemtrade's contract file, with %j",
    async (options) => {
      const reading = await fixture('close-column-ignored/BR_20240300.csv', options);
      expect([kinds(reading), contracts(reading), closes(reading)[0]]).toEqual([
        ['BR contracts'],
        [202403],
        71.31,
      ]);
    },
  );

  test.each([
    'Date;Ouverture;Haut;Bas;Clôture;Volume',
    'Datum;Eröffnung;Hoch;Tief;Schluss;Volumen',
    '日期;开盘;最高;最低;收盘;成交量',
  ])('%s is one market', async (header) => {
    const reading = await read(bars(header), { as: 'prices' }, 'oil.csv');
    expect([
      kinds(reading),
      closes(reading)[0],
      reading.markets[0].history.quotes.volumes[0],
    ]).toEqual([['OIL prices'], 71, 900]);
  });

  test('in an unknown language the close is asked for, and naming it makes one series', async () => {
    const lines = bars('Päivä;Avaus;Ylin;Alin;Päätös;Vaihto');
    await expect(read(lines, { as: 'prices' }, 'oil.csv')).rejects.toMatchObject({
      asks: 'columns',
    });
    const reading = await read(lines, { as: 'prices', columns: { Päätös: 'close' } }, 'oil.csv');
    expect([kinds(reading), closes(reading)[0]]).toEqual([['OIL prices'], 71]);
  });

  test.each([
    ['date,level,paid', (level, paid) => [level, paid]],
    ['date,paid,level', (level, paid) => [paid, level]],
    ['date,level,other,paid', (level, paid) => [level, 7, paid]],
  ])('an adjusted close and its real price can be named in %s', async (header, cells) => {
    const lines = [header, ...WEEK.map((date, row) => [date, ...cells(10 + row, 50 + row)].join())];
    const series = await seriesOf(
      lines,
      { as: 'adjusted', columns: { level: 'close', paid: 'real' } },
      'oil.csv',
    );
    expect([series.symbol, series.kind, series.returns[1]]).toEqual(['OIL', 'adjusted', 0.02]);
  });
});

test.each(['ALPHA – X', 'ALPHA - X.'])(
  '%s is not quietly another market than ALPHA - X',
  async (twin) => {
    const lines = ['market,date,value', `ALPHA - X,${WEEK[0]},1`, `${twin},${WEEK[1]},2`];
    await expect(read(lines, { as: 'feature:f' })).rejects.toThrow('differ only in punctuation');
    const { features } = await read(lines, { as: 'feature:f', names: { [twin]: 'ALPHA - X' } });
    expect(features.map(({ values }) => [...values.closes])).toEqual([[1, 2]]);
  },
);

describe('cells', () => {
  test('a volume of 1.250 is asked about where no price shows the decimal mark', async () => {
    const lines = column(["481'6;1.250", '482;900'], 'date;close;volume');
    await expect(read(lines, { as: 'prices' })).rejects.toMatchObject({ asks: 'decimal' });
    const { markets } = await read(lines, { as: 'prices', decimal: 'comma' });
    expect([...markets[0].history.quotes.volumes]).toEqual([1250, 900]);
  });

  test.each(['45299', '1704672000000000', '1704672000000000000.0'])(
    "%s is 2024-01-08 under the CFTC's header",
    async (cell) => {
      const { features } = await read(['market,Report_Date_as_YYYY-MM-DD,value', `A,${cell},1`], {
        as: 'feature:f',
      });
      expect([...features[0].values.dates]).toEqual([parseDay('2024-01-08')]);
    },
  );

  test.each(["481'6", '481-6', '481^6', '481’6', '481 3/4', '481 6/8', '481¾', "481'6s"])(
    '%s is 481.75',
    async (cell) => {
      const reading = await read(column([cell, '482']), { as: 'prices' });
      expect(closes(reading)).toEqual([481.75, 482]);
      expect(messagesOf(reading.findings).join()).toContain('eighths');
    },
  );

  test('a contract file in eighths', async () => {
    expect(closes(await fixture('eighths/ZCH24.csv')).slice(0, 3)).toEqual([
      481.75, 485.75, 487.25,
    ]);
  });

  test("thousands are no eighths, and a bond's 32nds are refused", async () => {
    expect(closes(await read(column(["1'926.5", "1'930"]), { as: 'prices' }))).toEqual([
      1926.5, 1930,
    ]);
    await expect(read(column(["481'8", '482']), { as: 'prices' })).rejects.toThrow('not a number');
    await expect(
      read(column(["110'165", "110'170", "110'205", "111'015", "111'100"]), { as: 'prices' }),
    ).rejects.toThrow('32nds');
  });

  test.each([
    '#NV',
    '#WERT!',
    '#BEZUG!',
    '#N/D',
    '#¡VALOR!',
    '#¿NOMBRE?',
    '#VALEUR!',
    '#Н/Д',
    '#DEEL/0!',
    '#N/B',
    '#SAKNAS!',
    '#PUUTTUU!',
    '#N/D!',
    '#NIET_BESCHIKBAAR',
    'Err:502',
  ])('%s is a blank', async (cell) => {
    const reading = await read(column(['70', cell, '72']), { as: 'prices' });
    expect(closes(reading)).toEqual([70, 72]);
    expect(messagesOf(reading.findings).join()).toContain('1 cell marked as missing');
  });

  test.each(['#####', '#71'])('%s hides a number, and is refused', async (cell) => {
    await expect(read(column(['70', cell, '72']), { as: 'prices' })).rejects.toThrow('line 3');
  });
});

describe('a study file', () => {
  const study = (json) => readStudyFile('s.json', Buffer.from(json));

  test.each([
    '{"constraints": {},\n"constraints": {}}',
    '{"constraints": {"box": 1,\n"box": 2}}',
    '{"features": [{"kind": "trend",\n"k\\u0069nd": "carry"}]}',
  ])('refuses a key given twice in %s', (json) => {
    expect(() => study(json)).toThrow(/line 2: .* is given twice, first on line 1/);
  });

  test('takes one key in two objects, and braces in text', () => {
    const value = {
      name: '} "name": {',
      features: [{ kind: 'trend' }, { kind: 'carry' }],
      kind: 1,
    };
    expect(study(JSON.stringify(value))).toEqual(value);
  });
});

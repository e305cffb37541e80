import { expect, test } from 'vitest';
import { formatDay, toDay } from '../../src-main/common/dates';
import {
  BEYOND_PAPER,
  CATALOGUE,
  PAPER_MARKETS,
  recognise,
  specificationSchema,
} from '../../src-main/futures/catalogue';
import { orderDeadline } from '../../src-main/futures/deadlines';
import { addTradingDays, businessCalendarOf } from '../../src-main/futures/holidays';
import { doubtAbout, sizeIn } from '../../src-main/futures/specification';
import { parseTicker } from '../../src-main/importing/layouts/tickers';
import { plan } from '../support/plans';
import { csvRows } from '../support/scratch';

const entry = (id) => CATALOGUE.find((each) => each.id === id);

/** Each entry of release 0.1.0, and every name that it answered to. */
const RELEASED = csvRows(`CL,WTI crude,CRUDE_W,WTI,CRUDEOILWTI
HO,Heating oil,HEATOIL,ULSD
G,Gasoil,QS,GOIL,GASOIL
RB,RBOB gasoline,XB,GASOILINE,GASOLINE,RBOB
ZL,Bean oil,BO,SOYOIL,SOYBEANOIL
ZC,Corn,C,CORN
KE,KC wheat,KW,REDWHEAT
ZS,Soybeans,S,SOYBEAN
ZM,Soy meal,SM,SOYMEAL,SOYBEANMEAL
ZW,Wheat,W,WHEAT
GF,Feeder cattle,FC,FEEDCOW
LE,Live cattle,LC,LIVECOW
HE,Lean hogs,LH,LEANHOG
GC,Gold,GOLD
HG,Copper,COPPER
PA,Palladium,PALLAD
PL,Platinum,PLAT
SI,Silver,SILVER
CC,Cocoa,COCOA
CT,Cotton,COTTON2
RC,Robusta,DF,D,ROBUSTA
KC,Coffee,COFFEE
RS,Canola,CANOLA
SB,Sugar 11,SUGAR11`);

test('every released name links as it did, and the paper keeps its 24 markets in their order', () => {
  expect(PAPER_MARKETS.map(({ id }) => id)).toEqual(RELEASED.map(([id]) => id));
  for (const names of RELEASED)
    for (const name of names)
      expect(recognise(name, CATALOGUE)?.id, name).toBe(name.length > 1 ? names[0] : undefined);
  expect(['MO1', 'QM2', 'LB1'].map(parseTicker)).toEqual([null, null, null]);
});

test('each further entry answers to its names, but for those that mean two things', () => {
  const lost = BEYOND_PAPER.flatMap(({ id, name, bloomberg, ibSymbol, aliases }) =>
    [id, name, bloomberg, ibSymbol, ...aliases].filter(
      (each) => each && recognise(each, CATALOGUE)?.id !== id,
    ),
  );
  expect([...new Set(lost)].sort().join(' ')).toBe('B C CA EP LUMBER Lumber MO O QC SI W');
  for (const key of ['id', 'bloomberg']) {
    const given = CATALOGUE.map((each) => each[key]).filter(Boolean);
    expect(new Set(given).size).toBe(given.length);
  }
  for (const each of CATALOGUE) expect(specificationSchema.parse(each)).toEqual(each);
});

test('a tick is worth what the sources say, which checks size and quote scale together', () => {
  // prettier-ignore
  const values = {
    NG: 10, BRN: 10, BZ: 10, TFM: 3.6, ECF: 10, EBM: 12.5, ECO: 12.5, EMA: 12.5, ZO: 12.5, ZR: 10, DC: 20,
    ALI: 6.25, FEF: 5, HRC: 20, LCC: 10, LSU: 5, OJ: 7.5, LBR: 13.75, LBS: 11, QM: 12.5, MCL: 1, QG: 12.5,
    XW: 1.25, XK: 1.25, MGC: 1, QC: 25, MNG: 1, MHG: 1.25, SIL: 5, XC: 1.25, QO: 12.5, QI: 31.25,
  };
  expect(BEYOND_PAPER.map(({ id }) => id)).toEqual(Object.keys(values));
  for (const { id, tick, size, quoteScale } of BEYOND_PAPER)
    expect(tick * size * quoteScale, id).toBeCloseTo(values[id], 10);
  expect(
    BEYOND_PAPER.filter(({ currency }) => currency !== 'USD').map(
      ({ id, currency }) => `${id} ${currency}`,
    ),
  ).toEqual(['TFM EUR', 'ECF EUR', 'EBM EUR', 'ECO EUR', 'EMA EUR', 'LCC GBP']);
});

/** First notice or last trade by the contract's own terms, or a date that is surely no later. */
function exchangeDate(specification, year, month) {
  const back = (day, count) => addTradingDays(businessCalendarOf(specification), day, -count);
  const [first, next] = [toDay(year, month, 1), toDay(year, month + 1, 1)];
  const rules: [string, number][] = [
    ['NG QC MHG QO QI', back(first, 3)],
    ['QG MNG', back(first, 4)],
    ['TFM', back(first, 2)],
    ['BRN BZ', addTradingDays('england', toDay(year, month - 1, 1), month === 2 ? -2 : -1)],
    ['QM MCL', back(toDay(year, month - 1, 26), 5)],
    ['ECF', first + 14],
    ['EBM', first + 9],
    ['EMA', first + 4],
    ['LCC', back(next, 12)],
    ['LSU', back(first - 15, 1)],
    ['LBR LBS', back(first + 15, 1)],
    ['DC FEF HRC', first + 20],
  ];
  return rules.find(([ids]) => ids.split(' ').includes(specification.id))?.[1] ?? back(first, 1);
}

test.each(BEYOND_PAPER)(
  '$id is left two business days early, from 2024 to 2035',
  (specification) => {
    for (let year = 2024; year <= 2035; year++)
      for (const letter of specification.cycle) {
        const month = 'FGHJKMNQUVXZ'.indexOf(letter) + 1;
        const deadline = orderDeadline(100 * year + month, specification);
        const last = exchangeDate(specification, year, month);
        const later = addTradingDays(businessCalendarOf(specification), deadline, 2);
        expect(later, `${year} ${letter}`).toBeLessThanOrEqual(last);
        expect(last - deadline).toBeLessThan(26);
      }
  },
);

test("March Brent is left in January, and TTF's size is the month's hours", () => {
  expect(formatDay(orderDeadline(202403, entry('BRN')))).toBe('2024-01-23');
  expect(
    [202401, 202402, 202502, 202503, 202504, 202510].map((month) => sizeIn(entry('TFM'), month)),
  ).toEqual([744, 696, 672, 743, 720, 745]);
});

test('an unconfirmed field stops opening and closing orders, but an unconfirmed tick does not', () => {
  const corn = { id: 'EMA', price: 230 };
  const fx = { EUR: 1.1 };
  const positions = [{ market: 'EMA', contract: 202503, quantity: 3 }];
  for (const { refusals } of [
    plan([{ ...corn, weight: 0.05 }], { fx }),
    plan([{ ...corn, weight: 0 }], { fx, positions }),
  ])
    expect(refusals).toMatch(/needs its Bloomberg root confirmed.*catalogue EMA --confirm/);
  expect(doubtAbout({ ...entry('PA'), unconfirmed: ['tick'] })).toBeUndefined();
  expect(doubtAbout({ ...entry('PA'), unconfirmed: ['tick', 'cycle'] }).message).toContain(
    'needs its months confirmed.',
  );
});

test('IB takes no market-on-close order for milk and mini soybeans', () => {
  expect(CATALOGUE.filter((each) => each.noMarketOnClose).map(({ id }) => id)).toEqual([
    'DC',
    'XK',
  ]);
});

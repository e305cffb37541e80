import * as fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { gallery } from '../../../src-main/engine/features/formula/gallery';
import { renameInFormula } from '../../../src-main/engine/features/formula/names';
import { FormulaFault, tryFormula } from '../../../src-main/engine/features/formula/parse';
import { FUNCTIONS, INPUTS, MOST } from '../../../src-main/engine/features/formula/vocabulary';
import { signalsByFeature } from '../../../src-main/engine/features/signals';
import { featureLabel, featureSchema } from '../../../src-main/engine/features/table';
import { settingsTried } from '../../../src-main/engine/study/identity';
import { nextReturnsOf } from '../../../src-main/futures/returns';
import {
  backtestOf,
  panelOf,
  randomReturns,
  studyOf,
  sum,
  weightRows,
} from '../../support/markets';

const DAYS = 420;
const featureOf = (formula, more = {}) =>
  featureSchema.parse({ kind: 'formula', formula, ...more });

/** M4 starts late, and M2's stored series stops for long enough to lapse. */
function data(seed = 1) {
  const [returns, stored] = [0, 1].map((offset) => randomReturns(seed + offset, 4, DAYS));
  returns[3].fill(NaN, 0, 90);
  stored[1].fill(NaN, 290, 330);
  stored[3].fill(NaN, 0, 90);
  return { returns, stored };
}

function valuesOf(formula, { returns, stored } = data()) {
  const features = [featureOf(formula)];
  const panel = panelOf(returns, { features, stored });
  return signalsByFeature(panel, features)(features[0]).map((column) => [...column]);
}

function expectSame(got, wanted, tolerance = 1e-10) {
  expect(got.map((column) => column.map(Number.isNaN))).toEqual(
    wanted.map((column) => column.map((value) => !Number.isFinite(value))),
  );
  const gaps = got.flatMap((column, market) =>
    column.map((value, row) => Math.abs(value - wanted[market][row]) / (1 + Math.abs(value)) || 0),
  );
  expect(Math.max(...gaps)).toBeLessThanOrEqual(tolerance);
  expect(got.flat().filter(Number.isFinite).length).toBeGreaterThan(100);
}

describe('against a plain oracle', () => {
  const [ret, carry] = [data().returns.map((own) => [...own]), valuesOf('carry')];
  const each = (table, work) =>
    table.map((column, market) => column.map((value, row) => work(value, row, market, column)));
  const over = (table, days, work) =>
    each(table, (_, row, __, column) => {
      const window = column.slice(Math.max(row + 1 - days, 0), row + 1);
      return window.length < days || window.some(Number.isNaN) ? NaN : work(window);
    });
  const mean = (values) => sum(values) / values.length;
  const std = (values) => Math.sqrt(mean(values.map((value) => (value - mean(values)) ** 2)));
  const WINDOWS = {
    sum,
    mean,
    std,
    highest: (values) => Math.max(...values),
    lowest: (values) => Math.min(...values),
    zscore: (values) => (std(values) > 1e-12 ? (values.at(-1) - mean(values)) / std(values) : NaN),
  };

  test('the inputs, with a late start and a gap', () => {
    expectSame(valuesOf('ret'), ret, 0);
    expect([carry[1][312] === carry[1][289], carry[1][313], carry[3][89]]).toEqual([
      true,
      NaN,
      NaN,
    ]);
    expectSame(
      valuesOf('level'),
      each(
        ret,
        (value, row, _, column) =>
          value * 0 + column.slice(0, row + 1).reduce((level, own) => level * (1 + (own || 0)), 1),
      ),
    );
    const weighted = (known) => {
      const weights = known.map((_, age) => 0.98 ** age);
      return Math.sqrt(sum(known.map((value, age) => weights[age] * value ** 2)) / sum(weights));
    };
    expectSame(
      valuesOf('vol'),
      each(ret, (_, row, __, column) =>
        weighted(
          column
            .slice(0, row + 1)
            .filter(Number.isFinite)
            .reverse(),
        ),
      ),
    );
  });

  test.each(Object.keys(WINDOWS).flatMap((name) => [2, 7, 100].map((days) => [name, days])))(
    '%s over %i days',
    (name, days) => {
      expectSame(valuesOf(`${name}(ret, ${days})`), over(ret, days, WINDOWS[name]));
      expectSame(valuesOf(`${name}(carry, ${days})`), over(carry, days, WINDOWS[name]));
    },
  );

  test('an old value does not swamp a later window', () => {
    const own = data();
    own.stored[0][20] = 1e15;
    expect(valuesOf('std(carry, 30)', own)[0].slice(60)).toEqual(
      valuesOf('std(carry, 30)')[0].slice(60),
    );
  });

  test('lag and ema', () => {
    expectSame(
      valuesOf('lag(carry, 9)'),
      each(carry, (_, row, __, column) => column[row - 9] ?? NaN),
      0,
    );
    const ema = (value, row, _, column) => {
      const known = column.slice(0, row + 1).filter(Number.isFinite);
      return known.length < 19
        ? NaN
        : value * 0 + known.reduce((average, own) => 0.9 * average + 0.1 * own);
    };
    expectSame(valuesOf('ema(carry, 19)'), each(carry, ema));
  });

  test('across the eligible markets that have a value', () => {
    const isEligible = (row, market) => row >= (market === 3 ? 90 : 0) + 251;
    const across = (table, work) =>
      each(table, (value, row, market) =>
        isEligible(row, market) && !Number.isNaN(value)
          ? work(
              value,
              table
                .map((column) => column[row])
                .filter((own, at) => isEligible(row, at) && !Number.isNaN(own)),
            )
          : NaN,
      );
    const rank = (value, all) =>
      sum(all.map((other) => Math.sign(value - other))) / (all.length - 1);
    expectSame(valuesOf('rank(carry)'), across(carry, rank));
    expectSame(valuesOf('rank(sign(ret))'), across(each(ret, Math.sign), rank));
    expectSame(
      valuesOf('demean(carry)'),
      across(carry, (value, all) => value - mean(all)),
    );
    expectSame(
      valuesOf('ret - of("m4", lag(ret, 1))'),
      each(ret, (value, row) => value - ret[3][row - 1]),
    );
    // A term that is written twice is each market's own in both places.
    const ranks = across(ret, rank);
    expectSame(
      valuesOf('ret + rank(ret) * of("m1", ret + rank(ret))'),
      each(ret, (value, row, market) => value + ranks[market][row] * (ret[0][row] + ranks[0][row])),
    );
  });

  const unless = (value, ...inputs) => (inputs.some(Number.isNaN) ? NaN : Number(value));
  test.each([
    ['1 - 2 * ret / carry + -ret', (a, b) => 1 - (2 * a) / b - a],
    ['abs(ret) + sign(carry)', (a, b) => Math.abs(a) + Math.sign(b)],
    ['sqrt(ret)', Math.sqrt],
    ['log(carry)', (_, b) => Math.log(b)],
    ['1 / (ret > 0)', (a) => unless(1 / Number(a > 0), a)],
    ['clip(ret, -0.005, carry)', (a, b) => (b >= -0.005 ? Math.min(Math.max(a, -0.005), b) : NaN)],
    ['ret > 0 ? carry : 2', (a, b) => unless(a > 0 ? b : 2, a)],
    ['fill(carry, 3) + (1 ? 2 : ret)', (_, b) => (Number.isNaN(b) ? 3 : b) + 2],
    ['fill(carry, ret)', (a, b) => (Number.isNaN(b) ? a : b)],
    ...[
      ['<', (a, b) => a < b],
      ['<=', (a, b) => a <= b],
      ['>', (a, b) => a > b],
      ['>=', (a, b) => a >= b],
      ['==', (a, b) => a === b],
      ['!=', (a, b) => a !== b],
    ].map(([sign, compare]) => [
      `sign(ret) ${sign} sign(carry)`,
      (a, b) => unless(compare(Math.sign(a), Math.sign(b)), a, b),
    ]),
  ])('%s', (formula, work) => {
    expectSame(
      valuesOf(formula),
      each(ret, (value, row, market) => work(value, carry[market][row])),
    );
  });
});

test('formulas for trend and carry give the built-in weights', async () => {
  const [returns, stored] = [5, 6].map((seed) => randomReturns(seed, 4, 900));
  returns[3].fill(NaN, 0, 300);
  const [built, written] = await Promise.all(
    [
      [{ kind: 'trend' }, { kind: 'carry', smooth: 5 }],
      [featureOf('mean(ret, 252)'), featureOf('carry', { smooth: 5 })],
    ].map((features) => backtestOf(panelOf(returns, { features, stored }), { features })),
  );
  expectSame(weightRows(written, 1), weightRows(built, 1), 1e-11);
});

test("the next month's return is within one contract, and moves with the held month through a short gap", () => {
  const closes = [
    [10, 11, NaN, 13.2, NaN],
    [NaN, NaN, NaN, NaN, 20],
  ];
  const month = (row) => Number(row === 4);
  const changes = nextReturnsOf(
    Float64Array.of(NaN, 0, 0.1, 0, 0.03),
    month,
    (row, own) => closes[own][row],
  );
  expect([...changes]).toEqual(
    [NaN, 0.1, 0.1, 13.2 / 12.1 - 1, 0.03].map((value) =>
      value ? expect.closeTo(value, 12) : NaN,
    ),
  );
  const stopped = nextReturnsOf(
    new Float64Array(30),
    () => 0,
    (row) => (row < 2 ? 5 : NaN),
  );
  expect([stopped[24], stopped[25]]).toEqual([0, NaN]);
});

test.each([
  ['mean(ret, 0)', '0', 'from 1 to 5040'],
  ['lag(ret, -1)', '-1', 'whole number'],
  ['lag(ret, 2 - 3)', '2 - 3', 'write the days out'],
  ['meen(ret, 5)', 'meen', 'Did you mean "mean"'],
  ['2 * Ret', 'Ret', 'Did you mean "ret"'],
  ['mean(ret)', 'mean(ret)', 'mean(x, days)'],
  ['of(GOLD, ret)', 'GOLD', 'in quotes'],
  ['ret // 2', '// 2', 'no comments'],
  ['ret ^ 2', 'ret ^ 2', 'Multiply for a power'],
  ['0 < ret < 1', '0 < ret < 1', 'two things at a time'],
  ['1,000 * ret', '000', 'cannot stand here'],
  ['ret vol', 'vol', 'missing operator'],
  ['ret\nvol', 'vol', 'operator is missing'],
  ['ret[1]', 'ret[1]', 'lag(x, days)'],
  ['mean(ret, 5', '5', 'ends too soon'],
  ['max(ret, 0)', 'max', 'highest(x, days)'],
  ['constructor(ret)', 'constructor', 'no function'],
  [`${'-('.repeat(MOST.depth)}ret${')'.repeat(MOST.depth)}`, '(ret)', 'steps deep'],
  [`ret${' '.repeat(MOST.characters - 3)}+1`, '+1', 'at most 400 characters'],
])('%j is refused where it goes wrong', (text, marked, reason) => {
  const { place, message } = tryFormula(text);
  expect([text.slice(place.start, place.end), message]).toEqual([
    marked,
    expect.stringContaining(reason),
  ]);
});

test('any text is a formula or a fault with its place', () => {
  const words = [
    ...Object.keys({ ...INPUTS, ...FUNCTIONS }),
    ...'( ( ) ) , , + - * / < == ? : 5 0.5 "M1" " ` { . => if 1e999 5n /x/ é'.split(' '),
    ' ',
  ];
  const texts = fc.oneof(
    fc.string({ unit: 'grapheme' }),
    fc.array(fc.constantFrom(...words)).map((own) => own.join('')),
  );
  fc.assert(
    fc.property(texts, (text) => {
      const parsed = tryFormula(text);
      if (!(parsed instanceof FormulaFault)) return;
      expect(parsed.message).toMatch(/[.?]$/);
      expect(parsed.place.start <= parsed.place.end && parsed.place.end <= text.length).toBe(true);
    }),
    { numRuns: 4000, seed: 1 },
  );
});

test('no random formula looks ahead, or gives anything but a number or none', () => {
  const days = fc.constantFrom(1, 2, 5, 30, 5040);
  const { term } = fc.letrec((tie) => ({
    term: fc.oneof(
      { maxDepth: 4 },
      fc.constantFrom(...Object.keys(INPUTS), 'imported("own", 0)', '0', '2', '1e99'),
      fc
        .tuple(tie('term'), fc.constantFrom(...'+ - * / < =='.split(' ')), tie('term'))
        .map((own) => `(${own.join(' ')})`),
      fc.tuple(tie('term'), tie('term'), tie('term')).map(([a, b, c]) => `(${a} ? ${b} : ${c})`),
      {
        weight: 4,
        arbitrary: fc.constantFrom(...Object.keys(FUNCTIONS).slice(1)).chain((name) => {
          const parts = Object.values(FUNCTIONS[name].takes).map(
            (kind) => ({ days, name: fc.constant('"M4"') })[kind] ?? tie('term'),
          );
          return fc.tuple(...parts).map((own) => `${name}(${own.join(', ')})`);
        }),
      },
    ),
  }));
  const [one, other] = [data(1), data(7)];
  let valued = 0;
  fc.assert(
    fc.property(term, fc.integer({ min: 260, max: DAYS - 2 }), (text, last) => {
      fc.pre(!(tryFormula(text) instanceof FormulaFault));
      const edited = (edit) => ({
        returns: one.returns.map((own, at) => edit(own, other.returns[at])),
        stored: one.stored.map((own, at) => edit(own, other.stored[at])),
      });
      const upTo = (own) =>
        Buffer.from(
          Float64Array.from(
            valuesOf(text, own).flatMap((column) =>
              column.slice(0, last + 1).map((value) => (Number.isNaN(value) ? NaN : value)),
            ),
          ).buffer,
        );
      const whole = valuesOf(text, one).flat();
      expect(whole.some((value) => Math.abs(value) > 1e100)).toBe(false);
      if (whole.some(Boolean)) valued++;
      expect(
        upTo(
          edited((own, later) => own.map((value, row) => (row > last ? later[row] : value))),
        ).equals(upTo(one)),
      ).toBe(true);
      expect(upTo(edited((own) => own.slice(0, last + 1))).equals(upTo(one))).toBe(true);
    }),
    { numRuns: 300, seed: 1 },
  );
  expect(valued).toBeGreaterThan(100);
});

test("a market's new name goes into a formula, and not into its label", () => {
  const text = 'of("m1", ret) - of(\'M2\', imported("M1", 0))';
  const renamed = renameInFormula(text, (name) => (name === 'M1' ? 'A"B' : name));
  expect(renamed).toBe('of("A\\"B", ret) - of(\'M2\', imported("M1", 0))');
  expect(featureLabel(featureOf(renamed))).toBe(featureLabel(featureOf(text)));
});

test('each distinct formula is another try, and its spacing or label is not', () => {
  const tried = (...feature) =>
    settingsTried(studyOf({ features: [featureOf(...feature)] }), ['M1']);
  expect(tried('(mean(ret,5))', { label: 'Mine' })).toBe(tried('mean(ret, 5)'));
  expect(tried('mean(ret, 6)')).not.toBe(tried('mean(ret, 5)'));
});

test('the gallery is made of formulas', () => {
  expect(gallery().filter(({ formula }) => tryFormula(formula) instanceof FormulaFault)).toEqual(
    [],
  );
});

import { test } from 'vitest';
import { Rows } from '../../native/rows';
import { seededRandom } from '../../src-main/common/random';
import { expectClose } from '../support/close';

const { normal } = seededRandom(1);
const random = (length) => Float64Array.from({ length }, () => normal());

test.each([
  [0, 3],
  [5, 1],
  [4000, 9],
  [300, 170],
])('passes over %i rows of width %i agree with plain sums', (count, width) => {
  const rows = new Rows(random(count * width), width);
  const [x, weights] = [random(width), random(count)];
  const plain = Array.from({ length: count }, (_, row) => [
    ...rows.table.subarray(row * width, (row + 1) * width),
  ]);
  const total = (values) => values.reduce((sum, value) => sum + value, 0);
  expectClose(
    rows.times(x),
    plain.map((row) => total(row.map((entry, k) => entry * x[k]))),
    1e-12,
    1e-12,
  );
  expectClose(
    rows.sizes(x.subarray(0, -1)),
    plain.map((row) => Math.hypot(...row.slice(0, -1).map((entry, k) => entry * x[k]))),
    1e-12,
  );
  const weighted = (own, scales) =>
    [...x.keys()].map((k) => total(own.map((row, i) => scales[i] * row[k])));
  expectClose(rows.sum(weights), weighted(plain, weights), 1e-12, 1e-10);

  const [values, sizes, rates] = [rows.times(x), rows.sizes(x), weights.map(Math.abs)];
  const isNear = (_, row) => Math.abs(values[row]) <= 0.3 * sizes[row];
  const pulls = rates.map((rate, row) => (isNear(rate, row) ? 0 : rate * Math.sign(values[row])));
  const { near, watched } = rows.screen(x, x, rates, 0.3, 1.2);
  const isWatched = (_, row) => !isNear(_, row) && Math.abs(values[row]) <= 1.2 * sizes[row];
  expectClose(watched.rows.table, plain.filter(isWatched).flat(), 0);
  expectClose(near.rates, [...rates.filter(isNear), 1], 0);
  expectClose(
    watched.margins,
    values.map((value, row) => value / sizes[row]).filter(isWatched),
    1e-10,
    1e-12,
  );
  expectClose(
    near.rows.table,
    [...plain.filter(isNear).flat(), ...weighted(plain, pulls)],
    1e-12,
    1e-10,
  );

  const picks = Int32Array.from(plain.keys()).filter((row) => row % 3 !== 1);
  const picked = Array.from(picks, (row) => plain[row]);
  const outer = [...x.keys()].flatMap((i) =>
    weighted(
      picked,
      picked.map((row, at) => weights[at] * row[i]),
    ).slice(0, i + 1),
  );
  for (const open of [() => rows, () => rows.pick(Int32Array.from(plain.keys()))]) {
    const own = open();
    expectClose(own.times(x), values, 0);
    expectClose(
      own.times(x, new Float64Array(picks.length), picks),
      Array.from(picks, (row) => values[row]),
      0,
    );
    expectClose(own.sum(weights, picks), weighted(picked, weights), 1e-12, 1e-10);
    expectClose(own.outerSum(weights, picks), outer, 1e-12, 1e-10);
  }
});

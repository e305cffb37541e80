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
  const cuts = Int32Array.of(0, 0, count >> 1, count >> 1, count);
  const stretches = [0, 1, 2, 3].flatMap((at) =>
    [...x.keys()].map((k) =>
      total(plain.map((row, i) => (i >= cuts[at] && i < cuts[at + 1] ? weights[i] * row[k] : 0))),
    ),
  );
  expectClose(rows.sums(weights, cuts), stretches, 1e-12, 1e-10);

  const [values, sizes, rates] = [rows.times(x), rows.sizes(x), weights.map(Math.abs)];
  const isNear = (_, row) => Math.abs(values[row]) <= 0.3 * sizes[row];
  const pulls = rates.map((rate, row) => (isNear(rate, row) ? 0 : rate * Math.sign(values[row])));
  const near = rows.near(x, x, 0.3, rates);
  expectClose(near.rates, [...rates.filter(isNear), 1], 0);
  expectClose(near.rows.table, [...plain.filter(isNear).flat(), ...rows.sums(pulls)], 1e-12, 1e-10);
});

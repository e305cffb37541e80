import { expect, test } from 'vitest';
import { Cholesky } from '../../../../native/dense';
import { Rows } from '../../../../native/rows';
import { seededRandom } from '../../../../src-main/common/random';
import { exactMinimum } from '../../../../src-main/engine/fitting/after-costs/newton';
import { sampleOf } from '../../../../src-main/engine/fitting/after-costs/sample';
import { leastAfterCosts } from '../../../../src-main/engine/fitting/after-costs/search';
import { expectClose } from '../../../support/close';

const COUNT = 30_000;

/** Three signals, of which the first trades most. With `outliers`, a few trades cost more than the rest together. */
function problem(seed, cost, outliers) {
  const { normal } = seededRandom(seed);
  const table = Float64Array.from(
    { length: 4 * COUNT },
    (_, at) => [3, 1, 0.2, 0][at % 4] * normal(),
  );
  const rates = Float64Array.from({ length: COUNT }, (_, row) =>
    outliers ? (row % 7001 === 5 ? cost / 4 : cost / COUNT / 10) : cost / COUNT,
  );
  const hessian = Float64Array.of(1, 0.3, 1, 0.1, 0.5, 1);
  const quadratic = {
    parameterOf: Int32Array.of(0, 1, 2),
    hessian,
    cholesky: new Cholesky(hessian, new Float64Array(3)),
    gain: [1, 0.8, 0.6],
    limits: [],
  };
  return { quadratic, charged: { rows: new Rows(table, 4), rates } };
}

test.each(
  [0.01, 0.5, 3, 3.8, 50].flatMap((cost) => [false, true].map((outliers) => [cost, outliers])),
)(
  'at a cost of %d, with outliers %s, a guess from a sample and the trades near it lead to the same minimum',
  (cost, outliers) => {
    for (const seed of [1, 2, 3]) {
      const { quadratic, charged } = problem(seed, cost, outliers);
      expect(sampleOf(charged).rows.count).toBeLessThan(COUNT / 10);
      const [guided, plain] = [leastAfterCosts, exactMinimum].map((find) =>
        find(quadratic, charged, () => undefined),
      );
      expect(guided.isZero).toBe(plain.isZero);
      expectClose(guided.point, plain.point, 1e-6, 1e-7);
    }
  },
);

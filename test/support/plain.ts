// The method in plain ml-matrix, a day at a time and with no tricks: the kernel's oracle.

import { inverse, Matrix, pseudoInverse } from 'ml-matrix';
import { featureAt } from '../../src-main/engine/features/feature-table';

/** E(t) for every row of a design. */
export function plainEwma(design, decay) {
  const { markets, days } = design;
  const sums = Matrix.zeros(markets, markets);
  return Array.from({ length: days }, (_, row) => {
    const returns = Matrix.columnVector([
      ...design.returns.subarray(row * markets, (row + 1) * markets),
    ]);
    const scale = Array.from(design.ages.subarray(row * markets, (row + 1) * markets), (age) =>
      age > 0 ? 1 / Math.sqrt(1 - decay ** age) : 0,
    );
    const aged = scale.map((factor) => Number(factor > 0));
    sums.mul(decay).add(returns.mmul(returns.transpose()).mul(1 - decay));
    sums.mulRowVector(aged).mulColumnVector(aged);
    return sums.clone().mulRowVector(scale).mulColumnVector(scale);
  });
}

export function shrunk(ewma, shrinkage) {
  return Matrix.mul(ewma, 1 - shrinkage).add(Matrix.diag(ewma.diag()).mul(shrinkage));
}

/** Everything that one decision day contributes, over its eligible markets. Null if there are none. */
export function plainDay({ design, plan }, ewma, row, loss, riskAversion) {
  const { markets, owners } = design;
  const held = [...Array(markets).keys()].filter(
    (market) => design.eligible[row * markets + market],
  );
  if (held.length === 0) return null;
  const w = shrunk(ewma[row].selection(held, held), design.risk.shrinkage);
  let q = inverse(w);
  let offset = Matrix.zeros(held.length, 1);
  const rows = [...plan.equalities.targets]
    .map((target, k) => ({
      target,
      entries: held.map((market) => plan.equalities.rows[k * markets + market]),
    }))
    .filter(({ entries }) => entries.some(Boolean));
  if (rows.length > 0) {
    const a = new Matrix(rows.map(({ entries }) => entries));
    const gain = q.mmul(a.transpose()).mmul(pseudoInverse(a.mmul(q).mmul(a.transpose())));
    offset = gain.mmul(Matrix.columnVector(rows.map(({ target }) => target)));
    q = Matrix.sub(q, gain.mmul(a).mmul(q));
  }
  const x = new Matrix(
    held.map((market) =>
      [...owners].map((owner, c) => (owner === market ? featureAt(design, row, c) : 0)),
    ),
  );
  const later = Math.min(row + plan.ahead, design.days - 1);
  const y = Matrix.columnVector(held.map((market) => design.returns[later * markets + market]));
  if (loss === 'squares')
    return {
      held,
      w,
      q,
      offset,
      x,
      y,
      kernel: Matrix.eye(held.length),
      gain: y,
      bread: Matrix.eye(held.length),
    };
  const v = { outer: y.mmul(y.transpose()), ewma: ewma[later].selection(held, held), estimate: w }[
    loss
  ];
  return {
    held,
    w,
    q,
    offset,
    x,
    y,
    v,
    kernel: q.mmul(v).mmul(q),
    gain: q.mmul(Matrix.sub(y, v.mmul(offset).mul(riskAversion))),
    bread: q,
  };
}

/** One fold's coefficients and both standard errors, given which parameter each coefficient equals. */
export function plainFit(trained, ewma, fold, loss, parameterOf) {
  const { markets } = trained.design;
  const basis = new Matrix(
    [...parameterOf].map((own) =>
      Array.from({ length: Math.max(...parameterOf) + 1 }, (_, k) => Number(k === own)),
    ),
  );
  const days = [];
  for (let row = fold.trainFrom; row < fold.trainTo; row++)
    days.push(plainDay(trained, ewma, row, loss, trained.study.riskAversion));
  const total = (term) =>
    days
      .filter(Boolean)
      .map(term)
      .reduce((a, b) => a.add(b));

  const hessian = total(({ x, kernel }) => x.transpose().mmul(kernel).mmul(x));
  const solver = basis
    .mmul(inverse(basis.transpose().mmul(hessian).mmul(basis)))
    .mmul(basis.transpose());
  const theta = solver.mmul(total(({ x, gain }) => x.transpose().mmul(gain)));

  const spread = (held, vector) =>
    Matrix.columnVector(
      Array.from({ length: markets }, (_, m) =>
        held.includes(m) ? vector.get(held.indexOf(m), 0) : 0,
      ),
    );
  const scale = total(({ held }) => spread(held, Matrix.ones(held.length, 1)))
    .to1DArray()
    .map((count) => 1 / Math.sqrt(Math.max(count - 1, 1)));
  const outer = (vector) => vector.mmul(vector.transpose());
  const covariance = total(({ held, x, y }) => outer(spread(held, Matrix.sub(y, x.mmul(theta)))))
    .mulRowVector(scale)
    .mulColumnVector(scale);
  const errors = (middle) =>
    solver
      .mmul(middle)
      .mmul(solver)
      .diag()
      .map((variance, c) => (parameterOf[c] < 0 ? NaN : Math.sqrt(variance)));
  return {
    theta: theta.to1DArray(),
    paper: errors(
      total(({ held, x, bread }) =>
        x.transpose().mmul(bread).mmul(covariance.selection(held, held)).mmul(bread).mmul(x),
      ),
    ),
    robust: errors(
      total(({ x, gain, kernel }) =>
        outer(x.transpose().mmul(Matrix.sub(gain, kernel.mmul(x).mmul(theta)))),
      ),
    ),
  };
}

// From each model's weights to the whole contracts that an account holds.

import { liquidityOf } from '../../engine/accounting/liquidity';
import type { WeightPath } from '../../engine/deciding/weights';
import { emptyAccount } from '../../engine/sizing/holding';
import { inOrder } from '../runtime/job';
import type { Compute } from '../runtime/services';
import { type Designed, modelsSideBySide, type Readiness } from './deciding';

const STAGE = 'Choosing contracts';

/** Each model's path, with its account if the study has a size. */
export async function withAccounts(
  compute: Compute,
  designed: Designed,
  models: Readiness[],
): Promise<WeightPath[]> {
  const { runner, job } = compute;
  const { design, panel, study, folds } = designed;
  const [{ marks }, liquidity] = [panel, liquidityOf(panel, study)];
  const paths = async () =>
    (await inOrder(models.map((ready) => ready[ready.length - 1]))).map(({ path }) => path);
  if (!marks || !liquidity) return paths();
  const accounts = models.map(() => emptyAccount(design.days - folds[0].start, design.markets));
  await modelsSideBySide(compute, designed, STAGE, models, ({ policy, path }, blocks, model) => {
    const following = { policy, liquidity, weights: path.weights, account: accounts[model] };
    return runner.run(job, 'holdBlocks', [design, marks, following, blocks]);
  }).results;
  return (await paths()).map((path, model) => ({ ...path, account: accounts[model] }));
}

// From each model's weights to the whole contracts that an account holds.

import { liquidityOf } from '../../engine/accounting/liquidity';
import type { ModelDecisions, WeightPath } from '../../engine/deciding/weights';
import { emptyAccount } from '../../engine/sizing/holding';
import { inOrder } from '../runtime/job';
import type { Compute } from '../runtime/services';
import { type Designed, modelsSideBySide } from './deciding';

const STAGE = 'Choosing contracts';

/** Each model's path, with its account if the study has a size. */
export async function withAccounts(
  compute: Compute,
  designed: Designed,
  models: Promise<ModelDecisions>[],
): Promise<WeightPath[]> {
  const { runner, job } = compute;
  const { design, panel, study } = designed;
  const [{ marks }, liquidity] = [panel, liquidityOf(panel, study)];
  if (!marks || !liquidity) return (await inOrder(models)).map(({ path }) => path);
  const followers = models.map(async (decided) => {
    const { policy, path } = await decided;
    return { policy, path, account: emptyAccount(path.variances.length, design.markets) };
  });
  await modelsSideBySide(compute, designed, STAGE, followers, ({ policy, path, account }, blocks) =>
    runner.run(job, 'holdBlocks', [
      design,
      marks,
      { policy, liquidity, weights: path.weights, account },
      blocks,
    ]),
  ).results;
  return (await inOrder(followers)).map(({ path, account }) => ({ ...path, account }));
}

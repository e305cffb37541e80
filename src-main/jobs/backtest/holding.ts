// From each model's weights to the whole contracts that an account holds.

import type { ModelDecisions, WeightPath } from '../../engine/deciding/weights';
import { emptyAccount } from '../../engine/sizing/holding';
import type { Compute } from '../runtime/services';
import { type Designed, modelsSideBySide } from './deciding';

/** Each model's path, with its account if the study has a size. */
export async function withAccounts(
  compute: Compute,
  designed: Designed,
  models: ModelDecisions[],
): Promise<WeightPath[]> {
  const { runner, job } = compute;
  const { design, panel } = designed;
  const { marks } = panel;
  const { liquidity } = models[0].policy.rule;
  if (!marks || !liquidity) return models.map(({ path }) => path);
  const followers = models.map(({ policy, path: { weights, variances } }) => ({
    policy,
    liquidity,
    weights,
    account: emptyAccount(variances.length, design.markets),
  }));
  await modelsSideBySide(compute, designed, 'Choosing contracts', followers, (own, blocks) =>
    runner.run(job, 'holdBlocks', [design, marks, own, blocks]),
  );
  return models.map(({ path }, model) => ({ ...path, account: followers[model].account }));
}

// One study at every size of account. The fit knows nothing of the size, so it is made once.

import { formatDay } from '../../common/dates';
import { inMoney } from '../../common/phrases';
import { Refusal } from '../../common/refusal';
import { costFindings } from '../../engine/accounting/cost-model';
import { liquidityFindings } from '../../engine/accounting/liquidity';
import type { WeightPath } from '../../engine/deciding/weights';
import { CAPACITY_SIZES, type Size, sizeRange } from '../../engine/reporting/capacity';
import { bestIndex } from '../../engine/reporting/verdict';
import { withoutSize } from '../../engine/study/preset-names';
import type { Study } from '../../engine/study/schema';
import { runBacktest } from '../backtest/backtest';
import { startDeciding } from '../backtest/deciding';
import { withAccounts } from '../backtest/holding';
import { setUpStudy } from '../backtest/training';
import { inOrder } from '../runtime/job';
import { shareOut } from '../runtime/pieces';
import { during, type Services, silently } from '../runtime/services';

/** The share of the work that goes on the fit. */
const FITTED_AT = 0.2;
/** A second size keeps the workers busy while the first waits for its last model. */
const SIZES_AT_ONCE = 2;

function withNav(study: Study, nav: number | undefined): Study {
  return { ...study, account: { ...study.account, nav } };
}

export async function capacityOf(services: Services, stated: Study) {
  services.job.report({ stage: 'Preparing the data', done: 0 });
  const setup = await setUpStudy(services, withNav(stated, CAPACITY_SIZES[0]));
  const { panel, study, folds } = setup;
  const free = { ...setup, study: withNav(study, undefined) };
  const fitted = await runBacktest(during(services, 0, FITTED_AT), free);
  const { models } = fitted.backtest;
  const thetas = models.map(({ fits }) => fits.map(({ theta }) => theta));

  const compute = silently(services);
  const describe = (own: Study, paths: WeightPath[]) =>
    shareOut(
      compute,
      'describeSize',
      [panel, own, folds[0].start],
      paths.map((path, model) => ({ name: study.models[model].name, path })),
    );
  const sizes: Size[] = CAPACITY_SIZES.map((nav) => ({ nav, models: [] }));
  const waiting = [...sizes];
  let finished = 0;
  const drain = async () => {
    for (let size; (size = waiting.shift());) {
      const done = FITTED_AT + ((1 - FITTED_AT) * finished) / sizes.length;
      services.job.report({ stage: `At ${inMoney(size.nav)}`, done });
      const sized = { ...fitted, study: withNav(study, size.nav) };
      try {
        const { each, all } = startDeciding(compute, sized, thetas);
        const [, paths] = await inOrder([all, withAccounts(compute, sized, each)]);
        size.models = await describe(sized.study, paths);
      } catch (error) {
        if (!(error instanceof Refusal) || error.kind !== 'infeasible') throw error;
        [size.error, size.refusal] = [error.message, error.lines];
      }
      finished++;
    }
  };
  const inFractions = await describe(
    free.study,
    models.map(({ path }) => path),
  );
  await inOrder(Array.from({ length: SIZES_AT_ONCE }, drain));

  const { currency } = study.account;
  const ranges = inFractions.map((own, model) => sizeRange(own, sizes, model, currency));
  return {
    study: { ...free.study, name: withoutSize(stated.name) },
    currency,
    testStart: formatDay(panel.dates[folds[0].start]),
    last: formatDay(panel.dates[panel.dates.length - 1]),
    /** That of the best model in fractions. */
    verdict: ranges[bestIndex(inFractions)].sentence,
    ranges,
    inFractions,
    sizes,
    findings: [...costFindings(panel, study.costs), ...liquidityFindings(panel, study)],
  };
}

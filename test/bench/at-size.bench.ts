import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'vitest';
import { dailyReturns, lotsOn } from '../../src-main/engine/accounting/account-returns';
import { annualMoments, sharpeRatio } from '../../src-main/engine/accounting/metrics';
import { gallery } from '../../src-main/engine/features/formula/gallery';
import { withBps } from '../../src-main/engine/study/costs';
import { presetStudy } from '../../src-main/engine/study/presets';
import { runBacktest } from '../../src-main/jobs/backtest/backtest';
import { setUp, setUpStudy } from '../../src-main/jobs/backtest/training';
import { markedPanel } from '../../src-main/jobs/data/study-panel';
import { capacityOf } from '../../src-main/jobs/research/capacity';
import { previewModels } from '../../src-main/jobs/research/previews';
import { Job } from '../../src-main/jobs/runtime/job';
import { WorkerPool } from '../../src-main/jobs/runtime/pool';
import { StageCache } from '../../src-main/jobs/runtime/stage-cache';
import { Workspace } from '../../src-main/store/workspace';
import { hasSharedData, SHARED, WORKER_FILE } from '../support/environment';
import { scratch } from '../support/scratch';
import { hasReference, referenceTimeAtSize, report, timed, timedInTurn } from './harness';

test.skipIf(!hasSharedData)('managed at size, on 31 markets', async () => {
  const place = scratch();
  place.json(
    'import',
    ...['multiple-prices', 'more-markets'].map((own) => join(SHARED, 'data', own)),
  );
  const [runner, workspace] = [new WorkerPool(WORKER_FILE), new Workspace(place.workspace)];
  const services = (cache = new StageCache()) => ({ runner, workspace, cache, job: new Job() });
  const at = (nav) => ({ ...presetStudy('managed'), account: { currency: 'USD', nav } });

  async function toMetrics(study) {
    const keyed = await markedPanel(services(), study);
    return async () => {
      const compute = services();
      await previewModels(compute, await runBacktest(compute, await setUp(compute, keyed, study)));
    };
  }
  function reference(name) {
    if (!hasReference) return undefined;
    const study = JSON.parse(
      readFileSync(join(SHARED, `expected/at-size/${name}.study.json`), 'utf8'),
    );
    place.write('series/.keep', '');
    for (const symbol of study.markets)
      place.ballast('series', symbol, '-o', `series/${symbol}.csv`);
    return referenceTimeAtSize(study, place.path('series'));
  }

  const formulas = gallery().map(({ name, formula, markets }) => ({
    kind: 'formula',
    label: name,
    formula,
    markets,
  }));
  const free = at(undefined);
  const works = [];
  for (const study of [
    free,
    { ...free, features: [...free.features, ...formulas] },
    at(1e6),
    at(3e8),
  ])
    works.push(await toMetrics(study));
  const [unsized, written, small, sized] = await timedInTurn(works, 41, 3);
  const times = (time) => `${(time / unsized).toFixed(2)} times`;
  report('managed on 31 markets, in fractions', unsized);
  report("  with the gallery's ten formulas", written, undefined, times(written));
  report('The same at one million', small, reference('one-million'), times(small));
  report('The same at 300 million', sized, reference('three-hundred-million'), times(sized));
  for (const nav of [undefined, 1e6])
    report(
      `Its panel from the workspace, ${nav ? 'sized' : 'unsized'}`,
      await timed(() => markedPanel(services(), at(nav)), 5, 1),
    );

  // As above, the data is loaded and nothing else is cached.
  const loaded = new StageCache();
  await markedPanel(services(loaded), at(1e6));
  const withData = () => {
    const cache = new StageCache();
    for (const [key, value] of loaded.entries.entries()) cache.set({ text: key }, value);
    return services(cache);
  };
  const capacity = await timed(() => capacityOf(withData(), at(undefined)), 3, 1);
  report(
    'Its capacity at 11 sizes',
    capacity,
    undefined,
    `${(capacity / sized).toFixed(1)} times one run`,
  );

  // For docs/results.md: the weights of 3 bp, plainly rounded and charged what they would have cost.
  const blind = { ...at(undefined), costs: { ...withBps(at(undefined).costs, 3), drift: false } };
  const { backtest, folds } = await runBacktest(services(), await setUpStudy(services(), blind));
  const { weights } = backtest.models[2].path;
  for (const nav of [1e6, 1e7, 3e8, 1e9, 3e9]) {
    const { panel, study } = await setUpStudy(services(loaded), at(nav));
    const lots = Array.from(panel.dates.subarray(folds[0].start), (_, day) =>
      lotsOn(panel, study, folds[0].start + day),
    ).flat();
    const contracts = weights.map((weight, cell) => Math.round(weight / lots[cell]));
    const { net } = dailyReturns(panel, study, folds[0].start, { weights, account: { contracts } });
    console.log(
      `Blind to its size of ${nav}: net Sharpe ratio ${sharpeRatio(annualMoments(net)).toFixed(2)}`,
    );
  }
  await runner.close();
  workspace.close();
});

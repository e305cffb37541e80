import { expect, test } from 'vitest';
import { measure } from '../../../src-main/engine/accounting/metrics';
import { compareReturns, performance } from '../../../src-main/engine/reporting/result';
import { runsVerdict } from '../../../src-main/engine/reporting/runs-verdict';
import { standingOf } from '../../../src-main/engine/reporting/standing';
import { bestIndex, verdict } from '../../../src-main/engine/reporting/verdict';
import { seededRandom } from '../../../src-main/common/random';
import { studyOf, weekdays } from '../../support/markets';

const DAYS = 2610;
const dates = Int32Array.from(weekdays(DAYS));
const none = new Float64Array(DAYS);

/** Noise that adds up to 0, about a mean that `drift` gives for each day. */
function earning(drift, { size = 0.006, seed = 1 } = {}) {
  const { normal } = seededRandom(seed);
  const shocks = Array.from({ length: DAYS / 2 }, normal);
  // Each half of the test holds its own shocks and their opposites, far apart.
  const quarter = DAYS / 4 - 0.5;
  return none.map((_, day) => {
    const [half, at] = [Math.floor(day / (DAYS / 2)), day % (DAYS / 2)];
    const shock = at < 2 * quarter ? shocks[half * quarter + (at % quarter)] : 0;
    return (
      (typeof drift === 'number' ? drift : drift(day)) + size * (at < quarter ? 1 : -1) * shock
    );
  });
}

function verdictOf(nets, { cost = 0, ...settings } = {}) {
  const study = studyOf({ models: Object.keys(nets).map((method) => ({ method })), ...settings });
  const earned = Object.values(nets).map((net) => {
    const gross = net.map((value) => value + cost);
    return { gross, net, traded: none, rolled: none, drifted: none };
  });
  const models = study.models.map(({ name }, at) =>
    performance(name, earned[at], { variances: none }, study.riskAversion),
  );
  const standing = standingOf(dates, earned[bestIndex(models)].net);
  return verdict(study, models, compareReturns(study, earned), standing);
}

test.each([
  [0.0005, {}, /^OLS made 12\.6% a year net of costs, more than luck is likely to explain: Sharpe/],
  [
    0.0001,
    {},
    /^OLS made 2\.5% a year net of costs, but that could be luck: .*interval −0\.\d\d to/,
  ],
  [-0.0001, { cost: 0.0002 }, /^OLS made money before costs, and lost 2\.5% a year after them/],
  [-0.0001, {}, /^OLS lost 2\.5% a year net of costs, and lost money before costs too/],
  [
    0.00001,
    {},
    /^OLS averaged 0\.25% a year net of costs, but volatility turned that into a compounded loss/,
  ],
])('a daily mean of %d opens with whether it made money', (drift, settings, sentence) => {
  expect(verdictOf({ ols: earning(drift) }, settings)).toMatch(sentence);
});

test('a good ratio that was all earned long ago is said to be so', () => {
  const said = verdictOf({ ols: earning((day) => (day < DAYS / 2 ? 0.0012 : 0)) });
  expect(said).toMatch(
    /more than luck.* Over the last five years its ratio was −?0\.0\d, against 3\.\d\d before\. It ends 8\.4% below its last peak, in May 2019\.$/,
  );
});

test('the models follow, and "after costs" is only ever a name', () => {
  const said = verdictOf(
    { ols: earning(0.0001), ipo: earning(0.0002, { seed: 2 }), 'ipo-net': earning(0.0008) },
    { volatilityTarget: 0.1 },
  );
  expect(said).toMatch(
    /^The best model, IPO after costs, made .* IPO after costs \(2\.\d\d\) reliably beat OLS \(0\.2\d\), while IPO \(0\.5\d\) cannot be told apart from OLS\.$/,
  );
  expect(said.replaceAll('IPO after costs', '')).not.toContain('after costs');
});

test('a model that trailed, took less risk or held nothing is named as such', () => {
  expect(verdictOf({ ols: earning(-0.0001), ipo: earning(-0.0003, { size: 0.002 }) })).toMatch(
    /^The best model, OLS, lost .* IPO \(−2\.\d\d\) reliably trailed OLS/,
  );
  expect(verdictOf({ ols: earning(0), ipo: earning(0, { size: 0.002, seed: 2 }) })).toMatch(
    /The MVO cost of IPO is lower because it took less risk: 3\.\d% volatility against 9/,
  );
  expect(verdictOf({ ols: none, ipo: earning(-0.0001) })).toMatch(
    /^The best model, IPO, lost .* OLS held nothing\.$/,
  );
  expect(verdictOf({ ols: none, ipo: none })).toBe('No model held anything.');
});

function compared(...runs) {
  const entrants = runs.flatMap(([settings, nets], index) =>
    Object.entries(nets).map(([model, net]) => {
      const metrics = measure(net, none, 50);
      const study = studyOf({ name: `study ${index + 1}`, ...settings });
      return { run: index + 1, study, model, metrics, netMetrics: metrics, net };
    }),
  );
  return runsVerdict(dates, entrants);
}

test('runs are named by the limits that differ, and compared within one model', () => {
  const said = compared(
    [{ constraints: { net: 0 } }, { ols: earning(0.0005), ipo: earning(0.0001) }],
    [{ constraints: { net: 0, box: 0.1 } }, { ols: earning(0.0001), ipo: earning(0.0006) }],
    [{ constraints: { net: 0, gross: 2 } }, { ipo: earning(0.0005, { seed: 2 }) }],
  );
  expect(said).toMatch(/^The best, IPO with box ±10% \(run 2\), made 15\.1% a year net of costs/);
  expect(said).toMatch(
    /IPO with only the shared limits \(run 1\) had 0\.2\d, reliably less; IPO with gross ≤ 200% \(run 3\) had 1\.\d\d, not reliably less\. None of this allows for picking the best of 5\.$/,
  );
});

test('a gap is not put down to the limits when other settings differ', () => {
  const [good, poor] = [{ ipo: earning(0.0005) }, { ipo: earning(0.0001) }];
  expect(compared([{}, good], [{ constraints: { net: 0 }, costs: { bps: 9 } }, poor])).toMatch(
    /IPO with no limits \(run 1\).* The runs also differ in “Costs”, so the limits alone may not/,
  );
  expect(compared([{}, good], [{ costs: { bps: 9 } }, poor])).toMatch(
    /IPO in “study 1” \(run 1\).* The runs have the same limits, and differ in “Costs”\.$/,
  );
});

import { describe, expect, test } from 'vitest';
import { presetStudy } from '../../src-main/engine/study/presets';
import { fixed, percent } from '../../src-renderer/format';
import { expectClose } from '../support/close';
import { csvRows, scratch } from '../support/scratch';
import { withFutures } from '../support/seeds';
import { BacktestPage } from './pages/backtest';
import { violations } from './tour';
import { hasBrowser, openTwin } from './twin';

async function openOnFutures() {
  const place = await withFutures();
  const twin = await openTwin(place.workspace);
  return { place, twin, backtest: new BacktestPage(twin) };
}

async function savedStudy(twin) {
  return JSON.parse((await twin.download(twin.button('Save as a study file'))).text);
}

const card = (twin, name) => twin.page.getByRole('group', { name, exact: true });

describe.skipIf(!hasBrowser)('IPO after costs in the window', () => {
  test('the form opens on managed, gives each preset whole, and writes every new setting', async () => {
    const { place, twin, backtest } = await openOnFutures();
    const { presets } = await place.call('studies.presets');
    const preset = (wanted) => presets.find(({ name }) => name === wanted).study;
    expect(await savedStudy(twin)).toEqual(preset('managed'));
    await backtest.openSection('Costs');
    await twin.field('Charge').selectOption('Basis points');
    await twin.field('Trading cost').fill('7');
    await backtest.usePreset('paper-6');
    expect(await savedStudy(twin)).toEqual(preset('paper-6'));

    await twin.field('Data from').fill('2001-02-03');
    await backtest.openSection('Walk-forward');
    await twin.field('Testing starts').fill('2016-01-04');
    await backtest.openSection('Features');
    await twin.field('Add a feature').selectOption('Carry');
    await twin.button('Add a feature').click();
    await card(twin, 'Carry 2').getByText('Transforms, label and markets').click();
    await twin.field('Smooth over').fill('20');
    await twin.field('Relative to').selectOption('Its sector');
    await twin.field('Label').fill('Slow carry');
    await backtest.openSection('Risk');
    await twin.field('Volatility target').fill('12');
    await twin.text('The volatility target sizes the positions').waitFor();
    await twin.field('Correlation decay').fill('0.99');
    await backtest.openSection('Trading');
    await twin.field('Trading speed').fill('20');
    await twin.field('No-trade zone').fill('0.3');
    await twin.field('Charge').selectOption('My spread and commission');
    await twin.field('Commission').fill('2.5');
    await twin.field('Charge for drift').check();
    await backtest.openSection('Models');
    await twin.button('Add IPO after costs').click();
    expect(await twin.field('Risk is measured by').count()).toBe(1);
    expect(await savedStudy(twin)).toMatchObject({
      features: [{}, {}, { kind: 'carry', smooth: 20, relativeTo: 'sector', label: 'Slow carry' }],
      start: '2001-02-03',
      walkForward: { firstTest: '2016-01-04' },
      volatilityTarget: 0.12,
      covariance: { correlationDecay: 0.99 },
      trading: { speed: 0.2, costAversion: 0.3 },
      costs: { ticks: 'typical', commission: 2.5, drift: true },
      models: [{}, {}, { method: 'ipo-net', realised: 'outer' }],
    });

    await twin.text('In basis points, at the last prices').click();
    const catalogue = await place.call('catalogue.list');
    expect((await twin.table('Cost by market')).slice(1)).toEqual(
      (await place.call('markets.list')).map(({ symbol, price, catalogue: id }) => {
        const { tick, spread, size, quoteScale } = catalogue.find((entry) => entry.id === id);
        return [symbol, fixed((1e4 * (spread * tick + 2.5 / (size * quoteScale))) / price, 1)];
      }),
    );
    expect(await violations(twin)).toEqual([]);
  });

  test('a problem unfolds the card that it is in', async () => {
    const { place, twin } = await openOnFutures();
    const open = (study) =>
      twin.pick('Open a study file', place.write('study.json', JSON.stringify(study)));
    const [{ symbol }] = await place.call('markets.list');

    await open({ features: [{ kind: 'trend' }, { kind: 'carry', markets: [symbol, 'NOPE'] }] });
    await card(twin, 'Carry').getByText('"NOPE" is not among').waitFor();
    await twin.button('Leave out the markets that the study lacks').click();
    expect((await savedStudy(twin)).features[1].markets).toEqual([symbol]);

    await twin.field('Add a feature').selectOption('Trend');
    await twin.button('Add a feature').click();
    await twin.field('Window').fill('252');
    await twin.text('Another feature has the same label').waitFor();

    await open({ features: [{ kind: 'imported', name: 'stocks' }] });
    await card(twin, 'stocks').getByText('This workspace has no such series').waitFor();

    await open({ constraints: { groups: [{ name: 'Mine', markets: ['GONE'], max: 0.1 }] } });
    await card(twin, 'Group').getByText('"GONE" is not among').waitFor();

    await open({
      models: [
        { method: 'ipo', coefficientLimits: [{ feature: 'trend252', market: 'LOST', min: 0 }] },
      ],
    });
    await card(twin, 'Coefficients of Trend, 252 days in LOST')
      .getByText('"LOST" is not among')
      .waitFor();

    // Only fitting finds this one. The form's own check passes, and is held back to arrive later.
    const released = Promise.withResolvers();
    const isCheck = (request) => request.postDataBuffer()?.includes('studies.check');
    await twin.page.route('**/call', async (route) => {
      if (isCheck(route.request())) await released.promise;
      await route.continue();
    });
    await open({
      models: [{ method: 'ipo', coefficientLimits: [{ feature: 'trend252', min: 1, max: 0 }] }],
    });
    await card(twin, 'Coefficients of Trend, 252 days in LOST').waitFor({ state: 'detached' });
    await twin.button('Run backtest').click();
    const form = twin.page.getByRole('form', { name: 'Settings' });
    const refusal = form.getByText('at least 1 and at most 0');
    await refusal.waitFor();
    // Chromium reports many a streamed reply as aborted, though the page has read it whole.
    const checked = Promise.any(
      ['requestfinished', 'requestfailed'].map((end) => twin.page.waitForEvent(end, isCheck)),
    );
    released.resolve();
    await checked;
    await twin.settle();
    expect(await refusal.isVisible()).toBe(true);

    await twin.field('Name of the run').fill('Mended');
    await refusal.waitFor({ state: 'detached' });
  });

  test('eight signals share a chart and a table, on screen and in the report', async () => {
    const place = scratch();
    await place.call('runs.create', { ...presetStudy('managed'), synthetic: true });
    const twin = await openTwin(place.workspace);
    await new BacktestPage(twin).shows(1);
    const { result } = await place.call('runs.open', { id: 1 });
    const signals = await place.call('runs.signals', { id: 1 });
    expect((await twin.table('Volatility target')).slice(1).map((row) => row.slice(1))).toEqual(
      result.models.map(({ targeting: { aimed, realised, sentence } }) => [
        percent(aimed),
        percent(realised),
        sentence,
      ]),
    );

    await twin.choose('Coefficients');
    const bars = csvRows(await twin.chartData('Pooled coefficients')).filter(
      ([model]) => model === 'IPO after costs',
    );
    expectClose(
      bars.map((row) => Number(row[2])),
      signals.features.map(
        ({ label, typical }) =>
          252 *
          typical.at(-1) *
          result.models[2].coefficients.find(({ feature }) => feature === label).value,
      ),
      1e-9,
    );
    expect(bars).toHaveLength(8);
    await twin.text('They are approximate').waitFor();
    await twin.field('Signal').selectOption('Carry');
    await twin.chart('Carry, by fold').waitFor();
    expect(await twin.page.getByRole('figure').count()).toBe(2);

    await twin.choose('Attribution');
    const carry = signals.models[2].shares.find(({ feature }) => feature === 'carry');
    expect(
      (await twin.table('Shares by signal')).find(([name]) => name === 'Carry').slice(-3),
    ).toEqual(
      [carry.returnShare, carry.riskShare, carry.turnoverShare].map((share) => percent(share, 0)),
    );

    await twin.choose('Exposure');
    await twin.chart('Predicted and realised volatility').waitFor();
    expect(await twin.button('Find the risk aversion').count()).toBe(0);

    const report = Buffer.from((await place.call('exports.report', { ids: [1] })).bytes).toString();
    for (const text of [
      'Pooled coefficients',
      'What each signal earned',
      'Volatility target of 10%',
      'Bets that a price far from',
    ])
      expect(report).toContain(text);

    await twin.go('Trade');
    await twin.field('NAV').fill('50,000,000');
    await twin.button('Adopt as a live portfolio').click();
    await twin.text('IPO after costs of run 1').waitFor();
    await twin.button('Nothing is held').click();
    await twin.field('One CAD is worth').fill('0.74');
    await twin.button('Save account').click();
    await twin.choose('Why these weights');
    await twin.text("Each signal's part of the forecast").click();
    const [parts, reasons] = [await twin.table('Forecast by signal'), await twin.table('Reasons')];
    const figure = (cell) => parseFloat(cell.replace('−', '-'));
    expect(parts[0]).toHaveLength(9);
    // Nine figures, each rounded to a tenth of a point.
    expect(
      Math.abs(
        parts[1].slice(1).reduce((sum, cell) => sum + figure(cell), 0) - figure(reasons[1][1]),
      ),
    ).toBeLessThan(0.46);
  });

  test('sweeps name what "none" means, and a slider moves its own setting only', async () => {
    const { place, twin } = await openOnFutures();
    const study = { volatilityTarget: 0.1, constraints: { box: 0.4, upper: 0.2 } };
    await twin.pick('Open a study file', place.write('study.json', JSON.stringify(study)));
    await twin.text('each market −40% to 20%').waitFor();
    await twin.go('Compare');
    await twin.choose('Sweep');
    await twin.field('Vary').selectOption('Correlation decay (a day)');
    await twin.text('“none” stands for “the same”').waitFor();
    await twin.field('And vary').selectOption('Charge for drift');
    await twin.button('Run sweep').click();
    await twin.text("Counting this sweep's 8 cells").waitFor();
    const cells = csvRows(await twin.chartData('Sharpe ratio after costs: IPO'));
    const [free, charged] = ['no', 'yes'].map((drift) =>
      Number(cells.find((row) => row[0] === 'the same' && row[1] === drift)[2]),
    );
    expect(charged).not.toBe(free);

    await twin.choose('Sliders');
    await twin.text('The volatility target sizes the positions').waitFor();
    await twin.text('Short side only').waitFor();
    for (const name of ['Box', 'No-trade zone', 'Trading speed', 'Volatility target'])
      await twin.page
        .getByRole('slider', { name })
        .press(name === 'No-trade zone' ? 'ArrowRight' : 'ArrowLeft');
    await twin.page.getByTestId('shown').getByText('volatility target 9%').waitFor();
    await twin.button('Save as a run').click();
    await new BacktestPage(twin).shows(1);
    expect((await place.call('runs.open', { id: 1 })).result.study).toMatchObject({
      volatilityTarget: 0.09,
      riskAversion: 50,
      trading: { speed: 0.9, costAversion: 0.01 },
      constraints: { box: 0.35, upper: 0.2 },
    });
  });

  test("a market's chart shows a signal, and the catalogue takes a tick and a spread", async () => {
    const { place, twin } = await openOnFutures();
    const [{ symbol }] = await place.call('markets.list');
    await twin.go('Data');
    expect(await twin.field('Show a signal').locator(':checked').innerText()).toBe('None');
    await twin.field('Show a signal').selectOption('Trend');
    await twin.field('Window').fill('0');
    await twin.text('Enter a whole number from 1 to 2,520.').waitFor();
    await twin.field('Window').fill('5');
    const exported = await twin.download(twin.button('Export the signal'));
    expect(exported.text).toBe(
      place.ballast('series', symbol, '--signal', 'trend,window=5').stdout,
    );
    const drawn = await twin.chartData(new RegExp(`^${symbol}`));
    expect(drawn).toContain(`${symbol}: signal: trend, 5 days`);
    const { returns } = await place.call('markets.series', { symbol });
    expectClose(
      Number(csvRows(drawn).at(-1)[2]),
      (252 * returns.slice(-5).reduce((sum, change) => sum + change)) / 5,
      1e-9,
    );

    await twin.choose('Contract catalogue');
    await twin.field('Tick size').fill('0.05');
    await twin.field('Typical spread paid').fill('1.5');
    await twin.button('Save entry').click();
    await twin.button('Restore the original').waitFor();
    expect((await twin.table('Catalogue'))[1].slice(4, 6)).toEqual(['0.05', '1.5']);
    const [{ id }] = await place.call('catalogue.list');
    const [entry] = place.json('catalogue', id, '--set', 'spread=2', '--set', 'tick=none');
    expect([entry.tick, entry.spread]).toEqual([undefined, 2]);
  });
});

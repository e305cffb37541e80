import { expect, test } from 'vitest';
import { withoutMarkets } from '../../../src-main/engine/study/names';
import { asChosen, honestName } from '../../../src-main/engine/study/preset-names';
import { presets, presetStudy } from '../../../src-main/engine/study/presets';
import { withMarketsOf } from '../../../src-main/engine/study/returning';
import { studyOf } from '../../support/markets';

test.each([
  [{ synthetic: true, end: '2020-12-31' }, 'paper-6'],
  [{ markets: ['A', 'B'] }, 'paper-6 (2 markets)'],
  [{ markets: ['A'], end: '2015-01-02' }, 'paper-6 (1 market, to 2015-01-02)'],
  [{ costs: { bps: 0 } }, 'paper-6 (edited)'],
  [{ constraints: { net: 0 } }, 'paper-6 (edited)'],
  [{ name: 'paper-6 (12 markets)' }, 'paper-6'],
  [{ name: 'paper-6 (mine)', riskAversion: 1 }, 'paper-6 (mine)'],
])("a preset's name means its settings: %j is %s", (changes, name) => {
  const study = { ...presetStudy('paper-6'), ...changes };
  expect(honestName(study, presets())).toBe(name);
  expect(honestName({ ...study, name }, presets())).toBe(name);
});

test.each([
  ['paper-6', undefined],
  ['paper-6 (edited)', '2000-01-01'],
  ['mine', '2000-01-01'],
])('a run named %s gives its settings back with a first test date of %s', (name, firstTest) => {
  const preset = presetStudy('paper-6');
  const saved = {
    ...preset,
    name,
    walkForward: { ...preset.walkForward, firstTest: '2000-01-01' },
  };
  const study = asChosen(saved, presets());
  expect([study.walkForward.firstTest, honestName(study, presets())]).toEqual([firstTest, name]);
});

test('going back to a universe restores what named its markets, and keeps the edits made meanwhile', () => {
  const limits = [
    { feature: 'carry', min: 0 },
    { feature: 'carry', market: 'A', max: 1 },
  ];
  const earlier = studyOf({
    markets: ['A', 'B'],
    features: [
      { kind: 'skew' },
      { kind: 'trend', markets: ['A'] },
      { kind: 'carry', markets: ['B'] },
    ],
    constraints: { box: 0.1, groups: [{ name: 'G', markets: ['A'], max: 0.1 }] },
    costs: { markets: { B: 9 } },
    models: [{ method: 'ipo', coefficientLimits: limits }],
  });
  expect(withMarketsOf(withoutMarkets(earlier), earlier)).toEqual(earlier);

  const edit = (study) => {
    const edited = structuredClone(study);
    edited.features[1].window = 21;
    edited.features.push({ kind: 'value', window: 500 });
    edited.constraints.box = 0.2;
    edited.costs.bps = 1;
    edited.models[0].pooled = true;
    return edited;
  };
  expect(withMarketsOf(edit(withoutMarkets(earlier)), earlier)).toEqual(edit(earlier));
  const shortened = (study) => ({ ...study, features: study.features.slice(1) });
  expect(withMarketsOf(shortened(withoutMarkets(earlier)), earlier)).toEqual(shortened(earlier));
});

// A study's settings in plain words, at the lengths that the screens need.

import {
  counted,
  describeSetting,
  describeStudy,
  type Feature,
  FEATURE_KINDS,
  featureName,
  inMoney,
  listed,
  type RunResult,
  type Study,
} from '../src-main/api/contract';
import { compact, compactPercent } from './format';

export const limitsText = (study: Study) => describeSetting(study, 'constraints');
export const costsText = (study: Study) => describeSetting(study, 'costs');

/** Those traded in place of the markets' own, which cost more at a large size. Empty with none. */
export function contractsText({ account }: Study): string {
  const chosen = Object.values(account.contracts ?? {});
  return chosen.length > 0 ? `trading ${listed(chosen, 4)}` : '';
}

/** Empty for a study with no account size. */
export function accountText(study: Study): string {
  const { nav, currency } = study.account;
  return nav === undefined ? '' : `${inMoney(nav)} ${currency} ${contractsText(study)}`.trim();
}

/** In a list of choices, where runs of one preset often differ only in size. */
export function runText({ id, name, study }: { id: number; name: string; study: Study }): string {
  return [`Run ${id}: ${name}`, accountText(study)].filter(Boolean).join(', ');
}

/** Up to two by name, and more by their kinds. */
export function featuresText(features: Feature[]): string {
  if (features.length <= 2) return features.map(featureName).join(' · ');
  const kinds = new Set(features.map(({ kind }) => FEATURE_KINDS[kind].title.toLowerCase()));
  return `${counted(features.length, 'signal')}: ${[...kinds].join(', ')}`;
}

/** What a feature's name leaves out. Empty for a plain one. */
export function changesText({ smooth, relativeTo, cap, markets }: Feature): string {
  return [
    smooth !== undefined && 'smoothed',
    relativeTo && 'relative',
    cap !== undefined && 'capped',
    markets && counted(markets.length, 'market'),
  ]
    .filter(Boolean)
    .join(', ');
}

export function riskText({ volatilityTarget, riskAversion }: Study): string {
  return volatilityTarget === undefined
    ? `risk aversion ${compact(riskAversion)}`
    : `volatility target ${compactPercent(volatilityTarget)}`;
}

/** What is left for the risk aversion to do under a volatility target. */
export function aversionNote({ volatilityTarget }: Study): string | undefined {
  return volatilityTarget === undefined
    ? undefined
    : 'The volatility target sizes the positions, so this has little or no effect on them. It still sets the MVO cost.';
}

export function refitText({ refitMonths, trainYears }: Study['walkForward']): string {
  return `every ${counted(refitMonths, 'month')}, on ${trainYears === undefined ? 'all history' : `the last ${counted(trainYears, 'year')}`}`;
}

/** Every setting of a run, as a label and its value. Markets and dates are those that it really had. */
export function settingRows(result: RunResult): [label: string, value: string][] {
  const { study, markets, first, last } = result;
  return describeStudy({ ...study, markets, start: first, end: last })
    .filter(({ key }) => key !== 'name' && key !== 'synthetic')
    .map(({ label, text }) => [label, text]);
}

/** For each run by its number: its limits, and the other settings in which the runs of its name differ. */
export function tellApart(runs: { id: number; name: string; study: Study }[]): Map<number, string> {
  const LONGEST = 60;
  return new Map(
    [...Map.groupBy(runs, ({ name }) => name).values()].flatMap((same) => {
      const described = same.map(({ study }) => describeStudy(study));
      const differs = described[0].map(({ text }, row) =>
        described.some((other) => other[row].text !== text),
      );
      return same.map(({ id, study }, at) => {
        const brief: Partial<Record<string, string>> = {
          account: accountText(study) || 'any size',
          features: featuresText(study.features),
        };
        const own = described[at].filter(
          ({ key }, row) => key === 'constraints' || (differs[row] && key !== 'name'),
        );
        const phrases = own.map(({ key, label, text }) => {
          const said = brief[key] ?? text;
          return `${label}: ${key !== 'constraints' && said.length > LONGEST ? `${said.slice(0, LONGEST)}…` : said}`;
        });
        return [id, phrases.join('. ')] as const;
      });
    }),
  );
}

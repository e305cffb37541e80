// A preset's name means its settings. A study that departs from them says so in its name.

import { counted, inMoney } from '../../common/phrases';
import { canonical } from './identity';
import { PAPER_END, type Preset } from './presets';
import type { Study } from './schema';

const EDITED = ' (edited)';
/** What `honestName` may have added. */
const AT_SIZE = String.raw`at [\d.,]+(?: [mb]illion)?`;
const REMARKS = new RegExp(
  String.raw` \((edited|((, )?([\d,]+ markets?|to [\d-]+|${AT_SIZE}))+)\)$`,
);

/** Less what `honestName` says of the account's size. */
export function withoutSize(name: string | undefined): string | undefined {
  return name?.replace(new RegExp(` \\(${AT_SIZE}\\)$|, ${AT_SIZE}(?=\\)$)`), '');
}

/** A preset is a way to invest. The data and the account are the user's own. */
export function onDataOf(preset: Preset, { synthetic, markets, end, account }: Study): Study {
  return { ...preset.study, synthetic, markets, end, account };
}

export function followsPreset(study: Study, preset: Preset): boolean {
  const settings = (own: Study) => canonical({ ...own, name: undefined });
  return settings(onDataOf(preset, study)) === settings(study);
}

function presetNamed(study: Study, presets: Preset[]): Preset | undefined {
  return presets.find(({ name }) => name === study.name?.replace(REMARKS, ''));
}

/** A name of the user's own is left as it is. */
export function honestName(study: Study, presets: Preset[]): string | undefined {
  const preset = presetNamed(study, presets);
  if (!preset) return study.name;
  if (!followsPreset(study, preset)) return preset.name + EDITED;
  const { markets, end = PAPER_END, account } = study;
  const remarks = [
    ...(markets ? [counted(markets.length, 'market')] : []),
    ...(end !== PAPER_END && /^[\d-]+$/.test(end) ? [`to ${end}`] : []),
    ...(account.nav && account.nav > 0 && account.nav < 1e15 ? [`at ${inMoney(account.nav)}`] : []),
  ];
  return remarks.length > 0 ? `${preset.name} (${remarks.join(', ')})` : preset.name;
}

/** A saved run's study has its first test date filled in. Under an unedited preset's name, nobody chose that date. */
export function asChosen(saved: Study, presets: Preset[]): Study {
  const study = { ...saved, walkForward: { ...saved.walkForward, firstTest: undefined } };
  const preset = presetNamed(saved, presets);
  return preset && followsPreset(study, preset) && !saved.name?.endsWith(EDITED) ? study : saved;
}

import { Option } from 'commander';
import { CLOSE_RULES } from '../../api/contract';

export function closeOption(ending = ''): Option {
  return new Option(
    '--close <rule>',
    `which of a day's rows is its close: auto skips a stale last row${ending}`,
  ).choices(CLOSE_RULES);
}

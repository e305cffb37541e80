import { type Command, Option } from 'commander';
import { RESTRICTED, type Restriction } from '../../../api/contract';
import { Refusal } from '../../../common/refusal';
import { confirmOption } from '../account-flags';
import { addCommand } from '../command';
import { tell } from '../output';
import type { Terminal } from '../terminal';

const CHOICES: [flag: string, kind: Restriction | null, help: string][] = [
  ['--freeze', 'freeze', 'keep its position, and only roll it'],
  ['--reduce-only', 'reduce', 'only reduce its position'],
  ['--close', 'close', 'close its position, and keep it flat'],
  ['--lift', null, 'trade it freely again'],
];

type Flags = { reason?: string; date?: string; confirm?: boolean } & Record<string, unknown>;

export function addRestrictCommand(portfolio: Command, terminal: Terminal): void {
  const command = addCommand(
    portfolio,
    'restrict <name> <symbol>',
    'Restrict trading in one market, until that is lifted.',
    'portfolio restrict main COCOA --freeze --reason "limit moves"',
  );
  for (const [flag, , help] of CHOICES) command.option(flag, help);
  command
    .option('--reason <text>', 'the reason, to record in the book')
    .option('--date <date>', 'its date in the book (default: the last that the book has reached)')
    .addOption(confirmOption())
    .action(async (name: string, symbol: string, flags: Flags) => {
      const chosen = CHOICES.filter(([flag]) => flags[new Option(flag).attributeName()]);
      if (chosen.length !== 1)
        throw new Refusal('input', 'Give one of --freeze, --reduce-only, --close and --lift.');
      const [[, kind]] = chosen;
      const { reason, date, confirm: isSure } = flags;
      const request = { name, markets: [symbol], kind, reason, date, isSure };
      const [entryId] = await terminal.call('book.restrict', request);
      const state = kind ? `${RESTRICTED[kind]} until you lift that` : 'trades freely again';
      tell(`${symbol.toUpperCase()} ${state}: entry ${entryId}.`);
    });
}

// The flags that describe an account and its positions, shared by `orders` and `portfolio`.

import { type Command, InvalidArgumentError, Option } from 'commander';
import { type AccountChanges, accountSchema, wordingAt } from '../../api/contract';
import { AMOUNT_FORMS, parseAmount } from '../../common/amounts';
import { today } from '../../common/dates';
import { Refusal } from '../../common/refusal';
import { previewTemplate } from '../../exporting/template';
import { readInput } from '../../importing/folders';
import { MONTH_FORMS, parseMonth } from '../../importing/typed-month';
import { addPair, decimalNumber } from './command';
import { tell, warn } from './output';
import type { Terminal } from './terminal';

export interface AccountFlags {
  template?: string;
  fixedNav?: boolean;
  navFollows?: boolean;
  positions?: string;
  flat?: boolean;
  account?: string;
  confirm?: boolean;
}

export function amount(text: string): number {
  const value = parseAmount(text);
  if (Number.isNaN(value)) throw new InvalidArgumentError(AMOUNT_FORMS);
  return value;
}

function month(typed: string): number {
  const contract = parseMonth(typed, today());
  if (Number.isNaN(contract)) throw new InvalidArgumentError(`That is not a month. ${MONTH_FORMS}`);
  return contract;
}

/** The setting that each flag changes, and how it reads its value. A flag with `=` is repeated. */
const FLAGS: [usage: string, path: string, read: (text: string) => unknown][] = [
  ['--nav <amount>', 'nav', amount],
  ['--currency <code>', 'currency', String],
  ['--fx <code=rate>', 'fx', decimalNumber],
  ['--order-type <type>', 'orderType', String],
  ['--band <fraction>', 'band', decimalNumber],
  ['--max-weight <fraction>', 'preTrade.weight', decimalNumber],
  ['--max-gross <fraction>', 'preTrade.gross', decimalNumber],
  ['--max-order <fraction>', 'preTrade.order', decimalNumber],
  ['--max-volume <fraction>', 'preTrade.volume', decimalNumber],
  ['--max-open-interest <fraction>', 'preTrade.openInterest', decimalNumber],
  ['--max-margin <fraction>', 'preTrade.margin', decimalNumber],
  ['--max-contracts <symbol=count>', 'maxContracts', decimalNumber],
  ['--margin <symbol=amount>', 'margins', decimalNumber],
  ['--contract <symbol=entry>', 'contracts', String],
  ['--pin <symbol=YYYYMM>', 'pins', month],
];

/** `inner` is the key within a group of settings, or blank. */
interface Change {
  key: string;
  inner: string;
  value: unknown;
}

function helpFor(path: string): string {
  const { label, hint, choices } = wordingAt(path, accountSchema) ?? {};
  const what = path.startsWith('preTrade') ? `Pre-trade limit: ${label}` : label;
  return `${what}${choices ? `: ${Object.keys(choices).join(', ')}` : ''}. ${hint ?? ''}`.trim();
}

async function templateIn(path: string): Promise<string> {
  const template = new TextDecoder().decode(await readInput(path));
  // An empty file removes the template.
  if (template === '') return template;
  const { sample, warnings } = previewTemplate(template);
  tell(`With this template, a sale of 22 March corn is written as:\n${sample}`);
  warn(warnings);
  return template;
}

export function withAccountFlags(command: Command): Command {
  for (const [usage, path, read] of FLAGS)
    command.option(usage, helpFor(path), (text: string, before: Change[] | undefined) => {
      const [[name, typed]] = usage.includes('=') ? Object.entries(addPair(text)) : [['', text]];
      const [key, inner = name.toUpperCase()] = path.split('.');
      return [...(before ?? []), { key, inner, value: typed === 'none' ? null : read(typed) }];
    });
  return command
    .addOption(
      new Option(
        '--fixed-nav',
        'the NAV is a trading level, which does not move with the P&L',
      ).conflicts('navFollows'),
    )
    .option('--nav-follows', "the NAV follows the P&L, as a new portfolio's does")
    .option('--template <file>', helpFor('template'))
    .addOption(
      new Option(
        '--positions <file>',
        "what is held: market,contract,quantity, or IB's export",
      ).conflicts('flat'),
    )
    .option('--flat', 'nothing is held')
    .addOption(brokerAccountOption())
    .addOption(confirmOption())
    .addHelpText(
      'after',
      '\nThe value "none" removes a limit, a rate, a margin, a contract or a pin.',
    );
}

export async function accountChanges(flags: AccountFlags): Promise<AccountChanges> {
  const given = new Map<string, Change[] | undefined>(Object.entries(flags));
  const changes: Record<string, unknown> = {};
  for (const [usage] of FLAGS)
    for (const { key, inner, value } of given.get(new Option(usage).attributeName()) ?? [])
      changes[key] = inner ? { ...(changes[key] as object), [inner]: value } : value;
  if (flags.fixedNav ?? flags.navFollows) changes.navFollows = !flags.fixedNav;
  if (flags.template !== undefined) changes.template = await templateIn(flags.template);
  return changes;
}

/** Undefined if the flags say nothing of the positions. */
export function positionsFrom(
  { positions, flat }: AccountFlags,
  terminal: Terminal,
): string | [] | undefined {
  if (positions === undefined) return flat ? [] : undefined;
  return tokenOf(positions, terminal);
}

export function tokenOf(file: string, terminal: Terminal): string {
  const { tokens } = terminal.backend.sources.addPaths([file]);
  if (tokens.length > 1) throw new Refusal('input', `${file} is a folder. Name one file.`);
  return tokens[0];
}

export function confirmOption(): Option {
  return new Option('--confirm', 'confirm a date in the future, or an unusual amount or rate');
}

export function brokerAccountOption(): Option {
  return new Option('--account <id>', "which account to read, in a broker's file of several");
}

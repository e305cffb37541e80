import { basename } from 'node:path';
import { type Command, Option } from 'commander';
import type { Input } from '../../../api/contract';
import { messagesOf } from '../../../common/findings';
import { Refusal } from '../../../common/refusal';
import {
  accountChanges,
  type AccountFlags,
  positionsFrom,
  withAccountFlags,
} from '../account-flags';
import { addCommand, addPair, runNumber } from '../command';
import { deliver, formatOf, requireExtension, warn } from '../output';
import type { Terminal } from '../terminal';
import { acceptNamed, type MorningFlags, restrictionsFrom, withMorningFlags } from './morning';

interface OrderFlags extends AccountFlags, MorningFlags {
  portfolio?: string;
  model?: string;
  date?: string;
  format: 'csv' | 'ib-basket' | 'template' | 'weights';
  allowStale?: boolean;
  override?: string[];
  dormant?: Record<string, 'hold' | 'close'>;
  rollsOnly?: boolean;
  again?: boolean;
  json?: boolean;
  output?: string;
}

function sourceOf(run: number | undefined, flags: OrderFlags): Input<'orders.export'>['from'] {
  if (flags.portfolio !== undefined && run === undefined) return { portfolio: flags.portfolio };
  if (run === undefined || flags.portfolio !== undefined)
    throw new Refusal('input', 'Give either a run or --portfolio NAME.');
  if (flags.positions === undefined && !flags.flat)
    throw new Refusal(
      'input',
      'Say what is held now, with --positions FILE or --flat. Otherwise the whole book could be bought twice.',
    );
  return { run, model: flags.model };
}

export function addOrdersCommand(program: Command, terminal: Terminal): void {
  const command = addCommand(
    program,
    'orders',
    "Size today's weights in whole contracts, and write the orders.",
    'orders 3 --model ipo --nav 50000000 --flat --fx CAD=0.74',
    'orders --portfolio main --format ib-basket -o basket.csv',
    'orders --portfolio main --date 2023-08-14',
  )
    .argument('[run]', "the run's number", runNumber)
    .option('--portfolio <name>', 'a live portfolio, in place of a run')
    .option('--model <name>', 'which model of the run');
  withMorningFlags(withAccountFlags(command))
    .option(
      '--date <date>',
      'rehearse on history: use the data up to this date, and judge staleness from it (default: today)',
    )
    .addOption(
      new Option(
        '--format <format>',
        "the order list, IB's BasketTrader, your template, or the weights alone",
      )
        .choices(['csv', 'ib-basket', 'template', 'weights'])
        .default('csv'),
    )
    .option(
      '--allow-stale',
      'size every lagging market on its last real price, and use late carry and signals',
    )
    .option(
      '--override <name>',
      'allow one pre-trade breach, by the name in the refusal',
      (name: string, names: string[] | undefined) => [...(names ?? []), name],
    )
    .option(
      '--dormant <symbol=choice>',
      'hold or close a position in a market with no recent prices',
      addPair,
    )
    .option(
      '--again',
      'write the orders even if orders for that date, or a later one, were already exported',
    )
    .option('--rolls-only', 'write only the rolls that are due, whatever blocks the other orders')
    .option('--json', 'print JSON')
    .option('-o, --output <file>', 'write a .csv, .xlsx or .json file')
    .action(async (run: number | undefined, flags: OrderFlags) => {
      const { output, date, again, allowStale, override: overrides, dormant, rollsOnly } = flags;
      const layout = flags.format === 'csv' ? 'list' : flags.format;
      if (layout === 'ib-basket' && output !== undefined) requireExtension(output, ['csv']);
      const format = flags.json && output === undefined ? 'json' : formatOf(output);
      const request = {
        from: sourceOf(run, flags),
        account: await accountChanges(flags),
        positions: positionsFrom(flags, terminal),
        brokerAccount: flags.account,
        isSure: flags.confirm,
        permissions: {
          allowStale,
          overrides,
          dormant,
          rollsOnly,
          restrict: restrictionsFrom(flags),
        },
      };
      await acceptNamed(terminal, { ...request, date }, flags.accept);
      const file = await terminal.call('orders.export', {
        ...request,
        date,
        layout,
        format,
        again,
        savedAs: output === undefined ? 'standard output' : basename(output),
      });
      warn(messagesOf(file.findings));
      try {
        await deliver(file, output);
      } catch (error) {
        await terminal.call('orders.withdraw', { exportId: file.exportId });
        throw error;
      }
    });
}

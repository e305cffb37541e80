import { type Command, Option } from 'commander';
import { type Output, PNL_PARTS } from '../../../api/contract';
import { FORMATS } from '../../../exporting/document';
import { addCommand, withPeriodFlags } from '../command';
import { reported } from '../findings';
import {
  deliver,
  fixed,
  percentage,
  print,
  printJson,
  printTable,
  requireExtension,
} from '../output';
import type { Terminal } from '../terminal';

type Shown = Omit<Output<'portfolios.pnl'>, 'findings'>;

function printMonths({ months, period, currency }: Shown): void {
  const rows = period ? [...months, { ...period, month: 'total' }] : [];
  printTable([
    [
      `in ${currency}`,
      'opening NAV',
      'P&L',
      'paid in',
      'restated',
      'closing NAV',
      'return',
      "model's",
    ],
    ...rows.map((row) => [
      row.month,
      ...[row.opening, row.pnl, row.flow, row.restated, row.nav].map((amount) => fixed(amount)),
      ...[row.return, row.modelReturn].map((share) => percentage(share, 2)),
    ]),
  ]);
}

function printParts({ days, markets, parts, trading }: Shown, byDay: boolean): void {
  const rows = byDay
    ? days.map((day) => ({ ...day, name: day.date }))
    : markets.map((market) => ({ ...market, name: market.market }));
  printTable([
    [byDay ? 'date' : 'market', 'P&L', ...PNL_PARTS.map((key) => key.replace('Back', ' back'))],
    ...[...rows, { ...parts, name: 'total' }].map((row) => [
      row.name,
      fixed(row.pnl),
      ...PNL_PARTS.map((key) => fixed(row[key])),
    ]),
  ]);
  print(
    "\nThe P&L is the model's plus the parts that follow it, which explain why the two differ.",
  );
  if (trading.traded > 0)
    print(
      `As costs on the fills with a price: slippage ${fixed(trading.slippageBps, 1)} bp and commissions ${fixed(trading.commissionBps, 1)} bp. The study assumed ${fixed(trading.assumedBps, 1)} bp for both.`,
    );
}

interface PnlFlags extends Partial<Record<'from' | 'to' | 'date' | 'output', string>> {
  daily?: boolean;
  monthly?: boolean;
  json?: boolean;
}

export function addPnlCommand(portfolio: Command, terminal: Terminal): void {
  withPeriodFlags(
    addCommand(
      portfolio,
      'pnl <name>',
      "Show what the account has made, beside its model's P&L.",
      'portfolio pnl main --monthly --from 2024-01-01',
      'portfolio pnl main -o statement.html',
    ),
  )
    .addOption(new Option('--date <date>', 'the same as --to (default: today)').conflicts('to'))
    .option('--daily', 'a row a day, in place of a row a market')
    .addOption(new Option('--monthly', 'a row a month, in money and percent').conflicts('daily'))
    .option('--json', 'print JSON, with all three')
    .option(
      '-o, --output <file>',
      'write the table as .csv, .xlsx or .json, or a page that prints as .html',
    )
    .action(
      async (
        name: string,
        { from, to, date = to, daily = false, monthly, json, output }: PnlFlags,
      ) => {
        if (output !== undefined) {
          const format = requireExtension(output, [...FORMATS, 'html']);
          const by = monthly ? 'month' : daily ? 'day' : 'market';
          return deliver(
            await terminal.call('portfolios.exportPnl', { name, from, date, by, format }),
            output,
          );
        }
        const statement = reported(await terminal.call('portfolios.pnl', { name, from, date }));
        if (json) {
          printJson(statement);
          return;
        }
        print(statement.verdict);
        if (!statement.period) return;
        print('');
        if (monthly) printMonths(statement);
        else printParts(statement, daily);
      },
    );
}

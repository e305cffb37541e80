import type { Command } from 'commander';
import { addCommand } from '../command';
import { deliver, formatOf, percentage, print, printJson, printTable, warn } from '../output';
import type { Terminal } from '../terminal';

export function addDataCommands(program: Command, terminal: Terminal): void {
  addCommand(
    program,
    'markets',
    'List the markets in the workspace, with the results of the data checks.',
    'markets --json',
  )
    .option('--synthetic', 'list the built-in synthetic markets')
    .option('--json', 'print JSON')
    .action(async ({ json, synthetic }: { json?: boolean; synthetic?: boolean }) => {
      const markets = await terminal.call('markets.list', { synthetic });
      if (json) printJson(markets.map((market) => ({ ...market, sparkline: undefined })));
      else if (markets.length === 0) print('No markets yet. Import some with: ballast import PATH');
      else {
        const rows = markets.map((market) => [
          market.symbol,
          market.sector,
          market.kind,
          market.first,
          market.last,
          String(market.days),
          percentage(market.coverage, 0),
          percentage(market.carryCoverage, 0),
        ]);
        printTable(
          [['market', 'sector', 'kind', 'first', 'last', 'days', 'coverage', 'carry'], ...rows],
          5,
        );
        warn(
          markets.flatMap(({ symbol, warnings, checks }) =>
            [...new Set([...warnings, ...checks.map(({ message }) => message)])].map(
              (warning) => `${symbol}: ${warning}`,
            ),
          ),
        );
      }
    });

  addCommand(
    program,
    'series <symbol>',
    "Print a market's daily returns and carry as CSV.",
    'series CORN -o corn.xlsx',
  )
    .option('--synthetic', 'a built-in synthetic market')
    .option('-o, --output <file>', 'write a .csv, .xlsx or .json file')
    .action(
      async (symbol: string, { output, synthetic }: { output?: string; synthetic?: boolean }) => {
        await deliver(
          await terminal.call('markets.export', { symbol, synthetic, format: formatOf(output) }),
          output,
        );
      },
    );
}

import { type Command, Option } from 'commander';
import type { ImportOptions } from '../../../api/contract';
import { listed } from '../../../common/phrases';
import { expandPaths } from '../../folders';
import { addCommand } from '../command';
import { deliver, formatOf, percentage, print, printJson, printTable, warn } from '../output';
import type { Terminal } from '../terminal';

export function addDataCommands(program: Command, terminal: Terminal): void {
  addCommand(
    program,
    'import <paths...>',
    'Import files or folders. If any file cannot be read, nothing changes.',
    'import data/multiple-prices',
    'import signal.csv --as feature:signal',
  )
    .option('--as <kind>', 'what a table holds: returns, prices or feature:NAME')
    .addOption(
      new Option('--units <units>', 'whether a bare 1.2 is 120% or 1.2%').choices([
        'fraction',
        'percent',
      ]),
    )
    .addOption(
      new Option('--date-order <order>', 'whether 03/04/2020 is day or month first').choices([
        'dmy',
        'mdy',
      ]),
    )
    .addOption(new Option('--decimal <mark>', 'the decimal mark').choices(['point', 'comma']))
    .option('--json', 'print the report as JSON')
    .action(async (paths: string[], { json, ...options }: ImportOptions & { json?: boolean }) => {
      const { files, skipped } = expandPaths(paths);
      if (skipped.length > 0) warn([`Not tables, so passed over: ${listed(skipped)}.`]);
      const report = await terminal.call('imports.run', {
        tokens: files.map((file) => terminal.backend.sources.addPath(file)),
        options,
      });
      warn(report.warnings);
      if (json) printJson(report);
      else {
        const rows = report.series.map(({ symbol, kind, first, last, added, restated }) => [
          symbol,
          kind,
          first,
          last,
          String(added),
          String(restated),
        ]);
        printTable([['market', 'kind', 'first', 'last', 'added', 'restated'], ...rows], 4);
      }
    });

  addCommand(program, 'markets', 'List the markets in the workspace.', 'markets --json')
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
          markets.flatMap(({ symbol, warnings }) =>
            warnings.map((warning) => `${symbol}: ${warning}`),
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

import type { Command } from 'commander';
import type { Input, Period } from '../../../api/contract';
import { printColumns } from '../columns';
import { addCommand, decimalNumber, runNumber, withPeriodFlags } from '../command';
import { reported } from '../findings';
import {
  deliver,
  fixed,
  percentage,
  print,
  printCorrelations,
  printJson,
  requireExtension,
} from '../output';
import { chosenStudy, type StudyFlags, withStudyFlags } from '../study-file';
import type { Terminal } from '../terminal';

type CalibrateFlags = StudyFlags & { volatility: number; model?: string; json?: boolean };
type CompareFlags = Period & { json?: boolean; equalVolatility?: boolean };
type ReportFlags = Omit<Input<'exports.report'>, 'ids'> & { output: string };

function addRun(text: string, ids: number[] = []): number[] {
  return [...ids, runNumber(text)];
}

export function addComparisonCommands(program: Command, terminal: Terminal): void {
  withStudyFlags(
    addCommand(
      program,
      'calibrate [study]',
      'Find, with hindsight, the risk aversion that gave a realised volatility.',
      'calibrate --preset steady --model ipo --volatility 0.03',
    ),
  )
    .requiredOption(
      '--volatility <fraction>',
      'the annual volatility to aim for, such as 0.1',
      decimalNumber,
    )
    .option('--model <name>', 'which model of the study')
    .option('--json', 'print JSON')
    .action(async (path: string | undefined, flags: CalibrateFlags) => {
      const found = await terminal.call('studies.calibrate', {
        study: await chosenStudy(terminal, path, flags),
        model: flags.model,
        volatility: flags.volatility,
      });
      if (flags.json) printJson(found);
      else
        print(
          `With hindsight, a risk aversion of ${found.riskAversion} gave a volatility of ${percentage(found.volatility, 2)}.`,
        );
    });

  withPeriodFlags(
    addCommand(
      program,
      'compare',
      'Set saved runs side by side on their common dates.',
      'compare 1 2 3 --equal-volatility',
    ),
  )
    .argument('<runs...>', "the runs' numbers", addRun)
    .option('--equal-volatility', 'scale each to 10% a year')
    .option('--json', 'print JSON')
    .action(async (ids: number[], { json, ...view }: CompareFlags) => {
      const compared = reported(await terminal.call('runs.compare', { ids, ...view }));
      const { period, verdict, warnings, correlations } = compared;
      const [{ synthetic }] = compared.results;
      const rows = compared.rows.map((row) => ({ ...row, gross: undefined, net: undefined }));
      if (json) printJson({ synthetic, period, verdict, warnings, rows, correlations });
      else {
        print(`${synthetic ? 'Synthetic data. ' : ''}From ${period.from} to ${period.to}`);
        print(`${verdict}\n`);
        printColumns(rows, 2, {
          run: (row) => row.run,
          model: (row) => row.model,
          volatility: (row) => percentage(row.metrics.volatility),
          turnover: (row) => fixed(row.metrics.turnover, 1),
          Sharpe: (row) => fixed(row.metrics.sharpe),
          'net Sharpe': (row) => fixed(row.netMetrics.sharpe),
          'net return': (row) => percentage(row.netMetrics.annualReturn),
          'net max drawdown': (row) => percentage(row.netMetrics.maxDrawdown),
        });
        print('\nCorrelations of the daily returns after costs:');
        printCorrelations(
          rows.map(({ run, model }) => `(run ${run}, ${model})`),
          correlations,
        );
      }
    });

  withPeriodFlags(
    addCommand(
      program,
      'diagnose',
      "Print a run's exposures, binding limits, attribution and benchmarks as JSON.",
      'diagnose 3',
    ),
  )
    .argument('<run>', "the run's number", runNumber)
    .option('--json', 'the output is always JSON')
    .action(async (id: number, { from, to }: Period) =>
      printJson(await terminal.call('runs.diagnose', { id, from, to })),
    );

  withPeriodFlags(
    addCommand(
      program,
      'report',
      'Write a self-contained HTML report of one or more runs.',
      'report 1 2 -o committee.html',
      'report 3 --from 2015-01-01 --benchmark BCOM -o recent.html',
    ),
  )
    .argument('<runs...>', "the runs' numbers", addRun)
    .requiredOption('-o, --output <file>', 'the .html file to write')
    .option('--model <name>', 'the model on the first page (default: the best)')
    .option('--benchmark <symbol>', 'set it beside any imported series')
    .option('--equal-volatility', 'scale the runs side by side to 10% a year')
    .action(async (ids: number[], { output, ...view }: ReportFlags) => {
      requireExtension(output, ['html', 'htm']);
      await deliver(await terminal.call('exports.report', { ids, ...view }), output);
    });

  addCommand(
    program,
    'workbook',
    "Write a run's daily returns and weights, with formulas that rebuild its metrics.",
    'workbook 3 -o run.xlsx',
  )
    .argument('<run>', "the run's number", runNumber)
    .requiredOption('-o, --output <file>', 'the .xlsx file to write')
    .action(async (id: number, { output }: { output: string }) => {
      requireExtension(output, ['xlsx']);
      await deliver(await terminal.call('exports.workbook', { id }), output);
    });
}

import { type Command, Option } from 'commander';
import type { Input, Period, RunResult, SignalReport } from '../../../api/contract';
import { modelIndex } from '../../../exporting/weights';
import { addCommand, runNumber, withPeriodFlags } from '../command';
import { reported } from '../findings';
import {
  deliver,
  fixed,
  formatOf,
  percentage,
  print,
  printJson,
  printTable,
  tell,
} from '../output';
import { printBenchmark, printRecord, printReview, reviewedResult } from '../review';
import { chosenStudy, type StudyFlags, withStudyFlags } from '../study-file';
import type { Terminal } from '../terminal';
import { offerCompacting } from './workspace';

interface ShowFlags extends Period {
  model?: string;
  benchmark?: string;
  record?: boolean;
  json?: boolean;
}

type WeightsFlags = Omit<Input<'exports.weights'>, 'id' | 'format'> & { output?: string };

async function show(terminal: Terminal, result: RunResult, flags: ShowFlags): Promise<void> {
  const { from, to, model, record, json } = flags;
  const chosen = model === undefined ? undefined : modelIndex(result.study, model);
  const asSaved = json && !record && from === undefined && to === undefined;
  const request = { id: result.id, from, to };
  const review = asSaved ? undefined : await terminal.call('runs.review', request);
  const benchmark =
    flags.benchmark === undefined
      ? undefined
      : await terminal.call('runs.benchmark', { ...request, benchmark: flags.benchmark });
  const saved = reported(review ? reviewedResult(result, review) : result);
  const against = benchmark && reported(benchmark);
  if (json) printJson({ ...saved, benchmark: against });
  else if (review) {
    printReview(result, review);
    if (record) printRecord(review, chosen ?? review.best);
    if (benchmark) printBenchmark(benchmark);
  }
}

function printShares({ models }: SignalReport): void {
  const rows = models.flatMap(({ name, shares }) =>
    shares.map(({ feature, annualReturn, returnShare, riskShare, turnoverShare }) => [
      name,
      feature ?? '(only in combination)',
      percentage(annualReturn, 2),
      ...[returnShare, riskShare, turnoverShare].map((share) => percentage(share, 0)),
    ]),
  );
  printTable(
    [['model', 'signal', 'return before costs', 'its share', 'risk', 'turnover'], ...rows],
    2,
  );
}

export function addRunCommands(program: Command, terminal: Terminal): void {
  withStudyFlags(
    addCommand(
      program,
      'run [study]',
      'Backtest a study file or a preset, and save the run.',
      'run --preset managed',
      'run --preset managed --nav 10m',
      'run study.json --json',
    ),
  )
    .option('--json', 'print the whole result as JSON')
    .action(async (path: string | undefined, flags: StudyFlags & { json?: boolean }) => {
      const study = await chosenStudy(terminal, path, flags);

      const result = await terminal.call('runs.create', study);
      await show(terminal, result, { json: flags.json });
    });

  addCommand(
    program,
    'presets',
    'List the presets. With --json, each comes with its study.',
    'presets --json',
  )
    .option('--json', 'print JSON')
    .action(async ({ json }: { json?: boolean }) => {
      const { presets } = await terminal.call('studies.presets', {});
      if (json) printJson(presets);
      else
        printTable(
          presets.map(({ name, description }) => [name, description]),
          2,
        );
    });

  addCommand(program, 'runs', 'List the saved runs, newest first.', 'runs --json')
    .option('--json', 'print JSON')
    .action(async ({ json }: { json?: boolean }) => {
      const runs = await terminal.call('runs.list', {});
      if (json) printJson(runs);
      else if (runs.length === 0) print('No runs yet. Make one with: ballast run --preset paper-1');
      else {
        const rows = runs.map((run) => [
          String(run.id),
          run.synthetic ? `${run.name} (synthetic)` : run.name,
          run.createdAt.slice(0, 10),
          `${run.testStart} to ${run.last}`,
          run.models
            .map(({ name, netMetrics }) => `${name} ${fixed(netMetrics.sharpe)}`)
            .join(', '),
        ]);
        printTable([['run', 'name', 'saved', 'tested', 'net Sharpe'], ...rows], 5);
      }
    });

  withPeriodFlags(
    addCommand(
      program,
      'show',
      'Print a saved run, over its whole test or any period.',
      'show 3 --json',
      'show 3 --from 2015-01-01 --model ipo',
    ),
  )
    .argument('<run>', "the run's number", runNumber)
    .option('--model <name>', 'whose months and drawdowns to print (default: the best)')
    .option('--benchmark <symbol>', 'set it beside any imported series')
    .option('--record', 'add the months, drawdowns and intervals to the JSON, as a period does')
    .option('--json', 'print the whole result as JSON')
    .action(async (id: number, flags: ShowFlags) => {
      const record = !flags.json || flags.record;
      await show(terminal, await terminal.call('runs.result', { id }), { ...flags, record });
    });

  withPeriodFlags(
    addCommand(
      program,
      'signals',
      "Print each signal's share of a run's return, risk and turnover.",
      'signals 3',
    ),
  )
    .argument('<run>', "the run's number", runNumber)
    .option('--json', 'print JSON')
    .action(async (id: number, { json, ...period }: Period & { json?: boolean }) => {
      const report = await terminal.call('runs.signals', { id, ...period });
      if (json) printJson(report);
      else printShares(report);
    });

  addCommand(program, 'rename-run', 'Rename a saved run.', 'rename-run 3 "Tight box"')
    .argument('<run>', "the run's number", runNumber)
    .argument('<name>', 'its new name')
    .action(async (id: number, name: string) => {
      await terminal.call('runs.rename', { id, name });
      tell(`Renamed run ${id}.`);
    });

  addCommand(program, 'delete-run', 'Delete a saved run.', 'delete-run 3')
    .argument('<run>', "the run's number", runNumber)
    .action(async (id: number) => {
      await terminal.call('runs.delete', { id });
      tell(`Deleted run ${id}.`);
      await offerCompacting(terminal);
    });

  addCommand(
    program,
    'weights',
    "Export a model's weights, as fractions of NAV.",
    'weights 3 --model ipo -o weights.xlsx',
  )
    .argument('<run>', "the run's number", runNumber)
    .option('--model <name>', 'which model of the run')
    .option('--date <date>', 'the decision date, as YYYY-MM-DD (default: the last)')
    .addOption(
      new Option('--history', 'every decision date, with a column a market').conflicts('date'),
    )
    .option('--contracts', "the account's whole contracts in place of weights")
    .option('-o, --output <file>', 'write a .csv, .xlsx or .json file')
    .action(async (id: number, { output, ...choice }: WeightsFlags) => {
      const format = formatOf(output);
      await deliver(await terminal.call('exports.weights', { id, ...choice, format }), output);
    });
}

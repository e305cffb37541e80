import { resolve } from 'node:path';
import { type Command, Option } from 'commander';
import type { CloseRule, ImportOptions, Output } from '../../../api/contract';
import { type Finding, messagesOf, withSeverity } from '../../../common/findings';
import { counted, describeOverlap, listed } from '../../../common/phrases';
import { Refusal, refuseProblems } from '../../../common/refusal';
import { validate } from '../../../common/validation';
import { byCause, isQuestion } from '../../../importing/faults';
import { importOptions } from '../../../importing/options';
import { closeOption } from '../close-flag';
import { printColumns } from '../columns';
import { addCommand, addPair, decimalNumber, wholeNumber } from '../command';
import { print, printJson, tell, warn } from '../output';
import type { Terminal } from '../terminal';

interface ImportFlags extends Omit<ImportOptions, 'columns' | 'links' | 'names' | 'quoteScales'> {
  column?: ImportOptions['columns'];
  link?: ImportOptions['links'];
  name?: ImportOptions['names'];
  quoteScale?: ImportOptions['quoteScales'];
  close?: CloseRule;
  skipBad?: boolean;
  preview?: boolean;
  json?: boolean;
}

const RESTATEMENTS_SHOWN = 20;

const restateOption = () =>
  new Option('--restate', 'replace the stored prices, however many differ').conflicts('keepStored');
const keepOption = () =>
  new Option('--keep-stored', 'keep the stored prices, and add only what is new');

function addScale(text: string, scales: Record<string, number> = {}): Record<string, number> {
  const [[symbol, scale]] = Object.entries(addPair(text));
  return { ...scales, [symbol]: decimalNumber(scale) };
}

const FLAGS = new Map([
  ['columns', 'column'],
  ['names', 'name'],
  ['quoteScales', 'quote-scale'],
  ['monthsAfterExpiry', 'months-after-expiry'],
]);

/** Checked here, so that a fault is put to its flag and not to its place in the request. */
function checked(options: ImportOptions): ImportOptions {
  try {
    return validate(importOptions, options);
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    throw refuseProblems(
      error.problems.map((problem) => {
        const [option] = problem.path.split('.');
        return { ...problem, path: `--${FLAGS.get(option) ?? option}` };
      }),
    );
  }
}

function printReport(report: Output<'imports.run'>, json: boolean | undefined): void {
  const { series, restatements, findings } = report;
  const skipped = messagesOf(withSeverity(findings, 'blocker'));
  const warnings = messagesOf(withSeverity(findings, 'warning', 'note'));
  warn([...skipped.map((fault) => `Skipped ${fault}`), ...warnings]);
  if (json) {
    const faults = skipped.map((message) => ({ message }));
    printJson({ series, restatements, skipped, faults, warnings });
    return;
  }
  printColumns(series, 4, {
    market: ({ symbol }) => symbol,
    kind: ({ kind }) => kind,
    first: ({ first }) => first,
    last: ({ last }) => last,
    added: ({ added }) => added,
    restated: ({ restated }) => restated,
  });
  if (restatements.length === 0) return;
  print(
    restatements.length > RESTATEMENTS_SHOWN
      ? `\nThe first ${RESTATEMENTS_SHOWN} restatements (--json lists more):`
      : '\nRestated:',
  );
  printColumns(restatements.slice(0, RESTATEMENTS_SHOWN), 3, {
    market: ({ symbol }) => symbol,
    date: ({ date }) => date,
    of: ({ of }) => of || '',
    was: ({ was }) => was,
    now: ({ now }) => now,
  });
}

function faultJson(fault: Finding | undefined) {
  return fault && { message: fault.message, asks: isQuestion(fault) ? fault.code : undefined };
}

function printPreviewJson(files: Output<'imports.preview'>): void {
  printJson(
    files.map(({ findings, fault, series, ...file }) => ({
      ...file,
      token: undefined,
      notes: messagesOf(findings),
      fault: faultJson(fault),
      series: series.map(({ destination, ...each }) => ({
        ...each,
        destination: destination && { ...destination, fault: faultJson(destination.fault) },
      })),
    })),
  );
}

type Previewed = Output<'imports.preview'>[number];

function fateOf(own: Previewed['series']): string {
  const destinations = own.flatMap(({ destination }) => destination ?? []);
  if (destinations.length === 0) return '';
  const [{ isNew, symbol, catalogueId }] = destinations;
  if (isNew) return `, a new market, ${catalogueId ? `linked to ${catalogueId}` : 'not linked'}`;
  const total = (key: 'overlap' | 'differing') =>
    destinations.reduce((sum, each) => sum + each[key], 0);
  return `, into ${symbol}: ${describeOverlap(total('overlap'), total('differing'))}`;
}

/** A line a market, after one for each layout and each thing that there is to say. */
function printPreview(files: Previewed[]): void {
  const named = (own: Previewed[]) =>
    listed(
      own.map(({ file }) => file),
      3,
    );
  const describe = ({ layout, columns }: Previewed) => {
    const used = columns.flatMap(({ header, role }, index) =>
      role === 'ignore' ? [] : `${header || index + 1} as ${role}`,
    );
    return `${layout}\n  columns: ${listed(used, 12)}`;
  };
  for (const [how, own] of Map.groupBy(
    files.filter(({ columns }) => columns.length > 0),
    describe,
  ))
    print(`${named(own)}: ${how}`);
  const series = files.flatMap((file) => file.series);
  for (const own of Map.groupBy(series, ({ symbol, kind }) => `${kind} ${symbol}`).values()) {
    const dates = own.flatMap(({ first, last }) => [first, last]).sort();
    const from = own.length > 1 ? ` in ${own.length} files` : '';
    print(
      `  ${own[0].symbol}: ${own[0].kind}${from}, ${dates[0]} to ${dates[dates.length - 1]}${fateOf(own)}`,
    );
  }
  const said = files.flatMap(({ file, findings }) =>
    findings.map((finding) => ({ file, finding })),
  );
  const faults = files.flatMap(({ file, fault }) => (fault ? { file, finding: fault } : []));
  for (const { message } of [...byCause(said), ...byCause(faults)]) print(message);
}

export function addImportCommands(program: Command, terminal: Terminal): void {
  const { units, dateOrder, decimal } = importOptions.shape;
  const oneOf = (flag: string, help: string, schema: { unwrap: () => { options: string[] } }) =>
    new Option(flag, help).choices(schema.unwrap().options);
  addCommand(
    program,
    'import <paths...>',
    'Import files or folders. If any file cannot be read, nothing changes.',
    'import data/multiple-prices',
    'import signal.csv --as feature:signal',
  )
    .option(
      '--as <kind>',
      'what it holds: returns, prices (ratio-adjusted, or nothing to adjust), nearby (unadjusted front month), adjusted (additively, with the real price), contracts, fx (rates) or feature:NAME',
    )
    .addOption(oneOf('--units <units>', 'whether a bare 1.2 is 120% or 1.2%', units))
    .addOption(oneOf('--date-order <order>', 'whether 03/04/2020 is day or month first', dateOrder))
    .addOption(oneOf('--decimal <mark>', 'the decimal mark', decimal))
    .option('--sheet <name>', 'the sheet of a workbook')
    .option(
      '--column <name=role>',
      'a column, by header or number, as date, market, contract, expiry, close, real, volume, openInterest or ignore',
      addPair,
    )
    .option('--rows <column=value>', 'read only the rows with this value in this column', addPair)
    .option('--symbol <name>', 'the market, new or existing, that the file goes into')
    .option('--name <series=market>', 'the market that one series of a file goes into', addPair)
    .option(
      '--skip <series>',
      'leave out one series of a file',
      (series: string, others?: string[]) => [...(others ?? []), series],
    )
    .option(
      '--quote-scale <symbol=scale>',
      "currency per unit of a new market's quotes: 0.01 for cents",
      addScale,
    )
    .option('--link <symbol=entry>', 'the catalogue entry of a new market, or none', addPair)
    .addOption(closeOption('. Without it, new markets take auto and the others keep their rule'))
    .option(
      '--months-after-expiry <months>',
      "from the date in an expiry column to the contract's delivery month",
      wholeNumber,
    )
    .option('--benchmark', 'it is an index or a fund, which studies leave out')
    .addOption(restateOption())
    .addOption(keepOption())
    .option('--skip-bad', 'import the readable files, and list the others')
    .option('--preview', 'show what was understood, and import nothing')
    .option('--json', 'print JSON')
    .action(async (paths: string[], flags: ImportFlags) => {
      const { json, skipBad, close, preview, column, link, name, quoteScale, ...rest } = flags;
      const { tokens, findings } = terminal.backend.sources.addPaths(paths);
      warn(messagesOf(findings));
      const repeated = { columns: column, links: link, names: name, quoteScales: quoteScale };
      const request = { tokens, options: checked({ ...rest, ...repeated }) };
      if (preview)
        (json ? printPreviewJson : printPreview)(await terminal.call('imports.preview', request));
      else printReport(await terminal.call('imports.run', { ...request, skipBad, close }), json);
    });

  addCommand(
    program,
    'refresh',
    'Import what has changed in the folders imported before.',
    'refresh --skip-bad',
  )
    .option('--skip-bad', 'import the readable files, and list the others')
    .addOption(restateOption())
    .addOption(keepOption())
    .option('--forget <folder>', 'stop reading a folder')
    .option('--json', 'print JSON')
    .action(async ({ skipBad, forget, json, ...options }: ImportFlags & { forget?: string }) => {
      if (forget === undefined)
        printReport(await terminal.call('imports.reread', { skipBad, options }), json);
      else {
        await terminal.call('imports.forgetFolder', { path: resolve(forget) });
        tell(
          `Still remembered: ${listed((await terminal.call('imports.status', {})).folders) || 'none'}.`,
        );
      }
    });

  addCommand(program, 'undo-import', 'Undo the last import.', 'undo-import').action(async () => {
    const { files, createdAt } = await terminal.call('imports.undo', {});
    tell(`Undid the import of ${counted(files.length, 'file')} at ${createdAt}: ${listed(files)}.`);
  });

  addCommand(
    program,
    'get-public-data',
    "Download and import pysystemtrade's files for the paper's markets.",
    'get-public-data',
  )
    .option('--address <url>', 'another place with the same files, which is then remembered')
    .option('--json', 'print JSON')
    .action(async ({ address, json }: { address?: string; json?: boolean }) => {
      tell((await terminal.call('imports.status', {})).publicData.notice);
      const { tokens, findings } = await terminal.call('sources.download', { address });
      warn(messagesOf(findings));
      printReport(await terminal.call('imports.run', { tokens }), json);
    });
}

import type { Command } from 'commander';
import {
  byRank,
  type Feature,
  messagesOf,
  type Output,
  remarksOn,
  routineLine,
  topicOf,
  withSeverity,
} from '../../../api/contract';
import { counted } from '../../../common/phrases';
import { printColumns } from '../columns';
import { addCommand, addPair, splitAtCommas } from '../command';
import { deliver, formatOf, percentage, print, printJson, tell, warn } from '../output';
import type { Terminal } from '../terminal';
import { asArgument } from '../wording';

type MarketsFlags = Partial<Record<'json' | 'synthetic' | 'all' | 'dismiss', boolean>>;

interface SeriesFlags {
  output?: string;
  synthetic?: boolean;
  signal?: Feature[];
}

function readSetting(key: string, text: string): unknown {
  if (['name', 'label', 'formula'].includes(key)) return text;
  if (key === 'markets') return text.split(/\s+/);
  if (text === 'true' || text === 'false') return text === 'true';
  return /^-?\d*\.?\d+$/.test(text) ? Number(text) : text;
}

/** "trend,window=63" as a study's feature, which the handler then checks. */
export function addSignal(text: string, earlier: Feature[] = []): Feature[] {
  // A formula is its own first setting, and may hold = and commas.
  const [first, ...pairs] = splitAtCommas(text.replace(/^formula,(?=formula=)/, ''));
  const [, kind, formula] = /^([^=]*)(?:=(.*))?$/s.exec(first) as (string | undefined)[];
  const settings = Object.entries(
    pairs.reduce<Record<string, string>>((all, pair) => addPair(pair, all), {}),
  );
  const own = Object.fromEntries(settings.map(([key, value]) => [key, readSetting(key, value)]));
  return [
    ...earlier,
    { ...own, kind: kind?.trim(), ...(formula !== undefined && { formula }) } as Feature,
  ];
}

/** Without `all`, a line a market: the gravest of those that could change a result, with the way to its quotes. */
function tellFindings(markets: Output<'markets.list'>, all = false): void {
  const findings = markets
    .flatMap(({ symbol, findings: own }) => own.map((finding) => ({ ...finding, symbol })))
    .sort(byRank);
  const worded = ({ symbol, message, dates }: (typeof findings)[number], others = 0) =>
    `${symbol}: ${message}${others > 0 ? ` It has ${counted(others, 'more finding')}.` : ''}${dates.length > 0 ? ` See: ballast quote ${asArgument(symbol)} ${dates[0]}` : ''}`;
  const [serious, routine] = [withSeverity(findings, 'warning'), withSeverity(findings, 'note')];
  if (all) {
    warn(serious.map((finding) => worded(finding)));
    for (const finding of routine) tell(`note: ${worded(finding)}`);
    return;
  }
  const byMarket = [...Map.groupBy(serious, ({ symbol }) => symbol).values()];
  warn(byMarket.map(([gravest, ...others]) => worded(gravest, others.length)));
  if (routine.length > 0) tell(`note: ${routineLine(routine)} (--all lists them).`);
}

function marketJson(market: Output<'markets.list'>[number]) {
  const shown = (finding: (typeof market.findings)[number]) => ({
    kind: topicOf(finding) === 'remark' ? 'note' : finding.code,
    message: finding.message,
    dates: finding.dates,
    count: finding.count,
    serious: finding.severity !== 'note',
  });
  return {
    ...market,
    sparkline: undefined,
    warnings: messagesOf(remarksOn(market.findings)),
    checks: market.findings
      .filter((finding) => !['remark', 'timing'].includes(topicOf(finding)))
      .map((check) => ({ ...shown(check), ...(check.caveat && { serious: true }) })),
    findings: market.findings.map(shown),
  };
}

export function addDataCommands(program: Command, terminal: Terminal): void {
  addCommand(
    program,
    'markets',
    'List the markets in the workspace, with the results of the data checks.',
    'markets --all',
    'markets --json',
  )
    .option('--dismiss', 'stop saying which series an upgrade changed')
    .option('--all', 'list every finding, the routine ones too')
    .option('--synthetic', 'list the built-in synthetic markets')
    .option('--json', 'print JSON')
    .action(async ({ json, synthetic, all, dismiss }: MarketsFlags) => {
      if (dismiss) await terminal.call('markets.dismissNotices', {});
      const markets = await terminal.call('markets.list', { synthetic });
      if (json) printJson(markets.map(marketJson));
      else if (markets.length === 0) print('No markets yet. Import some with: ballast import PATH');
      else {
        printColumns(markets, 6, {
          market: ({ symbol }) => symbol,
          link: ({ catalogue }) => catalogue ?? '-',
          sector: ({ sector }) => sector,
          kind: ({ kind }) => kind,
          first: ({ first }) => first,
          last: ({ last }) => last,
          days: ({ days }) => days,
          coverage: ({ coverage }) => percentage(coverage, 0),
          carry: ({ carryCoverage }) => percentage(carryCoverage, 0),
        });
        tellFindings(markets, all);
        for (const { symbol, aside } of markets)
          if (aside) tell(`note: ${symbol} is ${aside}. A study uses it only if you name it.`);
      }
    });

  addCommand(
    program,
    'rates',
    'List the imported FX series, or delete one.',
    'rates --delete EURUSD',
  )
    .option('--delete <pair>', 'delete this series')
    .option('--json', 'print JSON')
    .action(async (flags: { delete?: string; json?: boolean }) => {
      if (flags.delete !== undefined) await terminal.call('rates.delete', { pair: flags.delete });
      const rates = await terminal.call('rates.list', {});
      if (flags.json) printJson(rates);
      else
        printColumns(rates, 3, {
          pair: ({ pair }) => pair,
          first: ({ first }) => first,
          last: ({ last }) => last,
          rate: ({ rate }) => Number(rate.toPrecision(6)),
        });
    });

  addCommand(
    program,
    'series <symbol>',
    "Print a market's daily returns and carry, or its signals, as CSV.",
    'series CORN -o corn.xlsx',
    'series CORN --signal trend,window=63 --signal carry,smooth=20',
  )
    .option(
      '--signal <kind,setting=value...>',
      'print this signal instead, with settings as a study names them; can be repeated',
      addSignal,
    )
    .option('--synthetic', 'a built-in synthetic market')
    .option('-o, --output <file>', 'write a .csv, .xlsx or .json file')
    .action(async (symbol: string, { output, synthetic, signal: features }: SeriesFlags) => {
      const wanted = { symbol, synthetic, features, format: formatOf(output) };
      await deliver(await terminal.call('markets.export', wanted), output);
    });
}

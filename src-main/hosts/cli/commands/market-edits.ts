import { type Command, Option } from 'commander';
import { type CloseRule, describeCloses, type Output } from '../../../api/contract';
import { closeOption } from '../close-flag';
import { printColumns } from '../columns';
import { addCommand, decimalNumber, wholeNumber } from '../command';
import { percentage, printJson, tell } from '../output';
import type { Terminal } from '../terminal';
import { addCatalogueCommand } from './catalogue';
import { offerCompacting } from './workspace';

interface MarketFlags {
  rename?: string;
  link?: string;
  history?: string;
  benchmark?: boolean;
  sector?: string;
  quoteScale?: string;
  candidates?: number;
  liquidity?: 'follow' | 'ignore';
  weekdaysEarly?: number;
  close?: CloseRule;
  delete?: boolean;
}

type Switches = Partial<Record<'exclude' | 'restore' | 'delete' | 'json', boolean>>;
type QuoteFlags = Switches & { contract?: number; set?: number };

/** Corrections of other dates come last. */
function printQuotes({ quotes, corrections }: Output<'quotes.near'>): void {
  const figure = (value: number | null) => (Number.isFinite(value) ? String(value) : '');
  const elsewhere = corrections.filter((row) =>
    quotes.every((near) => near.date !== row.date || near.contract !== row.contract),
  );
  const asQuotes = elsewhere.map(({ imported, close, ...row }) => {
    const mark = close === null ? 'excluded' : 'corrected';
    return { ...row, close: imported, used: close, mark, held: false, return: NaN };
  });
  printColumns([...quotes, ...asQuotes], 1, {
    date: ({ date }) => date,
    contract: ({ contract }) => contract,
    imported: ({ close }) => figure(close),
    corrected: ({ mark, used }) => (mark ? figure(used) : ''),
    return: (row) => (row.held ? percentage(row.return, 2) : ''),
    note: ({ mark }) => mark ?? '',
  });
}

/** "none" clears a setting. */
function orNone<Value>(
  text: string | undefined,
  read: (text: string) => Value,
): Value | null | undefined {
  if (text === undefined) return undefined;
  return text.toLowerCase() === 'none' ? null : read(text);
}

export function addMarketEditCommands(program: Command, terminal: Terminal): void {
  addCommand(
    program,
    'market <symbol>',
    "Change a market's name, link, sector, quote unit, history, close or roll rule, or delete it.",
    'market ZC --rename CORN --weekdays-early 5',
  )
    .option('--rename <symbol>', 'its new symbol')
    .option('--link <entry>', 'its catalogue entry, or none')
    .option('--sector <name>', "its sector, or none for the catalogue's")
    .option(
      '--quote-scale <number>',
      "0.01 if its prices are in cents, 1 if in dollars, or none for the catalogue's",
    )
    .option(
      '--history <market>',
      'another market to supply returns and carry before this one starts, or none',
    )
    .option('--benchmark', 'it is an index or a fund, which studies leave out')
    .option('--no-benchmark', 'it is a market')
    .addOption(closeOption())
    .option('--candidates <count>', 'how many of the nearest contracts may be held', wholeNumber)
    .addOption(
      new Option('--liquidity <use>', 'whether rolls follow volume and open interest').choices([
        'follow',
        'ignore',
      ]),
    )
    .option('--weekdays-early <count>', 'roll this much before each deadline', wholeNumber)
    .option('--delete', 'delete it with its quotes; saved runs are not affected')
    .action(async (symbol: string, flags: MarketFlags) => {
      if (flags.delete) {
        await terminal.call('markets.delete', { symbol });
        tell(`Deleted ${symbol.toUpperCase()}.`);
        await offerCompacting(terminal);
        return;
      }
      const { rename, candidates, weekdaysEarly, liquidity } = flags;
      const changes = {
        rename,
        closeRule: flags.close,
        history: orNone(flags.history, String),
        isBenchmark: flags.benchmark,
        catalogueId: orNone(flags.link, String),
        sector: orNone(flags.sector, String),
        quoteScale: orNone(flags.quoteScale, Number),
      };
      const rollRule = {
        candidates,
        weekdaysEarly,
        followLiquidity: liquidity && liquidity === 'follow',
      };
      const saved = await terminal.call('markets.edit', { symbol, ...changes, rollRule });
      tell(`Saved ${saved}.`);
      for (const market of await terminal.call('markets.list', {})) {
        if (market.symbol !== saved) continue;
        if (flags.close) tell(describeCloses(market));
        if (flags.history)
          market.findings.forEach(({ code, message }) => code === 'join' && tell(message));
      }
    });

  addCommand(
    program,
    'quote <symbol> [date]',
    'Show the quotes around a date, or correct, exclude or restore one.',
    'quote CL 2008-09-22 --contract 200810 --exclude',
  )
    .option('--contract <YYYYMM>', 'which contract, where the date has several', wholeNumber)
    .addOption(
      new Option('--set <close>', 'use this value in its place')
        .argParser(decimalNumber)
        .conflicts(['exclude', 'restore']),
    )
    .addOption(new Option('--exclude', 'leave it out').conflicts('restore'))
    .option('--restore', 'go back to the imported value')
    .option('--json', 'print JSON')
    .action(async (symbol: string, date: string | undefined, flags: QuoteFlags) => {
      const { contract, set, exclude, restore, json } = flags;
      const close = restore ? undefined : exclude ? null : set;
      if (restore || close !== undefined)
        await terminal.call('quotes.correct', { symbol, date: date ?? '', contract, close });
      (json ? printJson : printQuotes)(await terminal.call('quotes.near', { symbol, date }));
    });

  addCatalogueCommand(program, terminal);

  addCommand(
    program,
    'universe [name] [symbols...]',
    'List the named universes, or save one.',
    'universe grains CORN WHEAT SOYBEAN',
  )
    .option('--delete', 'delete the universe')
    .option('--json', 'print JSON')
    .action(async (name: string | undefined, markets: string[], flags: Switches) => {
      if (name !== undefined && (flags.delete ?? markets.length > 0))
        await terminal.call('universes.save', { name, markets: flags.delete ? [] : markets });
      const universes = await terminal.call('universes.list', {});
      if (flags.json) printJson(universes);
      else
        printColumns(universes, 2, {
          universe: (row) => row.name,
          markets: (row) => row.markets.join(' '),
        });
    });

  addCommand(
    program,
    'features',
    'List the imported features, or delete one.',
    'features --delete signal',
  )
    .option('--delete <name>', 'delete this feature')
    .option('--json', 'print JSON')
    .action(async (flags: { delete?: string; json?: boolean }) => {
      if (flags.delete !== undefined)
        await terminal.call('features.delete', { name: flags.delete });
      const features = await terminal.call('features.list', {});
      if (flags.json) printJson(features);
      else
        printColumns(features, 3, {
          feature: ({ name }) => name,
          first: ({ first }) => first,
          last: ({ last }) => last,
          markets: ({ markets }) => markets,
        });
    });
}

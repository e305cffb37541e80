// The commands under `portfolio` that read and write its book.

import { type Command, Option } from 'commander';
import { type Output, RESTRICTED } from '../../../api/contract';
import { messagesOf } from '../../../common/findings';
import { counted } from '../../../common/phrases';
import { Refusal } from '../../../common/refusal';
import { brokerAccountOption, confirmOption, tokenOf } from '../account-flags';
import { addCommand, wholeNumber } from '../command';
import { print, printJson, printTable, tell, warn } from '../output';
import type { Terminal } from '../terminal';

interface FileFlags {
  account?: string;
  json?: boolean;
}

function cell(value: number | string | null): string {
  return String(value ?? '-');
}

function tellBooked(name: string, entryId: number): void {
  tell(`Booked as entry ${entryId}. To undo it: ballast portfolio reverse ${name} ${entryId}`);
}

function printFills({ fills }: Output<'book.fill'>): void {
  if (fills.length === 0) return;
  printTable(
    [
      ['trade date', 'market', 'contract', 'ordered', 'filled', 'price', 'commission'],
      ...fills.map(({ tradeDate, market, contract, ordered, quantity, price, commission }) =>
        [tradeDate, market, contract, ordered, quantity, price, commission].map(cell),
      ),
    ],
    2,
  );
}

function printDifferences({ rows }: Output<'book.reconcile'>): void {
  const differing = rows.filter((row) => row.booked !== row.stated || row.ordered !== 0);
  if (differing.length > 0)
    printTable([
      ['market', 'contract', 'book', 'file', 'ordered', 'as filled', 'as adjusted'],
      ...differing.map(({ market, contract, booked, stated, ordered, filled, adjusted }) =>
        [market, contract, booked, stated, ordered, filled, adjusted].map(cell),
      ),
    ]);
  print(`${counted(rows.length - differing.length, 'position agrees', 'positions agree')}.`);
}

function printBook({ entries, positions, restrictions, open }: Output<'book.get'>): void {
  printTable(
    [
      ['entry', 'date', 'what'],
      ...entries.map(({ id, date, summary, reversedBy }) => [
        String(id),
        date ?? 'opening',
        reversedBy === null ? summary : `${summary} (reversed by entry ${reversedBy})`,
      ]),
    ],
    3,
  );
  print('');
  if (positions?.length)
    printTable(
      [
        ['market', 'instrument', 'contract', 'held'],
        ...positions.map((own) =>
          [own.market, own.instrument, own.contract, own.quantity].map(cell),
        ),
      ],
      2,
    );
  else print(positions ? 'Nothing is held.' : 'The positions are not known.');
  for (const { market, kind, entryId } of restrictions)
    print(`${market} ${RESTRICTED[kind]} (entry ${entryId}).`);
  if (open) print(`\nThe orders for ${open.tradeDate}, in ${open.file}, await their fills.`);
}

function printEntry({ summary, movements }: Output<'book.get'>['entries'][number]): void {
  print(summary);
  if (movements.length === 0) return;
  printTable(
    [
      ['date', 'kind', 'market', 'contract', 'quantity', 'price', 'commission'],
      ...movements.map(({ date, kind, market, contract, quantity, price, commission }) =>
        [date ?? 'opening', kind, market, contract, quantity, price, commission].map(cell),
      ),
    ],
    3,
  );
}

/** For `book` and `log`, which outlive their portfolio. */
export function deletedOption(): Option {
  return new Option(
    '--deleted <id>',
    'use a deleted portfolio, by the number that "portfolio book" lists',
  ).argParser(wholeNumber);
}

export function addBookCommands(portfolio: Command, terminal: Terminal): void {
  addCommand(
    portfolio,
    'fill <name> <file>',
    "Book the open export from market,contract,quantity[,price,commission], or from IB's trades. An order with no row was not filled.",
    'portfolio fill main fills.csv',
  )
    .addOption(brokerAccountOption())
    .addOption(
      new Option(
        '--doubtful <choice>',
        'for a fill that fits no order, may be booked already, or looks mistyped',
      ).choices(['book', 'skip']),
    )
    .option('--replace <entry>', 'correct this entry: book these fills in its place', wholeNumber)
    .option('--dry-run', 'show the fills beside their orders, and book nothing')
    .option('--json', 'print JSON')
    .action(
      async (
        name: string,
        file: string,
        flags: FileFlags & { doubtful?: 'book' | 'skip'; replace?: number; dryRun?: boolean },
      ) => {
        const result = await terminal.call('book.fill', {
          name,
          fills: tokenOf(file, terminal),
          brokerAccount: flags.account,
          doubtful: flags.doubtful,
          replaces: flags.replace,
          preview: flags.dryRun,
        });
        const { findings, ...shown } = result;
        const [doubts, notes] = [result.doubts, findings].map(messagesOf);
        if (flags.json) printJson({ ...shown, doubts, notes });
        else printFills(result);
        const fate = flags.doubtful === 'skip' ? 'Skipped. ' : '';
        warn([...doubts.map((doubt) => fate + doubt), ...notes]);
        if (result.entryId === null) tell('Nothing was booked.');
        else tellBooked(name, result.entryId);
      },
    );

  addCommand(
    portfolio,
    'reconcile <name> <file>',
    "Show a broker's positions beside the book's.",
    'portfolio reconcile main positions.csv --accept',
  )
    .addOption(brokerAccountOption())
    .option('--accept', 'book the differences')
    .option('--date <date>', 'the close at which they were held, if the file does not say')
    .addOption(confirmOption())
    .option('--json', 'print JSON')
    .action(
      async (
        name: string,
        file: string,
        flags: FileFlags & { accept?: boolean; date?: string; confirm?: boolean },
      ) => {
        const result = await terminal.call('book.reconcile', {
          name,
          positions: tokenOf(file, terminal),
          brokerAccount: flags.account,
          date: flags.date,
          isSure: flags.confirm,
          preview: !flags.accept,
        });
        const { findings, ...shown } = result;
        if (flags.json) printJson({ ...shown, notes: messagesOf(findings) });
        else printDifferences(result);
        warn(messagesOf(findings));
        if (result.entryId === null)
          tell('Nothing has changed. Add --accept to book these positions.');
        else tellBooked(name, result.entryId);
      },
    );

  addCommand(
    portfolio,
    'book [name]',
    'List its entries and positions, or without a name the deleted portfolios.',
    'portfolio book main',
    'portfolio book main --entry 12',
  )
    .option('--entry <number>', "one entry's fills and adjustments", wholeNumber)
    .addOption(deletedOption())
    .option('--json', 'print JSON')
    .action(
      async (
        name: string | undefined,
        { entry, deleted, json }: { entry?: number; deleted?: number; json?: boolean },
      ) => {
        const owner = deleted === undefined ? name && { name } : { id: deleted };
        if (!owner) {
          const books = await terminal.call('portfolios.deleted', {});
          if (json) printJson(books);
          else printTable([['deleted', 'id'], ...books.map((own) => [own.name, String(own.id)])]);
          return;
        }
        const book = await terminal.call('book.get', owner);
        const chosen = book.entries.find(({ id }) => id === entry);
        if (entry !== undefined && !chosen)
          throw new Refusal('not-found', `This portfolio's book has no entry ${entry}.`);
        if (json) printJson(chosen ?? book);
        else if (chosen) printEntry(chosen);
        else printBook(book);
      },
    );

  addCommand(
    portfolio,
    'reverse <name>',
    'Undo an entry of the book, by adding its reversal.',
    'portfolio reverse main 12',
  )
    .argument('<entry>', "the entry's number", wholeNumber)
    .action(async (name: string, entry: number) => {
      const { entryId, findings } = await terminal.call('book.reverse', { name, entry });
      warn(messagesOf(findings));
      tell(`Entry ${entryId} reverses entry ${entry}.`);
    });
}

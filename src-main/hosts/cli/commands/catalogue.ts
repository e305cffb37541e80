import { type Command, Option } from 'commander';
import {
  BEYOND_PAPER,
  blockingFacts,
  factNames,
  type Input,
  lastTradeRule,
  type Output,
} from '../../../api/contract';
import { Refusal } from '../../../common/refusal';
import { printColumns } from '../columns';
import { addCommand, addPair } from '../command';
import { printJson, tell } from '../output';
import type { Terminal } from '../terminal';

type CatalogueEntry = Output<'catalogue.list'>[number];

interface Flags {
  set?: Record<string, string>;
  add?: boolean;
  confirm?: boolean;
  reset?: boolean;
  unlink?: boolean;
  json?: boolean;
}

const NUMBERS = ['size', 'quoteScale', 'typicalPrice'];
const OPTIONAL_NUMBERS = ['tick', 'spread', 'volume'];
/** All that a new entry needs. */
const DEFINING = ['name', 'sector', 'currency', 'cycle', 'deadline', ...NUMBERS];

function readField(field: string, text: string): unknown {
  if (field === 'aliases' || field === 'unconfirmed') return text.split(',').filter(Boolean);
  if (OPTIONAL_NUMBERS.includes(field))
    return text.toLowerCase() === 'none' ? undefined : text === '' ? NaN : Number(text);
  if (field === 'hourly' || field === 'noMarketOnClose')
    return ['true', 'false'].includes(text) ? text === 'true' : text;
  if (field === 'lastTrade') {
    const [monthsBefore, day, businessDaysBefore] = text.split(',').map(Number);
    return text.toLowerCase() === 'none' ? undefined : { monthsBefore, day, businessDaysBefore };
  }
  if (field !== 'deadline') return NUMBERS.includes(field) ? Number(text) : text;
  const [monthsBefore, day, weekdaysBefore, ordersEarly, beforeLastTrade] = text
    .split(',')
    .map(Number);
  return { monthsBefore, day, weekdaysBefore, ordersEarly, beforeLastTrade };
}

/** A whole definition under another name is a new entry, even without --add, and never an edit. */
async function change(
  terminal: Terminal,
  id: string,
  current: CatalogueEntry | undefined,
  { set = {}, add, confirm }: Flags,
): Promise<void> {
  const changes = Object.entries(set).map(
    ([field, text]) => [field, readField(field, text)] as const,
  );
  const changed = (base: object) =>
    Object.fromEntries([
      ...Object.entries(base).filter(([field]) => field !== 'origin'),
      ...changes,
    ]) as Input<'catalogue.save'>;
  const isWhole = DEFINING.every((field) => field in set);
  if (
    !add &&
    isWhole &&
    current?.origin === 'built-in' &&
    BEYOND_PAPER.some((entry) => entry.id === id)
  ) {
    // A script may be older than this built-in entry, and must not inherit its symbols.
    await terminal.call('catalogue.save', changed({ id }));
    tell(`Your ${id} hides the built-in one, ${current.name}, until you remove it (--reset).`);
  } else if (add || !current || (isWhole && set.name.trim() !== current.name))
    await terminal.call('catalogue.add', changed({ id }));
  else {
    const unconfirmed = current.unconfirmed.filter((fact) => !confirm && !(fact in set));
    await terminal.call('catalogue.save', changed({ ...current, unconfirmed }));
  }
}

function printEntries(entries: CatalogueEntry[]): void {
  printColumns(entries, 5, {
    entry: ({ id }) => id,
    name: ({ name }) => name,
    sector: ({ sector }) => sector,
    months: ({ cycle }) => cycle,
    currency: ({ currency }) => currency,
    size: ({ size }) => size,
    'quote scale': ({ quoteScale }) => quoteScale,
    typical: ({ typicalPrice }) => typicalPrice,
    tick: ({ tick }) => tick ?? '-',
    spread: ({ spread }) => spread ?? '-',
    volume: ({ volume }) => volume ?? '-',
    unconfirmed: ({ unconfirmed }) => unconfirmed.join(',') || '-',
  });
}

/** What the table has no room for, and a user needs to see before confirming. */
function tellDetails(entry: CatalogueEntry): void {
  const { id, ibSymbol, ibExchange, bloomberg, deadline, fullContract, note } = entry;
  const last = lastTradeRule(entry);
  tell(
    `IB symbol: ${ibSymbol || '-'}. IB exchange: ${ibExchange || '-'}. Bloomberg root: ${bloomberg || '-'}. Deadline: ${[deadline.monthsBefore, deadline.day, deadline.weekdaysBefore, deadline.ordersEarly ?? 0, deadline.beforeLastTrade ?? 0].join().replace(/(,0){1,2}$/, '')}. Last trade: ${last ? `${last.monthsBefore},${last.day},${last.businessDaysBefore}` : 'the deadline'}.`,
  );
  if (entry.noMarketOnClose) tell('IB takes no market-on-close order for it.');
  if (note) tell(note);
  if (fullContract)
    tell(`To trade it on ${fullContract}'s prices: ballast market SYMBOL --link ${id}`);
  const facts = blockingFacts(entry);
  if (facts.length > 0)
    tell(`No order is sized on it until you confirm (--confirm) or set its ${factNames(facts)}.`);
}

export function addCatalogueCommand(program: Command, terminal: Terminal): void {
  addCommand(
    program,
    'catalogue [entry]',
    'List the contract catalogue, or change, confirm or add an entry.',
    'catalogue ZC --set typicalPrice=450',
    'catalogue ZC --set tick=0.25 --set spread=1',
    'catalogue EMA --confirm',
  )
    .option(
      '--set <field=value>',
      'a field, as --json names it; spread is in ticks, and volume in contracts a day; none clears tick, spread, volume or lastTrade; deadline is MONTHS_BEFORE,DAY,WEEKDAYS_BEFORE[,ORDERS_EARLY]; lastTrade is MONTHS_BEFORE,DAY,BUSINESS_DAYS_BEFORE',
      addPair,
    )
    .addOption(
      new Option('--add', 'make a new entry, and refuse a symbol in use').conflicts('reset'),
    )
    .option('--confirm', "say that you have checked the entry's unconfirmed fields")
    .option('--reset', 'drop your changes to the entry, or remove your own')
    .option('--unlink', 'with --reset, remove your own entry even if markets are linked to it')
    .option('--json', 'print JSON')
    .action(async (name: string | undefined, flags: Flags) => {
      const { set, add, confirm, reset, unlink = false, json } = flags;
      const id = name?.trim().toUpperCase();
      const list = async () =>
        (await terminal.call('catalogue.list', {})).filter(
          (entry) => id === undefined || entry.id === id,
        );
      if (unlink && !reset) throw new Refusal('input', '--unlink goes with --reset.');
      if (set ?? add ?? confirm ?? reset) {
        if (id === undefined)
          throw new Refusal(
            'input',
            'Name the entry to change, as in: ballast catalogue ZC --set size=5000',
          );
        if (reset) await terminal.call('catalogue.reset', { id, unlink });
        const current = (await list()).at(0);
        if (confirm && !set && !current)
          throw new Refusal(
            'not-found',
            `The catalogue has no entry "${id}". List it with: ballast catalogue`,
          );
        if (set ?? add ?? (confirm && current?.unconfirmed.length))
          await change(terminal, id, current, flags);
      }
      const entries = await list();
      if (json) printJson(entries);
      else {
        printEntries(entries);
        if (id !== undefined) entries.forEach(tellDetails);
      }
    });
}

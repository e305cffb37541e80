import { type Command, InvalidArgumentError } from 'commander';
import type { Output, Risk } from '../../../api/contract';
import { listed, spokenName } from '../../../common/phrases';
import { Refusal } from '../../../common/refusal';
import { addCommand, addPair, decimalNumber, runNumber } from '../command';
import { reported } from '../findings';
import { fixed, percentage, print, printJson, printTable } from '../output';
import type { Terminal } from '../terminal';

interface RiskFlags {
  portfolio?: string;
  model?: string;
  date?: string;
  shock?: Record<string, number>;
  json?: boolean;
}
type Side = Risk & { margin?: Output<'portfolios.risk'>['margin'] };

function addShock(text: string, shocks: Record<string, number> = {}): Record<string, number> {
  const [[name, typed]] = Object.entries(addPair(text));
  const move = decimalNumber(typed.replace(/%$/, '')) / (typed.endsWith('%') ? 100 : 1);
  if (move < -1 || move > 10) throw new InvalidArgumentError('Write a 20% fall as -0.2 or -20%.');
  return { ...shocks, [name]: move };
}

function printRisk(sides: Side[], titles: string[], isShocked: boolean): void {
  const [held] = sides;
  const row = (label: string, figure: (side: Side) => number) => [
    label,
    ...sides.map((side) => percentage(figure(side), 2)),
  ];
  print(`${held.verdict}\n`);
  printTable([
    [`share of NAV on ${held.date}`, ...titles],
    row('predicted volatility, a year', ({ volatility }) => volatility),
    row('value at risk, 1 day in 100', ({ valueAtRisk }) => valueAtRisk),
    row('expected shortfall on those days', ({ expectedShortfall }) => expectedShortfall),
    ...(isShocked ? [row('your shock', ({ shock }) => shock)] : []),
    row('gross exposure', ({ gross }) => gross),
    ...(held.margin ? [row('margin', ({ margin }) => margin?.toEquity ?? NaN)] : []),
  ]);
  const shown = sides.find(({ markets }) => markets.length > 0);
  if (!shown) return;
  print(shown === held ? '' : '\nAfter the orders:');
  printTable(
    [
      ['worst', 'from', 'to', 'mostly', 'return', 'gross with no data'],
      ...shown.worst.map((spell) => [
        `${spell.days} ${spell.days > 1 ? 'days' : 'day'}`,
        spell.from,
        spell.to,
        listed(spell.markets.map(({ market }) => market)),
        percentage(spell.return),
        percentage(spell.leftOut, 0),
      ]),
    ],
    4,
  );
  print('');
  printTable([
    ['sector', 'net', 'gross', 'share of risk'],
    ...shown.sectors.map(({ sector, net, gross, share }) => [
      sector,
      ...[net, gross, share].map((part) => percentage(part)),
    ]),
  ]);
  print('');
  printTable([
    ['market', 'weight', 'share of risk', 'contracts', 'days to close'],
    ...shown.markets.map((own) => [
      own.market,
      percentage(own.weight),
      percentage(own.share),
      fixed(own.contracts, 0),
      fixed(own.daysToClose),
    ]),
  ]);
}

/** The daily history is for the window's chart. */
const brief = (risk: Risk) => ({ ...risk, history: undefined });

export function addRiskCommand(program: Command, terminal: Terminal): void {
  addCommand(
    program,
    'risk',
    'Show the risk of what a portfolio holds, or of what a run held on a date.',
    'risk --portfolio main --shock Energy=-0.2 --shock GOLD=0.1',
    'risk 3 --model ipo --date 2008-09-12',
  )
    .argument('[run]', "the run's number", runNumber)
    .option('--portfolio <name>', 'a live portfolio, in place of a run')
    .option('--model <name>', 'which model of the run (default: its best)')
    .option('--date <date>', "as of this date (default: today, or the run's last)")
    .option(
      '--shock <name=move>',
      'a move in a market or sector, such as Energy=-0.2; can be repeated',
      addShock,
    )
    .option('--json', 'print JSON')
    .action(
      async (
        id: number | undefined,
        { portfolio: name, model, date, shock: shocks, json }: RiskFlags,
      ) => {
        if (id !== undefined && name === undefined) {
          const risk = await terminal.call('runs.risk', { id, model, date, shocks });
          if (json) printJson(brief(risk));
          else printRisk([risk], [spokenName(risk.model)], shocks !== undefined);
          return;
        }
        if (id !== undefined || name === undefined)
          throw new Refusal('input', 'Give either a run or --portfolio NAME.');
        const risk = reported(await terminal.call('portfolios.risk', { name, date, shocks }));
        const { after } = risk;
        const later = risk.areOrdersBlocked ? 'after the orders (blocked)' : 'after the orders';
        if (json) printJson({ ...brief(risk), after: after && brief(after) });
        else
          printRisk(
            after ? [risk, after] : [risk],
            after ? ['held', later] : ['held'],
            shocks !== undefined,
          );
      },
    );
}

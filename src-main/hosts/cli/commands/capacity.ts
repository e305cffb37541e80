import type { Command } from 'commander';
import type { Output } from '../../../api/contract';
import { inMoney } from '../../../common/phrases';
import { addCommand, runNumber } from '../command';
import { reported } from '../findings';
import { fixed, print, printJson, printTable } from '../output';
import type { Terminal } from '../terminal';
import { wordLines } from '../wording';

type Capacity = Omit<Output<'runs.capacity'>, 'findings'>;

function printCapacity({ currency, verdict, ranges, inFractions, sizes }: Capacity): void {
  const others = ranges.map(({ sentence }) => sentence).filter((own) => own !== verdict);
  print(`${[verdict, ...others].join('\n')}\n`);
  const figures = (models: Capacity['inFractions']) =>
    inFractions.flatMap((_, at) => {
      const { netMetrics, netProfit = NaN } = models.at(at) ?? {};
      return [fixed(netMetrics?.sharpe ?? NaN), Number.isNaN(netProfit) ? '-' : inMoney(netProfit)];
    });
  printTable([
    ['', ...inFractions.flatMap(({ name }) => [name, name])],
    [`size in ${currency}`, ...inFractions.flatMap(() => ['net Sharpe', 'profit a year'])],
    ['fractional', ...figures(inFractions)],
    ...sizes.map(({ nav, models }) => [inMoney(nav), ...figures(models)]),
  ]);
  for (const { nav, refusal } of sizes)
    if (refusal) print(`It cannot run at ${inMoney(nav)}. ${wordLines(refusal)}`);
}

export function addCapacityCommand(program: Command, terminal: Terminal): void {
  addCommand(
    program,
    'capacity',
    "Test a saved run's settings at account sizes from 100,000 to 10 billion.",
    'capacity 3',
  )
    .argument('<run>', "the run's number", runNumber)
    .option('--json', 'print JSON')
    .action(async (id: number, { json }: { json?: boolean }) => {
      const found = reported(await terminal.call('runs.capacity', { id }));
      if (json) printJson(found);
      else printCapacity(found);
    });
}

import type { Command } from 'commander';
import { isDeadline, type Output } from '../../../api/contract';
import { messagesOf, withSeverity } from '../../../common/findings';
import { Refusal } from '../../../common/refusal';
import { ticketJson } from '../../../exporting/ticket';
import {
  accountChanges,
  type AccountFlags,
  positionsFrom,
  withAccountFlags,
} from '../account-flags';
import { addCommand, runNumber } from '../command';
import { fixed, percentage, print, printJson, printTable, tell, warn } from '../output';
import type { Terminal } from '../terminal';
import { addBookCommands, deletedOption } from './book';
import { addFlowCommands, previewModel } from './capital';
import { addPnlCommand } from './pnl';
import { addRestrictCommand } from './restrict';

/** For a scheduler: the orders can go out, but a person should look at the refit. */
const EXIT_REFIT_DUE = 3;

/** An export is settled by a part fill, or by none, so "filled" would say too much. */
const STATUS = {
  open: 'awaiting fills',
  filled: 'fills booked',
  replaced: 'not confirmed',
  unsaved: 'never saved',
};

type StatementFlags = AccountFlags & { date?: string };

function printStatus(
  { name, account }: Output<'portfolios.get'>,
  ticket: Output<'orders.plan'>,
): void {
  for (const { message } of ticket.findings.filter(isDeadline)) print(message);
  print(`${name}: weights of ${ticket.date}, to trade on ${ticket.tradeDate}`);
  print(
    `NAV ${fixed(ticket.nav, 0)} ${account.currency}, ${account.navFollows ? 'following the P&L' : 'a fixed trading level (--nav-follows changes that)'}.`,
  );
  print(
    `Predicted volatility ${percentage(ticket.predictedVolatility)}. Its backtest realised ${fixed(ticket.riskRatio)} times the predicted.\n`,
  );
  const symbols = [
    ...ticket.markets.map(({ symbol }) => symbol),
    ...ticket.lines.map(({ market }) => market),
  ];
  const rows = [...new Set(symbols)].flatMap((symbol) => {
    const target = ticket.markets.find((own) => own.symbol === symbol);
    // What is held stands under its own month, and the weights beside the month to hold.
    const lines = ticket.lines.filter(({ market }) => market === symbol);
    const main =
      lines.find(({ contract, formerly }) => contract === target?.contract && !formerly) ??
      lines.at(-1);
    const figures = target && [
      target.weight,
      target.weight - target.previous,
      // A market that could not be sized has no rounded weight, which is not a weight of 0.
      target.contract ? target.roundedWeight : NaN,
      target.forecast.reduce((sum, { value }) => sum + value, 0),
      target.risk / ticket.predictedVolatility,
    ];
    return (lines.length > 0 ? lines : [undefined]).map((line) => [
      line?.formerly ? `${symbol} (${line.formerly})` : symbol,
      String(line?.contract ?? ''),
      String(line?.held ?? 0),
      ...Array.from({ length: 5 }, (_, at) =>
        line === main && figures ? percentage(figures[at], 2) : '',
      ),
    ]);
  });
  printTable([
    ['market', 'contract', 'held', 'weight', 'change', 'in contracts', 'forecast', 'share of risk'],
    ...rows,
  ]);
}

export function addPortfolioCommands(program: Command, terminal: Terminal): void {
  const portfolio = addCommand(
    program,
    'portfolio',
    'Run a model as a live portfolio.',
    'portfolio adopt main --run 3 --model ipo --nav 50000000 --flat',
  );
  const statementOf = (flags: StatementFlags) => ({
    positions: positionsFrom(flags, terminal),
    brokerAccount: flags.account,
    date: flags.date,
    isSure: flags.confirm,
  });

  withAccountFlags(
    addCommand(
      portfolio,
      'adopt <name>',
      'Freeze one model of a run as a live portfolio.',
      'portfolio adopt main --run 3 --model ipo --nav 50000000 --fx CAD=0.74 --flat',
    ),
  )
    .requiredOption('--run <run>', "the run's number", runNumber)
    .option('--model <name>', 'which model of the run')
    .option(
      '--date <date>',
      'the date of the NAV and positions (default: that of the first orders)',
    )
    .action(async (name: string, flags: StatementFlags & { run: number; model?: string }) => {
      const findings = await terminal.call('portfolios.adopt', {
        name,
        run: flags.run,
        model: flags.model,
        account: await accountChanges(flags),
        ...statementOf(flags),
      });
      warn(messagesOf(findings));
      tell(`Adopted ${name}.`);
    });

  withAccountFlags(
    addCommand(
      portfolio,
      'set <name>',
      'Change its NAV, rates, limits, pins, positions or model.',
      'portfolio set main --nav 51200000 --positions held.csv',
      'portfolio set main --run 7 --model ipo-net --dry-run',
    ),
  )
    .option(
      '--date <date>',
      'the date of the NAV, positions or model (default: the last close, or in a rehearsal that of the book)',
    )
    .option('--run <run>', 'switch to a model of this run, on the same book', runNumber)
    .option('--model <name>', 'which model of the run')
    .option('--dry-run', 'show what the new model would trade and cost, and change nothing')
    .action(
      async (
        name: string,
        flags: StatementFlags & { run?: number; model?: string; dryRun?: boolean },
      ) => {
        const { model, date, dryRun, confirm: isSure } = flags;
        const run =
          flags.run ??
          (model === undefined
            ? undefined
            : (await terminal.call('portfolios.get', { name })).runId);
        const change = run === undefined ? undefined : { name, run, model, date, isSure };
        if (change) await previewModel(terminal, change);
        else if (dryRun) throw new Refusal('input', '--dry-run goes with --run or --model.');
        if (dryRun) {
          tell('Nothing was changed.');
          return;
        }
        const account = await accountChanges(flags);
        const edit = { name, account, ...statementOf(flags) };
        warn(messagesOf(await terminal.call('portfolios.edit', edit)));
        if (change) {
          const { entryId, date: from } = await terminal.call('portfolios.changeModel', change);
          tell(
            `The new model decides from ${from ? `the close of ${from}` : 'the first orders'}: entry ${entryId}.`,
          );
        }
        tell(`Saved ${name}.`);
      },
    );

  addCommand(
    portfolio,
    'status [name]',
    "Show today's targets and what blocks the orders, or list the portfolios.",
    'portfolio status main --check',
  )
    .option('--date <date>', 'as of this date (default: today)')
    .option('--check', `exit 2 if orders would be refused, and ${EXIT_REFIT_DUE} if a refit is due`)
    .option('--json', 'print JSON')
    .action(
      async (
        name: string | undefined,
        { date, check, json }: { date?: string; check?: boolean; json?: boolean },
      ) => {
        if (name === undefined) {
          const all = await terminal.call('portfolios.list', {});
          if (json) printJson(all);
          else
            printTable(
              [
                ['portfolio', 'model', 'fitted on', 'NAV'],
                ...all.map((entry) => [
                  entry.name,
                  entry.study.models[0].name,
                  entry.fittedOn,
                  `${entry.account.nav} ${entry.account.currency}`,
                ]),
              ],
              3,
            );
          return;
        }
        const own = await terminal.call('portfolios.get', { name });
        const { study, restrictions, account } = own;
        const ticket = await terminal.call('orders.status', { from: { portfolio: name }, date });
        if (json)
          printJson({
            name,
            synthetic: study.synthetic,
            restrictions,
            navFollows: account.navFollows,
            ...ticketJson(ticket),
          });
        else printStatus(own, ticket);
        const deadlines = ticket.findings.filter(isDeadline);
        const blockers = withSeverity(ticket.findings, 'blocker');
        const soon = ticket.rollsDue.filter(({ deadline }) => deadline > ticket.tradeDate);
        const said = withSeverity(
          ticket.findings,
          'warning',
          ...(check ? [] : ['blocker' as const]),
        );
        warn([
          ...messagesOf(json ? said : said.filter((each) => !isDeadline(each))),
          ...soon.map(
            ({ market, contract, deadline }) =>
              `${market} ${contract} must be rolled by ${deadline}.`,
          ),
        ]);
        if (check && blockers.length > 0)
          throw new Refusal(
            'data',
            messagesOf([...new Set([...deadlines, ...blockers])]).join('\n'),
          );
        if (check && ticket.refitDue) process.exitCode = EXIT_REFIT_DUE;
      },
    );

  addCommand(
    portfolio,
    'refit <name>',
    'Show the coefficients that are due beside those in use.',
    'portfolio refit main --approve',
  )
    .option('--approve', 'use the new coefficients from now on')
    .option('--date <date>', 'as of this date (default: today)')
    .option('--json', 'print JSON')
    .action(
      async (
        name: string,
        { approve, date, json }: { approve?: boolean; date?: string; json?: boolean },
      ) => {
        const refit = await terminal.call('portfolios.refit', { name, approve, date });
        if (json) printJson(refit);
        else if (refit.due)
          printTable(
            [
              ['market', 'feature', 'old', 'new'],
              ...refit.distinct.map((row) => [
                row.market,
                row.feature,
                fixed(row.old, 4),
                fixed(row.new, 4),
              ]),
            ],
            2,
          );
        tell(
          !refit.due
            ? 'No refit is due.'
            : refit.approved
              ? `Approved the coefficients of ${refit.due}.`
              : 'Nothing has changed. Add --approve to use the new coefficients.',
        );
      },
    );

  addCommand(
    portfolio,
    'confirm <name>',
    'Say that the last exported orders were filled in full.',
    'portfolio confirm main',
  ).action(async (name: string) => {
    const { tradeDate, file, entryId } = await terminal.call('portfolios.confirm', { name });
    tell(
      `The orders for ${tradeDate}, in ${file}, are booked as filled in full: entry ${entryId}.`,
    );
  });

  addBookCommands(portfolio, terminal);
  addRestrictCommand(portfolio, terminal);
  addFlowCommands(portfolio, terminal);

  addCommand(
    portfolio,
    'log [name]',
    'List the exported orders. With --json, each comes with its inputs.',
    'portfolio log main --json',
  )
    .addOption(deletedOption())
    .option('--json', 'print JSON')
    .action(
      async (name: string | undefined, { deleted, json }: { deleted?: number; json?: boolean }) => {
        const log = await terminal.call('orders.log', { name, id: deleted });
        if (json) printJson(log);
        else
          printTable(
            [
              ['exported', 'file', 'trade date', 'status', 'restricted'],
              ...log.map(({ createdAt, file, plan, status, isLook, permissions }) => [
                createdAt,
                file,
                plan.tradeDate,
                isLook && status !== 'unsaved' ? 'preview' : STATUS[status],
                Object.entries(permissions.restrict)
                  .map(([market, kind]) => `${market} ${kind}`)
                  .join(', '),
              ]),
            ],
            5,
          );
      },
    );

  addPnlCommand(portfolio, terminal);

  addCommand(
    portfolio,
    'delete <name>',
    'Delete a portfolio. Its book and log stay.',
    'portfolio delete main',
  ).action(async (name: string) => {
    await terminal.call('portfolios.delete', { name });
    tell(`Deleted ${name}.`);
  });
}

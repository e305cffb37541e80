import type { Command } from 'commander';
import {
  type Input,
  isDeadline,
  isSettledFinding,
  type Permissions,
  stopsWeights,
} from '../../../api/contract';
import { messagesOf } from '../../../common/findings';
import { counted, suggestion } from '../../../common/phrases';
import { Refusal } from '../../../common/refusal';
import { blockersJson, morningJson } from '../../../exporting/ticket';
import { addCommand } from '../command';
import { print, printJson, tell } from '../output';
import type { Terminal } from '../terminal';

export interface MorningFlags {
  accept?: string[];
  freeze?: string[];
  reduceOnly?: string[];
}

const collect = (name: string, names: string[] = []) => [...names, name];

export function withMorningFlags(command: Command): Command {
  return command
    .option(
      '--accept <finding>',
      'accept a finding of the morning check from now on, by the name in the refusal',
      collect,
    )
    .option(
      '--freeze <symbol>',
      'keep its position, rolling it if due, and trade the rest',
      collect,
    )
    .option('--reduce-only <symbol>', 'only reduce its position', collect);
}

export function restrictionsFrom({
  freeze = [],
  reduceOnly = [],
}: MorningFlags): Permissions['restrict'] {
  const both = freeze.find((symbol) =>
    reduceOnly.some((other) => other.toUpperCase() === symbol.toUpperCase()),
  );
  if (both !== undefined)
    throw new Refusal('input', `Give ${both} either --freeze or --reduce-only.`);
  return Object.fromEntries([
    ...freeze.map((symbol) => [symbol, 'freeze'] as const),
    ...reduceOnly.map((symbol) => [symbol, 'reduce'] as const),
  ]);
}

/** Accepts the named findings of the plan for `request`, or takes that back. All of them, or none. */
export async function acceptNamed(
  terminal: Terminal,
  request: Input<'orders.plan'>,
  names: string[] = [],
  accepted = true,
  method: 'orders.plan' | 'orders.status' = 'orders.plan',
): Promise<void> {
  if (names.length === 0) return;
  const findings = morningJson((await terminal.call(method, request)).findings);
  const named = names.map((wanted) => {
    const match = findings.find(({ name }) => name.toLowerCase() === wanted.toLowerCase());
    if (match) return match;
    const known = findings.map(({ name }) => name);
    throw new Refusal(
      'not-found',
      `The morning check has no finding "${wanted}". ${known.length > 0 ? suggestion(wanted, known) : 'It found nothing.'}`,
    );
  });
  await terminal.call('findings.accept', {
    findings: named.map(({ market, key }) => ({ market, key })),
    accepted,
  });
  for (const { message } of named)
    tell(`${accepted ? 'Accepted' : 'No longer accepted'}: ${message}`);
}

export function addMorningCommand(program: Command, terminal: Terminal): void {
  addCommand(
    program,
    'morning <portfolio>',
    "Check the deadlines, prices, carry, signals and rates behind today's orders. Exits 2 if a roll was missed, or anything blocks the orders.",
    'morning main --accept print:GOLD:2023-08-31',
  )
    .option('--date <date>', 'as of this date (default: today)')
    .option('--accept <finding>', 'accept a finding from now on', collect)
    .option('--reopen <finding>', 'undo an acceptance', collect)
    .option('--json', 'print JSON')
    .action(
      async (
        portfolio: string,
        flags: { date?: string; accept?: string[]; reopen?: string[]; json?: boolean },
      ) => {
        const request = { from: { portfolio }, date: flags.date };
        await acceptNamed(terminal, request, flags.accept, true, 'orders.status');
        await acceptNamed(terminal, request, flags.reopen, false, 'orders.status');
        const { date, ...ticket } = await terminal.call('orders.status', request);
        const findings = morningJson(ticket.findings);
        const deadlines = ticket.findings.filter(isDeadline);
        const open = blockersJson([
          // A missed roll lets the orders go out, since they mend it, but it must raise the alarm.
          ...deadlines.map((own) =>
            own.code === 'roll-missed' ? { ...own, severity: 'blocker' as const } : own,
          ),
          ...ticket.findings.filter((own) => isSettledFinding(own) || stopsWeights(own)),
        ]);
        if (flags.json)
          printJson({ date, deadlines: messagesOf(deadlines), findings, blockers: open });
        else {
          for (const { message } of deadlines) print(message);
          print(`${portfolio}: ${counted(findings.length, 'finding')} in the data up to ${date}.`);
          for (const { status, name, message } of findings)
            print(`${status.padEnd(8)}  ${name}\n          ${message}`);
        }
        const said = new Set([...messagesOf(deadlines), ...messagesOf(open)]);
        if (open.length > 0) throw new Refusal('data', [...said].join('\n'));
      },
    );
}

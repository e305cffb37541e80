import { existsSync } from 'node:fs';
import type { Command } from 'commander';
import { upkeep } from '../../../api/upkeep';
import { messagesOf } from '../../../common/findings';
import { describeCompacted, inBytes } from '../../../common/phrases';
import { Refusal } from '../../../common/refusal';
import { describeContents } from '../../contents';
import { addCommand } from '../command';
import { print, printJson, tell, warn } from '../output';
import type { Terminal } from '../terminal';

/** For the end of a command that deletes something large. */
export async function offerCompacting(terminal: Terminal): Promise<void> {
  const { totalBytes, freeBytes, worthCompacting } = await terminal.call('workspace.describe', {});
  if (worthCompacting)
    tell(
      `${inBytes(freeBytes)} of the workspace's ${inBytes(totalBytes)} is empty. To get it back: ballast compact`,
    );
}

export function addWorkspaceCommands(program: Command, terminal: Terminal): void {
  const { workerFile } = terminal.installation;

  addCommand(
    program,
    'backup <file>',
    'Check the workspace, and copy it to one file. It may be in use meanwhile.',
    'backup monday.ballast',
  )
    .option('--overwrite', 'replace a file of that name')
    .action(async (file: string, { overwrite }: { overwrite?: boolean }) => {
      if (existsSync(file) && !overwrite)
        throw new Refusal('input', `${file} exists. Choose another name, or add --overwrite.`);
      await upkeep(workerFile, 'backUpWorkspace', [terminal.workspacePath, file]);
      tell(`Wrote ${file}`);
    });

  addCommand(
    program,
    'restore <file>',
    'Replace the workspace with a backup, and keep a copy of its current contents beside it.',
    'restore monday.ballast',
  )
    .option('--json', 'print JSON')
    .action(async (file: string, { json }: { json?: boolean }) => {
      const restored = await upkeep(workerFile, 'restoreWorkspace', [terminal.workspacePath, file]);
      const { findings, ...contents } = restored;
      warn(messagesOf(findings));
      if (json) printJson({ ...contents, warnings: messagesOf(findings) });
      else print(`Restored ${describeContents(contents)}`);
    });

  addCommand(
    program,
    'compact',
    'Free the disk space of deleted runs and markets. The workspace may be in use meanwhile.',
    'compact',
  )
    .option('--json', 'print JSON')
    .action(async ({ json }: { json?: boolean }) => {
      const compacted = await terminal.call('workspace.compact', {});
      if (json) printJson(compacted);
      else print(describeCompacted(compacted));
    });

  addCommand(program, 'verify', 'Check every page and checksum of the workspace.', 'verify')
    .option('--json', 'print JSON')
    .action(async ({ json }: { json?: boolean }) => {
      const path = terminal.workspacePath;
      const contents = await upkeep(workerFile, 'verifyWorkspace', [path]);
      if (json) printJson({ path, ...contents });
      else print(`${path} is sound. It holds ${describeContents(contents)}`);
    });
}

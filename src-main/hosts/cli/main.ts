// The `ballast` command's entry point. It is small, so that workers can start while the rest loads.

import { WorkerPool } from '../../api/workers';
import { locateInstallation } from '../installation';

/** A file of one of these names also starts the workers, which only wastes a little time. */
const BUSY_COMMANDS = ['run', 'sweep', 'import', 'serve'];

const installation = locateInstallation(import.meta.url);
const workers = new WorkerPool(installation.workerFile);
if (process.argv.some((word) => BUSY_COMMANDS.includes(word))) workers.warmUp();
try {
  const { runProgram } = await import('./program');
  await runProgram(installation, workers);
} finally {
  await workers.close();
}

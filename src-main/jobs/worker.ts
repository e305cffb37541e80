// The entry point of a worker thread.

import workerpool from 'workerpool';
import { runTask } from './run-task';
import type { TaskName } from './tasks';

workerpool.worker({
  run: (name: TaskName, parameters: unknown[], cancelled: Int32Array) =>
    runTask(name, parameters, cancelled, workerpool.workerEmit),
});

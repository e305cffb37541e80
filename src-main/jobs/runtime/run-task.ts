import { listening } from '../../../native/arena';
import { type Failure, toFailure } from '../../common/refusal';
import { throwIfCancelled } from './job';
import { stopIfCancelled, taskContext } from './task-context';
import { findTask, type TaskName } from './tasks';

export type TaskReply = { value: unknown } | { failure: Failure };

export async function runTask(
  name: TaskName,
  parameters: unknown[],
  cancelled: Int32Array,
  report: (done: number) => void,
): Promise<TaskReply> {
  try {
    const task = (await findTask(name)) as (...parameters: unknown[]) => unknown;
    throwIfCancelled(cancelled);
    const value = taskContext.run({ cancelled, report }, listening, stopIfCancelled, () =>
      task(...parameters),
    );
    return { value: await value };
  } catch (error) {
    return { failure: toFailure(error) };
  }
}

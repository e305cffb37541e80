import { availableParallelism } from 'node:os';
import workerpool from 'workerpool';
import { fromFailure, toFailure } from '../../common/refusal';
import { takeAllocatedBytes } from '../../common/shared-arrays';
import { GarbageCollector } from './garbage';
import { type Job, throwIfCancelled } from './job';
import type { TaskReply } from './run-task';
import type { TaskName, Tasks } from './tasks';

const MOST_DEFAULT_WORKERS = 8;
const WARM_WORKERS = 2;

export type TaskResult<Name extends TaskName> = Awaited<ReturnType<Tasks[Name]>>;

export interface Runner {
  readonly workers: number;
  /** Long tasks tell `onProgress` the share that they have finished. */
  run: <Name extends TaskName>(
    job: Job,
    name: Name,
    parameters: Parameters<Tasks[Name]>,
    onProgress?: (done: number) => void,
  ) => Promise<TaskResult<Name>>;
}

export function defaultWorkerCount(): number {
  const chosen = Number(process.env.BALLAST_WORKERS);
  return Number.isInteger(chosen) && chosen > 0
    ? chosen
    : Math.min(availableParallelism(), MOST_DEFAULT_WORKERS);
}

/** A thread that dies fails its own task, and is replaced. */
export class WorkerPool implements Runner {
  private readonly pool: ReturnType<typeof workerpool.pool>;
  private readonly collector = new GarbageCollector();
  /** Shared bytes, by all threads so far. */
  private allocated = 0;

  constructor(
    workerFile: string,
    readonly workers = defaultWorkerCount(),
  ) {
    this.pool = workerpool.pool(workerFile, { workerType: 'thread', maxWorkers: workers });
  }

  /** Starts the first threads now, so that the first tasks need not wait. Otherwise each starts when needed. */
  warmUp(): void {
    for (let started = 0; started < Math.min(this.workers, WARM_WORKERS); started++)
      // A thread that cannot start will fail a real task too, which is where it is reported.
      this.pool.exec('methods', []).catch(() => undefined);
  }

  async run<Name extends TaskName>(
    job: Job,
    name: Name,
    parameters: Parameters<Tasks[Name]>,
    onProgress?: (done: number) => void,
  ): Promise<TaskResult<Name>> {
    this.collector.promptIfDue((this.allocated += takeAllocatedBytes()));
    let reply: TaskReply;
    try {
      const request = [name, parameters, job.flag, this.allocated];
      const [answer, bytes] = (await this.pool.exec('run', request, { on: onProgress })) as [
        TaskReply,
        number,
      ];
      this.allocated += bytes;
      reply = answer;
    } catch (error) {
      // A task's own errors come back as replies, so this is the end of its thread.
      throwIfCancelled(job.flag);
      const message =
        'A worker stopped in the middle of this job, perhaps for lack of memory. Nothing was changed, and other work goes on. Try again, or with a smaller study.';
      throw Object.assign(new Error(message), {
        stack: `${message}\n${toFailure(error).stack ?? ''}`,
      });
    }
    if ('failure' in reply) throw fromFailure(reply.failure);
    return reply.value as TaskResult<Name>;
  }

  async close(): Promise<void> {
    await this.pool.terminate(true);
  }
}

import { Refusal } from '../../common/refusal';
import { sharedIntegers } from '../../common/shared-arrays';

export interface Progress {
  stage: string;
  /** The share of the whole job that is finished. */
  done: number;
  /** A piece of the result that is ready early, such as one cell of a sweep. */
  partial?: unknown;
}

/** Workers read the flag directly, so a cancelled job's queued tasks end at once. */
export function throwIfCancelled(flag: Int32Array): void {
  if (Atomics.load(flag, 0) !== 0) throw new Refusal('cancelled', 'Cancelled.');
}

/** One request's progress and cancellation. */
export class Job {
  constructor(
    readonly report: (progress: Progress) => void = () => undefined,
    readonly flag = sharedIntegers(1),
  ) {}

  cancel(): void {
    Atomics.store(this.flag, 0, 1);
  }

  /** A job for one stretch of this one, whose own 0 to 1 is reported as from..to. */
  part(from: number, to: number): Job {
    return new Job((progress) => {
      this.report({ ...progress, done: from + progress.done * (to - from) });
    }, this.flag);
  }

  /** The same job, for work whose progress is not worth showing. */
  silent(): Job {
    return new Job(undefined, this.flag);
  }

  /** As `inOrder`, reporting the share of them that has ended. */
  all<Result>(stage: string, work: Promise<Result>[]): Promise<Result[]> {
    let finished = 0;
    this.report({ stage, done: 0 });
    const tick = () => {
      this.report({ stage, done: ++finished / work.length });
    };
    return inOrder(work.map((promise) => promise.finally(tick)));
  }
}

/** Waits for them all, then throws the first failure in their order, whichever failed soonest. */
export async function inOrder<Work extends readonly unknown[] | []>(
  work: Work,
): Promise<{ -readonly [At in keyof Work]: Awaited<Work[At]> }> {
  for (const entry of await Promise.allSettled<unknown>(work))
    if (entry.status === 'rejected') throw entry.reason;
  return Promise.all(work);
}

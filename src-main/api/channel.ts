// Calls as bytes, with progress and cancellation. The desktop and the browser both speak this.

import { z } from 'zod';
import { pack, unpack } from '../common/packing';
import { Refusal, toFailure } from '../common/refusal';
import { fields, validate } from '../common/validation';
import { type Backend, Job } from './backend';
import type { Progress, Reply, Request } from './contract';

const PROGRESS_INTERVAL_MS = 40;
const requestSchema = fields({
  id: z.string().max(100),
  method: z.string().max(100),
  input: z.unknown(),
});

function readRequest(bytes: Uint8Array): Request {
  let request: unknown;
  try {
    request = unpack(bytes);
  } catch {
    throw new Refusal('input', 'The request is not valid MessagePack.');
  }
  return validate(requestSchema, request);
}

export class Channel {
  private readonly jobs = new Map<string, Job>();

  /** `onBug` is told of every failure that is not a refusal. */
  constructor(
    private readonly backend: Pick<Backend, 'callUnchecked'>,
    private readonly onBug: (stack: string) => void,
  ) {}

  /** Never rejects: errors go to `send` as data. */
  async serve(
    bytes: Uint8Array,
    send: (reply: Uint8Array) => void,
    abandoned?: AbortSignal,
  ): Promise<void> {
    const reply = (message: Reply) => {
      send(pack(message));
    };
    let lastReport = 0;
    const job = new Job((progress: Progress) => {
      if (!progress.partial && Date.now() - lastReport < PROGRESS_INTERVAL_MS) return;
      lastReport = Date.now();
      reply({ progress });
    });
    abandoned?.addEventListener('abort', () => {
      job.cancel();
    });
    let id: string | undefined;
    try {
      const request = readRequest(bytes);
      this.jobs.set((id = request.id), job);
      reply({ value: await this.backend.callUnchecked(request.method, request.input, job) });
    } catch (error) {
      const { stack, ...failure } = toFailure(error);
      if (stack) this.onBug(stack);
      reply({ failure });
    } finally {
      if (id !== undefined) this.jobs.delete(id);
    }
  }

  cancel(id: string): void {
    this.jobs.get(id)?.cancel();
  }

  cancelAll(): void {
    for (const job of this.jobs.values()) job.cancel();
  }
}

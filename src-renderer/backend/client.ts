import {
  type Answer,
  type Failure,
  type Input,
  type Method,
  type Output,
  pack,
  type Progress,
} from '../../src-main/api/contract';
import { transport } from './transport';

export interface CallOptions {
  signal?: AbortSignal;
  onProgress?: (progress: Progress) => void;
}

export class CallError extends Error {
  constructor(readonly failure: Failure) {
    super(failure.message);
  }
}

export function failureOf(error: unknown): Failure {
  if (error instanceof CallError) return error.failure;
  return {
    kind: 'bug',
    message: error instanceof Error ? error.message : String(error),
    problems: [],
  };
}

/** The value of one of the desktop's own answers, or its failure thrown. */
export async function answered<Value>(pending: Promise<Answer<Value>>): Promise<Value> {
  const answer = await pending;
  if ('failure' in answer) throw new CallError(answer.failure);
  return answer.value;
}

/** After an abort the backend still has the last word, since the work may just have finished. */
export function call<Name extends Method>(
  method: Name,
  input: Input<Name>,
  { signal, onProgress }: CallOptions = {},
): Promise<Output<Name>> {
  if (signal?.aborted)
    return Promise.reject(
      new CallError({ kind: 'cancelled', message: 'Cancelled.', problems: [] }),
    );
  const id = crypto.randomUUID();
  const cancel = () => transport.cancel(id);
  signal?.addEventListener('abort', cancel);
  return new Promise<Output<Name>>((resolve, reject) => {
    transport.send(pack({ id, method, input }), (reply) => {
      if ('progress' in reply) onProgress?.(reply.progress);
      else if ('failure' in reply) reject(new CallError(reply.failure));
      else resolve(reply.value as Output<Name>);
    });
  }).finally(() => signal?.removeEventListener('abort', cancel));
}

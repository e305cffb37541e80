export type RefusalKind =
  'input' | 'data' | 'infeasible' | 'numerical' | 'workspace' | 'not-found' | 'cancelled';

/** One fault among several. `path` is a study field such as `covariance.decay`, or a file's name. */
export interface Problem {
  path: string;
  message: string;
}

/** Work that Ballast declines to do. The message gives the cause and the remedy. */
export class Refusal extends Error {
  override readonly name = 'Refusal';

  constructor(
    readonly kind: RefusalKind,
    message: string,
    readonly problems: Problem[] = [],
  ) {
    super(message);
  }
}

/** A refusal that a form can show beside the field at fault. */
export function refuseField(path: string, message: string, kind: RefusalKind = 'input'): Refusal {
  return new Refusal(kind, message, [{ path, message }]);
}

/** An error as plain data, since errors lose their fields between threads and processes. */
export interface Failure {
  kind: RefusalKind | 'bug';
  message: string;
  problems: Problem[];
  stack?: string;
}

export function toFailure(error: unknown): Failure {
  if (error instanceof Refusal) {
    return { kind: error.kind, message: error.message, problems: error.problems };
  }
  const cause = error instanceof Error ? error : new Error(String(error));
  return { kind: 'bug', message: cause.message, problems: [], stack: cause.stack };
}

export function fromFailure(failure: Failure): Error {
  if (failure.kind !== 'bug') return new Refusal(failure.kind, failure.message, failure.problems);
  return Object.assign(new Error(failure.message), { stack: failure.stack });
}

/** The `code` of a system or SQLite error. */
export function errorCode(error: unknown): string {
  return error instanceof Error && 'code' in error ? String(error.code) : '';
}

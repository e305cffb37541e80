import { fromFailure } from '../../common/refusal';
import { sharedDoubles, sharedIntegers } from '../../common/shared-arrays';
import { inOrder } from './job';
import type { Compute } from './services';
import type { Piecework } from './tasks/pieces';

type Split<Name extends keyof Piecework> =
  Parameters<Piecework[Name]> extends [...infer Shared, infer Piece]
    ? { shared: Shared; piece: Piece }
    : never;

/**
 * Has the workers do one thing to each piece. Results come in the pieces' order, and so does the failure
 * that is thrown. Progress is reported under `stage`, if there is one.
 */
export async function shareOut<Name extends keyof Piecework>(
  { runner, job }: Compute,
  name: Name,
  shared: Split<Name>['shared'],
  pieces: Split<Name>['piece'][],
  stage?: string,
): Promise<ReturnType<Piecework[Name]>[]> {
  const board = { claimed: sharedIntegers(1), shares: sharedDoubles(pieces.length) };
  let furthest = 0;
  const report = (done: number) => {
    if (stage) job.report({ stage, done: (furthest = Math.max(furthest, done)) });
  };
  report(0);
  const lots = await inOrder(
    Array.from({ length: Math.min(runner.workers, pieces.length) }, () =>
      runner.run(job, 'takePieces', [name, shared, pieces, board], report),
    ),
  );
  const results = lots
    .flat()
    .sort((a, b) => a.at - b.at)
    .map((reply) => {
      if ('failure' in reply) throw fromFailure(reply.failure);
      return reply.value as ReturnType<Piecework[Name]>;
    });
  report(1);
  return results;
}

// Work on a portfolio reads first, then computes, then writes. Its write holds only if the names
// that it read still mean the same.

import { Refusal } from '../../common/refusal';
import type { Database } from '../../store/database';
import { marketRecords } from '../../store/markets';
import { loadPortfolio, type PortfolioState } from '../../store/portfolios';
import type { Workspace } from '../../store/workspace';

export interface Snapshot extends PortfolioState {
  /** One transaction, which is given the portfolio and its book as they then are. */
  write: <Result>(change: (now: PortfolioState, database: Database) => Result) => Promise<Result>;
}

/** Returns a check, for a later transaction, that no market has been renamed or deleted since. */
export function watchNames(database: Database): () => void {
  const before = marketRecords(database);
  return () => {
    const now = new Map(marketRecords(database).map(({ id, symbol }) => [id, symbol]));
    const changed = before.find(({ id, symbol }) => now.get(id) !== symbol);
    if (changed)
      throw new Refusal(
        'input',
        `${changed.symbol} was renamed or deleted in the meantime, so nothing was changed. Try again.`,
      );
  };
}

export function snapshotOf(workspace: Workspace, name: string): Snapshot {
  return workspace.read((reading) => {
    const [state, requireSameNames] = [loadPortfolio(reading, name), watchNames(reading)];
    const { revision } = workspace;
    return {
      ...state,
      write: (change) =>
        workspace.write((database) => {
          const isAsRead = workspace.revision === revision;
          const now = isAsRead ? state : loadPortfolio(database, name);
          if (now.portfolio.id !== state.portfolio.id)
            throw new Refusal(
              'input',
              `"${name}" is now a different portfolio, so nothing was changed. Try again.`,
            );
          requireSameNames();
          return change(now, database);
        }),
    };
  });
}

import type { Database } from './database';
import { marketNamed, marketRecords } from './markets';

export function listUniverses(database: Database): { name: string; markets: string[] }[] {
  const rows = database
    .prepare<[], { name: string; symbol: string }>(
      'SELECT name, symbol FROM universes JOIN markets ON id = market_id ORDER BY name, symbol',
    )
    .all();
  return [...Map.groupBy(rows, ({ name }) => name)].map(([name, members]) => ({
    name,
    markets: members.map(({ symbol }) => symbol),
  }));
}

/** With no symbols the universe is deleted. */
export function saveUniverse(database: Database, name: string, symbols: string[]): void {
  const markets = marketRecords(database);
  database.prepare('DELETE FROM universes WHERE name = ?').run(name);
  const insert = database.prepare('INSERT OR IGNORE INTO universes VALUES (?, ?)');
  for (const symbol of symbols) insert.run(name, marketNamed(markets, symbol).id);
}

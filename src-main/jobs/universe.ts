// The markets that a study can draw on: the workspace's or the synthetic ones, never both.

import { suggestion } from '../common/phrases';
import { Refusal } from '../common/refusal';
import { CATALOGUE, type Specification, UNKNOWN_SECTOR } from '../futures/catalogue';
import type { PriceKind } from '../futures/quotes';
import type { DailySeries } from '../futures/series';
import { type SeriesSummary, summariseSeries } from '../futures/summary';
import type { Database } from '../store/database';
import { listMarkets, loadSeries } from '../store/markets';
import type { Services } from './services';
import { stageKey } from './stage-cache';

export interface Market {
  symbol: string;
  kind: PriceKind;
  sector: string;
  specification: Specification | null;
  summary: SeriesSummary;
  /** Changes whenever the series does. */
  digest: string;
  series: () => DailySeries;
}

export function workspaceMarkets(database: Database): Market[] {
  return listMarkets(database).map(({ id, symbol, kind, catalogueId, sector, summary, digest }) => {
    const specification = CATALOGUE.find((entry) => entry.id === catalogueId) ?? null;
    return {
      symbol,
      kind,
      sector: sector ?? specification?.sector ?? UNKNOWN_SECTOR,
      specification,
      summary,
      digest,
      series: () => loadSeries(database, id),
    };
  });
}

async function syntheticMarkets({ runner, cache, job }: Services): Promise<Market[]> {
  return cache.obtain(stageKey<Market[]>('synthetic'), async () => {
    const markets = await runner.run(job, 'syntheticMarkets', []);
    return markets
      .map(({ symbol, specification, history, series }) => ({
        symbol,
        kind: history.kind,
        sector: specification.sector,
        specification,
        summary: summariseSeries(series),
        digest: 'synthetic',
        series: () => series,
      }))
      .sort((a, b) => (a.symbol < b.symbol ? -1 : 1));
  });
}

/** `use` sees one state of the workspace, so it must load all that it needs before it returns. */
export async function withMarkets<Result>(
  services: Services,
  synthetic: boolean,
  use: (markets: Market[]) => Result,
): Promise<Result> {
  if (synthetic) return use(await syntheticMarkets(services));
  return services.workspace.read((database) => use(workspaceMarkets(database)));
}

export function marketNamed(markets: Market[], symbol: string): Market {
  const market = markets.find((candidate) => candidate.symbol === symbol.toUpperCase());
  if (market) return market;
  const message = `There is no market "${symbol}". ${suggestion(
    symbol,
    markets.map((candidate) => candidate.symbol),
  )}`;
  throw new Refusal('not-found', message, [{ path: 'markets', message }]);
}

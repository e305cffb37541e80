import { counted } from '../common/phrases';

/** The end of a sentence about a checked or restored workspace. */
export function describeContents(contents: {
  markets: number;
  runs: number;
  portfolios: number;
  keptAs?: string | null;
}): string {
  const { markets, runs, portfolios, keptAs } = contents;
  const held = `${counted(markets, 'market')}, ${counted(runs, 'run')} and ${counted(portfolios, 'portfolio')}.`;
  return keptAs ? `${held} What the workspace held before is kept as ${keptAs}` : held;
}

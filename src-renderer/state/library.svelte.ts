import type { Output } from '../../src-main/api/contract';
import { call, type CallOptions } from '../backend/client';
import type { Action } from './activity.svelte';

export type MarketEntry = Output<'markets.list'>[number];
export type PortfolioEntry = Output<'portfolios.list'>[number];

/** What the workspace holds. The command line may change it too, so it is read again on focus, and watched without it. */
class Library {
  workspace = $state.raw<Output<'workspace.describe'>>();
  markets = $state.raw<MarketEntry[]>([]);
  notices = $state.raw<Output<'markets.notices'>>([]);
  features = $state.raw<Output<'features.list'>>([]);
  rates = $state.raw<Output<'rates.list'>>([]);
  catalogue = $state.raw<Output<'catalogue.list'>>([]);
  universes = $state.raw<Output<'universes.list'>>([]);
  imports = $state.raw<Output<'imports.status'>>();
  portfolios = $state.raw<PortfolioEntry[]>([]);
  runs = $state.raw<Output<'runs.list'>>([]);
  sweeps = $state.raw<Output<'sweeps.list'>>([]);
  private storedPins = $state.raw<number[]>([]);
  /** The runs on the Compare page, less any since deleted. */
  pins = $derived(this.storedPins.filter((pin) => this.runs.some(({ id }) => id === pin)));
  presets = $state.raw<Output<'studies.presets'>>({ presets: [], paperEnd: '' });
  /** Changes only when the markets or features do, for whatever is computed from them. */
  dataRevision = $derived(
    JSON.stringify([
      this.markets.map((market) => ({ ...market, findings: undefined })),
      this.catalogue.filter(({ id }) => this.markets.some(({ catalogue }) => catalogue === id)),
      this.features,
      this.rates,
    ]),
  );

  async refresh(): Promise<void> {
    [
      this.workspace,
      this.markets,
      this.notices,
      this.features,
      this.rates,
      this.catalogue,
      this.universes,
      this.imports,
      this.portfolios,
      this.runs,
      this.sweeps,
      this.storedPins,
      this.presets,
    ] = await Promise.all([
      call('workspace.describe', {}),
      call('markets.list', {}),
      call('markets.notices', {}),
      call('features.list', {}),
      call('rates.list', {}),
      call('catalogue.list', {}),
      call('universes.list', {}),
      call('imports.status', {}),
      call('portfolios.list', {}),
      call('runs.list', {}),
      call('sweeps.list', {}),
      call('pins.list', {}),
      call('studies.presets', {}),
    ]);
  }

  async refreshIfChanged(): Promise<void> {
    const { revision } = await call('workspace.describe', {});
    if (revision !== this.workspace?.revision) await this.refresh();
  }

  /** Makes a change, then shows the workspace as it now is. Resolves to undefined if it failed. */
  change<Result>(
    action: Action,
    work: (options: Required<CallOptions>) => Promise<Result>,
  ): Promise<Result | undefined> {
    return action.run('Saving', (options) => work(options).finally(() => this.refresh()));
  }

  /** The backend changes its own list, so that no pin is lost to another made meanwhile. */
  async pin(ids: number[], isPinned: boolean): Promise<void> {
    this.storedPins = await call('pins.change', { ids, isPinned });
  }

  async marketsOf(synthetic: boolean): Promise<MarketEntry[]> {
    return synthetic ? call('markets.list', { synthetic }) : this.markets;
  }
}

export const library = new Library();

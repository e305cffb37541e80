import type { Output } from '../../../../src-main/api/contract';
import type { Draft } from '../../../state/draft.svelte';

export type OpenRun = Output<'runs.open'>;

/** What each tab of a result is given. */
export interface TabProps {
  run: OpenRun;
  /** For each model. */
  colours: string[];
  draft: Draft;
}

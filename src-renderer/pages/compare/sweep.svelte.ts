import type { Output, Study, SweepCell } from '../../../src-main/api/contract';
import { call } from '../../backend/client';
import { Action } from '../../state/activity.svelte';
import { library } from '../../state/library.svelte';
import { readValues, showValue, type Sweepable } from './sweepable';

export interface ShownSweep {
  study: Study;
  axes: { name: string; labels: string[] }[];
  /** The state of the data when it ran. */
  dataRevision: string;
}

export class SweepState {
  /** What the form holds. The second path may be empty. */
  choices = $state([
    { path: 'constraints.box', text: '' },
    { path: 'riskAversion', text: '' },
  ]);
  readonly action = new Action();
  shown = $state.raw<ShownSweep>();
  cells = $state.raw<SweepCell[]>([]);
  finished = $state.raw<Output<'studies.sweep'>>();

  async run(study: Study, offered: Sweepable[]): Promise<void> {
    const chosen = this.choices.flatMap(({ path, text }) =>
      offered
        .filter((setting) => setting.path === path)
        .map((setting) => ({ setting, values: readValues(setting, text || setting.usual) })),
    );
    const shown = {
      study,
      dataRevision: library.dataRevision,
      axes: chosen.map(({ setting, values }) => ({
        name: setting.label,
        labels: values.map((value) => showValue(setting, value)),
      })),
    };
    const axes = chosen.map(({ setting, values }) => ({ path: setting.path, values }));
    [this.shown, this.cells, this.finished] = [shown, [], undefined];
    this.finished = await this.action.run('Starting', ({ signal, onProgress }) =>
      call(
        'studies.sweep',
        { study, axes },
        {
          signal,
          onProgress: (progress) => {
            onProgress(progress);
            if (progress.partial) this.cells = [...this.cells, progress.partial as SweepCell];
          },
        },
      ),
    );
    if (!this.finished) this.shown = undefined;
  }
}

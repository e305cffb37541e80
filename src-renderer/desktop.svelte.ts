// In the desktop app, the page obeys the menus and keeps the task bar's progress up to date.

import type { MenuCommand } from '../src-main/api/contract';
import { desktop } from './backend/transport';
import { importer } from './pages/data/import/importer.svelte';
import { running } from './state/activity.svelte';
import { appearance } from './state/appearance.svelte';
import type { Draft } from './state/draft.svelte';
import { navigation } from './state/navigation.svelte';

function obey(command: MenuCommand, draft: Draft | undefined): void {
  if (command === 'theme') appearance.toggle();
  else if (command === 'run') {
    navigation.place = 'Backtest';
    // Leaving a field commits what was typed into it, as a click on Run would.
    if (document.activeElement instanceof HTMLElement) document.activeElement.blur();
    if (draft && !draft.action.busy) void draft.run();
  } else if (command === 'import-files' || command === 'import-folder') {
    navigation.place = 'Data';
    void importer.pick(command === 'import-files' ? 'files' : 'folder');
  } else navigation.place = command;
}

/** Call it once, in the root component. */
export function followDesktop(draft: () => Draft | undefined): void {
  desktop?.onCommand((command) => obey(command, draft()));
  $effect(() => desktop?.showProgress(running.at(-1)?.progress.done ?? null));
}

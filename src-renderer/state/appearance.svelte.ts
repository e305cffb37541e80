import { MediaQuery } from 'svelte/reactivity';
import { DARK, LIGHT } from '../charts/palette';

const KEY = 'theme';
const systemIsDark = new MediaQuery('prefers-color-scheme: dark');

/** Follows the system until the user chooses otherwise. */
class Appearance {
  private chosen = $state(localStorage.getItem(KEY));
  readonly theme = $derived(this.chosen ?? (systemIsDark.current ? 'dark' : 'light'));
  readonly palette = $derived(this.theme === 'dark' ? DARK : LIGHT);

  toggle(): void {
    this.chosen = this.theme === 'dark' ? 'light' : 'dark';
    localStorage.setItem(KEY, this.chosen);
  }
}

export const appearance = new Appearance();

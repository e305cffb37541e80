import type { Place } from '../../src-main/api/contract';

class Navigation {
  place = $state<Place>('Backtest');
  /** The run open on the Backtest page. */
  run = $state<number>();

  openRun(id: number): void {
    this.run = id;
    this.place = 'Backtest';
  }
}

export const navigation = new Navigation();

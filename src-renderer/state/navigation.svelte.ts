export const PLACES = ['Data', 'Backtest', 'Compare', 'Trade', 'Lab'] as const;
export type Place = (typeof PLACES)[number];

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

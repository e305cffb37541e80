import { formatDay } from '../../src-main/common/dates';
import { closeOf } from '../../src-main/futures/quotes';
import { syntheticUniverse } from '../../src-main/futures/synthetic';
import { MULTIPLE_HEADER } from './reading';

const NAMES = { ZC: 'CORN', GC: 'GOLD', CL: 'CRUDE_W', RS: 'CANOLA' };
const markets = syntheticUniverse().filter(({ specification }) => specification.id in NAMES);

/** Writes four invented markets as multiple-prices files, from 2012 up to a date. Returns their folder. */
export function writeFutures(place, until) {
  for (const { specification, history } of markets) {
    const { quotes, legs } = history;
    const rows = Array.from(legs.dates, (date, row) => {
      const [held, next] = [legs.held[row], legs.forward[row]].map(
        (contract) => `${closeOf(quotes, date, contract)},${contract}00`,
      );
      return `${formatDay(date)},${next},${held},${next}`;
    }).filter((row) => row >= '2012' && row.slice(0, 10) <= until);
    place.write(
      `futures/${NAMES[specification.id]}.csv`,
      `${[MULTIPLE_HEADER, ...rows].join('\n')}\n`,
    );
  }
  return place.path('futures');
}

export const LIVE_STUDY = {
  features: [{ kind: 'trend' }, { kind: 'carry' }],
  constraints: { box: 0.2 },
  walkForward: { firstTest: '2016-01-01', refitMonths: 12 },
};

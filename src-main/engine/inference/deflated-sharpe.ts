// The deflated Sharpe ratio of Bailey and López de Prado (2014): the best of many trials looks good
// by luck alone, so it is measured against the best that skill-less trials would reach.

import normalCdf from '@stdlib/stats-base-dists-normal-cdf';
import normalQuantile from '@stdlib/stats-base-dists-normal-quantile';
import { YEAR } from '../../common/dates';
import { mean } from '../accounting/metrics';

const EULER_MASCHERONI = 0.5772156649015329;

export interface Trial {
  /** Annual. */
  sharpe: number;
  days: number;
  skewness: number;
  /** 3 for normal returns. */
  kurtosis: number;
}

export interface Deflation {
  /** The annual Sharpe ratio that the best of this many skill-less trials is expected to show. */
  luckySharpe: number;
  /** The confidence that the best trial's true Sharpe ratio is above that. */
  deflatedSharpe: number;
}

export function returnShape(daily: Float64Array): Pick<Trial, 'skewness' | 'kurtosis'> {
  const average = mean(daily);
  let [second, third, fourth] = [0, 0, 0];
  for (let day = 0, days = daily.length; day < days; day++) {
    const gap = daily[day] - average;
    const square = (gap * gap) / days;
    second += square;
    third += square * gap;
    fourth += square * gap * gap;
  }
  return { skewness: third / second ** 1.5, kurtosis: fourth / second ** 2 };
}

/** `sharpes` are all the trials', the best one's included. */
export function deflate(best: Trial, sharpes: number[]): Deflation {
  const count = sharpes.length;
  const average = mean(Float64Array.from(sharpes));
  const spread = Math.sqrt(
    sharpes.reduce((sum, sharpe) => sum + (sharpe - average) ** 2, 0) / (count - 1),
  );
  const expectedMaximum =
    (1 - EULER_MASCHERONI) * normalQuantile(1 - 1 / count, 0, 1) +
    EULER_MASCHERONI * normalQuantile(1 - 1 / (count * Math.E), 0, 1);
  const luckySharpe = count > 1 ? spread * expectedMaximum : 0;
  const daily = best.sharpe / Math.sqrt(YEAR);
  const error = Math.sqrt(
    (1 - best.skewness * daily + ((best.kurtosis - 1) / 4) * daily ** 2) / (best.days - 1),
  );
  return {
    luckySharpe,
    deflatedSharpe: normalCdf(daily - luckySharpe / Math.sqrt(YEAR), 0, error),
  };
}

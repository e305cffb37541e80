import type { Curve } from '../../src-main/api/contract';
import type { DayRange } from './base';
import { visibleRows } from './date-axis';

/** Equity starts again from 1 where the dates shown do, as it does in the figures beside the chart. */
export function rebased(curve: Curve, dates: ArrayLike<number>, range?: DayRange): Curve {
  const [from] = visibleRows(dates, range);
  if (from === 0 || curve.equity[from - 1] === 0) return curve;
  const equity = curve.equity.map((level) => level / curve.equity[from - 1]);
  let peak = 1;
  const drawdown = equity.map((level, day) => {
    if (day < from) return NaN;
    peak = Math.max(peak, level);
    return level / peak - 1;
  });
  return { equity, drawdown };
}

// Daily returns and carry from a market's quotes.

import { addWeekdays, type Day, firstOnOrAfter, isWeekend } from '../common/dates';
import { onDays } from '../common/phrases';
import { busiestVolumes, totalInterest } from './activity';
import { EARLIEST_DEADLINE, type Specification } from './catalogue';
import { checkSeries } from './checks';
import { type Doubts, NO_DOUBTS } from './closes';
import { type Contract, MONTH_CODES, monthsBetween } from './contracts';
import { caveat, remark, type SeriesFinding } from './findings';
import { closeOf, type History, type Legs, type Quotes, SLOT } from './quotes';
import { nextReturnsOf, priceReturn } from './returns';
import { rollContracts, type Rolled, type RollRule, rollRuleSchema } from './rolls';

/**
 * Raise this whenever the same quotes would give another series or summary, a new field included.
 * Stored series of an older version are then derived again when their workspace opens.
 */
export const SERIES_RULES = 7;

const MONTH_DAYS = 21;

/** An entry for each weekday on which the held contract has a price. NaN where there is none. */
export interface DailySeries {
  dates: Int32Array;
  returns: Float64Array;
  /** A daily rate like the returns, positive in backwardation. */
  carry: Float64Array;
  /** The paper's carry: near / far - 1, whatever the months between them. */
  gap: Float64Array;
  /** The contract that earns the date's return, or 0 if the data names none. */
  held: Int32Array;
  /** The contract that orders on the date's close go into, and the one after it, for its deadline. */
  next: Int32Array;
  forward: Int32Array;
  /** Its real price, or the series' own level where the data has no other. */
  prices: Float64Array;
  /** Whether `prices` are known to be ones that traded, so that an order or a tick can rest on them. */
  hasRealPrices: boolean;
  /** Contracts traded in the date's busiest month. Empty if the data has no volume at all. */
  volumes: Float64Array;
  /** Contracts open in all months. Empty likewise. */
  openInterests: Float64Array;
  /** Of the month after the held one. Empty if the data has one contract only. */
  nextReturns: Float64Array;
  /** The first date of its own, where another market's history comes before it. */
  joinedOn?: Day;
  findings: SeriesFinding[];
  doubts: Doubts;
}

/** What a market's catalogue entry says of its delivery months. */
type Months = Pick<Specification, 'cycle' | 'deadline'>;

/** The history's closes must have been chosen already. */
export function deriveSeries(
  { kind, quotes, legs, doubts = NO_DOUBTS }: History & { doubts?: Doubts },
  entry?: Months,
  rule: RollRule = rollRuleSchema.parse({}),
): DailySeries {
  let series: DailySeries;
  let sameLiquidity: Day[] = [];
  if (kind === 'contracts') {
    const rolled = rollContracts(quotes, {
      rule,
      cycle: entry?.cycle ?? MONTH_CODES,
      deadline: entry?.deadline ?? EARLIEST_DEADLINE,
    });
    series = fromContracts(quotes, rolled);
    series.findings.push(...rolled.findings);
    if (!entry)
      series.findings.push(
        remark(
          'roll',
          'warning',
          'It is linked to no catalogue entry, so it rolls early, around the 17th of the month before delivery.',
        ),
      );
    ({ sameLiquidity } = rolled);
  } else if (kind === 'multiple-prices')
    series = fromContracts(quotes, { ...legs, near: legs.held, next: legs.held });
  else if (kind === 'returns') series = fromReturns(quotes);
  else series = fromContinuous({ kind, quotes, legs }, entry);

  series.volumes = busiestVolumes(quotes, series.dates, sameLiquidity);
  series.openInterests = totalInterest(quotes, series.dates, sameLiquidity);

  const unlinked: Day[] = [];
  for (let row = 1; row < series.dates.length; row++)
    if (Number.isNaN(series.returns[row])) unlinked.push(series.dates[row]);
  if (unlinked.length > 0) {
    const message = `No return ${onDays(unlinked)}: there is no previous close in the same contract, or it is 0.`;
    series.findings.push(remark('no-return', 'warning', message));
  }
  const weekends = weekendsAmong(quotes.dates);
  if (weekends.length > 0) {
    const fate = kind === 'returns' ? 'are compounded into the next Monday' : 'are not used';
    series.findings.push(remark('weekend', 'note', `Weekend rows ${onDays(weekends)} ${fate}.`));
  }
  series.findings.push(...checkSeries(kind, series, sameLiquidity, doubts));
  series.doubts = doubts;
  return series;
}

function weekendsAmong(dates: Int32Array): Day[] {
  const weekends: Day[] = [];
  for (let row = 0; row < dates.length; row++)
    if ((row === 0 || dates[row] !== dates[row - 1]) && isWeekend(dates[row]))
      weekends.push(dates[row]);
  return weekends;
}

function writeCarry(
  series: DailySeries,
  row: number,
  near: number,
  far: number,
  months: number,
): void {
  if (!(near > 0 && far > 0) || months === 0) return;
  series.gap[row] = near / far - 1;
  series.carry[row] = series.gap[row] / (MONTH_DAYS * months);
}

export function emptySeries(dates: Int32Array): DailySeries {
  const blank = () => new Float64Array(dates.length).fill(NaN);
  return {
    dates,
    returns: blank(),
    carry: blank(),
    gap: blank(),
    held: new Int32Array(dates.length),
    next: new Int32Array(dates.length),
    forward: new Int32Array(dates.length),
    prices: blank(),
    hasRealPrices: false,
    volumes: new Float64Array(),
    openInterests: new Float64Array(),
    nextReturns: new Float64Array(),
    findings: [],
    doubts: NO_DOUBTS,
  };
}

/** The close of a contract on the date whose quotes start at `from`, or NaN. */
function closeFrom({ dates, contracts, closes }: Quotes, from: number, contract: Contract): number {
  for (let row = from; row < dates.length && dates[row] === dates[from]; row++)
    if (contracts[row] === contract) return closes[row];
  return NaN;
}

/** Carry is measured between `near` and the carry leg. */
function fromContracts(
  quotes: Quotes,
  legs: Legs & Pick<Rolled, 'near' | 'next'> & Partial<Pick<Rolled, 'standIns'>>,
): DailySeries {
  const { near: paired, standIns } = legs;
  // For each date of the series: its row among the legs, and its first among the quotes.
  const [rows, starts]: number[][] = [[], []];
  for (let row = 0, from = 0; row < legs.dates.length; row++) {
    const date = legs.dates[row];
    while (from < quotes.dates.length && quotes.dates[from] < date) from++;
    if (isWeekend(date) || quotes.dates[from] !== date) continue;
    if (Number.isNaN(closeFrom(quotes, from, legs.held[row])) && !standIns?.[row]) continue;
    rows.push(row);
    starts.push(from);
  }
  const series = emptySeries(new Int32Array(rows.length));
  series.hasRealPrices = true;
  const { dates, held, prices, returns } = series;
  const close = (at: number, contract: Contract) => closeFrom(quotes, starts[at], contract);
  const moveOf = (at: number, contract: Contract) =>
    priceReturn(close(at - 1, contract), close(at, contract));
  const untraded: Day[] = [];
  /** The held contract's close of the day before, or its last one moved on by a stand-in. */
  let before = NaN;
  for (let at = 0; at < rows.length; at++) {
    const row = rows[at];
    const near = Math.min(paired[row], legs.carry[row]);
    const far = Math.max(paired[row], legs.carry[row]);
    dates[at] = legs.dates[row];
    held[at] = legs.held[row];
    series.next[at] = legs.next[row];
    series.forward[at] = legs.forward[row];
    prices[at] = close(at, held[at]);
    writeCarry(series, at, close(at, near), close(at, far), monthsBetween(near, far));
    if (at > 0 && held[at] !== held[at - 1]) before = close(at - 1, held[at]);
    const standIn = standIns?.[row];
    if (standIn) {
      untraded.push(dates[at]);
      returns[at] = moveOf(at, standIn);
      before += returns[at] * Math.abs(before);
      prices[at] = before || close(at, standIn);
      continue;
    }
    // Both closes are always in one contract, so the gap between two contracts is never a return.
    returns[at] = priceReturn(before, prices[at]);
    if (at > 0 && Number.isNaN(returns[at]))
      returns[at] = moveOf(at, (standIns?.[rows[at - 1]] ?? 0) || held[at - 1]);
    before = prices[at];
  }
  const after = (at: number) => (series.next[at] > held[at] ? series.next[at] : series.forward[at]);
  series.nextReturns = nextReturnsOf(returns, after, close);
  if (untraded.length > 0) {
    const message = `The held contract did not trade ${onDays(untraded)}, so it moves with a busier month until its next close.`;
    series.findings.push(remark('roll', 'warning', message));
  }
  return series;
}

function fromContinuous({ kind, quotes, legs }: History, entry: Months | undefined): DailySeries {
  const isPriced = (date: Day, row: number) =>
    quotes.contracts[row] === SLOT.series && !isWeekend(date) && !Number.isNaN(quotes.closes[row]);
  const series = emptySeries(quotes.dates.filter(isPriced));
  const { dates, held, prices, returns } = series;
  const column = (slot: number) => Float64Array.from(dates, (date) => closeOf(quotes, date, slot));
  const [closes, seconds] = [column(SLOT.series), column(SLOT.second)];
  const hasReal = quotes.contracts.includes(SLOT.real);
  prices.set(hasReal ? column(SLOT.real) : closes);
  series.hasRealPrices = hasReal || kind === 'nearby';
  // A nearby series does not say how far apart its two contracts deliver.
  const months = entry ? 12 / entry.cycle.length : NaN;

  dates.forEach((date, at) => {
    const leg = firstOnOrAfter(legs.dates, date);
    held[at] = series.next[at] = legs.dates[leg] === date ? legs.held[leg] : 0;
    writeCarry(series, at, closes[at], seconds[at], months);
    if (at === 0) return;
    // Where the file names the month, yesterday's second contract is today's first after a roll.
    const previous =
      kind === 'nearby' && held[at] !== held[at - 1] ? seconds[at - 1] : closes[at - 1];
    returns[at] = priceReturn(
      previous,
      closes[at],
      kind === 'adjusted' ? prices[at - 1] : previous,
    );
  });

  if (kind === 'nearby' && held.includes(0)) {
    series.findings.push(
      caveat(
        'unadjusted',
        'It is an unadjusted front-month series, so the gap at each roll counts as a return that nobody could earn. Use per-contract or adjusted prices for reliable results.',
      ),
    );
  }
  if (seconds.some(Number.isFinite)) {
    series.nextReturns = nextReturnsOf(
      returns,
      (at) => held[at],
      (at, first) => (held[at] === first ? seconds[at] : NaN),
    );
    series.findings.push(
      remark(
        'carry-months',
        'note',
        entry
          ? `Carry takes the first two contracts to be ${Number(months.toFixed(1))} months apart, the mean of its cycle.`
          : 'Link it to a catalogue entry to get carry from its second contract.',
      ),
    );
  }
  return series;
}

function fromReturns(quotes: Quotes): DailySeries {
  const byDate = new Map<Day, number>();
  quotes.closes.forEach((change, row) => {
    if (Number.isNaN(change)) return;
    const date = isWeekend(quotes.dates[row])
      ? addWeekdays(quotes.dates[row], 1)
      : quotes.dates[row];
    const earlier = byDate.get(date) ?? 0;
    byDate.set(date, earlier + change + earlier * change);
  });
  const series = emptySeries(Int32Array.from(byDate.keys()));
  series.returns.set([...byDate.values()]);
  return series;
}

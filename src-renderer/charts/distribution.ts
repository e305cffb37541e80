import {
  type Comparison,
  type Review,
  type ChartSeries,
  spokenName,
} from '../../src-main/api/contract';
import { compact, percent } from '../format';
import {
  baseOption,
  type Figure,
  pointedIndex,
  referenceLine,
  tooltipHtml,
  tooltipStyle,
  valueAxis,
  type View,
} from './base';

const BINS = 40;

export interface Sample {
  name: string;
  colour: string;
  values: Float64Array;
}

/** Histograms of costs on shared bins. They always reach 0, which is the cost of holding nothing. */
export function distributionChart(view: View, samples: Sample[], axisName: string): Figure {
  const finite = samples.map(({ values }) => values.filter(Number.isFinite));
  const extreme = (pick: (a: number, b: number) => number) =>
    finite.reduce((bound, values) => values.reduce((a, b) => pick(a, b), bound), 0);
  const low = extreme(Math.min);
  const width = (extreme(Math.max) - low) / BINS || 1;
  const shares = finite.map((values) => {
    const counts = new Array<number>(BINS + 1).fill(0);
    for (const value of values)
      counts[Math.min(Math.floor((value - low) / width), BINS - 1)] += 100 / values.length;
    return counts;
  });
  const edge = (bin: number) => low + bin * width;
  const asShare = (value: number) => `${compact(value, 3)}%`;

  return {
    option: {
      ...baseOption(view),
      grid: { left: 44, right: 16, top: 70, bottom: 44, outerBoundsMode: 'none' },
      xAxis: {
        ...valueAxis(view, axisName, compact, true),
        splitLine: { show: false },
        splitNumber: 4,
      },
      yAxis: { ...valueAxis(view, 'Draws', asShare), nameGap: 34, splitNumber: 3 },
      tooltip: {
        ...tooltipStyle(view),
        trigger: 'axis',
        formatter: (pointed) => {
          const bin = Math.max(pointedIndex(pointed) - 1, 0);
          return tooltipHtml(
            `${compact(edge(bin), 3)} to ${compact(edge(bin + 1), 3)}`,
            samples.map(({ name, colour }, index) => [name, asShare(shares[index][bin]), colour]),
          );
        },
      },
      series: samples.map(({ name, colour }, index) => ({
        type: 'line',
        name,
        color: colour,
        step: 'end',
        symbol: 'none',
        lineStyle: { width: 1.4 },
        areaStyle: { opacity: 0.25 },
        data: [[low, 0], ...shares[index].map((share, bin) => [edge(bin), share])],
        markLine: index === 0 ? referenceLine(view, { xAxis: 0 }, 'Holding nothing') : undefined,
      })),
    },
    table: () => ({
      columns: ['draw', ...samples.map(({ name }) => name)],
      rows: Array.from(samples[0].values, (_, draw) => [
        draw + 1,
        ...samples.map(({ values }) => values[draw]),
      ]),
    }),
  };
}

/**
 * The three ways in which the paper's draws set a model against the baseline. None for a short test.
 * `draws` are a period's, in place of the whole test's.
 */
export function dominanceViews(
  comparison: Comparison,
  evidence: ChartSeries,
  draws: Review['draws'],
  colours: string[],
) {
  if (Number.isNaN(comparison.mvoDominance)) return [];
  const index = evidence.models.findIndex(({ name }) => name === comparison.model);
  const [model, base] = [index, evidence.baseline].map((at) => ({
    ...evidence.models[at],
    ...draws?.[at],
  }));
  const describe = (
    title: string,
    axis: string,
    share: number,
    own: Float64Array,
    other: Float64Array,
    suffix = '',
  ) => ({
    title,
    axis: `${axis} (lower is better)`,
    note: `${spokenName(model.name)} wins ${percent(share, 0)} of draws`,
    samples: [
      { name: spokenName(base.name) + suffix, colour: colours[evidence.baseline], values: other },
      { name: spokenName(model.name), colour: colours[index], values: own },
    ],
  });
  return [
    describe('MVO cost', 'Annual MVO cost', comparison.mvoDominance, model.mvoCosts, base.mvoCosts),
    describe(
      'At equal volatility',
      'Annual MVO cost',
      comparison.mvoDominanceAtEqualRisk,
      model.mvoCosts,
      model.baselineAtEqualRisk,
      ', scaled',
    ),
    describe(
      'Sharpe cost',
      'Minus the Sharpe ratio',
      comparison.sharpeDominance,
      model.sharpeCosts,
      base.sharpeCosts,
    ),
  ];
}

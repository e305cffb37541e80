<script lang="ts">
  import { inMoney, isOwnCosts, isPerContract, type Study } from '../../../src-main/api/contract';
  import { call } from '../../backend/client';
  import FailureNotice from '../../components/FailureNotice.svelte';
  import { compact, compactPercent } from '../../format';
  import type { Draft } from '../../state/draft.svelte';
  import { library } from '../../state/library.svelte';
  import { navigation } from '../../state/navigation.svelte';
  import { aversionNote } from '../../study-text';
  import { studyLabels } from '../../wording';
  import BaseStudy from './BaseStudy.svelte';
  import type { Positions, Sliders } from './sliders.svelte';

  const { draft, sliders }: { draft: Draft; sliders: Sliders } = $props();
  const id = $props.id();

  /** About 12 round values for each factor of ten. */
  function ladder(from: number, to: number): number[] {
    const leads = [1, 1.25, 1.5, 1.75, 2, 2.5, 3, 3.5, 4, 5, 6, 7.5, 9];
    return [-2, -1, 0, 1, 2, 3]
      .flatMap((power) => leads.map((lead) => Number(`${lead}e${power}`)))
      .filter((value) => value >= from && value <= to);
  }

  function boxNote({ constraints: { lower, upper } }: Study): string | undefined {
    if (lower !== undefined && upper !== undefined)
      return 'No effect: the lowest and highest weights replace both of its sides.';
    if (lower !== undefined) return 'Long side only: the lowest weight replaces the other.';
    return upper === undefined
      ? undefined
      : 'Short side only: the highest weight replaces the other.';
  }

  /** Infinity stands for no limit. */
  const SCALES: {
    key: keyof Positions;
    label: string;
    steps: number[];
    show: (value: number) => string;
    /** What Infinity reads as. */
    none?: string;
    /** Says when other settings take away its effect. */
    note?: (study: Study) => string | undefined;
  }[] = [
    {
      key: 'nav',
      label: 'Account size',
      steps: [
        ...[5, 6, 7, 8, 9].flatMap((power) => [1, 2, 3, 5].map((lead) => lead * 10 ** power)),
        1e10,
        Infinity,
      ],
      show: inMoney,
      none: 'Any (fractional)',
    },
    {
      key: 'costAversion',
      label: 'No-trade zone',
      steps: [0, ...ladder(0.01, 3)],
      show: (value) => (value === 0 ? 'None' : compact(value)),
    },
    { key: 'speed', label: 'Trading speed', steps: ladder(0.02, 1), show: compactPercent },
    {
      key: 'volatilityTarget',
      label: 'Volatility target',
      steps: [...ladder(0.02, 0.4), Infinity],
      show: compactPercent,
    },
    {
      key: 'riskAversion',
      label: 'Risk aversion',
      steps: ladder(1, 1000),
      show: compact,
      note: aversionNote,
    },
    {
      key: 'box',
      label: 'Box',
      steps: [...ladder(0.01, 1), Infinity],
      show: (value) => `±${compactPercent(value)}`,
      note: boxNote,
    },
    {
      key: 'gross',
      label: 'Gross cap',
      steps: [...ladder(0.1, 10), Infinity],
      show: compactPercent,
    },
    {
      key: 'bps',
      label: 'Trading cost',
      steps: [...Array.from({ length: 41 }, (_, step) => step / 2), Infinity],
      none: "Each market's own",
      show: (value) => `${compact(value)} bp`,
      note: ({ costs }) =>
        !isPerContract(costs) || isOwnCosts(costs)
          ? undefined
          : 'Costs are per contract, so this only affects markets with no tick size or no real price.',
    },
  ];

  function move(key: keyof Positions, value: number) {
    sliders.positions = { ...sliders.positions, [key]: value === Infinity ? undefined : value };
  }

  function keep() {
    const study = { ...sliders.study, name: 'From the sliders' };
    void sliders.saving.run('Starting', async (options) => {
      const { id } = await call('runs.create', study, options);
      await library.refresh();
      draft.load(study);
      navigation.openRun(id);
    });
  }
</script>

<div class="scrolls padded stack">
  <BaseStudy study={draft.study} />
  {#each SCALES as { key, label, steps, show, none = 'None', note } (key)}
    {const caveat = $derived(note?.(sliders.study))}
    {const value = $derived(sliders.positions[key] ?? Infinity)}
    {const text = $derived(value === Infinity ? none : show(value))}
    <label>
      <span class="row spread"><span>{label}</span><b aria-hidden="true">{text}</b></span>
      <input
        type="range"
        aria-label={label}
        aria-valuetext={text}
        aria-describedby={caveat && `${id}-${key}`}
        max={steps.length - 1}
        value={Math.max(
          steps.findLastIndex((step) => step <= value),
          0,
        )}
        oninput={(event) => move(key, steps[event.currentTarget.valueAsNumber])}
      />
      {#if caveat}<span class="hint" id="{id}-{key}">{caveat}</span>{/if}
    </label>
  {/each}
</div>
<div class="foot">
  <FailureNotice failure={sliders.saving.failure} labels={studyLabels} />
  <p class="hint">
    Nothing is saved while you drag, but a position that you stop at counts as a setting tried.
    {#if sliders.tried !== undefined}That makes {sliders.tried} on these markets.{/if}
  </p>
  <button type="button" disabled={!sliders.isMoved} onclick={() => sliders.reset()}>
    Back to the start
  </button>
  <button
    type="button"
    class="primary"
    disabled={sliders.saving.busy || !sliders.shown || sliders.failure !== undefined}
    onclick={keep}
  >
    Save as a run
  </button>
</div>

<style>
  input {
    display: block;
    width: 100%;
    margin: 4px 0;
  }

  b {
    font-variant-numeric: tabular-nums;
  }
</style>

<script lang="ts">
  import { compact, compactPercent } from '../../format';
  import type { Draft } from '../../state/draft.svelte';
  import BaseStudy from './BaseStudy.svelte';
  import type { Positions, Sliders } from './sliders.svelte';

  const { draft, sliders }: { draft: Draft; sliders: Sliders } = $props();

  /** About 12 round values for each factor of ten. */
  function ladder(from: number, to: number): number[] {
    const leads = [1, 1.25, 1.5, 1.75, 2, 2.5, 3, 3.5, 4, 5, 6, 7.5, 9];
    return [-2, -1, 0, 1, 2, 3]
      .flatMap((power) => leads.map((lead) => Number(`${lead}e${power}`)))
      .filter((value) => value >= from && value <= to);
  }

  /** Infinity stands for no limit. */
  const SCALES: {
    key: keyof Positions;
    label: string;
    steps: number[];
    show: (value: number) => string;
  }[] = [
    {
      key: 'box',
      label: 'Box',
      steps: [...ladder(0.01, 1), Infinity],
      show: (value) => `±${compactPercent(value)}`,
    },
    { key: 'riskAversion', label: 'Risk aversion', steps: ladder(1, 1000), show: compact },
    {
      key: 'gross',
      label: 'Gross cap',
      steps: [...ladder(0.1, 10), Infinity],
      show: compactPercent,
    },
    {
      key: 'bps',
      label: 'Trading cost',
      steps: Array.from({ length: 41 }, (_, step) => step / 2),
      show: (value) => `${compact(value)} bp`,
    },
  ];

  function move(key: keyof Positions, value: number) {
    sliders.positions = { ...sliders.positions, [key]: value === Infinity ? undefined : value };
  }

  function keep() {
    draft.load({ ...sliders.study, name: 'From the sliders' });
    void draft.run();
  }
</script>

<div class="scrolls padded stack">
  <BaseStudy study={draft.study} />
  {#each SCALES as { key, label, steps, show } (key)}
    {const value = $derived(sliders.positions[key] ?? Infinity)}
    {const text = $derived(value === Infinity ? 'None' : show(value))}
    <label>
      <span class="row spread"><span>{label}</span><b aria-hidden="true">{text}</b></span>
      <input
        type="range"
        aria-label={label}
        aria-valuetext={text}
        max={steps.length - 1}
        value={Math.max(
          steps.findLastIndex((step) => step <= value),
          0,
        )}
        oninput={(event) => move(key, steps[event.currentTarget.valueAsNumber])}
      />
    </label>
  {/each}
</div>
<div class="foot">
  <p class="hint">
    Nothing is saved while you drag. Every position that you try makes the best one look better than
    it is.
  </p>
  <button class="primary" disabled={draft.action.busy || !sliders.shown} onclick={keep}>
    Save as a run
  </button>
</div>

<style>
  input {
    width: 100%;
    margin: 4px 0 6px;
  }

  b {
    font-weight: 600;
    font-variant-numeric: tabular-nums;
  }
</style>
